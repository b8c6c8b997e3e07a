const FENCE = /^\s*(`{3,}(?=[^`]*$)|~{3,})/;
/** In the middle of a sentence, the tag is only spoken of. */
const OPENS_DETAILS = /^\s*<details|><details|<details(?: open)?> ?<summary/i;

/** The index of the line that closes the code block opening at `start` (or the line count), if one opens there. */
export function fenceEnd(lines: readonly string[], start: number): number | undefined {
  const opener = FENCE.exec(lines[start]!)?.[1];
  if (opener === undefined) return undefined;
  for (let index = start + 1; index < lines.length; index++) {
    const line = lines[index]!.trim();
    if (line.startsWith(opener) && line.replaceAll(opener[0]!, "") === "") return index;
  }
  return lines.length;
}

/**
 * The text with its code blocks and `<details>`, where bots quote other projects, overwritten. A search finds nothing
 * there, and offsets hold.
 */
export function withoutQuotations(text: string): string {
  return /```|~~~|<details/i.test(text) ? withoutDetails(withoutCodeBlocks(text)) : text;
}

function withoutDetails(text: string): string {
  if (!/<details/i.test(text)) return text;
  let depth = 0;
  const lines = text.split("\n").map((line) => {
    if (depth === 0 && !OPENS_DETAILS.test(line)) return line;
    depth = Math.max(0, depth + line.split(/<details/i).length - line.split(/<\/details>/i).length);
    return " ".repeat(line.length);
  });
  return lines.join("\n");
}

function withoutCodeBlocks(text: string): string {
  if (!text.includes("```") && !text.includes("~~~")) return text;
  const lines = text.split("\n");
  for (let start = 0; start < lines.length; start++) {
    const end = Math.min(fenceEnd(lines, start) ?? -1, lines.length - 1);
    for (let line = start; line <= end; line++) lines[(start = line)] = " ".repeat(lines[line]!.length);
  }
  return lines.join("\n");
}
