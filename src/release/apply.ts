import { pushAtomically } from "../git/push";
import { setEntries } from "../git/staging";
import { checkedOutRef, createTag, objectOf, type WritingPlace } from "../git/write";
import type { Project } from "../project/project";
import { errorMessage, UserError } from "../support/errors";
import type { Signal } from "../support/node-types";
import { replaceUnchanged } from "../support/write-file";
import { commitRelease, indexChanges, scratchFile, stageRelease } from "./commit";
import { withReleaseLock } from "./lock";
import { tagsOf } from "./new-tag";
import type { CompletePlan } from "./plan";
import {
  gitPlaceOf,
  refuseBusyRepository,
  type ReleaseFile,
  releaseFiles,
  requireReleaseTrust,
  sameBytes,
} from "./preflight";
import { endProgress, isUnfinished, type Progress, saveProgress, startProgress } from "./progress";
import { checkPush, hasArrived, pushCommand, type PushTarget } from "./push";
import { undoRelease } from "./undo";

export interface ApplyOptions {
  /** Commits the files, and makes no tag. */
  readonly noTag?: boolean;
  /** Pushes the commit and its tags atomically. */
  readonly push?: boolean;
  /** Stops the release, which is then undone. */
  readonly signal?: Signal;
}

export interface AppliedRelease {
  /** The commit that has the tags. Where no file changes, it is the one that the plan was made on. */
  readonly commit: string;
  readonly tags: readonly string[];
}

/** A release under way. Each step notes in `progress` what it is about to do. */
interface Run {
  readonly project: Project;
  readonly place: WritingPlace;
  progress: Progress;
}

const MEND_AND_RETRY = "mend what git or the hook reports above, and run the command again";

/** Writes the files, commits them alone, tags that commit, and pushes if asked. A failure takes all that back. */
export async function applyRelease(
  project: Project,
  plan: CompletePlan,
  options: ApplyOptions = {},
): Promise<AppliedRelease> {
  requireReleaseTrust(project);
  if (plan.releases.length === 0) return { commit: plan.base, tags: [] };
  const names = options.noTag ? [] : tagsOf(plan);
  return withReleaseLock(project, async (onStart) => {
    const place = { ...gitPlaceOf(project), signal: options.signal, onStart };
    const target = options.push ? await checkPush(project, place, names) : undefined;
    await refuseStalePlan(project, plan, names);
    const files = await releaseFiles(project, plan.edits);
    const progress = {
      base: plan.base,
      ref: await checkedOutRef(place),
      commitMessage: plan.commitMessage,
      tags: names.map((name) => ({ name, message: plan.notes ?? name })),
      files: files.filter(({ before, after }) => !sameBytes(before, after)),
    };
    return { commit: await runSteps({ project, place, progress }, files, target), tags: names };
  });
}

async function refuseStalePlan(project: Project, { base }: CompletePlan, tags: readonly string[]): Promise<void> {
  await refuseBusyRepository(project);
  if (isUnfinished(project)) {
    throw new UserError("an earlier release was interrupted", { hint: "recover from it, and plan the release again" });
  }
  const existing = new Set((await project.history.tags()).map(({ name }) => name));
  const taken = tags.find((tag) => existing.has(tag));
  if (taken === undefined && (await objectOf(gitPlaceOf(project), "HEAD")) === base) return;
  const change = taken === undefined ? "HEAD has moved" : `the tag ${taken} has been made`;
  throw new UserError(`${change} since the release was planned`, { hint: "run the command again" });
}

async function runSteps(run: Run, files: readonly ReleaseFile[], target: PushTarget | undefined): Promise<string> {
  const { project, progress } = run;
  startProgress(project, progress);
  let commit: string;
  let isInDoubt: boolean;
  try {
    writeFiles(run, files);
    commit = await commitFiles(run, files);
    await createTags(run, commit);
    isInDoubt = target !== undefined && !(await push(run, target, commit));
  } catch (error) {
    throw await undone(run, error);
  }
  endProgress(project);
  if (!isInDoubt) return commit;
  const tags = progress.tags.map(({ name }) => name);
  throw new UserError("the release is made, but the push did not finish, and may or may not have arrived", {
    hint: `push it again with "${await pushCommand(project, tags)}"`,
  });
}

