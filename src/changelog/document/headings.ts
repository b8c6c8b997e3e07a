import { compareText } from "../../support/text";
import { compareTagNames } from "../../version/version";
import type { Landmark } from "../formats";
import { isPlanned, nameKey, numberKey, readTitle, type Title, type TitleRules } from "./titles";

/** Which headings of a file are the titles of sections, and which sections are releases. */

export interface Heading extends Title {
  readonly title: Landmark;
  /** Its place among the file's landmarks. */
  readonly index: number;
}

export interface Arrangement<Section> {
  /** From the oldest. */
  readonly releases: readonly Section[];
  /** The sections of versions that are yet to come, beyond the newest release. */
  readonly planned: readonly Section[];
  readonly unreleased: Section | undefined;
  /** What a merge or a mistake has left. */
  readonly moreUnreleased: readonly Section[];
  readonly isOldestFirst: boolean;
}

/** How the journal layout, ours and the Rust git-journal's, titles the unreleased changes. */
export const DATED_UNRELEASED = /^Unreleased \(\d{4}-\d\d-\d\d\):$/;
const ALSO_SUB_HEADING = /^\W*(?:dev|next|main|master|head)/i;
const PAIRS_TO_TELL_ORDER = 50;

export function headingsAmong(
  landmarks: readonly Landmark[],
  [marker]: readonly Landmark[],
  rules: TitleRules,
): Heading[] {
  const headings = byTaggedVersion(titlesAmong(landmarks, rules), rules);
  // Earlier versions left some unreleased sections without a title.
  if (marker && !headings.some(({ name, title }) => name === undefined || title.start < marker.start)) {
    headings.unshift({ name: undefined, isCertain: true, title: marker, index: landmarks.indexOf(marker) });
  }
  return headings;
}

export function arrange<Section extends Heading>(
  sections: readonly Section[],
  landmarks: readonly Landmark[],
  markers: readonly Landmark[],
): Arrangement<Section> {
  const [unreleased, ...moreUnreleased] = openSections(sections, landmarks, markers);
  const releases = sections.filter(({ name }) => name !== undefined);
  const isOldestFirst = ascends(releases, unreleased);
  if (!isOldestFirst) releases.reverse();
  const planned = releases.splice(releases.findLastIndex(({ title }) => !isPlanned(title.text)) + 1);
  return { releases, planned, unreleased, moreUnreleased, isOldestFirst };
}

/** Of two versions in each title, the one that the tags go by names the section. */
function byTaggedVersion(headings: Heading[], { names }: TitleRules): Heading[] {
  const doubles = headings.filter(({ second }) => second !== undefined);
  const tagged = (key: "name" | "second"): number => doubles.filter((own) => names.has(nameKey(own[key]!))).length;
  return tagged("second") > tagged("name")
    ? headings.map((own) => ({ ...own, name: own.second ?? own.name }))
    : headings;
}

