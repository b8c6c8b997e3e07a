import { existsSync, realpathSync, rmSync } from "node:fs";
import { pathsInRepository } from "../changelog";
import type { RawCommit, Tag } from "../git/history";
import {
  changedFiles,
  differingEntries,
  indexEntries,
  indexHolds,
  setEntries,
  storeFile,
  withIndex,
} from "../git/staging";
import { checkedOutRef, objectOf, refsContaining, restoreRef } from "../git/write";
import { shellWord } from "../hooks/quote";
import type { Project } from "../project/project";
import { readBytes } from "../support/read-file";
import { editFile } from "../support/write-file";
import { commitsSince, differsInFormatAlone, hasReleaseSummary } from "./commit";
import { gitPlaceOf, sameBytes } from "./preflight";
import { type Progress, progressPath, type WrittenFile } from "./progress";

/** Something of a release that was not taken back, because others have changed it or built on it. */
export interface Leftover {
  readonly what: string;
  readonly remedy: string;
}

/** Takes back what the release itself did, and nothing else. It can be run again if it is cut short. */
export async function undoRelease(project: Project, progress: Progress): Promise<Leftover | undefined> {
  const place = gitPlaceOf(project);
  const commit = await ownCommit(project, progress);
  const tags = await ownTags(project, progress, commit?.id ?? progress.base);
  const holders = commit ? await refsContaining(place, commit.id) : [];
  const remoteBranch = holders.find((ref) => ref.startsWith("refs/remotes/"));
  if (commit && remoteBranch) return keptCommit(commit, `${shortRef(remoteBranch)} has it`, progress, tags);

  for (const { name, object } of tags) await restoreRef(place, `refs/tags/${name}`, object!, undefined);
  if (commit) {
    const ownRefs = new Set([progress.ref, ...tags.map(({ name }) => `refs/tags/${name}`)]);
    const holder = holders.find((ref) => !ownRefs.has(ref));
    const reason = (await headMovement(project, progress, commit)) ?? (holder && `${shortRef(holder)} has it`);
    if (reason) return keptCommit(commit, reason, progress, []);
    await restoreRef(place, "HEAD", commit.id, commit.parents[0]);
  }
  const committedByOthers = await differingEntries(place, progress.base, "HEAD");
  await restoreIndex(project, progress, committedByOthers);
  return restoreFiles(project, progress, committedByOthers);
}

/** A release that was stopped may not have learned of its commit, which is then told by its message and its tree. */
async function ownCommit(project: Project, progress: Progress): Promise<RawCommit | undefined> {
  const commits = await commitsSince(project, progress);
  if (progress.commit !== undefined) return commits.find(({ id }) => id === progress.commit);
  const index = progressPath(project, "index");
  const commit = commits.find((candidate) => hasReleaseSummary(candidate, progress));
  return commit && existsSync(index) && (await indexHolds(withIndex(gitPlaceOf(project), index), commit.id))
    ? commit
    : undefined;
}

/** Someone else may have made a tag of the same name meanwhile. */
async function ownTags({ history }: Project, progress: Progress, commit: string): Promise<Tag[]> {
  const words = (text = ""): string => text.replace(/\s+/g, "");
  const messages = new Map(progress.tags.map(({ name, message }) => [name, words(message)]));
  const tags = (await history.tags()).filter(({ name, target }) => messages.has(name) && target === commit);
  const annotations = await history.annotations(tags);
  return tags.filter(({ name }) => words(annotations.get(name)?.message) === messages.get(name));
}

async function headMovement(project: Project, { ref }: Progress, { id }: RawCommit): Promise<string | undefined> {
  const place = gitPlaceOf(project);
  if ((await objectOf(place, ref)) !== id) return "other commits were made on top of it";
  return (await checkedOutRef(place)) === ref ? undefined : `${shortRef(ref)} is no longer checked out`;
}

function keptCommit({ id }: RawCommit, reason: string, { tags }: Progress, kept: readonly Tag[]): Leftover {
  const short = id.slice(0, 12);
  const keptNames = new Set(kept.map(({ name }) => name));
  const missing = tags.filter(({ name }) => !keptNames.has(name)).map(({ name }) => shellWord(name));
  const commands = missing.map((name) => `git tag -m ${name} ${name} ${short}`).join(" && ");
  const withTags = kept.length > 0 ? ` with ${[...keptNames].join(", ")}` : "";
  return {
    what: `its commit ${short}${withTags}, because ${reason}`,
    remedy: `${commands && `to finish the release, run "${commands}"; `}to drop it, run "git revert ${short}"`,
  };
}

function shortRef(ref: string): string {
  return ref.replace(/^refs\/(?:heads\/|remotes\/|tags\/)?/, "");
}

async function restoreIndex(
  project: Project,
  { staged = [] }: Progress,
  committedByOthers: ReadonlyMap<string, unknown>,
): Promise<void> {
  if (staged.length === 0) return;
  const place = gitPlaceOf(project);
  const entries = await indexEntries(place);
  const ours = staged.filter(({ path, after }) => entries.get(path)?.content === after && !committedByOthers.has(path));
  await setEntries(place, new Map(ours.map(({ path, before }) => [path, before])));
}

async function restoreFiles(
  project: Project,
  { files }: Progress,
  committedByOthers: ReadonlyMap<string, unknown>,
): Promise<Leftover | undefined> {
  const isAsStaged = await stagedByRelease(project);
  const left: string[] = [];
  for (const written of files) {
    const current = readBytes(written.path, Infinity);
    if (sameBytes(current, written.before)) continue;
    const path = pathsInRepository(project, written.path).at(-1) ?? "";
    const isOurs = sameBytes(current, written.after) || differsInFormatAlone(current, written.after);
    const file = project.files.name(written.path);
    if (committedByOthers.has(path) || !(isOurs || isAsStaged(path))) {
      left.push(file);
      continue;
    }
    if (!isOurs) await keepCopy(project, written.path, file);
    restoreFile(written, file);
  }
  if (left.length === 0) return undefined;
  const what = `its changes to ${left.join(", ")}, which something else has edited or committed since`;
  return { what, remedy: "take the new version out of there by hand, or release that version again" };
}

/** A slow hook may have staged an edit of the user's along with its own, and the two cannot be told apart. */
async function keepCopy(project: Project, path: string, file: string): Promise<void> {
  const [, object] = (await storeFile(gitPlaceOf(project), path)).split(" ");
  project.host.report.warn({
    message: "the changes that a hook staged in this file are taken back with the release",
    at: { file },
    hint: `if you edited it meanwhile, "git show ${object!.slice(0, 12)}" prints it as it was`,
  });
}

/** Only the release and its hooks write to its index, so a file that is as they staged it counts as theirs. */
async function stagedByRelease(project: Project): Promise<(path: string) => boolean> {
  const index = progressPath(project, "index");
  if (!existsSync(index)) return () => false;
  const statuses = await changedFiles(withIndex(gitPlaceOf(project), index));
  return (path) => /^[AM] $/.test(statuses.get(path) ?? "");
}

function restoreFile({ path, before }: WrittenFile, file: string): void {
  if (before) editFile(path, () => Buffer.from(before), { file });
  else if (existsSync(path)) rmSync(realpathSync(path));
}
