import type { RawCommit } from "../../git/history";
import { differingEntries, indexEntries, indexHolds, setEntries, storeFile, withIndex } from "../../git/staging";
import { amendCommit, createCommit, refsContaining, restoreRef } from "../../git/write";
import { gitPlaceOf, type Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { firstLine } from "../../support/text";
import { stageReformatted, stageRelease, unstageOtherEdits } from "./commit-index";
import type { ReleaseFile } from "./files";
import { keptCommit, newCommit, ownCommit, shortRef } from "./own-commit";
import { type Progress, progressPath, saveProgress, scratchFile, type StagedChange } from "./progress";
import { type Leftover, MEND_AND_RETRY, type Run, type UndoableStep } from "./step";

/** Commits the release's files alone. Where none changes, there is no commit. */
export const commit: UndoableStep = { name: "commit", describe, run: commitFiles, undo };

function describe({ files, plan }: Run): string[] {
  const names = files.flatMap(({ file, isCommitted }) => (isCommitted ? file : []));
  return names.length > 0 ? [`Would commit ${names.join(", ")} as "${firstLine(plan.commitMessage)}".`] : [];
}

async function commitFiles(run: Run): Promise<void> {
  const { project, place, progress } = run;
  const files = run.files.filter(({ isCommitted }) => isCommitted);
  const prepared = new Map([...(run.prepared ?? [])].map(([path, { committed }]) => [path, committed]));
  if (files.length + prepared.size === 0 || !(await stageRelease(project, progress.base, files, prepared))) return;
  const made = await commitThroughHooks(run, files);
  if (!made) throw new UserError("git could not commit the release", { hint: MEND_AND_RETRY });
  run.progress = { ...progress, commit: made.id };
  if (made.parents[0] !== progress.base) {
    throw new UserError("HEAD has moved since the release was planned", { hint: "run the command again" });
  }
  const staged = await indexChanges(run, made.id, files);
  run.progress = { ...run.progress, staged };
  saveProgress(project, run.progress);
  await setEntries(place, new Map(staged.map(({ path, after }) => [path, after])));
}

/**
 * Gives the commit, or nothing if git refuses. A hook that reformats our files may stage them, leave them, or fail so
 * that they are staged and committed again; in each case the commit gets them.
 */
async function commitThroughHooks(run: Run, files: readonly ReleaseFile[]): Promise<RawCommit | undefined> {
  const { project, progress } = run;
  const place = withIndex(run.place, progressPath(project, "index"));
  const attempt = (): Promise<boolean> => createCommit(place, scratchFile(project, `${progress.commitMessage}\n`));
  const isCommitted = (await attempt()) || ((await stageReformatted(place, files)) && (await attempt()));
  if (!isCommitted) return undefined;
  const made = await newCommit(project, progress);
  if (made?.id !== (await idOf(project, "HEAD"))) return made;
  const mended = [await stageReformatted(place, files), await unstageOtherEdits(project, place, files)];
  if (!mended.includes(true)) return made;
  return (await amendCommit(place)) ? newCommit(project, progress) : undefined;
}

/** What the real index needs, so that it agrees with the commit and keeps the edits that were staged. */
async function indexChanges(run: Run, made: string, files: readonly ReleaseFile[]): Promise<StagedChange[]> {
  const { project, progress, workTree } = run;
  const place = gitPlaceOf(project);
  // A commit that a post-commit hook adds is made from the release's index too.
  const hasFollower =
    (await idOf(project, "HEAD")) !== made &&
    (await indexHolds(withIndex(place, progressPath(project, "index")), "HEAD"));
  const [contents, entries] = await Promise.all([
    differingEntries(place, progress.base, hasFollower ? "HEAD" : made),
    workTree.entries(),
  ]);
  for (const { paths, after, staged, committed, isStaged } of files) {
    if (!staged && !(committed && isStaged)) continue;
    const path = paths.at(-1)!;
    const filteredAs = staged ? undefined : path;
    contents.set(path, await storeFile(place, scratchFile(project, staged ?? after), entries.get(path), filteredAs));
  }
  for (const [path, { committed, staged }] of run.prepared ?? []) if (staged !== committed) contents.set(path, staged);
  return [...contents].map(([path, after]) => ({ path, before: entries.get(path)?.content, after }));
}

async function undo(project: Project, progress: Progress): Promise<Leftover | undefined> {
  const place = gitPlaceOf(project);
  const own = await ownCommit(project, progress);
  if (own) {
    const reason = await whyItStays(project, progress, own);
    if (reason) return keptCommit(own, reason, progress, []);
    await restoreRef(place, "HEAD", own.id, own.parents[0]);
  }
  const { staged = [] } = progress;
  if (staged.length === 0) return undefined;
  const [entries, committedByOthers] = [
    await indexEntries(place),
    await differingEntries(place, progress.base, "HEAD"),
  ];
  const ours = staged.filter(({ path, after }) => entries.get(path)?.content === after && !committedByOthers.has(path));
  await setEntries(place, new Map(ours.map(({ path, before }) => [path, before])));
  return undefined;
}

async function whyItStays(project: Project, { ref }: Progress, { id }: RawCommit): Promise<string | undefined> {
  if ((await idOf(project, ref)) !== id) return "other commits were made on top of it";
  const branch = await project.history.currentBranch();
  if ((branch === undefined ? "HEAD" : `refs/heads/${branch}`) !== ref)
    return `${shortRef(ref)} is no longer checked out`;
  const holder = (await refsContaining(gitPlaceOf(project), id)).find((other) => other !== ref);
  return holder && `${shortRef(holder)} has it`;
}

async function idOf({ history }: Project, ref: string): Promise<string | undefined> {
  return (await history.lookUp([ref]))[0]?.id;
}
