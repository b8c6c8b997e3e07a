import { signsCommits, storeCommit } from "../../git/trees";
import { gitPlaceOf, liveProject, type Project } from "../../project/project";
import { errorMessage, UserError } from "../../support/errors";
import { changesFile, type CompletePlan } from "../plan/model";
import { tagsOf } from "../plan/new-tag";
import { stepsOf, undoRelease } from ".";
import { readWorkTree, refuseBusyRepository, releaseFiles, requireReleaseTrust } from "./files";
import { keepAsLast } from "./last";
import { withReleaseLock } from "./lock";
import type { ApplyOptions } from "./options";
import { endProgress, isUnfinished, startProgress } from "./progress";
import { LateFailure, releasedCommit, type Run, type Step } from "./step";

export interface AppliedRelease {
  /** The commit that has the tags. Where no file changes, it is the one that the plan was made on. */
  readonly commit: string;
  readonly tags: readonly string[];
  /** With `publish`: by tag, the pages of the releases on the forge. */
  readonly urls?: ReadonlyMap<string, string>;
}

/** Runs the steps of a release. A failure takes them all back. */
export async function applyRelease(
  given: Project,
  plan: CompletePlan,
  options: ApplyOptions = {},
): Promise<AppliedRelease> {
  const project = liveProject(given);
  requireReleaseTrust(project);
  if (plan.releases.length === 0) return { commit: plan.base, tags: [] };
  return withReleaseLock(project, async (onStart) => {
    const { run, steps } = await checkedRun(project, plan, options, onStart);
    await runSteps(run, steps);
    if (plan.isThrowaway) endProgress(project);
    else keepAsLast(run, options.noCommit ?? false);
    for (const step of steps) await step.finish?.(run);
    const tags = run.progress.tags.map(({ name }) => name);
    return { commit: releasedCommit(run.progress), tags, ...(run.urls && { urls: run.urls }) };
  });
}

/** Refuses whatever a release would refuse before its first step, and says what the steps would do. */
export async function rehearseRelease(project: Project, plan: CompletePlan, options: ApplyOptions): Promise<string[]> {
  const { run, steps } = await checkedRun(project, plan, options);
  const lines: string[] = [];
  for (const step of steps) lines.push(...((await step.describe?.(run)) ?? []));
  return lines;
}

/** Makes the release's commit, which is empty if no file changes, and takes it off the branch and the checkout again. */
export function commitApart(given: Project, plan: CompletePlan, signal: ApplyOptions["signal"]): Promise<string> {
  const project = liveProject(given);
  return withReleaseLock(project, async (onStart) => {
    const { run, steps } = await checkedRun(project, plan, { noTag: true, signal }, onStart);
    const edited = run.files.find(({ changelogOf, before, isClean }) => changelogOf && before && !isClean);
    if (edited) {
      throw new UserError("the changelog has edits that are not committed, and the request would bring them along", {
        at: { file: edited.file },
        hint: "commit and push them, or stash them",
      });
    }
    await runSteps(run, steps);
    const leftover = await undoRelease(project, run.progress);
    endProgress(project);
    if (leftover)
      throw new UserError(`this is left of the release in the checkout: ${leftover.what}`, { hint: leftover.remedy });
    const empty = { tree: `${plan.base}^{tree}`, parents: [plan.base], message: `${plan.commitMessage}\n` };
    return (
      run.progress.commit ??
      storeCommit(run.place, { ...empty, isSigned: signsCommits(await project.history.config()) })
    );
  });
}

async function checkedRun(
  project: Project,
  plan: CompletePlan,
  options: ApplyOptions,
  onStart?: (pid: number) => void,
): Promise<{ run: Run; steps: Step[] }> {
  const place = { ...gitPlaceOf(project), signal: options.signal, onStart };
  const tags = options.noTag || options.noCommit ? [] : tagsOf(plan);
  // A rehearsal holds no lock, and the real run checks this again.
  if (onStart) await refuseStalePlan(project, plan, tags);
  const [run, steps] = [await beginRun({ project, place, plan }, tags), stepsOf(options, plan.isThrowaway)];
  for (const step of steps) await step.check?.(run);
  return { run, steps };
}

async function beginRun(start: Pick<Run, "project" | "place" | "plan">, tags: readonly string[]): Promise<Run> {
  const { project, plan } = start;
  const workTree = readWorkTree(project);
  const files = await releaseFiles(project, plan.edits, workTree);
  const branch = await project.history.currentBranch();
  const progress = {
    base: plan.base,
    ref: branch === undefined ? "HEAD" : `refs/heads/${branch}`,
    commitMessage: plan.commitMessage,
    tags: tags.map((name) => ({ name, message: plan.notes ?? name })),
    files: files.filter(changesFile),
  };
  return { ...start, workTree, files, progress };
}

async function refuseStalePlan(project: Project, { base }: CompletePlan, tags: readonly string[]): Promise<void> {
  await refuseBusyRepository(project);
  if (isUnfinished(project)) {
    throw new UserError("an earlier release was interrupted", { hint: "recover from it, and plan the release again" });
  }
  const [head, ...made] = await Promise.all(
    ["HEAD", ...tags.map((name) => `refs/tags/${name}`)].map((ref) => project.history.lookUp([ref])),
  );
  const taken = tags.find((_, index) => made[index]!.length > 0);
  if (taken === undefined && head![0]?.id === base) return;
  const change = taken === undefined ? "HEAD has moved" : `the tag ${taken} has been made`;
  throw new UserError(`${change} since the release was planned`, { hint: "run the command again" });
}

/** The record stays open for whoever called. */
async function runSteps(run: Run, steps: readonly Step[]): Promise<void> {
  startProgress(run.project, run.progress);
  try {
    for (const step of steps) {
      run.project.host.report.detail(`Running the step "${step.name}".`);
      await step.run?.(run);
    }
  } catch (error) {
    if (!(error instanceof LateFailure)) throw await undone(run, error);
    keepAsLast(run, false);
    throw error;
  }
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
