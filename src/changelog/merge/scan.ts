/** A stretch of a text, from the start of a line to just after a line end. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

export interface Edit extends Stretch {
  readonly text: string;
}

/** Whatever starts at the margin and is no list item. `unclosed` opens a code block or comment that never ends. */
export interface Landmark extends Stretch {
  readonly kind: "heading" | "line" | "rule" | "definition" | "comment" | "code" | "unclosed" | "conflict";
  /** Its first line, or a heading's words. */
  readonly text: string;
  /** Of a heading; 0 for all else. */
  readonly level: number;
}

const HEADING = /^(#{1,6})(?:[ \t]+|$|(?=\[?v?\d+\.\d))|^<h([1-6])\b[^<>]*>/;
const FENCE = /^(?:`{3,}(?=[^`]*$)|~{3,})/;
const [SPACE, TAB, LINE_FEED, RETURN, HYPHEN, STAR, PLUS] = [..." \t\n\r-*+"].map((sign) => sign.charCodeAt(0));

/** One pass that looks at two characters of most lines, since a changelog may have a million of them. */
export function scan(text: string): Landmark[] {
  const landmarks: Landmark[] = [];
  const fenceEnd = fenceCloser(text);
  for (let start = 0, end; start < text.length; start = end) {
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
  if (/^(?:<{7}|>{7}) /.test(line)) return "conflict";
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

export function endOfLine(text: string, position: number): number {
  return text.indexOf("\n", position) + 1 || text.length;
}

function startOfLine(text: string, position: number): number {
  return position <= 0 ? 0 : text.lastIndexOf("\n", position - 1) + 1;
}

/** The end of the last line before `position` that is not blank. */
export function endOfContent(text: string, position: number): number {
  let last = position - 1;
  while (last >= 0 && " \t\r\n".includes(text[last]!)) last--;
  return last < 0 ? 0 : endOfLine(text, last);
}

/** The start of the first line from `position` on that is not blank. */
export function startOfContent(text: string, position: number): number {
  let first = position;
  while (first < text.length && " \t\r\n".includes(text[first]!)) first++;
  return first === text.length ? first : Math.max(position, startOfLine(text, first));
}

/** The edits must not overlap. Insertions at one place keep their order. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(done, edit.start) + edit.text;
    done = Math.max(done, edit.end);
  }
  return result + text.slice(done);
}
