import { rmSync } from "node:fs";
import { isatty } from "node:tty";
import { shellWord } from "../../hooks/quote";
import {
  applyRelease,
  type CompletePlan,
  describeRelease,
  type PlanOptions,
  planRelease,
  type Project,
  recoverRelease,
  UserError,
} from "../../index";
import { gitPlaceOf, liveProject } from "../../project/project";
import { textsOf } from "../../release/describe";
import { askForNotes, draftPath, opensEditor } from "../../release/editor";
import { tagsOf } from "../../release/plan/new-tag";
import { releaseFiles, requireReleaseTrust } from "../../release/steps/files";
import { isUnfinished } from "../../release/steps/progress";
import { checkPush, pushCommand, warnOfUnpushable } from "../../release/steps/remote";
import { sameBytes } from "../../support/bytes";
import { readBytes } from "../../support/read-file";
import { firstLine } from "../../support/text";
import type { Invocation } from "../arguments";
import { differenceOf } from "../difference";
import { tuneEngine } from "../engine";
import type { Flags } from "../options";
import { packageHere } from "../package-here";
import { packagesOf, withProjectOf } from "../project";
import { isTerminal, STDOUT } from "../streams";
import type { Terminal } from "../terminal";

/** A run of the command. */
interface Context {
  readonly project: Project;
  readonly flags: Flags;
  readonly terminal: Terminal;
}

const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export function run(invocation: Invocation, terminal: Terminal): Promise<number> {
  tuneEngine();
  const { args, flags } = invocation;
  return withProjectOf(invocation, terminal, (project) => planAndRelease({ project, flags, terminal }, args[0]!));
}

async function planAndRelease(context: Context, version: string): Promise<number> {
  const { project, flags } = context;
  const planning = (await settleEarlierRelease(context)) ? liveProject(project) : project;
  const here = flags.package || flags.workspaces ? undefined : await packageHere(planning);
  const options: PlanOptions = {
    pre: flags.pre,
    version,
    packages: here ? [here] : await packagesOf(planning, flags),
    onlyDue: flags["if-needed"] ?? (flags.workspaces && !flags.package),
    notes: flags.notes ?? flags["with-tag-message"],
    showsStyle: flags["dry-run"],
    isPreview: flags["dry-run"],
    noManifests: flags["no-manifests"],
  };
  const plan = await planRelease(planning, options);
  if (plan.releases.length === 0) return declineRelease(context, plan);

  for (const warning of plan.warnings) project.host.report.warn(warning);
  if (!flags.push) await warnOfUnpushable(project);
  if (flags["dry-run"]) await preview(context, plan);
  else await surviving((signal) => release(context, plan, options, signal));
  return 0;
}

/** Says whether that has changed the repository. */
async function settleEarlierRelease({ project, flags, terminal }: Context): Promise<boolean> {
  if (!flags["dry-run"]) {
    requireReleaseTrust(project);
    return recoverRelease(project);
  }
  const hint = "a release without --dry-run first takes them back";
  if (isUnfinished(project))
    terminal.warn({ message: "an earlier release has not finished, and this plan may see its changes", hint });
  return false;
}

async function declineRelease(context: Context, plan: CompletePlan): Promise<number> {
  const [only, another] = plan.unchanged;
  const since = another ? "in any package" : only?.current ? `since ${only.current.tag}` : "so far";
  if (!context.flags["if-needed"]) {
    throw new UserError(`nothing ${since} calls for a release`, {
      hint: context.flags.workspaces
        ? "to make one all the same, name it with --package; with --if-needed this is no failure"
        : "to make one all the same, say patch or give a version; with --if-needed this is no failure",
    });
  }
  context.terminal.print(await jsonOf(context, plan));
  context.terminal.info(`Nothing ${since} calls for a release.`);
  return 0;
}

