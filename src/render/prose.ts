import { fenceEnd } from "../message/fences";
import { withoutControls } from "../support/text";
import { escapeHtml, escapeTableRow } from "./escape";

const CONTAINER_MARK = /[\s>]+|(?:[-+*]|\d{1,9}[.)])(?=\s)/y;
/** Or the underline of one. */
const HEADING = /^(?:#{1,6}(?:\s|$)|(?:-+|=+)$)/;

/** Most items of a list are one line that opens with a word, and so can be no block of any kind. */
const PLAIN_LINE = /^[A-Za-z][^\n]*$/;

/** The line below the head of a table. */
const TABLE_RULE = /^(?=[^\n-]*-)(?=[^\n|:]*[|:])[ \t>|:-]+$/m;

export type Escape = (line: string) => string;

/** Text with no `<` anywhere can hold no HTML, and is left as it was written. */
export function escapeFor(text: string): Escape {
  return !text.includes("<") ? withoutControls : TABLE_RULE.test(withoutControls(text)) ? escapeTableRow : escapeHtml;
}

/**
 * The lines of Markdown that a person wrote, fit to stand inside a changelog: no raw HTML, no heading that could pass
 * for a release, no link definition, and no code block left open.
 */
export function proseLines(text: string, escape: Escape = escapeFor(text)): string[] {
  const visible = withoutControls(text);
  if (PLAIN_LINE.test(visible)) return [escape(visible.trimEnd())];
  const lines = visible.split("\n");
  const result: string[] = [];
  let prose: string[] = [];
  const add = (block: readonly string[]): void => block.forEach((line) => result.push(line));
  for (let index = 0; index < lines.length; index++) {
    const end = fenceEnd(lines, index);
    if (end === undefined) prose.push(escape(lines[index]!.trimEnd()));
    else {
      add(withoutStructure(prose));
      add(fenced(lines[index]!, lines.slice(index + 1, end)));
      [prose, index] = [[], end];
    }
  }
  add(withoutStructure(prose));
  return result;
}

/** Goes up from the last line, since the label of a link definition may close on a later one. */
function withoutStructure(lines: readonly string[]): string[] {
  // Whatever follows the text might close a label.
  let closesLabel = true;
  const result = lines.toReversed().map((line) => {
    const start = contentStart(line);
    const content = line.slice(start);
    const bracket = content.includes("]") ? content.replace(/\\./g, "__").match(/\]:?/)?.[0] : undefined;
    if (bracket !== undefined || line === "") closesLabel = bracket === "]:";
    const isStructure = HEADING.test(content) || (content.startsWith("[") && closesLabel);
    return isStructure ? `${line.slice(0, start)}\\${content}` : line;
  });
  return result.reverse();
}

/** Where a line's text begins, after its indentation and the marks of quotes and lists. */
function contentStart(line: string): number {
  let start = 0;
  for (CONTAINER_MARK.lastIndex = 0; CONTAINER_MARK.test(line);) start = CONTAINER_MARK.lastIndex;
  return start;
}

/** Fences longer than any in the code, so that Markdown ends the block where we do. */
function fenced(opener: string, code: readonly string[]): string[] {
  const indent = opener.length - opener.trimStart().length;
  const longestRun = code.reduce((longest, line) => Math.max(longest, /^\s*(`*)/.exec(line)![1]!.length), 2);
  const fence = "`".repeat(longestRun + 1);
  const language = opener.replace(/^[\s`~]+/, "").replace(/[`<]/g, "");
  const outdent = (line: string): string => line.slice(Math.min(indent, line.length - line.trimStart().length));
  return [fence + language, ...code.map(outdent), fence];
}

export function indented(lines: readonly string[], indent: string): string {
  return lines.map((line) => (line === "" ? line : indent + line)).join("\n");
}
