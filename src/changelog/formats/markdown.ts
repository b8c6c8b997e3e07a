import { CONFLICT, type Format, type Landmark } from "./model";
import { endOfLine } from "./text";

const HEADING = /^(#{1,6})(?:[ \t]+|$|(?=\[?v?\d+\.\d))|^<h([1-6])\b[^<>]*>/;
const FENCE = /^(?:`{3,}(?=[^`]*$)|~{3,})/;
const FRONT_MATTER = /^(---|\+\+\+)\r?\n(?=#|[\w"'-]+ ?[:=])(?:.*\r?\n){1,200}?\1(?:\r?\n|$)/;
const [SPACE, TAB, LINE_FEED, RETURN, HYPHEN, STAR, PLUS] = [..." \t\n\r-*+"].map((sign) => sign.charCodeAt(0));

export const MARKDOWN: Format = {
  name: "Markdown",
  extensions: ["md", "markdown", "mdx"],
  markupOf: () => ({
    scan,
    heading: (words, level) => `${"#".repeat(Math.min(6, Math.max(1, level)))} ${words}`,
    anchor: /^<a (?:name|id)=/,
    comment: (words) => `<!-- ${words} -->`,
  }),
};

/** One pass that looks at two characters of most lines, since a changelog may have a million of them. */
function scan(text: string): Landmark[] {
  const landmarks: Landmark[] = [];
  const fenceEnd = fenceCloser(text);
  const frontMatter = FRONT_MATTER.exec(text)?.[0] ?? "";
  if (frontMatter) landmarks.push({ kind: "code", start: 0, end: frontMatter.length, text: "---", level: 0 });
  for (let start = frontMatter.length, end; start < text.length; start = end) {
    end = endOfLine(text, start);
    const margin = text.charCodeAt(start) === SPACE ? start + 1 : start;
    const first = text.charCodeAt(margin);
    if (first === SPACE || first === TAB || first === LINE_FEED || first === RETURN) continue;
    if ((first === HYPHEN || first === STAR || first === PLUS) && text.charCodeAt(margin + 1) === SPACE) continue;
    const line = text.slice(margin, end).trimEnd();
    const heading = HEADING.exec(line);
    const above = landmarks.at(-1);
    if (heading) {
      const level = heading[1]?.length ?? Number(heading[2]);
      landmarks.push({ kind: "heading", start, end, text: line.slice(heading[0].length), level });
    } else if (above?.kind === "line" && above.end === start && /^(?:==+|--+)$/.test(line)) {
      landmarks[landmarks.length - 1] = { ...above, kind: "heading", end, level: first === HYPHEN ? 2 : 1 };
    } else if (FENCE.test(line) || line.startsWith("<!--")) {
      const fence = FENCE.exec(line)?.[0];
      const closed = fence ? fenceEnd(fence, end) : commentEnd(text, margin);
      end = closed ?? end;
      landmarks.push({ kind: !closed ? "unclosed" : fence ? "code" : "comment", start, end, text: line, level: 0 });
    } else if (line !== "") landmarks.push({ kind: kindOfLine(line), start, end, text: line, level: 0 });
  }
  return landmarks;
}

function kindOfLine(line: string): Landmark["kind"] {
  if (/^(?:---+|\*\*\*+|___+)$/.test(line)) return "rule";
  if (CONFLICT.test(line)) return "conflict";
  return /^\[(?:[^\]\\]|\\.){1,300}\]:\s*<?(?:[a-z]+:|[./#])\S*(?:$|\s+["'(])/.test(line) ? "definition" : "line";
}

/** Remembers how long a closing fence is still to be had, so that unclosed ones do not each search to the end. */
function fenceCloser(text: string): (fence: string, from: number) => number | undefined {
  const longestLeft: Record<string, number> = { "`": Infinity, "~": Infinity };
  return (fence, from) => {
    const sign = fence[0]!;
    if (fence.length > longestLeft[sign]!) return undefined;
    const closers = sign === "`" ? /\n {0,3}(`{3,})[ \t]*(?=\r?\n|$)/g : /\n {0,3}(~{3,})[ \t]*(?=\r?\n|$)/g;
    closers.lastIndex = from - 1;
    let longest = 0;
    for (let closer; (closer = closers.exec(text));) {
      if (closer[1]!.length >= fence.length) return endOfLine(text, closers.lastIndex);
      longest = Math.max(longest, closer[1]!.length);
    }
    longestLeft[sign] = longest;
    return undefined;
  };
}

/** A comment that is left open must not borrow the end of the next one. */
function commentEnd(text: string, start: number): number | undefined {
  const marks = /-->|\n ?<!--/g;
  marks.lastIndex = start + "<!".length;
  return marks.exec(text)?.[0] === "-->" ? endOfLine(text, marks.lastIndex) : undefined;
}
