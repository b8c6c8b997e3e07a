import { posix } from "node:path";
import { changesFromCommits } from "../../src/changes/from-commits";
import { PRESET_SETTINGS } from "../../src/config/presets";
import { BASE_SETTINGS, patched } from "../../src/config/settings";
import { addedCommit } from "../../src/history/release";
import { mainManifest, manifestsIn } from "../../src/manifest";
import { parseMessage } from "../../src/message/parse";
import { wholeRepository } from "../../src/project/repository-package";
import { planFromSnapshot } from "../../src/release/plan";
import { resolveGroups } from "../../src/release/plan/groups";
import { withManifestEdits } from "../../src/release/plan/manifest-edits";
import type { Snapshot } from "../../src/release/snapshot";
import { highestOf, versionTags } from "../../src/version/series";
import { parseVersion } from "../../src/version/version";

/** A package in words. `tags` are those that HEAD contains, and `commits` come oldest first. */
interface Given {
  tags?: string;
  elsewhere?: string;
  /** The tag to go on from, where that is not the highest. */
  base?: string;
  commits?: string[];
  /** A version that was prepared after the first `after` commits. */
  prepared?: { version: string; after: number; hasSection?: boolean; doubtful?: number[] };
  pkg?: object;
  state?: object;
}

interface Repository {
  /** By folder. `""` is the whole repository. */
  packages: Record<string, Given>;
  files?: Record<string, string>;
  /** By tag, the files that differed then. */
  then?: Record<string, Record<string, string>>;
  settings?: object;
  isRelease?: boolean;
}

const tagsOf = (names = "") =>
  versionTags(names.split(" ").map((name) => ({ name, target: `at ${name}`, object: undefined })));

/** A snapshot made of plain data, with no repository behind it. */
export async function snapshotOf({ packages, files = {}, then = {}, ...rest }: Repository): Promise<Snapshot> {
  const settings = patched(BASE_SETTINGS, PRESET_SETTINGS.keepachangelog, rest.settings ?? {});
  const namesIn = (folder) => Object.keys(files).filter((file) => posix.dirname(file) === (folder || "."));
  const reader = {
    root: "/",
    read: async (file) => (file in files ? { file, text: files[file] } : undefined),
    list: (folder) => ({ files: namesIn(folder).map((file) => posix.basename(file)), folders: [] }),
  };
  const folders = new Set(["", ...Object.keys(files).map((file) => posix.dirname(file).replace(/^\.$/, ""))]);
  const manifests = new Map(Object.keys(packages).map((folder) => [folder, []]));
  for (const folder of folders) manifests.set(folder, await manifestsIn(reader, folder));
  const states = Object.entries(packages).map(([path, given]) =>
    stateOf(path, given, mainManifest(manifests.get(path)), settings),
  );
  const tags = states.flatMap((state) => state.tags);
  const stateOfText = (file, text) => ({ bytes: Buffer.from(text), source: () => ({ file, text }) });
  const tracked = Object.entries(files).map(([name, text]) => {
    const onDisk = stateOfText(name, text);
    const past = tags.map((tag) => [`refs/tags/${tag.name}`, stateOfText(name, then[tag.name]?.[name] ?? text)]);
    return [name, { path: `/${name}`, name, onDisk, at: new Map([["HEAD", onDisk], ...past]) }];
  });
  const workspace = {
    manifests,
    members: new Set([...manifests.values()].flat().filter(({ folder }) => folder !== "")),
    packages: states.map(({ pkg }) => pkg).filter(({ isRepository }) => !isRepository),
    extraFiles: new Map(),
    files: new Map(tracked),
    alwaysRaised: [],
  };
  const groups = resolveGroups(workspace.packages, settings.release ?? {});
  return { settings, now: 1_717_243_200, isRelease: rest.isRelease ?? true, tags, packages: states, workspace, groups };
}

function stateOf(path, given: Given, manifest, settings) {
  const contained = tagsOf(given.tags);
  const tags = [...contained, ...tagsOf(given.elsewhere)];
  const name = manifest?.name ?? path;
  const own = { name, path, isRepository: false, folders: [path], tagPrefix: `${name}@`, version: manifest?.version };
  const pkg = { ...wholeRepository(settings, tags), ...(path === "" ? {} : own), ...given.pkg };
  const commits = (given.commits ?? []).map((text, index) => ({ ...addedCommit(text), id: `${index}`.repeat(40) }));
  const changes = commits.map((commit) => ({ commit, text: commit.message, message: parseMessage(commit.message) }));
  const unreleased = { commits: commits.toReversed(), changes: changes.toReversed(), omissions: [] };
  const highest = highestOf(contained);
  const base = contained.find((tag) => tag.name === given.base) ?? highest;
  const prepared = given.prepared && {
    version: parseVersion(given.prepared.version),
    commit: { ...addedCommit("chore(release): prepared"), id: "f".repeat(40) },
    covered: new Set(commits.slice(0, given.prepared.after).map(({ id }) => id)),
    doubtful: new Set(given.prepared.doubtful?.map((index) => commits[index].id)),
    hasSection: given.prepared.hasSection ?? true,
  };
  return {
    pkg,
    changes: changesFromCommits(unreleased, { ...settings.bump, ...pkg.bump }),
    commits: unreleased.commits,
    latest: base && { version: base.name, commitId: base.target, time: 0 },
    tags,
    movedTags: [],
    foreignTags: [],
    base,
    highest,
    manifestVersions: [manifest?.version],
    prepared,
    ...given.state,
  };
}

/** The plan in words: its tags, the new text of each manifest, and its warnings. Or else the refusal. */
export async function outcomeOf(repository: Repository, request = {}) {
  const snapshot = await snapshotOf(repository);
  try {
    const plan = withManifestEdits(planFromSnapshot(snapshot, { version: "auto", ...request }), snapshot);
    return {
      tags: plan.releases.map(({ tag }) => tag).join(" "),
      files: Object.fromEntries(plan.edits.map(({ file, after }) => [file, after.toString()])),
      warnings: plan.warnings.map(({ message }) => message).join("\n"),
      releases: plan.releases,
    };
  } catch (error) {
    if (error.name !== "UserError") throw error;
    return { refusal: error.message, hint: error.hint, at: error.at };
  }
}

export const packageJson = (name, version, more = {}) => JSON.stringify({ name, version, ...more });
