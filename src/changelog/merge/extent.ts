import { countLeading } from "../../support/collections";
import { fingerprint, isMarker } from "./marker";
import type { Heading, Outline } from "./outline";
import { endOfContent, type Landmark, startOfContent } from "./scan";

/** What the layout writes besides entries, by fingerprint. It belongs to a section even where it looks like its end. */
export interface TemplateBoilerplate {
  /** The lines above a section's title. */
  readonly above: ReadonlySet<string>;
  /** The sub-headings and lines below it. */
  readonly below: ReadonlySet<string>;
  /** The lines that end the file. */
  readonly footer: ReadonlySet<string>;
}

const ANCHOR = /^<a (?:name|id)=/;

/** Where a section starts: at its title, or at the anchor or the template's own lines above that. */
export function sectionStart(
  { text, landmarks }: Outline,
  heading: Heading,
  { above, below }: TemplateBoilerplate,
): number {
  const taken = new Set<string>();
  let { start } = heading.landmark;
  for (let index = heading.index - 1; index >= 0; index--) {
    const landmark = landmarks[index]!;
    if (above.size === 0 && !ANCHOR.test(landmark.text)) break;
    const hash = fingerprint(landmark.text);
    const belongs = above.has(hash) || (heading.name !== undefined && ANCHOR.test(landmark.text) && !below.has(hash));
    if (!belongs || taken.has(hash) || landmark.end !== endOfContent(text, start)) break;
    taken.add(hash);
    start = landmark.start;
  }
  return start;
}

/** Where a section's last line ends, before any rule, link definitions and text that closes the file. */
export function sectionEnd(outline: Outline, heading: Heading, boilerplate: TemplateBoilerplate): number {
  const { text, landmarks } = outline;
  const next = headingAfter(outline, heading);
  // A heading that we wrote takes in all below it, however high it is.
  let { level } = heading.landmark;
  const inside = landmarks.slice(heading.index + 1, next?.index);
  // conventional-changelog puts a patch release and its "Bug Fixes" at one level.
  const usual = new Set(
    next ? [] : landmarks.slice(outline.headings[0]!.index, heading.index).map((seen) => seen.text),
  );
  const outsider = inside.find(({ kind, level: own, text: words }) => {
    if (kind !== "heading" || own > level) return false;
    if (!boilerplate.below.has(fingerprint(words))) return own < level || (!next && level < 3 && !usual.has(words));
    level = own;
    return false;
  });
  const limit = outsider?.start ?? (next ? sectionStart(outline, next, boilerplate) : text.length);
  return Math.max(heading.landmark.end, withoutClosing(text, inside, limit, boilerplate, !next));
}

/** Where the first section goes in a file that has none. */
export function preambleEnd({ text, landmarks }: Outline, boilerplate: TemplateBoilerplate): number {
  return withoutClosing(text, landmarks, text.length, boilerplate, true);
}

function withoutClosing(
  text: string,
  landmarks: readonly Landmark[],
  limit: number,
  { below, footer }: TemplateBoilerplate,
  endsFile: boolean,
): number {
  let end = endOfContent(text, limit);
  for (const landmark of landmarks.toReversed()) {
    if (landmark.start >= limit) continue;
    const { kind, start } = landmark;
    const hash = fingerprint(landmark.text);
    const closes =
      kind === "rule" ||
      kind === "definition" ||
      (endsFile && (footer.has(hash) || (kind === "comment" && !isMarker(landmark.text))));
    if (landmark.end !== end || !closes || below.has(fingerprint(text.slice(start, end)))) break;
    end = endOfContent(text, start);
  }
  return end;
}

/** A section with the blank lines that set it apart, for removing it. */
export function withSpacing(text: string, start: number, end: number): { start: number; end: number } {
  const following = startOfContent(text, end);
  return following < text.length ? { start, end: following } : { start: endOfContent(text, start), end };
}

function headingAfter({ headings }: Outline, { index }: Heading): Heading | undefined {
  return headings[countLeading(headings, (heading) => heading.index <= index)];
}
