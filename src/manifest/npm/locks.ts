import type { Dependency, LockFile } from "../ecosystem";
import { groupsIn } from "../fields";
import { json } from "../formats/json";
import { pnpmLock } from "./pnpm-lock";
import { RANGE_PART } from "./ranges";

export const DEPENDENCY_KINDS: Readonly<Record<string, Dependency["kind"]>> = {
  dependencies: "runtime",
  optionalDependencies: "runtime",
  peerDependencies: "peer",
  devDependencies: "development",
};

function npmLock(name: string): LockFile {
  return {
    name,
    refresh: "npm install --package-lock-only",
    versions: (lock, folder) => [
      ...(folder === "" ? json.find(lock, ["version"]) : []),
      ...json.find(lock, ["packages", folder, "version"]),
    ],
    ranges(lock, folder, manifest, { kind, listed }) {
      const { table, key } = listed!;
      // Version 2 of the format repeats the tree for npm 6.
      const repeated = folder === "" || kind === "peer" ? [] : [["dependencies", manifest.name ?? "", "requires", key]];
      const spans = [["packages", folder, table, key], ...repeated].flatMap((path) => json.find(lock, path));
      return spans.flatMap((span) => groupsIn(span, RANGE_PART));
    },
    // A link to a member has no version. A copy from the registry has one, with a checksum that we cannot know.
    goesStale: (readLock, folder, dependency) =>
      dependency !== undefined &&
      json.find(readLock(), ["packages", folder, "name"]).length > 0 &&
      json.find(readLock(), ["packages", `node_modules/${dependency.listed!.key}`, "version"]).length > 0,
  };
}

const onNewRange: LockFile["goesStale"] = (_readLock, _folder, dependency) => dependency !== undefined;
/** bun also records the version of each member. */
const onAnyChangeOfMember: LockFile["goesStale"] = (_readLock, folder, dependency) =>
  folder !== "" || dependency !== undefined;

export const LOCK_FILES: readonly LockFile[] = [
  npmLock("package-lock.json"),
  npmLock("npm-shrinkwrap.json"),
  pnpmLock,
  { name: "yarn.lock", refresh: "yarn install", goesStale: onNewRange },
  { name: "bun.lock", refresh: "bun install", goesStale: onAnyChangeOfMember },
  { name: "bun.lockb", refresh: "bun install", goesStale: onAnyChangeOfMember },
];
