import { fenceEnd } from "../message/fences";
import { withoutControls } from "../support/text";
import { escapeHtml } from "./escape";

export type Escape = (line: string) => string;

/** Text with no `<` anywhere can hold no HTML, and is left as it was written. */
export function escapeFor(text: string): Escape {
  return text.includes("<") ? escapeHtml : withoutControls;
}

/**
 * The lines of Markdown that a person wrote, fit to stand inside a changelog: no raw HTML, no heading that could pass
 * for a release, no link definition, and no code block left open.
 */
export function proseLines(text: string, escape: Escape = escapeFor(text)): string[] {
  const lines = withoutControls(text).split("\n");
  const result: string[] = [];
  for (let index = 0; index < lines.length; index++) {
    const end = fenceEnd(lines, index);
    if (end === undefined) result.push(withoutStructure(escape(lines[index]!.trimEnd())));
    else for (const line of fenced(lines[index]!, lines.slice(index + 1, (index = end)))) result.push(line);
  }
  return result;
}

function withoutStructure(line: string): string {
  return line.replace(/^(\s*)(?=#{1,6}(?:\s|$)|(?:-+|=+)$|\[[^\]]+\]:)/, "$1\\");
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
