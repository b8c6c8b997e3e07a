import { rmSync } from "node:fs";
import { gitPlaceOf, liveProject, type Project } from "../project/project";
import { planRelease } from "../release";
import { describeRelease, type ReleaseSummary, textsOf } from "../release/describe";
import { askForNotes, draftPath, opensEditor } from "../release/editor";
import type { CompletePlan, PlanOptions } from "../release/plan/model";
import { tagsOf } from "../release/plan/new-tag";
import { applyRelease } from "../release/steps/apply";
import { releaseFiles, requireReleaseTrust } from "../release/steps/files";
import type { ApplyOptions } from "../release/steps/options";
import { isUnfinished } from "../release/steps/progress";
import { recoverRelease } from "../release/steps/recover";
import { checkPush, pushCommand, warnOfUnpushable } from "../release/steps/remote";
import { sameBytes } from "../support/bytes";
import { UserError } from "../support/errors";
import type { Signal } from "../support/node-types";
import { readBytes } from "../support/read-file";
import { leftOutNote } from "./omissions";
import { choosePackages, type PackageChoice } from "./packages";

export interface ReleaseOptions extends Omit<PlanOptions, "packages" | "isPreview" | "showsStyle">, ApplyOptions {
  readonly packages?: PackageChoice;
  readonly dryRun?: boolean;
  /** Gives the `summary` too. */
  readonly describes?: boolean;
  /** Whether a person is there to write the notes in an editor. */
  readonly hasTerminal?: boolean;
  /** Called when planning is over and files may change. It gives a signal in place of `signal`. */
  readonly onStart?: () => Signal;
}

export interface ReleaseOutcome {
  /** With no releases, nothing was done. */
  readonly plan: CompletePlan;
  readonly summary?: ReleaseSummary;
  /** The tags that the releases go by, whether or not they were made. */
  readonly tags: readonly string[];
  /** The command that pushes tags which were made and not pushed. */
  readonly pushCommand?: string;
  readonly preview?: ReleasePreview;
}

/** What a dry run would do. */
export interface ReleasePreview {
  /** Of a long changelog, both texts leave out the same old part. */
  readonly changes: readonly { readonly file: string; readonly before: string; readonly after: string }[];
  readonly committed: readonly string[];
  readonly pushesTo?: { readonly remote: string; readonly remoteBranch: string };
}

/** All that `release` does: it takes back a killed release, plans, asks for notes and applies. */
export async function makeRelease(project: Project, options: ReleaseOptions): Promise<ReleaseOutcome> {
  const { dryRun } = options;
  const planning = (await settleEarlierRelease(project, options)) ? liveProject(project) : project;
  const packages = await choosePackages(planning, options.packages);
  const request = { ...options, packages, showsStyle: dryRun, isPreview: dryRun };
  const plan = await planRelease(planning, request);
  if (plan.releases.length === 0) return outcomeOf(project, plan, options);

  for (const warning of plan.warnings) project.host.report.warn(warning);
  const leftOut = leftOutNote(plan);
  if (leftOut) project.host.report.info(leftOut);
  if (!options.push) await warnOfUnpushable(project);
  if (dryRun) return { preview: await preview(project, plan, options), ...(await outcomeOf(project, plan, options)) };
  const started = { ...options, signal: options.onStart?.() ?? options.signal };
  const asksForNotes = options.notes === undefined && opensEditor(project, started);
  return asksForNotes ? applyWithNotes(project, plan, request, started) : apply(project, plan, started);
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
  const files = await releaseFiles(project, plan.edits);
  const changed = files.filter(({ before, after }) => !sameBytes(before, after));
  return {
    changes: changed.map((edit) => ({ file: edit.file, ...textsOf(edit) })),
    committed: files.filter(({ isCommitted }) => isCommitted).map(({ file }) => file),
    pushesTo: await checkedTarget(project, plan, options),
  };
}

async function checkedTarget(
  project: Project,
  plan: CompletePlan,
  { push, noTag, signal }: ReleaseOptions,
): Promise<ReleasePreview["pushesTo"]> {
  return push ? checkPush(project, { ...gitPlaceOf(project), signal }, noTag ? [] : tagsOf(plan)) : undefined;
}

async function applyWithNotes(
  project: Project,
  plan: CompletePlan,
  request: PlanOptions,
  options: ReleaseOptions,
): Promise<ReleaseOutcome> {
  // Whatever can be refused is refused before anyone types notes.
  await releaseFiles(project, plan.edits);
  await checkedTarget(project, plan, options);
  const draft = draftPath(project, plan);
  try {
    project.host.report.progress("");
    const notes = await askForNotes(project, plan, options);
    const outcome = await apply(project, await planAgain(project, plan, { ...request, notes }), options);
    rmSync(draft, { force: true });
    return outcome;
  } catch (error) {
    if (!(error instanceof UserError) || !readBytes(draft, Infinity)?.length) throw error;
    const kept = `your notes are kept in ${project.files.name(draft)}, and the next attempt opens them again`;
    throw new UserError(error.message, { at: error.at, hint: error.hint ? `${error.hint}; ${kept}` : kept });
  }
}

/** Files may be edited while the editor is open, but the notes were written for these very versions. */
async function planAgain(project: Project, first: CompletePlan, request: PlanOptions): Promise<CompletePlan> {
  const plan = await planRelease(liveProject(project), request);
  if (tagsOf(plan).join(" ") === tagsOf(first).join(" ")) return plan;
  throw new UserError("the next version has changed while the editor was open", { hint: "run the command again" });
}

async function apply(project: Project, plan: CompletePlan, options: ReleaseOptions): Promise<ReleaseOutcome> {
  const outcome = await outcomeOf(project, plan, options);
  // Git's hooks are about to write to the terminal.
  project.host.report.progress("");
  const { tags } = await applyRelease(project, plan, options);
  return tags.length === 0 || options.push ? outcome : { ...outcome, pushCommand: await pushCommand(project, tags) };
}

async function outcomeOf(project: Project, plan: CompletePlan, { describes }: ReleaseOptions): Promise<ReleaseOutcome> {
  return { plan, tags: tagsOf(plan), summary: describes ? await describeRelease(project, plan) : undefined };
}
