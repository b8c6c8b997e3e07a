import { posix } from "node:path";
import type { KeyPath } from "../../config/syntax/table";
import type { Dependency, LockFile } from "../ecosystem";
import { fieldAt, groupsIn, spanAt } from "../fields";
import { oncePerFile } from "../files";
import { normalizeFolder } from "../folders";
import { toml } from "../formats/toml";
import { keysAt, stringAt, valueAt } from "../values";
import { normalizeName } from "./names";
import { poetryRanges } from "./ranges";

/** The version of each package that comes from a folder, by the way to that folder. */
const lockedFolders = oncePerFile(({ text }) => {
  const tables = groupsIn(spanAt(0, text), /^\[\[package\]\].*((?:\n(?!\[\[package\]\]).*)*)/dgm);
  return new Map(
    tables.flatMap((table) => {
      const folder = /^\[package\.source\]\ntype = "directory"\nurl = "(.*)"/m.exec(table.value)?.[1];
      const version = groupsIn(table, /^version = "(.*?)"/dgm).slice(0, 1);
      return folder === undefined ? [] : [[normalizeFolder(folder), version] as const];
    }),
  );
});

/** It holds a hash of the ranges. */
export const poetryLock: LockFile = {
  name: "poetry.lock",
  refresh: "poetry lock",
  versions: (lock, folder) => lockedFolders(lock).get(folder) ?? [],
  goesStale: (_readLock, _folder, dependency) => dependency !== undefined,
};

/** Those in `[tool.poetry]` of a `pyproject.toml`. */
export function poetryDependencies(file: string, data: unknown): Dependency[] {
  const poetry = ["tool", "poetry"];
  const inTable = (table: KeyPath, kind: Dependency["kind"]): Dependency[] =>
    keysAt(data, ...table).map((key) => {
      const entry = valueAt(data, ...table, key);
      const path = stringAt(entry, "path");
      return {
        name: normalizeName(key),
        folder: path && normalizeFolder(posix.join(posix.isAbsolute(path) ? "" : posix.dirname(file), path)),
        kind,
        isLocal: path !== undefined,
        range: fieldAt(toml, file, ...table, key, ...(typeof entry === "string" ? [] : ["version"])),
        syntax: poetryRanges,
      };
    });
  const groups = keysAt(data, ...poetry, "group").map((group) => [...poetry, "group", group, "dependencies"]);
  return [
    ...inTable([...poetry, "dependencies"], "runtime"),
    ...[[...poetry, "dev-dependencies"], ...groups].flatMap((table) => inTable(table, "development")),
  ];
}
