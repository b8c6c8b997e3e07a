import { withoutControls } from "../support/text";

/** A forge links a bare address up to the next space or `<`. */
const ADDRESS = /(?::\/\/|www\.)[^\s<`]*/gi;

export function mayLinkBacktick(text: string): boolean {
  return text.includes("`") && text.search(ADDRESS) >= 0;
}

/** A link would take in the backtick that opens a code span, or the backslash that escapes a tag. A space ends it first. */
function withAddressesEnded(plain: string, next: string): string {
  if (next === "" && !plain.includes("<") && !plain.includes("`")) return plain;
  return plain.replace(ADDRESS, (address: string, offset: number) =>
    /[<`]/.test(plain[offset + address.length] ?? next) ? address.replace(/(?<!\\)\\*$/, " $&") : address,
  );
}

/** Maps the text between code spans and leaves the spans, in which Markdown shows everything as it is. */
export function outsideCodeSpans(text: string, map: (plain: string) => string): string {
  if (!text.includes("`")) return map(withAddressesEnded(text, ""));
  const closerOf = closerFinder(text);
  let result = "";
  let [copied, done] = [0, 0];
  for (let run = text.indexOf("`"), end; run >= 0; run = text.indexOf("`", Math.max(end, done))) {
    end = endOfRun(text, run);
    const start = run + (backslashesBefore(text, run, done) % 2);
    const closer = closerOf(end - start, end);
    if (closer === undefined) continue;
    const plain = text.slice(done, start);
    const mapped = map(withAddressesEnded(plain, "`"));
    if (mapped !== plain) {
      result += text.slice(copied, done) + mapped;
      copied = start;
    }
    done = closer + end - start;
  }
  return result + text.slice(copied, done) + map(withAddressesEnded(text.slice(done), ""));
}

/** Finds the next run of so many backticks. A search that fails learns where each length last occurs, so none fails slowly twice. */
function closerFinder(text: string): (length: number, from: number) => number | undefined {
  let lastOfLength: Map<number, number> | undefined;
  return (length, from) => {
    if (lastOfLength && (lastOfLength.get(length) ?? -1) < from) return undefined;
    for (let run = text.indexOf("`", from), end; run >= 0; run = text.indexOf("`", end)) {
      end = endOfRun(text, run);
      if (end - run === length) return run;
    }
    lastOfLength = new Map();
    for (let run = text.indexOf("`", from), end; run >= 0; run = text.indexOf("`", end)) {
      end = endOfRun(text, run);
      lastOfLength.set(end - run, run);
    }
    return undefined;
  };
}

function endOfRun(text: string, start: number): number {
  let end = start + 1;
  while (text[end] === "`") end++;
  return end;
}

function backslashesBefore(text: string, position: number, floor: number): number {
  let start = position;
  while (start > floor && text[start - 1] === "\\") start--;
  return position - start;
}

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
