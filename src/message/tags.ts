import { NONE } from "./model";

export interface TaggedText {
  readonly text: string;
  readonly tags: readonly string[];
}

// A code span is matched first, so that nothing in it is taken for a tag.
const SPAN_OR_TAG = /`[^`\n]*`|(^|\s):([^\s:.][^\n:.]*)(?<!\s):(?=\s|\.?$)/g;

/** Takes the `:tag:` and `:a, b:` marks out of a text. */
export function extractTags(marked: string): TaggedText {
  if (!marked.includes(":")) return { text: marked, tags: NONE };
  const tags: string[] = [];
  const text = marked.replace(SPAN_OR_TAG, (whole: string, _space: string, names: string | undefined) => {
    if (names === undefined) return whole;
    for (const name of splitNames(names)) tags.push(name);
    return "";
  });
  return { text: tags.length > 0 ? text.trim() : text, tags };
}

export function splitNames(names: string): string[] {
  return names
    .split(",")
    .map((name) => name.trim())
    .filter(Boolean);
}

/** What stands before the category or type of a summary. */
export interface Lead {
  readonly ticket: string | undefined;
  readonly tags: readonly string[];
  /** The offset of what follows. */
  readonly end: number;
}

const TICKET = /([A-Za-z][A-Za-z0-9_]*-\d+)(?::[ \t]*|[ \t]+|(?=\[))/y;
const LEADING_TAG = /:([^\s:.][^\n:.]*):[ \t]+/y;
// Built on first use: V8 is slow to compile Unicode classes, and most summaries are ASCII.
let emoji: RegExp | undefined;

export function readLead(summary: string): Lead {
  let ticket: string | undefined;
  const tags: string[] = [];
  let end = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = end;
    const match = pattern.exec(summary);
    if (match) end = pattern.lastIndex;
    return match;
  };
  for (let start = -1; start < end;) {
    start = end;
    ticket ??= take(TICKET)?.[1];
    const names = take(LEADING_TAG)?.[1];
    if (names !== undefined) for (const name of splitNames(names)) tags.push(name);
    end += emojiAt(summary, end)?.length ?? 0;
  }
  return { ticket, tags, end };
}

/** One character of an emoji, with the spaces after it. */
export function emojiAt(text: string, offset: number): string | undefined {
  if (!(text.charCodeAt(offset) > 0x7f)) return undefined;
  emoji ??= new RegExp("(?:[\\p{Extended_Pictographic}\\p{RI}\\p{EMod}]|\\u200d|\\ufe0f)[ \\t]*", "uy");
  emoji.lastIndex = offset;
  return emoji.exec(text)?.[0];
}

/** The word that stands where a type would, as in `word(scope)!: …`. */
export function typeWordOf(summary: string): string | undefined {
  return /^([\w-]+)(?:\([^()]*\))?!?:/.exec(summary.slice(readLead(summary).end))?.[1];
}
