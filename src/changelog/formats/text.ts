/** A stretch of a text, from the start of a line to just after a line end. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

export interface Edit extends Stretch {
  readonly text: string;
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

export function withLineEnd(text: string, lineEnd: string): string {
  return text === "" || text.endsWith("\n") ? text : text + lineEnd;
}
