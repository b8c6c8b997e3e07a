import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { escapeRegExp } from "../support/text";
import type { Ecosystem, MajorRule, Manifest, Minimum } from "./ecosystem";
import { partOf, wholeFile } from "./fields";
import type { ManifestFiles } from "./files";
import { foldersBelow, isInOtherRepository } from "./folders";

/** A module's version is its tag alone, and its path says which major version that has. */
export const go: Ecosystem = { read, memberFolders };

/** Those that the `go` command passes over, and other tools' downloads and output. */
const SKIPPED = /^(?:[._].*|testdata|vendor|node_modules|target)$/;
/** A repository with no sign of Go at its root is not searched to the bottom. */
const DEPTH_WITHOUT_SIGN = 3;

/** `/v2`, or the `.v2` of gopkg.in. */
const MAJOR_SUFFIX = /(?:\/|(?<=^gopkg\.in\/.*)\.)v(\d+)$/;

async function read(files: ManifestFiles, folder: string): Promise<Manifest | undefined> {
  const file = posix.join(folder, "go.mod");
  const text = (await files.read(file))?.text ?? "";
  const module = /^[ \t]*module[\s(]+["`]?([^\s"`]+)/m.exec(text)?.[1];
  if (module === undefined) return undefined;
  // The folder of a major version is no part of the tag.
  const tagFolder = folder.replace(/(?:^|\/)v(\d+)$/, (name, major) => (module.endsWith(`/v${major}`) ? "" : name));
  const canBeFetched = /^[^/]+\.[^/]+\//.test(module);
  return {
    ecosystem: go,
    file,
    folder,
    name: folder || posix.basename(module.replace(/\/v\d+$/, "")),
    id: module,
    isPrivate: !canBeFetched || /(?:^|\/)(?:internal|examples?)(?:\/|$)/.test(folder),
    tagPrefix: tagFolder === "" ? "v" : `${tagFolder}/v`,
    major: canBeFetched ? majorRule(module, file) : undefined,
    minimums: requirementsIn(file, text),
  };
}

function majorRule(module: string, file: string): MajorRule {
  const [suffix = "", number = "1"] = MAJOR_SUFFIX.exec(module) ?? [];
  const moved = (major: number): string =>
    `${module.slice(0, module.length - suffix.length)}${suffix[0] ?? "/"}v${major}`;
  return {
    number: Math.max(1, Number(number)),
    howToMove: (major) => `change the module's path in ${file} and in its imports to ${moved(major)}, and commit that`,
  };
}

/** Those of `require`, on its line or in its block. `replace` and `exclude` name versions too, and keep them. */
function requirementsIn(file: string, text: string): Minimum[] {
  const required = partOf(wholeFile(file), /^require(\s*\([^]*?^\)|[ \t].*)/dgm);
  const lines = required
    .find({ file, text })
    .flatMap(({ value }) => [...value.matchAll(/^[ \t]*"?([\w.~/-]+)"?[ \t]+v\d/gm)]);
  return lines.map(([, name]) => {
    const path = escapeRegExp(name!);
    const isReplaced = new RegExp(String.raw`\s"?${path}"?\s+=>`).test(text);
    return {
      name: name!,
      version: partOf(required, new RegExp(String.raw`^[ \t]*"?${path}"?[ \t]+v(\S+)`, "dgm")),
      followUp: isReplaced ? undefined : 'once the tags are pushed, run "go mod tidy" there, so that go.sum has it',
    };
  });
}

function memberFolders({ root }: ManifestFiles): Promise<string[]> {
  const has = (folder: string, name: string): boolean => existsSync(join(root, folder, name));
  const depth = has("", "go.mod") || has("", "go.work") ? Infinity : DEPTH_WITHOUT_SIGN;
  const modules = foldersBelow(root, "", depth, (name) => !SKIPPED.test(name)).filter(
    (folder) => has(folder, "go.mod") && !isInOtherRepository(root, folder),
  );
  return Promise.resolve(modules.length > 0 ? ["", ...modules.sort()] : []);
}
