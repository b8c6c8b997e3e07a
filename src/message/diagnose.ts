import type { Line } from "./cleanup";
import { type Fault, fault, type MessageRules } from "./fault";
import { isMergeMessage, revertedSummary } from "./generated";
import { GRAMMARS } from "./grammars";
import { PLACEHOLDER } from "./grammars/grammar";
import type { Message } from "./model";
import { asRead } from "./parse";
import { isReleaseSummary } from "./release-summary";
import { ruleFaults } from "./rule-faults";

const FIXUP = /^(?:fixup|squash|amend)! /;
const SQUASHED = /^(?:Squashed commit of the following:$|Squashed '.*' (?:content|changes) from )/;

/** Every fault of a message. Those that git or a release tool writes have none. */
export function diagnose(stored: readonly Line[], rules: MessageRules): Fault[] {
  const [first, ...rest] = stored;
  if (!first) return [fault("empty", { number: 1, text: "" }, 0, "the message is empty", "say what the commit does")];
  const summary = { ...first, text: first.text.trimStart() };
  if (rules.refusesFixups && FIXUP.test(summary.text)) {
    const hint = 'run "git rebase -i --autosquash" on the branch';
    return [fault("fixup", summary, 0, "this commit was meant to be squashed into another", hint)];
  }
  if (rules.isFreeForm || isWrittenByTool(summary.text)) return [];
  const lines = [summary, ...rest];
  const text = asRead(lines.map((line) => line.text).join("\n"), rules.grammar);
  const { message, faults } = check(lines, text, rules);
  if (message?.description === PLACEHOLDER) {
    const [offset, hint] = [summary.text.indexOf(PLACEHOLDER), `replace "${PLACEHOLDER}" with what the commit does`];
    faults.push(fault("template", summary, offset, "the template is not filled in", hint));
  }
  return message ? [...faults, ...ruleFaults(message, lines, rules)] : faults;
}

function isWrittenByTool(summary: string): boolean {
  const isGits = FIXUP.test(summary) || SQUASHED.test(summary) || isMergeMessage(summary) || revertedSummary(summary);
  return !!isGits || isReleaseSummary(summary);
}

function check(lines: readonly Line[], text: string, rules: MessageRules): { message?: Message; faults: Fault[] } {
  for (const grammar of Object.values(GRAMMARS)) {
    const checked = grammar.check(lines, text, rules);
    if (checked) return checked;
  }
  return { faults: [] };
}
