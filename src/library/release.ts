import { existsSync, rmSync } from "node:fs";
import { liveProject, type Project } from "../project/project";
import { planRelease } from "../release";
import { describeRelease, type ReleaseSummary, textsOf } from "../release/describe";
import { askForNotes, copiesFolder, draftPath, opensEditor } from "../release/editor";
import { changesFile, type CompletePlan, type PlanOptions } from "../release/plan/model";
import { releaseNames } from "../release/plan/new-tag";
import { goesToWholeRepository } from "../release/read/change-files";
import { applyRelease, rehearseRelease } from "../release/steps/apply";
import { requireReleaseTrust } from "../release/steps/files";
import { type LastRelease, uncommittedRelease } from "../release/steps/last";
import type { ApplyOptions } from "../release/steps/options";
import { isUnfinished } from "../release/steps/progress";
import { recoverRelease } from "../release/steps/recover";
import { pushCommand, warnOfUnpushable } from "../release/steps/remote";
import { refuseAnotherRelease, requestToFinish, withEditsSetAside } from "../release/uncommitted";
import { UserError } from "../support/errors";
import type { Signal } from "../support/node-types";
import { readBytes } from "../support/read-file";
import type { ReleaseDialog } from "./dialog";
import { leftOutNote } from "./omissions";
import { choosePackages, type PackageChoice } from "./packages";

export interface ReleaseOptions extends Omit<PlanOptions, "packages" | "isPreview" | "showsStyle">, ApplyOptions {
  readonly packages?: PackageChoice;
  readonly dryRun?: boolean;
  /** Gives the `summary` too. */
  readonly describes?: boolean;
  /** Whether a person is there to write the notes in an editor. */
  readonly hasTerminal?: boolean;
  /** Lets a person choose the packages and the versions, edit the entries, and say yes. */
  readonly dialog?: ReleaseDialog;
  /** Called when planning is over and files may change. It gives a signal in place of `signal`. */
  readonly onStart?: () => Signal;
}

export interface ReleaseOutcome {
  /** With no releases, none was made. */
  readonly plan: CompletePlan;
  readonly summary?: ReleaseSummary;
  /** The tags that the releases go by, whether or not they were made. */
  readonly tags: readonly string[];
  /** The command that pushes tags which were made and not pushed. */
  readonly pushCommand?: string;
  readonly preview?: ReleasePreview;
  /** Whether nothing was due, and the publishing of the last release was finished in its place. */
  readonly isResumed?: boolean;
}

/** What a dry run would do. */
export interface ReleasePreview {
  /** Of a long changelog, both texts leave out the same old part. */
  readonly changes: readonly { readonly file: string; readonly before: string; readonly after: string }[];
  /** A sentence for each thing that a step would do. */
  readonly steps: readonly string[];
}

/** All that `release` does: it takes back a killed release, plans, asks for notes and applies. */
export async function makeRelease(given: Project, options: ReleaseOptions): Promise<ReleaseOutcome> {
  const project = (await settleEarlierRelease(given, options)) ? liveProject(given) : given;
  const begun = await uncommittedRelease(project);
  const release = (): Promise<ReleaseOutcome> => planAndApply(project, options, begun);
  return begun && !options.dryRun ? withEditsSetAside(project, begun, release) : release();
}

async function planAndApply(project: Project, options: ReleaseOptions, begun?: LastRelease): Promise<ReleaseOutcome> {
  const { dryRun, dialog } = options;
  const byChangeFiles = !(await goesToWholeRepository(project, options.version));
  const asked = {
    ...options,
    packages: await choosePackages(project, { ...options.packages, byChangeFiles }),
    showsStyle: dryRun,
    isPreview: dryRun,
  };
  let request: PlanOptions = begun ? await requestToFinish(project, begun, asked) : asked;
  if (dialog && !begun)
    request = await (await import("./dialog")).askForRequest(project, dialog, asked, !options.packages?.names);
  const plan = await planRelease(project, request);
  if (begun) refuseAnotherRelease(begun, plan);
  if (plan.releases.length === 0) return resume(project, plan, options);

  for (const warning of plan.warnings) project.host.report.warn(warning);
  const leftOut = leftOutNote(plan);
  if (leftOut) project.host.report.info(leftOut);
  const first = plan.edits.find(({ changelogOf, before }) => changelogOf && !before);
  if (first) project.host.report.info(`There is no ${first.file} yet. To release without one, add --no-changelog.`);
  if (!options.push && !options.publish && !options.noCommit && !plan.isThrowaway) await warnOfUnpushable(project);
  if (dryRun) return { preview: await preview(project, plan, options), ...(await outcomeOf(project, plan, options)) };
  if (!dialog && (request.notes !== undefined || plan.isThrowaway || !opensEditor(project, options)))
    return apply(project, plan, started(options));
  return applyAfterEditing(project, plan, request, options);
}