/** A doubtful title counts if it stands at a level of the certain ones, and not under one of them. */
function titlesAmong(landmarks: readonly Landmark[], rules: TitleRules): Heading[] {
  const candidates: Heading[] = [];
  // Most headings of a long file are the same few, such as "Fixed".
  const subHeadings = new Set<string>();
  landmarks.forEach((title, index) => {
    const isHeading = title.kind === "heading";
    if (isHeading && subHeadings.has(title.text)) return;
    const read = readTitle(title, rules);
    if (isHeading && !read) subHeadings.add(title.text);
    if (read) candidates.push({ name: read.name, second: read.second, isCertain: read.isCertain, title, index });
  });
  if (candidates.every(({ isCertain, name }, index) => isCertain && (name !== undefined || index === 0)))
    return candidates;
  const levels = new Set(candidates.filter(({ isCertain }) => isCertain).map(({ title }) => title.level));
  const real = candidates.filter(({ title }) => title.level > 0);
  if (levels.size === 0) levels.add(commonestLevel(real));
  // A new tool may have its own level. The title of the page may name one tag, but not two.
  const tagged = real.filter(({ name }) => name !== undefined && rules.names.has(nameKey(name)));
  if (tagged[1] && tagged[1].title.level === tagged[0]!.title.level) levels.add(tagged[1].title.level);
  const tagNumbers = new Set([...rules.names].map(numberKey));
  const titled = new Set(real.map(({ name }) => numberKey(name ?? "")));
  const isRelease = ({ name, title }: Heading): boolean => name !== undefined && !isPlanned(title.text);
  const [first, last] = [real.find(isRelease)?.index ?? 0, real.findLast(isRelease)?.index ?? 0];
  const isTagLine = ({ name }: Pick<Heading, "name">): boolean =>
    tagNumbers.has(numberKey(name ?? "")) && !titled.has(numberKey(name ?? ""));
  const shapeOf = (text: string): string => text.replace(/\d+/g, "0");
  const topLine = candidates.find((own) => own.title.level === 0 && isTagLine(own));
  let enclosing = Infinity;
  return candidates.filter(({ name, isCertain, index, title: { level, text } }) => {
    // A line such as "**1.2.0**" is a title only for a tag that has no heading, or above such lines and in their form.
    const awaitsTag = !!topLine && index < topLine.index && shapeOf(text) === shapeOf(topLine.title.text);
    if (level === 0) return isCertain || isTagLine({ name }) || (awaitsTag && !titled.has(numberKey(name!)));
    // "Dev", "Next" or "Main" between two releases is a sub-heading, at whatever level.
    const isAmidReleases = first < index && index < last;
    if (name === undefined && !isCertain && isAmidReleases && ALSO_SUB_HEADING.test(text)) return false;
    const isTag = name !== undefined && /\d/.test(name) && rules.names.has(nameKey(name));
    const isNested = level > enclosing;
    const standsRight = !isNested && (levels.has(level) || (isTag && enclosing !== Infinity));
    const counts = isCertain ? name !== undefined || !isNested || levels.size > 2 : standsRight;
    if (counts) enclosing = level;
    return counts;
  });
}

/** Of two levels with as many titles the deeper wins, as the other is likely the title of the page. */
function commonestLevel(headings: readonly Heading[]): number {
  const counts = [1, 2, 3, 4, 5, 6].map((level) => headings.filter(({ title }) => title.level === level).length);
  return counts.lastIndexOf(Math.max(...counts)) + 1;
}

/** The Rust git-journal appends each run after a rule. The unreleased changes of its earlier runs are history. */
function openSections<Section extends Heading>(
  headings: readonly Section[],
  landmarks: readonly Landmark[],
  markers: readonly Landmark[],
): Section[] {
  const lastRun = headings.findLast(
    ({ index, title }) => landmarks[index - 1]?.kind === "rule" && title.text.endsWith("):"),
  );
  const marked = markers[0] && headings.findLast(({ title }) => title.start <= markers[0]!.start);
  const open = headings.filter(
    (heading) =>
      heading.name === undefined &&
      (heading === marked || heading.index >= (lastRun?.index ?? 0) || !DATED_UNRELEASED.test(heading.title.text)),
  );
  const certain = open.filter(({ isCertain }) => isCertain);
  return certain.length > 0 ? certain : open.slice(0, 1);
}

function ascends(releases: readonly Heading[], unreleased: Heading | undefined): boolean {
  const sample = releases.slice(0, PAIRS_TO_TELL_ORDER + 1);
  const lead = sample.slice(1).reduce((sum, heading, index) => sum + signsOfBeingNewer(heading, sample[index]!), 0);
  if (!unreleased || !sample[0]) return lead > 0;
  // A merge leaves the unreleased heading right under a release's, and a plan may stand above it.
  const isOnTop = unreleased.index <= sample[0].index + 1 || isPlanned(sample[0].title.text);
  return isOnTop ? lead > 2 : lead >= 0;
}

/** The date has one vote, and so has the version where the two are of a kind. */
export function signsOfBeingNewer(a: Heading, b: Heading): number {
  const [dateA, dateB] = [a, b].map(({ title }) => /\d{4}-\d\d-\d\d/.exec(title.text)?.[0]);
  const [kindA, kindB] = [a, b].map(({ name }) => (/\d\.\d/.test(name!) ? "." : name!.replace(/\d+/g, "0")));
  const byDate = dateA && dateB ? compareText(dateA, dateB) : 0;
  return byDate + (kindA === kindB ? Math.sign(compareTagNames(a.name!, b.name!)) : 0);
}
