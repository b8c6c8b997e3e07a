import type { Settings } from "../config/settings";
import type { Change } from "../history/model";
import { type BodyPart, parseBody } from "../message/body";
import { grammarOf } from "../message/grammars";
import { withoutFullStop } from "../message/grammars/journal";
import { NONE } from "../message/model";
import { breakingNotes, categoryOf } from "../message/parse";
import { outsideCodeSpans } from "./escape";
import { withLinks } from "./inline";
import { showsHash } from "./markdown";
import type { Palette } from "./palette";
import { escapeFor, indented, proseLines } from "./prose";

/** A summary or a part of a body, ready to be listed. */
export interface Piece {
  readonly tags: readonly string[];
  /** Under its summary. */
  readonly nested: string;
  /** On its own, in a section of a template. */
  alone(): string;
}

const INDENT = "    ";

export function hashNote({ commit }: Change, { style }: Settings): string {
  return showsHash(commit, style) ? ` (${commit.id.slice(0, 7)})` : "";
}

/** The summary first, then each part of the body that is not excluded. */
export function* piecesOf(change: Change, settings: Settings, palette: Palette): Generator<Piece> {
  const { message } = change;
  const { grammar, style, commits } = settings;
  const escape = escapeFor(change.text);
  const hash = hashNote(change, settings);
  const label = (category: string | undefined): string =>
    category === undefined ? "" : `${palette.category(grammar.delimiters[0] + category + grammar.delimiters[1])} `;
  const ticket = style.showTicket && message.ticket ? `${message.ticket} ` : "";
  const description = grammarOf(message).hasCategories ? message.description : withoutFullStop(message.description);
  const summary = `- ${ticket}${label(categoryOf(message))}${withParsedLinks(escape(description), change)}${hash}`;
  yield { tags: message.tags, nested: summary, alone: () => summary };
  if (style.short || (message.body === undefined && !message.breaking)) return;
  // An item whose parent is excluded moves up, or Markdown would take it for code.
  let deepest = 0;
  for (const part of partsOf(change, settings)) {
    if (part.tags.some((tag) => commits.excludedTags.value.includes(tag)) || part.text === "") continue;
    const lines = proseLines(part.text, escape);
    if (part.kind === "item") lines[0] = label(part.category) + lines[0];
    const depth = Math.min(part.depth ?? 0, deepest);
    deepest = part.kind === "item" ? depth + 1 : 0;
    const indent = INDENT.repeat(depth + 1);
    yield {
      tags: part.tags,
      nested: part.kind === "item" ? `${indent}- ${lines.join(" ")}` : indented(lines, indent),
      alone: () => `- ${indented(lines, "  ").trimStart()}${part.kind === "code" ? "" : hash}`,
    };
  }
}

function withParsedLinks(text: string, { links }: Change): string {
  return links?.length ? outsideCodeSpans(text, (plain) => withLinks(plain, undefined, links)) : text;
}

/** What breaks must be said even where footers are not listed. */
function* partsOf({ message }: Change, { grammar, style }: Settings): Generator<BodyPart> {
  yield* parseBody(message, grammar);
  if (style.showFooters) return;
  for (const note of breakingNotes(message)) yield { kind: "paragraph", text: `BREAKING CHANGE: ${note}`, tags: NONE };
}
