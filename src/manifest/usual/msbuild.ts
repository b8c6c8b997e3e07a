import { posix } from "node:path";
import type { Ecosystem, Manifest } from "../ecosystem";
import type { Field } from "../fields";
import type { ManifestFiles } from "../files";
import { asTagged, filesNamed, findVersion, isLiteral, numbersOnly, saying } from "./place";

export const msbuild: Ecosystem = { read };

const PROJECT = /.\.(?:cs|fs|vb)proj$/;
const SHARED = /^(?:Directory\.Build|[vV]ersion)\.props$/;
const PROPERTIES = ["Version", "PackageVersion", "VersionPrefix"];
const NOT_SHIPPED = /test|sample|example|bench|demo/i;

/** A solution's version is in the properties that its projects share, or else the one that they all have. */
async function read(files: ManifestFiles, folder: string): Promise<Manifest | undefined> {
  const projects = filesNamed(files, folder, PROJECT);
  const own = [...filesNamed(files, folder, SHARED), ...projects];
  const isSolution = filesNamed(files, folder, /.\.slnx?$/).length > 0;
  if (own.length === 0 && !isSolution) return undefined;
  const xml = await import("../formats/xml");
  const fieldsIn = (file: string): (Field & { property: string })[] =>
    PROPERTIES.map((property) => ({
      file,
      property,
      find: (source) =>
        xml
          .textsAt(source.text, xml.rootElement(source), "PropertyGroup", property)
          .filter(({ value }) => isLiteral(value)),
    }));
  const hasOwn = (await findVersion(files, own.flatMap(fieldsIn))) !== undefined;
  const fields = (hasOwn ? own : projectsBelow(files, folder)).flatMap(fieldsIn);
  const found = (await Promise.all(fields.map((field) => findVersion(files, [field])))).flatMap((each) => each ?? []);
  const [first] = found;
  if (!first || (!hasOwn && found.some(({ version }) => version !== first.version))) return undefined;
  const { file } = first.field;
  const isPrefix = (field: Field): boolean => fields.find((each) => each === field)?.property === "VersionPrefix";
  const name =
    projects.length === 1 || (found.length === 1 && !hasOwn) ? posix.parse(projects[0] ?? file).name : undefined;
  const alike = found.slice(1).filter(({ field }) => isPrefix(field) === isPrefix(first.field));
  return {
    ecosystem: msbuild,
    file,
    folder,
    name,
    version: first.version,
    versionField: { ...first.field, spell: isPrefix(first.field) ? numbersOnly : asTagged },
    isPrivate: name === undefined,
    copies: alike.flatMap(({ field, source }) => saying(first.version, field, source)),
  };
}

function projectsBelow(files: ManifestFiles, folder: string): string[] {
  const within = (parent: string): string[] =>
    files.list(parent).folders.flatMap((name) => (NOT_SHIPPED.test(name) ? [] : posix.join(parent, name)));
  const sources = within(folder).filter((each) => /^(?:src|source)$/i.test(posix.basename(each)));
  const shared = sources.flatMap((each) => filesNamed(files, each, SHARED));
  return [
    ...shared,
    ...[...within(folder), ...sources.flatMap(within)].flatMap((each) => filesNamed(files, each, PROJECT)),
  ];
}
