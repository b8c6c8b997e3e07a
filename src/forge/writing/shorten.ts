/** A list item at the margin, or a heading. */
const ENTRY_START = /^(?=[-*+] |#{1,6} |\d+[.)] )/m;
const FENCE = /^\s*(?:```|~~~)/gm;
const LAST_HEADINGS = /(?:^#{1,6} .*\s*)+(?![^])/m;

/**
 * Markdown in at most `limit` bytes, which are never fewer than a forge counts. A longer text is cut before an entry,
 * and ends with `ending`.
 */
export function shortened(markdown: string, limit: number, ending: string): string {
  if (Buffer.byteLength(markdown) <= limit) return markdown;
  let room = limit - Buffer.byteLength(`\n\n${ending}`);
  let [length, cut, fences] = [0, 0, 0];
  for (const entry of markdown.split(ENTRY_START)) {
    if ((room -= Buffer.byteLength(entry)) < 0) break;
    length += entry.length;
    fences += entry.match(FENCE)?.length ?? 0;
    // What looks like an entry inside a block of code is none.
    if (fences % 2 === 0) cut = length;
  }
  return `${markdown.slice(0, cut).replace(LAST_HEADINGS, "").trimEnd()}\n\n${ending}`.trimStart();
}