function started(options: ReleaseOptions): ReleaseOptions {
  return { ...options, signal: options.onStart?.() ?? options.signal, onStart: undefined };
}

async function resume(project: Project, plan: CompletePlan, options: ReleaseOptions): Promise<ReleaseOutcome> {
  const outcome = await outcomeOf(project, plan, options);
  if (!options.publish || options.dryRun) return outcome;
  const { resumePublishing } = await import("./publish");
  const summary = await resumePublishing(project, { ...options.publish, signal: started(options).signal });
  return summary ? { ...outcome, summary: outcome.summary && summary, isResumed: true } : outcome;
}

/** Says whether that has changed the repository. */
async function settleEarlierRelease(project: Project, { dryRun }: ReleaseOptions): Promise<boolean> {
  if (!dryRun) {
    requireReleaseTrust(project);
    return recoverRelease(project);
  }
  const hint = "a release without --dry-run first takes them back";
  if (isUnfinished(project))
    project.host.report.warn({
      message: "an earlier release has not finished, and this plan may see its changes",
      hint,
    });
  return false;
}

async function preview(project: Project, plan: CompletePlan, options: ReleaseOptions): Promise<ReleasePreview> {
  const steps = await rehearseRelease(project, plan, options);
  return { steps, changes: plan.edits.filter(changesFile).map((edit) => ({ file: edit.file, ...textsOf(edit) })) };
}

async function applyAfterEditing(
  project: Project,
  first: CompletePlan,
  request: PlanOptions,
  given: ReleaseOptions,
): Promise<ReleaseOutcome> {
  // At a prompt, Ctrl-C is an answer. In an editor, it is a signal.
  const options = given.dialog ? given : started(given);
  // Whatever can be refused is refused before anyone types notes.
  await rehearseRelease(project, first, options);
  const [draft, copies] = [draftPath(project, first), copiesFolder(project)];
  try {
    project.host.report.progress("");
    const plan = options.dialog
      ? await (await import("./dialog")).askToRelease(project, options.dialog, { plan: first, request }, options)
      : await planAgain(project, first, { ...request, notes: await askForNotes(project, first, options) });
    const outcome = await apply(project, plan, started(options));
    for (const path of [draft, copies]) rmSync(path, { recursive: true, force: true });
    return outcome;
  } catch (error) {
    const kept = [
      ...(readBytes(draft, Infinity)?.length
        ? [`your notes are kept in ${project.files.name(draft)}, and the next attempt opens them again`]
        : []),
      ...(options.dialog && existsSync(copies) ? [`your edits are kept in ${project.files.name(copies)}`] : []),
    ];
    if (!(error instanceof UserError) || kept.length === 0) throw error;
    throw new UserError(error.message, { at: error.at, hint: [error.hint ?? [], kept].flat().join("; ") });
  }
}

/** Files may be edited while the editor is open, but the notes were written for these very versions. */
async function planAgain(project: Project, first: CompletePlan, request: PlanOptions): Promise<CompletePlan> {
  const live = liveProject(project);
  const isUnmoved = (await live.history.lookUp(["HEAD"]))[0]?.id === first.base;
  const plan = await planRelease(isUnmoved ? project : live, request);
  if (releaseNames(plan).join(" ") === releaseNames(first).join(" ")) return plan;
  throw new UserError("the next version has changed while the editor was open", { hint: "run the command again" });
}

async function apply(project: Project, plan: CompletePlan, options: ReleaseOptions): Promise<ReleaseOutcome> {
  const outcome = await outcomeOf(project, plan, options);
  // Git's hooks are about to write to the terminal.
  project.host.report.progress("");
  const { tags, urls } = await applyRelease(project, plan, options);
  if (tags.length > 0 && !options.push && !options.publish)
    return { ...outcome, pushCommand: await pushCommand(project, tags) };
  if (!urls?.size || !outcome.summary) return outcome;
  const releases = outcome.summary.releases.map((release) => ({ ...release, url: urls.get(release.tag) }));
  return { ...outcome, summary: { ...outcome.summary, releases } };
}

async function outcomeOf(project: Project, plan: CompletePlan, { describes }: ReleaseOptions): Promise<ReleaseOutcome> {
  return { plan, tags: releaseNames(plan), summary: describes ? await describeRelease(project, plan) : undefined };
}
