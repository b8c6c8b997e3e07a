import type { Line } from "./cleanup";
import { type Fault, fault, type MessageRules, quoted } from "./fault";
import { grammarOf } from "./grammars";
import { type CaseRule, followsCaseRule } from "./letter-case";
import type { Message } from "./model";

/** More would bury the rest of the report. */
const MOST_LONG_LINES = 20;

/** Where a message breaks the project's rules for case, full stops and lengths. */
export function styleFaults(message: Message, lines: readonly Line[], rules: MessageRules): Fault[] {
  const summary = lines[0]!;
  const footerStart = footerStartOf(message, lines);
  return [
    ...(grammarOf(message).hasTypes ? caseFaults("type", message.kind, summary, rules.typeCase) : []),
    ...caseFaults("description", message.description, summary, rules.descriptionCase),
    ...fullStopFaults(summary, rules),
    ...lengthFaults("summary", summary, rules.maxSummaryLength),
    ...longLineFaults("body", lines.slice(1, footerStart), rules.maxBodyLineLength),
    ...longLineFaults("footer", lines.slice(footerStart), rules.maxFooterLineLength),
  ];
}

export function caseFaults(part: string, text: string, summary: Line, rule: CaseRule | undefined): Fault[] {
  if (!rule || followsCaseRule(text, rule)) return [];
  const cases = rule.cases.join(" or ");
  const mended = [text[0]!.toLowerCase() + text.slice(1), text.toLowerCase(), text[0]!.toUpperCase() + text.slice(1)];
  const example = mended.find((candidate) => followsCaseRule(candidate, rule));
  const hint = example === undefined ? `change it, or ${part}_case under [verify]` : `write ${quoted(example)}`;
  const offset = part === "description" ? summary.text.lastIndexOf(text) : summary.text.indexOf(text);
  return [fault(`${part}-case`, summary, offset, `the ${part} must ${rule.never ? "not " : ""}be in ${cases}`, hint)];
}

/** Three dots are no full stop. */
function fullStopFaults(summary: Line, { fullStop }: MessageRules): Fault[] {
  const { text } = summary;
  const hasStop = text.endsWith(".") && !text.endsWith("...");
  if (fullStop === undefined || hasStop === fullStop) return [];
  return hasStop
    ? [fault("full-stop", summary, text.length - 1, "the summary ends with a full stop", "leave it out")]
    : [fault("full-stop", summary, text.length, "the summary does not end with a full stop", "add one")];
}

function footerStartOf({ body, footers }: Message, lines: readonly Line[]): number {
  if (footers.length === 0) return lines.length;
  const bodyStart = lines.findIndex(({ text }, index) => index > 0 && text !== "");
  return bodyStart + (body?.split("\n").length ?? 0);
}

/** An address cannot be wrapped, so a line with one may have any length. */
function longLineFaults(part: string, lines: readonly Line[], limit: number | undefined): Fault[] {
  if (!limit) return [];
  return lines
    .filter(({ text }) => !/\bhttps?:\/\/\S/.test(text))
    .flatMap((line) => lengthFaults(`${part} line`, line, limit))
    .slice(0, MOST_LONG_LINES);
}

function lengthFaults(part: string, line: Line, limit: number | undefined): Fault[] {
  if (!limit || line.text.length <= limit) return [];
  const characters = [...line.text];
  if (characters.length <= limit) return [];
  const message = `the ${part} has ${characters.length} characters, and the limit is ${limit}`;
  const hint = part === "summary" ? "move the details to the body, after a blank line" : "wrap it";
  return [fault(`${part.replace(" ", "-")}-length`, line, characters.slice(0, limit).join("").length, message, hint)];
}
