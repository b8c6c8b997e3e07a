import { isatty } from "node:tty";
import { makeRelease, type ReleaseOptions, type ReleaseOutcome, type ReleasePreview } from "../../index";
import { groupBy } from "../../support/collections";
import { UserError } from "../../support/errors";
import { shellWord } from "../../support/quote";
import { firstLine } from "../../support/text";
import type { Invocation } from "../arguments";
import { differenceOf } from "../difference";
import { tuneEngine } from "../engine";
import type { Flags } from "../options";
import { withProjectOf } from "../project";
import type { Terminal } from "../terminal";

const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export async function run(invocation: Invocation, terminal: Terminal): Promise<number> {
  tuneEngine();
  const { flags } = invocation;
  const outcome = await withProjectOf(invocation, terminal, (project) =>
    surviving((onStart) => makeRelease(project, { ...releaseOptionsOf(invocation, terminal), onStart })),
  );
  const { plan, summary, preview } = outcome;
  if (plan.releases.length === 0 && !flags["if-needed"]) throw nothingToRelease(outcome, flags);
  if (summary) terminal.print(`${JSON.stringify(summary, undefined, 2)}\n`);
  if (plan.releases.length === 0) terminal.info(`Nothing ${sinceWhen(outcome)} calls for a release.`);
  else if (preview) await showPreview(outcome, preview, flags, terminal);
  else terminal.okay(successOf(outcome, flags));
  return 0;
}

function releaseOptionsOf({ args, flags }: Invocation, terminal: Terminal): ReleaseOptions {
  const { input, output } = terminal.surroundings.streams;
  return {
    version: args[0]!,
    pre: flags.pre,
    packages: { names: flags.package, all: flags.workspaces, byFolder: true },
    onlyDue: flags["if-needed"] ?? (flags.workspaces && !flags.package),
    notes: flags.notes ?? flags["with-tag-message"],
    noChangelog: flags["no-changelog"],
    noManifests: flags["no-manifests"],
    noNext: flags["no-next"],
    noTag: flags["no-tag"],
    push: flags.push,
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
  const how = flags.workspaces ? "name it with --package" : "say patch or give a version";
  return new UserError(`nothing ${sinceWhen(outcome)} calls for a release`, {
    hint: `to make one all the same, ${how}; with --if-needed this is no failure`,
  });
}

async function showPreview(
  { plan, tags }: ReleaseOutcome,
  { changes, committed, pushesTo }: ReleasePreview,
  flags: Flags,
  terminal: Terminal,
): Promise<void> {
  for (const { file, before, after } of flags.json ? [] : changes)
    terminal.print(await differenceOf(file, before, after));
  for (const [reason, edits] of groupBy(plan.edits, (edit) => edit.reason))
    if (reason) terminal.info(`Would set the version ${reason}: ${edits.map(({ file }) => file).join(", ")}.`);
  if (committed.length > 0)
    terminal.info(`Would commit ${committed.join(", ")} as "${firstLine(plan.commitMessage)}".`);
  if (flags["no-tag"]) terminal.info("Would make no tag.");
  else for (const tag of tags) terminal.info(`Would make the tag ${tag}.`);
  if (plan.next && !flags["no-tag"])
    terminal.info(`Would then begin ${plan.next.version}, and commit that as "${firstLine(plan.next.commitMessage)}".`);
  if (pushesTo) terminal.info(`Would push to ${pushesTo.remoteBranch} of ${pushesTo.remote}.`);
}

function successOf({ plan, tags, pushCommand }: ReleaseOutcome, flags: Flags): string {
  const list = tags.join(", ");
  if (flags["no-tag"]) {
    const commands = tags.map((tag) => `git tag -a ${shellWord(tag)}`).join(" && ");
    return `Committed ${flags.push ? "and pushed " : ""}${list}. Tag it with: ${commands}`;
  }
  const next = plan.next ? `, and began ${plan.next.version}` : "";
  return flags.push
    ? `Released and pushed ${list}${next}.`
    : `Released ${list}${next}. Publish it with: ${pushCommand}`;
}

/** Once a release has started, Ctrl-C must not end the process before that is undone. */
async function surviving<Result>(work: (onStart: () => AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  try {
    return await work(() => {
      for (const name of INTERRUPTS) process.on(name, abort);
      return controller.signal;
    });
  } finally {
    for (const name of INTERRUPTS) process.off(name, abort);
  }
}
