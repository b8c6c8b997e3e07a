import { fstatSync } from "node:fs";
import { verifyFile, verifyRange } from "../../index";
import { DEEPEN_HINT, UserError } from "../../support/errors";
import { isInHook } from "../../support/host";
import { plural } from "../../support/text";
import type { Invocation } from "../arguments";
import { namedInput } from "../place";
import { reportFindings, reportResult, verifyOptionsOf } from "../report-faults";
import type { Terminal } from "../terminal";

const USAGE = 'name one of: a file, "-" for standard input, or --range A..B';
const HOOK_USAGE = 'give it the file that git names to the hook: git journal verify "$1"';

export async function run(invocation: Invocation, terminal: Terminal): Promise<number> {
  const { args, flags } = invocation;
  const [name] = args;
  const { env, streams } = terminal.surroundings;
  if (flags.range !== undefined) {
    if (name !== undefined) throw new UserError("a file and a range cannot be checked together", { hint: USAGE });
    return runOnRange(flags.range, invocation, terminal);
  }
  if (name === undefined && fstatSync(streams.input).isCharacterDevice())
    throw new UserError("no message to check", { hint: isInHook(env) ? HOOK_USAGE : USAGE });
  const file = namedInput(flags, name ?? "-", terminal.surroundings);
  const result = await verifyFile(file, verifyOptionsOf(flags, terminal));
  // A hook whose command lacks its "$1" would otherwise pass every commit, as an empty message.
  if (name === undefined && result.isEmpty && isInHook(env))
    throw new UserError("no message to check", { hint: HOOK_USAGE });
  return reportResult(result, flags, terminal);
}

async function runOnRange(range: string, invocation: Invocation, terminal: Terminal): Promise<number> {
  const project = await (await import("../project")).projectOf(invocation, terminal);
  const { checked, refused, isCutShort } = await verifyRange(project, range, invocation.flags["no-fixups"]);
  const findings = refused.flatMap(({ commit, faults }) => faults.map((fault) => ({ commit: commit.id, ...fault })));
  // A report that calls a part of the range valid would be taken for the whole.
  if (findings.length > 0 || !isCutShort) reportFindings(findings, checked, invocation.flags, terminal);
  if (refused.length > 0) {
    const hint = 'reword with "git commit --amend" or "git rebase -i"';
    terminal.error({ message: `Refused ${refused.length} of ${plural(checked, "commit")}.`, hint });
  }
  if (isCutShort) throw new UserError("the clone is shallow, and lacks a part of the range", { hint: DEEPEN_HINT });
  if (refused.length > 0) return 1;
  terminal.okay(
    checked === 0 ? `There are no commits in ${range}.` : `Checked ${plural(checked, "commit")}; all valid.`,
  );
  return 0;
}