async function preview(context: Context, plan: CompletePlan): Promise<void> {
  const { project, flags, terminal } = context;
  const files = await releaseFiles(project, plan.edits);
  const tags = tagsToMake(plan, flags);
  const target = flags.push && (await checkPush(project, gitPlaceOf(project), tags));
  terminal.print(await jsonOf(context, plan));
  for (const edit of flags.json ? [] : files.filter(({ before, after }) => !sameBytes(before, after))) {
    const { before, after } = textsOf(edit);
    terminal.print(await differenceOf(edit.file, before, after));
  }
  const committed = files.filter(({ isCommitted }) => isCommitted).map(({ file }) => file);
  if (committed.length > 0)
    terminal.info(`Would commit ${committed.join(", ")} as "${firstLine(plan.commitMessage)}".`);
  if (tags.length === 0) terminal.info("Would make no tag.");
  for (const tag of tags) terminal.info(`Would make the tag ${tag}.`);
  if (target) terminal.info(`Would push to ${target.remoteBranch} of ${target.remote}.`);
}

async function release(context: Context, plan: CompletePlan, options: PlanOptions, signal: AbortSignal): Promise<void> {
  const { project, flags, terminal } = context;
  const editor = { hasTerminal: isatty(0) && isTerminal(STDOUT), signal };
  if (options.notes !== undefined || !opensEditor(project, editor)) return apply(context, plan, signal);
  // Whatever can be refused is refused before anyone types notes.
  await releaseFiles(project, plan.edits);
  if (flags.push) await checkPush(project, { ...gitPlaceOf(project), signal }, tagsToMake(plan, flags));
  const draft = draftPath(project, plan);
  try {
    terminal.clearProgress();
    const notes = await askForNotes(project, plan, editor);
    await apply(context, await planAgain(project, plan, { ...options, notes }), signal);
    rmSync(draft, { force: true });
  } catch (error) {
    if (!(error instanceof UserError) || !readBytes(draft, Infinity)?.length) throw error;
    const kept = `your notes are kept in ${project.files.name(draft)}, and the next attempt opens them again`;
    throw new UserError(error.message, { at: error.at, hint: error.hint ? `${error.hint}; ${kept}` : kept });
  }
}

/** Files may be edited while the editor is open, but the notes were written for these very versions. */
async function planAgain(project: Project, first: CompletePlan, options: PlanOptions): Promise<CompletePlan> {
  const plan = await planRelease(liveProject(project), options);
  if (tagsOf(plan).join(" ") === tagsOf(first).join(" ")) return plan;
  throw new UserError("the next version has changed while the editor was open", { hint: "run the command again" });
}

async function apply(context: Context, plan: CompletePlan, signal: AbortSignal): Promise<void> {
  const { project, flags, terminal } = context;
  const json = await jsonOf(context, plan);
  terminal.clearProgress();
  const { tags } = await applyRelease(project, plan, { noTag: flags["no-tag"], push: flags.push, signal });
  terminal.print(json);
  const names = tagsOf(plan);
  const list = names.join(", ");
  if (tags.length === 0) {
    const commands = names.map((tag) => `git tag -a ${shellWord(tag)}`).join(" && ");
    terminal.okay(`Committed ${flags.push ? "and pushed " : ""}${list}. Tag it with: ${commands}`);
  } else if (flags.push) terminal.okay(`Released and pushed ${list}.`);
  else terminal.okay(`Released ${list}. Publish it with: ${await pushCommand(project, tags)}`);
}

function tagsToMake(plan: CompletePlan, flags: Flags): string[] {
  return flags["no-tag"] ? [] : tagsOf(plan);
}

async function jsonOf({ project, flags }: Context, plan: CompletePlan): Promise<string> {
  return flags.json ? `${JSON.stringify(await describeRelease(project, plan), undefined, 2)}\n` : "";
}

/** Ctrl-C must not end the process before it has undone a half-made release. */
async function surviving(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  for (const name of INTERRUPTS) process.on(name, abort);
  try {
    await work(controller.signal);
  } finally {
    for (const name of INTERRUPTS) process.off(name, abort);
  }
}
