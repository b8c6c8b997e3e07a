import { allMatches } from "../support/text";
import { withoutQuotations } from "./fences";
import { CHERRY_PICK_LINE } from "./generated";
import { type Footer, footer, type Message, NONE } from "./model";

type BodyAndFooters = Pick<Message, "body" | "footers">;

const FOOTER = /(?:^|\n)(BREAKING CHANGE|[A-Za-z][\w-]*)(:(?=\s|$)| #)/g;
const LITERAL_FOOTER = /(?:^|\n)(BREAKING CHANGE|[^\s():!]+)(:| #)/g;
const FOOTER_LINE = /^(BREAKING CHANGE|[A-Za-z][\w-]*)(:(?=\s|$)| #)(.*)/;
/** A footer that tools write or read, unlike the `Before:` or `Migration:` of a breaking note. */
const TRAILER =
  /\n(?:BREAKING[ -]CHANGE:|[\w-]+-(?:by|to|id|url|as|on|with|also):|(?:changelog|cc|refs?|references|link|bug|issues?|ticket|jira|closes|fixes|resolves): +\S|[\w-]+:? #\d|[\w-]+: +[A-Z]+-\d+$)/imy;
/** A part of a breaking note, whatever follows it. */
const NOTE_LABEL = /^(?:before|after|migration)\b/i;

export function isTrailer(line: string): boolean {
  TRAILER.lastIndex = 0;
  return TRAILER.test(`\n${line}`) && !NOTE_LABEL.test(line);
}

/** Footers begin at the first paragraph that opens with a token, and each value runs up to the next token. */
export function splitFooters(text: string): BodyAndFooters {
  const tokens: RegExpExecArray[] = [];
  const candidates = allMatches(withoutQuotations(text), FOOTER);
  const lastParagraph = candidates.length > 0 ? text.trimEnd().lastIndexOf("\n\n") : -1;
  for (const token of candidates) {
    const open = tokens.at(-1);
    if (!open && !endsBlankLine(text, token.index) && !isBreakingToken(token)) continue;
    const isClosingKey = token.index > lastParagraph && token[1]!.includes("-");
    TRAILER.lastIndex = token.index;
    const endsNote = (isClosingKey || TRAILER.test(text)) && !NOTE_LABEL.test(token[1]!);
    if (!open || !isBreakingToken(open) || endsNote) tokens.push(token);
  }
  return { body: bodyBefore(text, tokens).trimEnd() || undefined, footers: footersAt(text, tokens) };
}

/** As the git-conventional crate does it: any word is a token, and a colon needs no space after it. */
export function splitFootersLiterally(text: string): BodyAndFooters {
  const tokens: RegExpExecArray[] = [];
  for (const token of allMatches(text, LITERAL_FOOTER)) {
    const open = tokens.at(-1);
    // The crate takes the next words for a missing value, even if they look like a token.
    if (open ? valueOf(text, open, token) !== "" : endsBlankLine(text, token.index)) tokens.push(token);
  }
  const body = bodyBefore(text, tokens);
  // To the crate, a line of spaces is a body, though an empty one.
  return { body: body === "" ? undefined : body.trimEnd(), footers: footersAt(text, tokens) };
}

/**
 * The footers that end a whole message, with the first line of each value. Those that prose follows are quoted, or
 * belong to one of the commits of a squash.
 */
export function closingFooters(message: string): Footer[] {
  const lines = withoutQuotations(message).trim().split(/\r?\n/).slice(1);
  const lastParagraph = lines.lastIndexOf("") + 1;
  // A value may wrap without indentation only in a last paragraph that opens with a footer.
  const end = FOOTER_LINE.test(lines[lastParagraph] ?? "") ? lastParagraph : lines.length;
  const isProse = (line: string, index: number): boolean =>
    index < end && /^\S/.test(line) && !FOOTER_LINE.test(line) && !CHERRY_PICK_LINE.test(line);
  return lines.slice(lines.findLastIndex(isProse) + 1).flatMap((line) => {
    const match = FOOTER_LINE.exec(line);
    return match ? footer(match[1]!, match[2]!, match[3]!.trim()) : [];
  });
}

export function hasSkipFooter(message: string): boolean {
  if (!/\nChangelog:/i.test(message)) return false;
  return closingFooters(message).some(({ token, value }) => /^changelog$/i.test(token) && /^skip$/i.test(value));
}

function isBreakingToken(token: RegExpExecArray): boolean {
  return token[1]!.startsWith("BREAKING");
}

function bodyBefore(text: string, tokens: readonly RegExpExecArray[]): string {
  return text.slice(0, tokens[0]?.index).replace(/^(?:\r?(?:\n|$))+/, "");
}

function footersAt(text: string, tokens: readonly RegExpExecArray[]): readonly Footer[] {
  if (tokens.length === 0) return NONE;
  return tokens.map((token, index) => footer(token[1]!, token[2]!, valueOf(text, token, tokens[index + 1])));
}

function valueOf(text: string, token: RegExpExecArray, next: RegExpExecArray | undefined): string {
  return text.slice(token.index + token[0].length, next?.index).trim();
}

function endsBlankLine(text: string, end: number): boolean {
  return end === 0 || text.slice(text.lastIndexOf("\n", end - 1) + 1, end).trim() === "";
}
