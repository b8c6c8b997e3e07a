import { CONFLICT, type Landmark } from "./model";

/** What the languages other than Markdown share: they are read line by line. */

/** A landmark that takes `count` lines. */
export interface Block extends Partial<Pick<Landmark, "text" | "level">> {
  readonly kind: Landmark["kind"];
  readonly count: number;
}

/** A title with a line of signs below it, and perhaps the same above it. */
export interface Underlined {
  readonly text: string;
  /** The sign, twice if it is above the title too. */
  readonly signs: string;
  readonly count: number;
}

export const ROW_OF_SIGNS = /^([!-/:-@[-`{-~])\1+$/;
const OFF_MARGIN = /^(?:$|\s|[-*+•] )/;

/** `blockAt` knows the language's own blocks. It sees the lines without the white space at their ends. */
export function scanLines(
  text: string,
  blockAt: (lines: readonly string[], index: number) => Block | undefined,
): Landmark[] {
  const whole = text.split(/(?<=\n)/);
  const lines = whole.map((line) => line.trimEnd());
  const landmarks: Landmark[] = [];
  for (let index = 0, start = 0; index < lines.length;) {
    const line = lines[index]!;
    const block: Block | undefined = CONFLICT.test(line) ? { kind: "conflict", count: 1 } : blockAt(lines, index);
    const { kind = "line", count = 1, level = 0 } = block ?? {};
    const end = whole.slice(index, index + count).reduce((sum, { length }) => sum + length, start);
    if (block || !OFF_MARGIN.test(line)) landmarks.push({ kind, start, end, text: block?.text ?? line, level });
    [index, start] = [index + count, end];
  }
  return landmarks;
}

export function underlinedAt(lines: readonly string[], index: number): Underlined | undefined {
  const [first = "", second = "", third] = lines.slice(index, index + 3);
  if (ROW_OF_SIGNS.test(first)) {
    const isOverline = first === third && second !== "" && !ROW_OF_SIGNS.test(second);
    return isOverline ? { text: second.trim(), signs: first.slice(0, 2), count: 3 } : undefined;
  }
  const isUnderline = ROW_OF_SIGNS.test(second) && second.length >= Math.min(3, first.length) && !CONFLICT.test(first);
  return isUnderline && !OFF_MARGIN.test(first) ? { text: first, signs: second[0]!, count: 2 } : undefined;
}

/** Underlined headings, whose levels are the order in which a file first uses their signs. */
export function underlinesOf(text: string): {
  readonly isUsed: boolean;
  headingAt(lines: readonly string[], index: number): Block | undefined;
  heading(words: string, level: number): string;
} {
  const used = new Set<string>();
  scanLines(text, (lines, index) => {
    const found = underlinedAt(lines, index);
    if (found) used.add(found.signs);
    return found && { kind: "heading", count: found.count };
  });
  const order = [...new Set([...used, ..."=-~^\"'"])];
  return {
    isUsed: used.size > 0,
    headingAt(lines, index) {
      const found = underlinedAt(lines, index);
      return found && { ...found, kind: "heading", level: order.indexOf(found.signs) + 1 || order.length + 1 };
    },
    heading(words, level) {
      const signs = order[Math.min(level, order.length) - 1]!;
      const row = signs[0]!.repeat(Math.max(3, words.length));
      return [...(signs.length > 1 ? [row] : []), words, row].join("\n");
    },
  };
}

/** Makes the rows of signs around a title as wide as it is. */
export function withFittingRows(heading: string): string {
  const lines = heading.split("\n");
  const title = lines.find((line) => !ROW_OF_SIGNS.test(line)) ?? "";
  // These take two columns.
  const wide = title.match(/[\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff00-\uff60\p{Emoji_Presentation}]/gu);
  const width = Math.max(3, [...title].length + (wide?.length ?? 0));
  return lines.map((line) => (ROW_OF_SIGNS.test(line) ? line[0]!.repeat(width) : line)).join("\n");
}

/** `== Title`, as AsciiDoc and RDoc have it. */
export function signedHeading(line: string): Block | undefined {
  const [, signs, text] = /^(={1,6})[ \t]+(\S.*)/.exec(line) ?? [];
  return signs === undefined ? undefined : { kind: "heading", count: 1, text, level: signs.length };
}

/** Maps the code spans of a line of commit text, and what stands between them. */
export function mapSpans(line: string, plain: (text: string) => string, code: (text: string) => string): string {
  const parts = line.split(/(?<![^\s(["'])`([^`\s](?:[^`]{0,200}[^`\s])?)`(?![^\s)\]"'.,:;!?])/);
  return parts.map((part, index) => (index % 2 === 1 ? code(part) : plain(part))).join("");
}
