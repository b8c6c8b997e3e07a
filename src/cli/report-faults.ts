import type { CheckedFile, Fault, VerifyOptions } from "../index";
import { isInHook } from "../support/host";
import { withoutControls } from "../support/text";
import { withoutWorkflowCommands } from "../support/workflow-commands";
import type { Flags } from "./options";
import { namedFile, placeOf } from "./place";
import type { Terminal } from "./terminal";

/** A fault, with the file or the commit that has it. */
export type Finding = Fault & ({ readonly file: string } | { readonly commit: string });

const LONGEST_EXCERPT = 200;

export function verifyOptionsOf(flags: Flags, terminal: Terminal): VerifyOptions {
  const config = flags.config && namedFile(flags, flags.config, terminal.surroundings);
  return { ...placeOf(flags, terminal), config, noFixups: flags["no-fixups"] };
}

/** In a hook, git's own output says that all went well. */
export function reportSuccess(message: string, terminal: Terminal): void {
  if (isInHook(terminal.surroundings.env)) terminal.detail(message);
  else terminal.okay(message);
}

/** Gives the exit status. */
export function reportResult({ file, faults, retry }: CheckedFile, flags: Flags, terminal: Terminal): number {
  reportFindings(
    faults.map((fault) => ({ file, ...fault })),
    1,
    flags,
    terminal,
  );
  if (faults.length === 0) reportSuccess("Commit message valid.", terminal);
  if (retry) {
    const hint = `edit it again (add --amend if you were amending): ${retry}`;
    terminal.error({ message: "Commit message invalid. What you typed is kept.", hint });
  }
  return faults.length === 0 ? 0 : 1;
}

export function reportFindings(findings: readonly Finding[], checked: number, flags: Flags, terminal: Terminal): void {
  if (flags.format === "json") terminal.print(json({ valid: findings.length === 0, checked, faults: findings }));
  else if (flags.format === "github") terminal.printCommands(findings.map(annotation).join(""));
  else for (const finding of findings) terminal.error({ ...finding, at: { ...finding, file: sourceOf(finding) } });
}

function sourceOf(finding: Finding): string {
  return "file" in finding ? finding.file : finding.commit.slice(0, 7);
}

/** JSON itself lets through the control characters above ASCII, which a terminal obeys. */
function json(value: object): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(value, undefined, 2).replace(/[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, escape)}\n`;
}

/** One line, so that no commit text can begin a workflow command of its own. */
function annotation(finding: Finding): string {
  const escape = (text: string, special: RegExp): string =>
    withoutWorkflowCommands(withoutControls(text)).replace(special, encodeURIComponent);
  const { message, excerpt, hint, rule, line } = finding;
  const title = escape(`${sourceOf(finding)}, line ${line} (${rule})`, /[%\n:,]/g);
  return `::error title=${title}::${escape([message, excerpt.slice(0, LONGEST_EXCERPT), hint].join("\n"), /[%\n]/g)}\n`;
}
