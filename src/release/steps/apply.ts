import { gitPlaceOf, liveProject, type Project } from "../../project/project";
import { errorMessage, UserError } from "../../support/errors";
import { changesFile, type CompletePlan } from "../plan/model";
import { tagsOf } from "../plan/new-tag";
import { stepsOf, undoRelease } from ".";
import { readWorkTree, refuseBusyRepository, releaseFiles, requireReleaseTrust } from "./files";
import { withReleaseLock } from "./lock";
import type { ApplyOptions } from "./options";
import { endProgress, isUnfinished, startProgress } from "./progress";
import { LateFailure, releasedCommit, type Run, type Step } from "./step";

export interface AppliedRelease {
  /** The commit that has the tags. Where no file changes, it is the one that the plan was made on. */
  readonly commit: string;
  readonly tags: readonly string[];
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
  const tags = options.noTag ? [] : tagsOf(plan);
  return withReleaseLock(project, async (onStart) => {
    const place = { ...gitPlaceOf(project), signal: options.signal, onStart };
    const run = await beginRun({ project, place, plan }, tags);
    const steps = stepsOf(options);
    for (const step of steps) await step.check?.(run);
    await runSteps(run, steps);
    return { commit: releasedCommit(run.progress), tags };
  });
}

async function beginRun(start: Pick<Run, "project" | "place" | "plan">, tags: readonly string[]): Promise<Run> {
  const { project, plan } = start;
  await refuseStalePlan(project, plan, tags);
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

async function runSteps(run: Run, steps: readonly Step[]): Promise<void> {
  startProgress(run.project, run.progress);
  try {
    for (const step of steps) {
      run.project.host.report.detail(`Running the step "${step.name}".`);
      await step.run(run);
    }
  } catch (error) {
    if (!(error instanceof LateFailure)) throw await undone(run, error);
    endProgress(run.project);
    throw error;
  }
  endProgress(run.project);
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
