import { posix } from "node:path";
import type { SourceFile } from "../../support/read-file";
import type { Ecosystem, Manifest, VersionField } from "../ecosystem";
import { type Field, partOf, wholeFile } from "../fields";
import type { ManifestFiles } from "../files";

/** The place where an ecosystem's projects usually write their version. Each pattern has one group. */
export interface UsualPlace {
  /** The name of the file. */
  readonly file: RegExp;
  readonly version: RegExp | ((file: string) => Field);
  readonly name?: RegExp;
  readonly spell?: VersionField["spell"];
}

export const asTagged: VersionField["spell"] = (version) => version;

/** For a place that cannot say that a version is a pre-release. */
export const numbersOnly: VersionField["spell"] = (version) => /^\d+(?:\.\d+)*/.exec(version)?.[0];

/** The first match of a pattern's group that is a version, and not the name of a variable. */
export function firstVersion(file: string, pattern: RegExp): Field {
  const all = partOf(wholeFile(file), new RegExp(pattern, `dg${pattern.flags}`));
  return {
    file,
    find: (source) =>
      all
        .find(source)
        .filter(({ value }) => isLiteral(value))
        .slice(0, 1),
  };
}

export function isLiteral(value: string): boolean {
  return /^v?\d+\.\d[\w.+-]*$/.test(value);
}

export function filesNamed(files: ManifestFiles, folder: string, name: RegExp): string[] {
  return files.list(folder).files.flatMap((each) => (name.test(each) ? posix.join(folder, each) : []));
}

/** The first of these fields that has a version. */
export async function findVersion(
  files: ManifestFiles,
  fields: readonly Field[],
): Promise<{ field: Field; version: string; source: SourceFile } | undefined> {
  for (const field of fields) {
    const source = await files.read(field.file);
    const version = source && field.find(source)[0]?.value;
    if (version !== undefined) return { field, version, source: source! };
  }
  return undefined;
}

/** Those spans of a field that say `version` on disk, and the same ones in any other state of the file. */
export function saying(version: string, field: Field, onDisk: SourceFile): Field[] {
  const model = field.find(onDisk);
  const find: Field["find"] = (source) => {
    const spans = field.find(source);
    return spans.filter((span, index) => (spans.length === model.length ? model[index]! : span).value === version);
  };
  return model.some(({ value }) => value === version) ? [{ file: field.file, find }] : [];
}

/** A file that gives no name is not what the package is published by. */
export function ecosystemOf({ file, version, name, spell = asTagged }: UsualPlace): Ecosystem {
  const read = async (files: ManifestFiles, folder: string): Promise<Manifest | undefined> => {
    const found = await findVersion(
      files,
      filesNamed(files, folder, file).map((path) =>
        version instanceof RegExp ? firstVersion(path, version) : version(path),
      ),
    );
    if (!found) return undefined;
    const named = name?.exec(found.source.text)?.[1];
    const versionField = { ...found.field, spell };
    return {
      ecosystem,
      file: found.field.file,
      folder,
      name: named,
      version: found.version,
      versionField,
      isPrivate: !named,
    };
  };
  const ecosystem = { read };
  return ecosystem;
}
