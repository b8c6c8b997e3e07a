import type { Landmark, Markup } from "../formats";
import { endOfContent } from "../formats/text";
import type { Heading } from "./headings";
import { fingerprint, isMarker, type Marker } from "./marker";

/** A release, or the unreleased changes, as the file has it. */
export interface Section extends Heading {
  /** The title, with an anchor or a template's lines above it. */
  readonly head: string;
  /** Up to its last line. */
  readonly body: string;
  /** What stands between it and the next: blank lines, a rule, link definitions, or a part that is no release. */
  readonly tail: string;
}

/** What a layout writes besides entries, by fingerprint. It belongs to a section even where it looks like its end. */
export interface Frame {
  /** The lines above a section's title. */
  readonly above: ReadonlySet<string>;
  /** The sub-headings and lines below it. */
  readonly below: ReadonlySet<string>;
  /** The lines that end the file. */
  readonly footer: ReadonlySet<string>;
}

/** Thousands of link definitions may follow the last section, and a template writes its own before those. */
const MOST_OWN_LINES = 200;

interface Page {
  readonly text: string;
  readonly markup: Markup;
  readonly landmarks: readonly Landmark[];
}

/** The marker knows what the layout wrote last time. */
export function frameOf({ head, bodies }: Marker, rendered: Frame | undefined): Frame {
  return {
    above: new Set([...head.filter((hash) => hash !== head.at(-1)), ...(rendered?.above ?? [])]),
    below: new Set([...bodies.flat().map(({ hash }) => hash.replace("#", "")), ...(rendered?.below ?? [])]),
    footer: rendered?.footer ?? new Set(),
  };
}

export function cut(
  page: Page,
  headings: readonly Heading[],
  frame: Frame,
): { preamble: string; sections: Section[]; closing: string } {
  const { text, landmarks } = page;
  const starts = headings.map((heading) => startOf(page, heading, frame));
  let end = headings.length === 0 ? withoutClosing(text, landmarks, text.length, frame, true) : 0;
  const preamble = text.slice(0, starts[0] ?? end);
  const sections = headings.map((heading, index): Section => {
    const { name, isCertain, title } = heading;
    const [next, limit] = [headings[index + 1], starts[index + 1]];
    const inside = landmarks.slice(heading.index + 1, next?.index);
    // conventional-changelog puts a patch release and its "Bug Fixes" at one level.
    const usual = next ? undefined : landmarks.slice(headings[0]!.index, heading.index);
    const outsider = outsiderAmong(inside, title.level, frame, usual && new Set(usual.map((seen) => seen.text)));
    end = Math.max(title.end, withoutClosing(text, inside, outsider?.start ?? limit ?? text.length, frame, !next));
    // Where an earlier version left the unreleased section without a title, it begins with the marker.
    const middle = title.kind === "comment" ? starts[index]! : title.end;
    const [head, body] = [text.slice(starts[index], middle), text.slice(middle, end)];
    return { name, isCertain, title, index: heading.index, head, body, tail: next ? text.slice(end, limit) : "" };
  });
  return { preamble, sections, closing: text.slice(end) };
}

function startOf({ text, markup, landmarks }: Page, heading: Heading, { above, below }: Frame): number {
  const taken = new Set<string>();
  let { start } = heading.title;
  for (let index = heading.index - 1; index >= 0; index--) {
    const landmark = landmarks[index]!;
    const isAnchor = !!markup.anchor?.test(landmark.text);
    if ((above.size === 0 && !isAnchor) || landmark.level > 0) break;
    const hash = fingerprint(landmark.text);
    const belongs = above.has(hash) || (heading.name !== undefined && isAnchor && !below.has(hash));
    if (!belongs || taken.has(hash) || landmark.end !== endOfContent(text, start)) break;
    taken.add(hash);
    start = landmark.start;
  }
  return start;
}

/** The first heading that is no part of the section. In the last one, `usual` has those that other sections have. */
function outsiderAmong(
  inside: readonly Landmark[],
  titleLevel: number,
  { below }: Frame,
  usual: ReadonlySet<string> | undefined,
): Landmark | undefined {
  let level = titleLevel;
  return inside.find(({ kind, level: own, text }) => {
    if (kind !== "heading" || own > level) return false;
    const isOutside = own < level || (!!usual && level < 3 && !usual.has(text));
    if (!isOutside || !below.has(fingerprint(text))) return isOutside;
    // A heading that we wrote takes in all below it, however high it is.
    level = own;
    return false;
  });
}

/** Where the last line ends, before any rule, link definitions and text that closes the file. */
function withoutClosing(
  text: string,
  landmarks: readonly Landmark[],
  limit: number,
  { below, footer }: Frame,
  endsFile: boolean,
): number {
  let end = endOfContent(text, limit);
  for (let index = landmarks.length - 1; index >= 0; index--) {
    const { kind, start, end: own, text: line } = landmarks[index]!;
    if (start >= limit) continue;
    const closesFile = (): boolean => (kind === "comment" && !isMarker(line)) || footer.has(fingerprint(line));
    if (own !== end || !(kind === "rule" || kind === "definition" || (endsFile && closesFile()))) break;
    if (
      index < MOST_OWN_LINES &&
      below.size > 0 &&
      [line, text.slice(start, end)].some((part) => below.has(fingerprint(part)))
    )
      break;
    end = endOfContent(text, start);
  }
  return end;
}
