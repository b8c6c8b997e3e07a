import { posix } from "node:path";
import type { Dependency, Ecosystem, LockFile, Manifest } from "./ecosystem";
import { fieldAt, partOf } from "./fields";
import type { ManifestFiles } from "./files";
import { expandFolders } from "./folders";
import { jsonc } from "./formats/json";
import { npmRanges } from "./npm/ranges";
import { semverSpelling } from "./spelling";
import { keysAt, stringAt, stringsAt, valueAt } from "./values";

const DENO_FILES = ["deno.json", "deno.jsonc"];
/** In `jsr:@shop/core@^1.0.0/cart`. */
const IMPORTED_NAME = /^jsr:\/?(@[^/]+\/[^/@]+)/;
const IMPORTED_RANGE = /^jsr:\/?@[^/]+\/[^/@]+@([^/]+)/dg;

const denoLock: LockFile = {
  name: "deno.lock",
  refresh: "deno install",
  goesStale: (_readLock, _folder, dependency) => dependency !== undefined,
};

export const jsr: Ecosystem = { read: (files, folder) => read(jsr, ["jsr.json", "jsr.jsonc"], files, folder) };
export const deno: Ecosystem = {
  read: (files, folder) => read(deno, DENO_FILES, files, folder),
  memberFolders,
  lockFiles: [denoLock],
};

async function read(
  ecosystem: Ecosystem,
  names: readonly string[],
  files: ManifestFiles,
  folder: string,
): Promise<Manifest | undefined> {
  for (const file of names.map((name) => posix.join(folder, name))) {
    const source = await files.read(file);
    const data = source && jsonc.data(source);
    const version = stringAt(data, "version");
    const dependencies = importsIn(file, data);
    // Many such files only configure Deno's tools.
    if (version === undefined && dependencies.length === 0) continue;
    const versionField = { ...fieldAt(jsonc, file, "version"), spell: semverSpelling };
    const isPrivate = version === undefined;
    return { ecosystem, file, folder, name: stringAt(data, "name"), version, versionField, isPrivate, dependencies };
  }
  return undefined;
}

function importsIn(file: string, data: unknown): Dependency[] {
  return keysAt(data, "imports").flatMap((key) => {
    const name = IMPORTED_NAME.exec(stringAt(data, "imports", key) ?? "")?.[1];
    const range = partOf(fieldAt(jsonc, file, "imports", key), IMPORTED_RANGE);
    return name === undefined ? [] : { name, kind: "runtime" as const, isLocal: false, range, syntax: npmRanges };
  });
}

async function memberFolders(files: ManifestFiles): Promise<string[]> {
  const source = (await files.read(DENO_FILES[0]!)) ?? (await files.read(DENO_FILES[1]!));
  const workspace = source && valueAt(jsonc.data(source), "workspace");
  const patterns = [...stringsAt(workspace), ...stringsAt(workspace, "members")];
  return patterns.length > 0 ? expandFolders(files.root, [".", ...patterns]) : [];
}
