import type { Line } from "../cleanup";
import { choiceHint, type Fault, fault, type MessageRules, quoted } from "../fault";
import { fenceEnd } from "../fences";
import { withoutLookAlikes } from "../look-alikes";
import { isSlipForType, suggestType } from "../suggestions";
import { readLead } from "../tags";

/** Matches every text, so that each part that is missing or wrong has its own column. */
const PARTS = /^([^\s():!]*)(!(?=\())?(\s*\([^()]*\)?)?(!?)(\s*)(:?)(\s*)(.*)$/s;
const FORM = 'write the summary as "type: description" or "type(scope): description"';

/** Where a message departs from Conventional Commits 1.0.0, which the changelog's parser would forgive. */
export function conventionalFaults(lines: readonly Line[], rules: MessageRules): Fault[] {
  const odd = lines.flatMap(lookAlikeFaults);
  return odd.length > 0 ? odd : [...summaryFaults(lines[0]!, rules), ...bodyFaults(lines)];
}

/** Other tools would misread these, and an author cannot see why. */
function lookAlikeFaults(line: Line, index: number): Fault[] {
  const meant = index === 0 ? withoutLookAlikes(line.text) : withoutLookAlikes(`\n${line.text}`).slice(1);
  if (meant === line.text || (index > 0 && /^[*-] /.test(meant))) return [];
  const offset = line.text.split("").findIndex((unit, at) => unit !== meant[at]);
  const code = `U+${line.text.charCodeAt(offset).toString(16).toUpperCase().padStart(4, "0")}`;
  const hint = code === "U+000D" ? "end each line with a line feed" : `type it again as ${quoted(meant)}`;
  return [fault("form", line, offset, `the character ${code} only looks like the one that belongs here`, hint)];
}

function summaryFaults(line: Line, rules: MessageRules): Fault[] {
  const { ticket, end: start } = readLead(line.text);
  const [, type = "", earlyMark = "", scope = "", mark = "", gap = "", colon, space, description] = PARTS.exec(
    line.text.slice(start),
  )!;
  const suggestion = suggestType(type, rules.types);
  const types = choiceHint(suggestion && `${suggestion}:`, "types", rules.types);
  const isListed = rules.types.some((known) => known.toLowerCase() === type.toLowerCase());
  const scopeStart = start + type.length + earlyMark.length;
  const colonStart = scopeStart + scope.length + mark.length;
  if (type === "" || (!colon && !isListed)) {
    return [fault("type", line, start, "the summary does not begin with a type", `${FORM}; ${types}`)];
  }
  const faults: Fault[] = [];
  const add = (rule: string, offset: number, message: string, hint = FORM): void =>
    void faults.push(fault(rule, line, offset, message, hint));
  // The literal reading would leave a summary with a ticket out of the changelog.
  const takesTicket = rules.grammar.reading === "forgiving";
  if (/[^\s:]/.test(line.text.slice(0, start).replace((takesTicket && ticket) || "", ""))) {
    add(
      "form",
      0,
      `${takesTicket ? "only a ticket" : "nothing"} may stand before the type`,
      "move it behind the colon",
    );
  }
  const isOwnType = rules.allowsOtherTypes && /^[a-z][\w-]*$/i.test(type) && !isSlipForType(type, rules.types);
  if (!isListed && !isOwnType) add("type", start, `${quoted(type)} is not an allowed type`, types);
  if (earlyMark) add("form", scopeStart - 1, 'the "!" belongs after the scope', `write "${type}(scope)!: description"`);
  if (/^\s/.test(scope)) add("form", scopeStart, "there is a space before the scope");
  if (/^\s*\(\s*\)$/.test(scope)) add("scope", scopeStart, "the scope is empty", 'name one, or leave out the "()"');
  if (scope && !scope.endsWith(")")) add("form", scopeStart, 'the scope has no closing ")"');
  else if (!colon) add("form", colonStart, "a colon must follow the type");
  else if (gap) add("form", colonStart, "there is a space before the colon");
  else if (!description) add("description", colonStart + 1, "the description is missing", "say what the commit does");
  else if (!/^ [ \t]*$/.test(space ?? "")) add("form", colonStart + 1, "a space must follow the colon");
  return faults;
}

function bodyFaults(lines: readonly Line[]): Fault[] {
  const faults: Fault[] = [];
  if (lines[1]?.text) {
    faults.push(fault("blank-line", lines[1], 0, "a blank line must follow the summary", "add one above this line"));
  }
  const texts = lines.map(({ text }) => text);
  for (let index = 1; index < lines.length; index = (fenceEnd(texts, index) ?? index) + 1) {
    const token = /^breaking[ _-]changes?(?=:)/i.exec(texts[index]!)?.[0];
    if (token === undefined || /^BREAKING[ -]CHANGE:(?: |$)/.test(texts[index]!)) continue;
    const hint = 'write "BREAKING CHANGE: what breaks", in capitals and with a space after the colon';
    faults.push(fault("breaking-change", lines[index]!, 0, "this footer does not mark a breaking change", hint));
  }
  return faults;
}
