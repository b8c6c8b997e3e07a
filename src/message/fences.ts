const FENCE = /^\s*(`{3,}(?=[^`]*$)|~{3,})/;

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
