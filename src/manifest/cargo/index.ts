import { groupBy } from "../../support/collections";
import type { Dependency, Ecosystem, LockFile, Manifest } from "../ecosystem";
import { fieldAt, spanAt } from "../fields";
import { type ManifestFiles, oncePerFile } from "../files";
import { toml } from "../formats/toml";
import { lockedPackages } from "../formats/toml-lock";
import { npmRanges } from "../npm/ranges";
import type { RangeSyntax } from "../ranges";
import { semverSpelling } from "../spelling";
import { keysAt, stringAt, valueAt } from "../values";
import {
  type CargoFile,
  dependencyEntries,
  type DependencyEntry,
  folderAt,
  memberFolders,
  readCargoFile,
  workspaceOf,
} from "./workspace";

/** Where two crates have one name, the lists of dependencies say `"name version"`. One from a registry may say more. */
const versionedReferences = oncePerFile(({ text }) =>
  groupBy(text.matchAll(/"([\w-]+) (\d[^\s"]*)"/dg), (match) => `${match[1]} ${match[2]}`),
);

const cargoLock: LockFile = {
  name: "Cargo.lock",
  refresh: "cargo update --workspace",
  versions(lock, _folder, { name }, last) {
    // The file has no paths, so only the version tells two local crates of one name apart.
    const local = (lockedPackages(lock).get(name) ?? []).filter(({ source }) => source === undefined);
    const own = local.length === 1 ? local[0] : local.find(({ version }) => version[0]?.value === last);
    if (name === undefined || !own?.version[0]) return [];
    const references = versionedReferences(lock).get(`${name} ${own.version[0].value}`) ?? [];
    return [...own.version, ...references.map((match) => spanAt(match.indices![2]![0], match[2]!))];
  },
};

export const cargo: Ecosystem = { read, memberFolders, lockFiles: [cargoLock] };

/** Like npm's, but commas part the comparators, and a bare version is a caret range. */
export const cargoRanges: RangeSyntax = {
  hasShortVersions: true,
  exactOperator: "=",
  isRange: (text) => /\d/.test(text),
  admits(range, version) {
    const comparators = range.split(",").map((comparator) => comparator.trim().replace(/^\d[^*]*$/, "^$&"));
    return npmRanges.admits(comparators.join(" "), version);
  },
};

/** The file of a workspace is a manifest too, with the version and the ranges that its members inherit. */
async function read(files: ManifestFiles, folder: string): Promise<Manifest | undefined> {
  const crate = await readCargoFile(files, folder);
  if (!crate) return undefined;
  const workspace = await workspaceOf(files, crate);
  const name = stringAt(crate.data, "package", "name");
  const placeOf = (key: string): [CargoFile, ...string[]] =>
    name === undefined || valueAt(crate.data, "package", key, "workspace") === true
      ? [workspace, "workspace", "package", key]
      : [crate, "package", key];
  const [versionFile, ...versionPath] = placeOf("version");
  const [publishFile, ...publishPath] = placeOf("publish");
  const publish = valueAt(publishFile.data, ...publishPath);
  const isShared = versionPath[0] === "workspace";
  const entries = [...dependencyEntries(crate, workspace), ...offeredEntries(crate)];
  return {
    ecosystem: cargo,
    file: crate.file,
    folder,
    name,
    version: stringAt(versionFile.data, ...versionPath),
    versionField: { ...fieldAt(toml, versionFile.file, ...versionPath), spell: semverSpelling, isShared },
    isPrivate: publish === false || (Array.isArray(publish) && publish.length === 0),
    tagPrefix: name && `${name}-v`,
    dependencies: entries.flatMap((entry) => localDependency(entry, workspace) ?? []),
  };
}

/** A workspace offers these to its members, and does not depend on them itself. */
function offeredEntries(writtenIn: CargoFile): DependencyEntry[] {
  const table = ["workspace", "dependencies"];
  return keysAt(writtenIn.data, ...table).map((key) => ({ kind: "development", writtenIn, path: [...table, key] }));
}

/** With neither a path nor a `[patch]`, a dependency comes from a registry, even if a member has its name. */
function localDependency({ kind, writtenIn, path }: DependencyEntry, workspace: CargoFile): Dependency | undefined {
  const entry = valueAt(writtenIn.data, ...path);
  const name = stringAt(entry, "package") ?? String(path.at(-1));
  const ownPath = folderAt(writtenIn, path);
  const folder = ownPath ?? folderAt(workspace, ["patch", "crates-io", name]);
  if (folder === undefined) return undefined;
  const range = fieldAt(toml, writtenIn.file, ...path, ...(typeof entry === "string" ? [] : ["version"]));
  return {
    name,
    folder,
    kind,
    isLocal: ownPath !== undefined,
    isInherited: path[0] === "workspace",
    range,
    syntax: cargoRanges,
  };
}
