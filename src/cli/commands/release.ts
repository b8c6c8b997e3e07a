import { isatty } from "node:tty";
import {
  choosePackages,
  makeRelease,
  type Project,
  proposeRelease,
  type ReleaseOptions,
  type ReleaseOutcome,
  type ReleasePreview,
  undoLastRelease,
} from "../../index";
import { UserError } from "../../support/errors";
import { shellWord } from "../../support/quote";
import { type Invocation, wrongArguments } from "../arguments";
import { differenceOf } from "../difference";
import { tuneEngine } from "../engine";
import { surviving } from "../interrupts";
import type { Flags } from "../options";
import { refuseTogether, withProjectOf } from "../project";
import type { Terminal } from "../terminal";
import { publishOptionsOf } from "./publish";

/** The first of each list goes with none of the others. */
const EXCLUSIVE: readonly (readonly (keyof Flags)[])[] = [
  ["undo", "pr", "publish", "push", "no-commit", "no-tag", "json", "pre", "notes"],
  ["snapshot", "undo", "pr", "publish", "push", "no-commit", "no-tag", "no-manifests", "pre"],
  ["pr", "push", "no-commit", "no-tag"],
  ["no-commit", "push", "publish", "no-tag"],
  ["no-tag", "publish"],
];

export async function run(invocation: Invocation, terminal: Terminal): Promise<number> {
  tuneEngine();
  const { flags } = invocation;
  const asks = checkUsage(invocation, terminal);
  const dialog = asks ? (await import("../prompts")).releaseDialog(terminal) : undefined;
  const options = { ...releaseOptionsOf(invocation, terminal), dialog };
  await withProjectOf(invocation, terminal, (project) =>
    surviving(async (onStart) => {
      if (flags.undo) await undo(project, flags, terminal);
      else if (flags.pr) await propose(project, { ...options, signal: onStart() }, terminal);
      else await report(await makeRelease(project, { ...options, onStart }), flags, terminal);
    }),
  );
  return 0;
}

/** Says whether a person is to be asked for the version. */
function checkUsage({ args, flags, command }: Invocation, terminal: Terminal): boolean {
  for (const [first, ...others] of EXCLUSIVE) for (const other of others) refuseTogether(flags, first!, other);
  const stray = (["draft", "asset", "comment"] as const).find((name) => flags[name] && !flags.publish);
  if (stray) throw new UserError(`--${stray} is an option of --publish`, { hint: "add --publish" });
  if (flags.undo && args.length > 0) {
    throw new UserError("--undo takes no version", { hint: "it takes back the last release" });
  }
  if (flags.undo || args.length > 0) return false;
  if (terminal.canAsk() && !flags.pr && !flags.snapshot) return true;
  throw wrongArguments("too few", { ...command, usage: "<version>" });
}

async function undo(project: Project, flags: Flags, terminal: Terminal): Promise<void> {
  const names = (await undoLastRelease(project, { dryRun: flags["dry-run"] })).join(", ");
  if (flags["dry-run"]) terminal.info(`Would take back ${names}.`);
  else terminal.okay(`Took back ${names}.`);
}

async function propose(project: Project, options: ReleaseOptions, terminal: Terminal): Promise<void> {
  const packages = await choosePackages(project, options.packages);
  const summary = await proposeRelease(project, {
    ...options,
    packages,
    isApart: !options.packages?.all && !packages[0]!.isRepository,
  });
  if (options.describes) terminal.printJson(summary);
}

async function report(outcome: ReleaseOutcome, flags: Flags, terminal: Terminal): Promise<void> {
  const { plan, summary, preview, isResumed } = outcome;
  const isIdle = plan.releases.length === 0 && !isResumed;
  if (isIdle && !flags["if-needed"]) throw nothingToRelease(outcome, flags);
  if (summary) terminal.printJson(summary);
  if (isIdle) terminal.info(`Nothing ${sinceWhen(outcome)} calls for a release.`);
  else if (preview) await showPreview(preview, flags, terminal);
  else if (!flags.publish) terminal.okay(successOf(outcome, flags));
}

function releaseOptionsOf({ args, flags }: Invocation, terminal: Terminal): ReleaseOptions {
  const { input, output } = terminal.surroundings.streams;
  return {
    version: args[0] ?? "auto",
    pre: flags.pre,
    packages: { names: flags.package, all: flags.workspaces, byFolder: true },
    onlyDue: flags["if-needed"] ?? (flags.workspaces && !flags.package),
    notes: flags.notes ?? flags["with-tag-message"],
    noChangelog: flags["no-changelog"],
    noManifests: flags["no-manifests"],
    noNext: flags["no-next"],
    snapshot: flags.snapshot,
    noTag: flags["no-tag"],
    noCommit: flags["no-commit"],
    push: flags.push,
    publish: flags.publish && publishOptionsOf(flags),
    dryRun: flags["dry-run"],
    describes: flags.json,
    hasTerminal: isatty(input) && isatty(output),
  };
}

function sinceWhen({ plan }: ReleaseOutcome): string {
  const [only, another] = plan.unchanged;
  return another ? "in any package" : only?.current ? `since ${only.current.tag}` : "so far";
}

function nothingToRelease(outcome: ReleaseOutcome, flags: Flags): UserError {
  const otherwise = flags.workspaces ? "name it with --package" : "say patch or give a version";
  const how = outcome.plan.goesByFiles ? 'write a change file with "git journal add"' : otherwise;
  return new UserError(`nothing ${sinceWhen(outcome)} calls for a release`, {
    hint: `to make one all the same, ${how}; with --if-needed this is no failure`,
  });
}

async function showPreview({ changes, steps }: ReleasePreview, flags: Flags, terminal: Terminal): Promise<void> {
  for (const { file, before, after } of flags.json ? [] : changes)
    terminal.print(await differenceOf(file, before, after));
  for (const step of steps) terminal.info(step);
  if (flags["no-tag"]) terminal.info("Would make no tag.");
}

function successOf({ plan, tags, pushCommand }: ReleaseOutcome, flags: Flags): string {
  const list = tags.join(", ");
  if (plan.isThrowaway) return `Wrote ${list} into the manifests. Nothing is committed.`;
  if (flags["no-commit"])
    return `Wrote the files of ${list}. To finish it, run this with "auto" and without --no-commit.`;
  if (flags["no-tag"]) {
    const commands = tags.map((tag) => `git tag -a ${shellWord(tag)}`).join(" && ");
    return `Committed ${flags.push ? "and pushed " : ""}${list}. Tag it with: ${commands}`;
  }
  const next = plan.next ? `, and began ${plan.next.version}` : "";
  if (flags.push) return `Released and pushed ${list}${next}.`;
  return `Released ${list}${next}.${pushCommand === undefined ? "" : ` Publish it with: ${pushCommand}`}`;
}
