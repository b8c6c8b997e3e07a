import { writeFileSync } from "node:fs";
import { fingerprint } from "../changelog";
import type { RawCommit } from "../git/history";
import type { GitPlace } from "../git/process";
import {
  changedFiles,
  createIndex,
  differingEntries,
  indexEntries,
  indexHolds,
  setEntries,
  stageFiles,
  storeFile,
  withIndex,
} from "../git/staging";
import { amendCommit, createCommit, objectOf, type WritingPlace } from "../git/write";
import type { Project } from "../project/project";
import { readBytes } from "../support/read-file";
import { firstLine } from "../support/text";
import { gitPlaceOf, type ReleaseFile } from "./preflight";
import { type Progress, progressPath, type StagedChange } from "./progress";

/** The release's commit. It is made from an index of its own, so whatever else is staged stays staged. */

/** Fills that index, and says whether there is anything to commit. */
export async function stageRelease(project: Project, base: string, files: readonly ReleaseFile[]): Promise<boolean> {
  const index = progressPath(project, "index");
  await createIndex(gitPlaceOf(project), base, index);
  const place = withIndex(gitPlaceOf(project), index);
  await stageFiles(
    place,
    files.flatMap(({ paths, committed }) => (committed ? [] : paths)),
  );
  await stageWithoutOtherEdits(project, place, files);
  return !(await indexHolds(place, base));
}

async function stageWithoutOtherEdits(project: Project, place: GitPlace, files: readonly ReleaseFile[]): Promise<void> {
  const partial = files.filter(({ committed }) => committed);
  const entries = partial.length > 0 ? await indexEntries(place) : undefined;
  const contents = new Map<string, string>();
  for (const { paths, committed } of partial) {
    const path = paths.at(-1)!;
    contents.set(path, await storeFile(place, scratchFile(project, committed!), entries?.get(path)));
  }
  await setEntries(place, contents);
}

/**
 * Gives the commit, or nothing if git refuses. A hook that reformats our files may stage them, leave them, or fail so
 * that they are staged and committed again; in each case the commit gets them.
 */
export async function commitRelease(
  project: Project,
  repository: WritingPlace,
  progress: Progress,
  files: readonly ReleaseFile[],
): Promise<RawCommit | undefined> {
  const place = withIndex(repository, progressPath(project, "index"));
  const commit = (): Promise<boolean> => createCommit(place, scratchFile(project, `${progress.commitMessage}\n`));
  const isCommitted = (await commit()) || ((await stageReformatted(place, files)) && (await commit()));
  if (!isCommitted) return undefined;
  const made = await newCommit(project, progress);
  const isNewest = made?.id === (await objectOf(place, "HEAD"));
  if (!isNewest) return made;
  const mended = [await stageReformatted(place, files), await unstageOtherEdits(project, place, files)];
  if (!mended.includes(true)) return made;
  return (await amendCommit(place)) ? newCommit(project, progress) : undefined;
}

/** What the real index needs, so that it agrees with the commit and keeps the edits that were staged. */
export async function indexChanges(
  project: Project,
  { base }: Progress,
  commit: string,
  files: readonly ReleaseFile[],
): Promise<StagedChange[]> {
  const place = gitPlaceOf(project);
  // A commit that a post-commit hook adds is made from the release's index too.
  const last = (await indexHolds(withIndex(place, progressPath(project, "index")), "HEAD")) ? "HEAD" : commit;
  const [contents, entries] = await Promise.all([differingEntries(place, base, last), indexEntries(place)]);
  for (const { paths, after, staged, committed, isStaged } of files) {
    if (!staged && !(committed && isStaged)) continue;
    const path = paths.at(-1)!;
    const filteredAs = staged ? undefined : path;
    contents.set(path, await storeFile(place, scratchFile(project, staged ?? after), entries.get(path), filteredAs));
  }
  return [...contents].map(([path, after]) => ({ path, before: entries.get(path)?.content, after }));
}

/** The commits that the branch has gained since the release began, the oldest first. */
export async function commitsSince({ history }: Project, { base, ref }: Progress): Promise<RawCommit[]> {
  if ((await history.lookUp([ref])).length === 0) return [];
  const commits: RawCommit[] = [];
  for await (const batch of history.commits({ revisions: [ref, `^${base}`], firstParent: true }))
    commits.push(...batch);
  return commits.reverse();
}

export function hasReleaseSummary({ message }: RawCommit, { commitMessage }: Progress): boolean {
  return message.includes(firstLine(commitMessage));
}

/** Whether two versions of a file differ only in what formatters change. */
export function differsInFormatAlone(a: Uint8Array | undefined, b: Uint8Array): boolean {
  const essence = (bytes: Uint8Array): string => fingerprint(new TextDecoder().decode(bytes));
  return a !== undefined && essence(a) === essence(b);
}

export function scratchFile(project: Project, content: string | Uint8Array): string {
  const path = progressPath(project, "scratch");
  writeFileSync(path, content);
  return path;
}

/** A hook may have reworded the commit, or added one of its own. */
async function newCommit(project: Project, progress: Progress): Promise<RawCommit | undefined> {
  const commits = await commitsSince(project, progress);
  return commits.find((commit) => hasReleaseSummary(commit, progress)) ?? commits[0];
}

/** A hook that runs `git add` on one of our files takes the user's other edits along. Says whether one did. */
async function unstageOtherEdits(project: Project, place: GitPlace, files: readonly ReleaseFile[]): Promise<boolean> {
  const partial = files.filter(({ committed }) => committed);
  if (partial.length === 0) return false;
  const statuses = await changedFiles(place);
  const stagedWhole = partial.filter(({ paths }) => !statuses.has(paths.at(-1)!));
  await stageWithoutOtherEdits(project, place, stagedWhole);
  return !(await indexHolds(place, "HEAD"));
}

/** Any other difference may be the work of a person, and stays out of the commit. */
async function stageReformatted(place: WritingPlace, files: readonly ReleaseFile[]): Promise<boolean> {
  if (place.signal?.aborted) return false;
  const statuses = await changedFiles(place);
  const reformatted = files.filter(
    ({ path, paths, after, committed }) =>
      !committed && statuses.get(paths.at(-1)!)?.[1] === "M" && differsInFormatAlone(readBytes(path, Infinity), after),
  );
  if (reformatted.length === 0) return false;
  await stageFiles(
    place,
    reformatted.flatMap(({ paths }) => paths),
  );
  return true;
}
