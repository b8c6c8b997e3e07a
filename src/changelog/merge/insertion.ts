import { preambleEnd, sectionEnd, sectionStart, type TemplateBoilerplate } from "./extent";
import type { Outline } from "./outline";
import type { Edit } from "./scan";

/** Where sections go on the page, and what sets them apart. */
export interface Page {
  readonly outline: Outline;
  readonly boilerplate: TemplateBoilerplate;
  readonly lineEnd: string;
  /** The blank lines between two sections. */
  readonly sectionGap: string;
}

/** Sections, given from the oldest, in the order of the file. */
export function joinSections({ outline, sectionGap }: Page, oldestFirst: readonly string[]): string {
  return (outline.isOldestFirst ? oldestFirst : oldestFirst.toReversed()).join(sectionGap);
}

/** Sections go above the release that follows them on the page, or else below the one before. */
export function insertion(page: Page, position: number, sections: string): Edit {
  const { outline, boilerplate, lineEnd, sectionGap } = page;
  const { text, releases, isOldestFirst } = outline;
  const [older, newer] = [releases[position - 1], releases[position]];
  const [above, below] = isOldestFirst ? [older, newer] : [newer, older];
  if (below) {
    const start = sectionStart(outline, below, boilerplate);
    return { start, end: start, text: sections + sectionGap };
  }
  const last = above ?? outline.headings.at(-1);
  const end = last ? sectionEnd(outline, last, boilerplate) : preambleEnd(outline, boilerplate);
  const gap = last ? sectionGap : lineEnd;
  const before = end === 0 ? "" : text[end - 1] === "\n" ? gap : lineEnd + gap;
  return { start: end, end, text: before + sections + gapAt(page, end) };
}

export function gapAt({ outline, lineEnd }: Page, position: number): string {
  return /\S/.test(outline.text[position] ?? "") ? lineEnd : "";
}
