import { fenceEnd } from "./fences";
import { LIST_ITEM, readCategory, withoutFullStop } from "./grammars/journal";
import { type Grammar, type Message, NONE } from "./model";
import { extractTags } from "./tags";

/** A piece of a message's body that can carry tags of its own. */
export interface BodyPart {
  /** `verbatim` is an indented block or a quote, and `code` a fenced block, with its fences. */
  readonly kind: "paragraph" | "item" | "verbatim" | "code";
  readonly text: string;
  readonly tags: readonly string[];
  /** Of an item that opens with one. */
  readonly category?: string;
  /** Of an item: 0 at the top of its list. */
  readonly depth?: number;
}

const DEEPEST_ITEM = 16;

/** One at a time, since a message may have a million. */
export function* parseBody({ body, footers }: Message, grammar: Grammar): Generator<BodyPart> {
  const lines = body?.split("\n") ?? [];
  let listIndents: number[] = [];
  for (let start = 0, end; start < lines.length; start = end) {
    const line = lines[start]!;
    const closingFence = fenceEnd(lines, start);
    const bullet = LIST_ITEM.exec(line);
    end = start + 1;
    if (line.trim() === "") continue;
    if (closingFence !== undefined) {
      end = closingFence + 1;
      yield { kind: "code", text: lines.slice(start, end).join("\n"), tags: NONE };
      continue;
    }
    const isVerbatim = !bullet && /^(?: {4}|\t|\s*>)/.test(line);
    while (end < lines.length && continuesBlock(lines, end, isVerbatim)) end++;
    if (bullet) {
      let text = line.trim();
      for (let next = start + 1; next < end; next++) text += ` ${lines[next]!.trim()}`;
      yield item(text.slice(1).trimStart(), depthIn(listIndents, bullet[1]!), grammar);
      continue;
    }
    const block = lines.slice(start, end).map((text) => text.trimEnd());
    listIndents = [];
    const endsMessage = end === lines.length && footers.length === 0;
    yield isVerbatim
      ? { kind: "verbatim", text: block.join("\n"), tags: NONE }
      : paragraph(block.join("\n"), endsMessage);
  }
}

/** The tags of the summary and of every part. */
export function allTags(message: Message, grammar: Grammar): string[] {
  return [...message.tags, ...[...parseBody(message, grammar)].flatMap((part) => part.tags)];
}

function continuesBlock(lines: readonly string[], index: number, isVerbatim: boolean): boolean {
  const line = lines[index]!;
  const opensItem = LIST_ITEM.test(line) && !(isVerbatim && /^\s/.test(line));
  return line.trim() !== "" && !opensItem && fenceEnd(lines, index) === undefined;
}

/** `indents` holds the indentation of each open list, and is brought up to date. */
function depthIn(indents: number[], indentation: string): number {
  const width = indentation.replaceAll("\t", "    ").length;
  while (indents.length > 0 && indents.at(-1)! > width - 2) indents.pop();
  return Math.min(indents.push(width) - 1, DEEPEST_ITEM);
}

function item(marked: string, depth: number, grammar: Grammar): BodyPart {
  const { text, tags } = extractTags(marked);
  const opening = readCategory(text, grammar);
  return { kind: "item", text: withoutFullStop(opening?.rest ?? text), tags, category: opening?.category, depth };
}

/** As in the Rust git-journal, only the paragraph that ends a message keeps its full stop. */
function paragraph(marked: string, endsMessage: boolean): BodyPart {
  const { text, tags } = extractTags(marked.trimStart());
  return { kind: "paragraph", text: endsMessage ? text : withoutFullStop(text), tags };
}
