import { outsideCodeSpans } from "../support/code-spans";
import { withoutControls } from "../support/text";

export { mayLinkBacktick, outsideCodeSpans } from "../support/code-spans";

// An existing escape is matched as a pair, so that a backslash in the text cannot cancel ours. An autolink is no HTML.
// A stray backtick could pair with one on another line and turn a code span inside out.
const HTML_START = /\\[^]|<(?:https?:\/\/[^\s<>`]+|\w[\w.+-]*@[\w-]+\.[\w.-]+)>|<(?=[A-Za-z/!?])|`/g;
/** The target or the title of a link, if it runs on, would take in a backtick too. */
const OPEN_TARGET = /(?<=\])\((?!(?:[^\s()<\\]|\([^\s()<\\]{0,200}\)){0,2000}(?: "[^"\\]{0,200}")?\))/g;
const MARKUP = /[\\*[\]<~`]|&(?=#?\w+;)|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])|https?:\/\/[^\s<>[\]\\`]+/g;
const BLOCK_START = /^(?:[#>]|[-+](?=\s|-)|(\d{1,9})[.)](?=\s))/;

/** One line of commit text with its own Markdown intact, but no raw HTML and nothing for a terminal to obey. */
export function escapeHtml(line: string): string {
  const visible = withoutControls(line);
  return outsideCodeSpans(visible, (plain) => plain.replace(HTML_START, escapeSingle).replace(OPEN_TARGET, "\\("));
}

/** For a line of a table, where a bar ends a cell even inside a code span, unless it is escaped. */
export function escapeTableRow(line: string): string {
  const bars = (text: string): string => text.replace(/\\*\|/g, "\\|");
  const plains: string[] = [];
  // Commit text has no control characters left, so one can hold the place of what is no code.
  const spans = outsideCodeSpans(escapeHtml(line), (plain) => (plains.push(plain), "\0")).split("\0");
  return spans.map((span, index) => bars(span) + (plains[index] ?? "")).join("");
}

/** Text outside code spans that shows as it was typed. A bare URL is left whole, so that it still works. */
export function escapePlain(plain: string): string {
  return plain.replace(MARKUP, escapeSingle);
}

/** A tag in a title, where not even a code span has a meaning. */
export function escapeName(name: string): string {
  return escapePlain(withoutControls(name));
}

/** The patterns match longer runs only to pass over them. */
function escapeSingle(found: string): string {
  return found.length === 1 ? `\\${found}` : found;
}

/** Keeps a line from opening a heading, quote, list or code block. */
export function escapeLineStart(line: string): string {
  const match = BLOCK_START.exec(line);
  if (!match) return line;
  const digits = match[1]?.length ?? 0;
  return `${line.slice(0, digits)}\\${line.slice(digits)}`;
}

/** Commit text that shows as it was typed. Only its code spans keep their meaning. */
export function escapeMarkdown(text: string): string {
  const lines = withoutControls(text).split("\n");
  return lines.map((line) => escapeLineStart(outsideCodeSpans(line, escapePlain))).join("\n");
}

/** For a changelog that holds its own configuration in a comment: even in code, nothing may open or close one. */
export function withoutCommentMarks(text: string): string {
  return text.replace(/\\?<!--/g, "&lt;!--").replace(/--(!?)>/g, "--$1&gt;");
}
