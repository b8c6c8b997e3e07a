import type { Document, Section } from "../document";
import { bodyText, mapEntries, parseBody } from "../document/body";
import { rememberedBy } from "../document/marker";
import { openSection } from "../document/open";
import type { Landmark } from "../formats";
import { endOfLine } from "../formats/text";
import { kindOfName } from "./group-names";

/** A section of a file, taken apart as far as its style shows. */
export interface Sample {
  readonly section: Section;
  /** Its words. Here, as in all of a sample, links are spelled as in Markdown. */
  readonly title: string;
  /** The first thing under the title, if it is a line of text. */
  readonly firstLine: { readonly text: string; readonly gap: number } | undefined;
  /** Items that stand under no heading make a group with no name. */
  readonly groups: readonly SampleGroup[];
  readonly definitions: readonly string[];
}

export interface SampleGroup {
  readonly name: string;
  readonly kind: string | undefined;
  /** Its heading, with `{name}` in it. */
  readonly pattern: string;
  /** The blank lines above it. */
  readonly gap: number;
  readonly items: SampleItem[];
}

export interface SampleItem {
  readonly bullet: string;
  /** Its first paragraph, on one line. */
  text: string;
  readonly gap: number;
  /** Whether more stands under that paragraph. */
  hasMore: boolean;
}

const LONGEST_SECTION = 50_000;
const LONGEST_ITEM = 1500;
const BULLET = /^(?: {0,8}|\t)[-*+•] {1,4}(?=\S)/;
const NAMED_LINE = /^(\*\*|__|\*|_|)([^*_:]{2,40})(:?\1:?)$/;

export function sampleOf(document: Document, section: Section): Sample {
  const { markup, closing, sections } = document;
  const own = section === document.unreleased ? withoutOurEntries(document) : section.body;
  const rest = section === sections.at(-1) ? closing : section.tail;
  const body = withMarkdownLinks(document, (own + rest).slice(0, LONGEST_SECTION).replaceAll("\r\n", "\n"));
  const landmarks = new Map(markup.scan(body).map((landmark) => [landmark.start, landmark]));
  const groups: SampleGroup[] = [];
  const definitions: string[] = [];
  let firstLine: Sample["firstLine"];
  let gap = 0;
  let isFirst = true;
  for (let start = 0, stop; start < body.length; start = stop) {
    const landmark = landmarks.get(start);
    stop = landmark?.end ?? endOfLine(body, start);
    const line = body.slice(start, stop).trimEnd();
    if (line === "") {
      gap++;
      continue;
    }
    const group = landmark && groupAt(landmark, line);
    if (group) groups.push({ ...group, gap, items: [] });
    else if (landmark?.kind === "definition") definitions.push(line);
    else if (landmark?.kind === "line" && isFirst) firstLine = { text: line, gap };
    else if (landmark?.kind !== "comment") addLine(groups, line, gap);
    [gap, isFirst] = [0, false];
  }
  return { section, title: withMarkdownLinks(document, section.title.text), firstLine, groups, definitions };
}

export function withMarkdownLinks({ markup }: Document, text: string): string {
  return markup.withMarkdownLinks?.(text) ?? text;
}

/** If what we wrote were evidence, one run could change what the next one writes. */
function withoutOurEntries(document: Document): string {
  const ours = rememberedBy(openSection(document).marker);
  const body = parseBody(document.unreleased!.body, document.markup, ours);
  return bodyText(
    mapEntries(body, (entry) => (ours.has(entry.hash) ? [] : [entry])),
    "\n",
  );
}

/** A heading is always a group. A bold line, or one that ends in a colon, is one if it has a group's name. */
function groupAt({ kind, text }: Landmark, lines: string): Pick<SampleGroup, "name" | "kind" | "pattern"> | undefined {
  if (kind !== "heading" && kind !== "line") return undefined;
  const [, emphasis, inner, closing] = NAMED_LINE.exec(text) ?? [];
  const name = (inner ?? text).trim();
  const group = { name, kind: kindOfName(name), pattern: lines.replace(name, "{name}") };
  return kind === "heading" || (group.kind && (emphasis || closing)) ? group : undefined;
}

function addLine(groups: SampleGroup[], line: string, gap: number): void {
  const bullet = BULLET.exec(line)?.[0];
  if (bullet && groups.length === 0) groups.push({ name: "", kind: undefined, pattern: "", gap, items: [] });
  const items = groups.at(-1)?.items ?? [];
  const last = items.at(-1);
  if (bullet && (!last || bullet.search(/\S/) < last.bullet.length)) {
    items.push({ bullet, text: line.slice(bullet.length, LONGEST_ITEM), gap, hasMore: false });
  } else if (last && !last.hasMore && !bullet && gap === 0 && last.text.length + line.length < LONGEST_ITEM) {
    last.text += ` ${line.trim()}`;
  } else if (last) last.hasMore = true;
}

/** The items that are entries, unlike the notes of breaking changes and the names of people. */
export function entriesIn({ groups }: Sample): SampleItem[] {
  const isEntries = ({ kind, name }: SampleGroup): boolean =>
    !/contributors|thanks/i.test(name) && (kind !== "breaking" || !/breaking/i.test(name));
  return groups.filter(isEntries).flatMap(({ items }) => items);
}

/** What the newest section that shows a trait has most often. */
export function newestShown<Value>(
  samples: readonly Sample[],
  shown: (sample: Sample) => readonly Value[],
): Value | undefined {
  for (const sample of samples) {
    const values = shown(sample);
    if (values.length > 0) return commonest(values);
  }
  return undefined;
}

/** For a trait that a hand edit may well lose: what most of the three newest sections that show it have. */
export function usuallyShown<Value>(
  samples: readonly Sample[],
  shown: (sample: Sample) => readonly Value[],
): Value | undefined {
  const votes: Value[] = [];
  for (const sample of samples) {
    const values = shown(sample);
    if (values.length > 0 && votes.push(commonest(values)!) === 3) break;
  }
  return commonest(votes);
}

/** The first of the most frequent values. */
export function commonest<Value>(values: readonly Value[]): Value | undefined {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