function writeFiles(run: Run, files: readonly ReleaseFile[]): void {
  const written: ReleaseFile[] = [];
  try {
    for (const each of files) {
      writePlanned(each);
      if (!sameBytes(each.before, each.after)) written.push(each);
    }
  } finally {
    // What was never written is not ours to undo.
    run.progress = { ...run.progress, files: written };
  }
}

function writePlanned({ path, file, before, after }: ReleaseFile): void {
  if (replaceUnchanged(path, before, after, file)) return;
  throw new UserError("the file has changed since the release was planned", {
    at: { file },
    hint: "run the command again",
  });
}

async function commitFiles(run: Run, all: readonly ReleaseFile[]): Promise<string> {
  const { project, place, progress } = run;
  const files = all.filter(({ isCommitted }) => isCommitted);
  if (files.length === 0 || !(await stageRelease(project, progress.base, files))) return progress.base;
  const commit = await commitRelease(project, place, progress, files);
  if (!commit) throw new UserError("git could not commit the release", { hint: MEND_AND_RETRY });
  run.progress = { ...progress, commit: commit.id };
  if (commit.parents[0] !== progress.base) {
    throw new UserError("HEAD has moved since the release was planned", { hint: "run the command again" });
  }
  const staged = await indexChanges(project, progress, commit.id, files);
  run.progress = { ...run.progress, staged };
  saveProgress(project, run.progress);
  await setEntries(place, new Map(staged.map(({ path, after }) => [path, after])));
  return commit.id;
}

async function createTags(run: Run, commit: string): Promise<void> {
  const { project, place, progress } = run;
  for (const { name, message } of progress.tags) {
    if (!(await createTag(place, name, commit, scratchFile(project, `${message}\n`))))
      throw new UserError(`git could not make the tag ${name}`, { hint: MEND_AND_RETRY });
  }
}

/** Says whether the remote is known to have the release. Only one that it is known to lack may be undone. */
async function push({ place, progress }: Run, { remote, remoteBranch }: PushTarget, commit: string): Promise<boolean> {
  if (place.signal?.aborted) throw new UserError("the release was interrupted");
  const tagRefs = progress.tags.map(({ name }) => `refs/tags/${name}`);
  const sources = new Map([[`refs/heads/${remoteBranch}`, commit], ...tagRefs.map((ref) => [ref, ref] as const)]);
  const refspecs = [...sources].map(([ref, source]) => `${source}:${ref}`);
  const isPushed = (await pushAtomically(place, remote, refspecs)) || (await hasArrived(place, remote, sources));
  if (isPushed === false) throw new UserError(`${remote} did not take the push`, { hint: MEND_AND_RETRY });
  return isPushed === true;
}

/** Undoes the release, and gives the error that says how far that went. */
async function undone({ project, place, progress }: Run, error: unknown): Promise<unknown> {
  const cause = place.signal?.aborted ? new UserError("the release was interrupted") : error;
  let leftover;
  try {
    leftover = await undoRelease(project, progress);
  } catch (fault) {
    return new UserError(`${errorMessage(cause)}, and undoing the release failed too: ${errorMessage(fault)}`, {
      hint: 'mend that, and run "git journal release" again: it first takes back what is left',
    });
  }
  endProgress(project);
  if (leftover) {
    const message = `${errorMessage(cause)}, and this is left of the release: ${leftover.what}`;
    return new UserError(message, { hint: leftover.remedy });
  }
  return cause instanceof UserError ? new UserError(`${cause.message}; nothing has changed`, cause) : cause;
}
