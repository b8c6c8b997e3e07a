import { locate, type Location, UserError } from "../../support/errors";
import { compareText } from "../../support/text";
import { compareTagNames } from "../../version/version";
import { isMarker } from "./marker";
import { applyEdits, type Edit, type Landmark, scan } from "./scan";
import { isPlanned, nameKey, numberKey, readTitle, type Title, type TitleRules } from "./titles";

/** The title of a section in a file. */
export interface Heading extends Title {
  readonly landmark: Landmark;
  /** Its place among the file's landmarks. */
  readonly index: number;
}

/** Where the releases of a changelog are. */
export interface Outline {
  readonly file: string;
  readonly text: string;
  readonly rules: TitleRules;
  readonly landmarks: readonly Landmark[];
  /** In the order of the file. */
  readonly headings: readonly Heading[];
  /** From the oldest. */
  readonly releases: readonly Heading[];
  /** The sections of versions that are yet to come, beyond the newest release. */
  readonly planned: readonly Heading[];
  /** Where an earlier version left the section without a title, this is the marker. */
  readonly unreleased: Heading | undefined;
  /** What a merge or a mistake has left. */
  readonly moreUnreleased: readonly Heading[];
  readonly markers: readonly Landmark[];
  readonly isOldestFirst: boolean;
}

/** How the journal layout, ours and the Rust git-journal's, titles the unreleased changes. */
export const DATED_UNRELEASED = /^Unreleased \(\d{4}-\d\d-\d\d\):$/;
const ALSO_SUB_HEADING = /^\W*(?:dev|next|main|master|head)/i;
const PAIRS_TO_TELL_ORDER = 50;

export function outlineOf(
  file: string,
  text: string,
  rules: TitleRules,
  landmarks: readonly Landmark[] = scan(text),
): Outline {
  const conflict = landmarks.find(({ kind }) => kind === "conflict");
  if (conflict?.text.startsWith("<")) {
    throw new UserError("the file has a merge conflict", { at: placeOf({ file, text }, conflict), hint: "resolve it" });
  }
  const markers = landmarks.filter(({ kind, text: line }) => kind === "comment" && isMarker(line));
  const headings = headingsAmong(landmarks, rules);
  const [marker] = markers;
  if (marker && !headings.some(({ name, landmark }) => name === undefined || landmark.start < marker.start)) {
    headings.unshift({ name: undefined, isCertain: true, landmark: marker, index: landmarks.indexOf(marker) });
  }
  const [unreleased, ...moreUnreleased] = openSections(headings, landmarks, markers);
  const releases = headings.filter(({ name }) => name !== undefined);
  const isOldestFirst = ascends(releases, unreleased);
  if (!isOldestFirst) releases.reverse();
  const planned = releases.splice(releases.findLastIndex(({ landmark }) => !isPlanned(landmark.text)) + 1);
  return {
    file,
    text,
    rules,
    landmarks,
    headings,
    releases,
    planned,
    unreleased,
    moreUnreleased,
    markers,
    isOldestFirst,
  };
}

/** The outline after some edits. What follows the last of them is not scanned again. */
export function editedOutline({ file, text, rules, landmarks, headings }: Outline, edits: readonly Edit[]): Outline {
  const edited = applyEdits(text, edits);
  const shift = edited.length - text.length;
  const reach = edits.reduce((furthest, { end }) => Math.max(furthest, end), 0);
  const resume = headings.find(({ landmark }) => landmark.start > reach);
  const top = resume && scan(edited.slice(0, resume.landmark.start + shift));
  if (!top || top.some(({ kind }) => kind === "unclosed")) return outlineOf(file, edited, rules);
  const rest = landmarks.slice(resume.index).map(({ kind, start, end, text: line, level }) => ({
    kind,
    start: start + shift,
    end: end + shift,
    text: line,
    level,
  }));
  return outlineOf(file, edited, rules, top.concat(rest));
}

export function placeOf({ file, text }: Pick<Outline, "file" | "text">, { start }: { start: number }): Location {
  return locate(file, text, start);
}

/** A doubtful title counts if it stands at a level of the certain ones, and not under one of them. */
function headingsAmong(landmarks: readonly Landmark[], rules: TitleRules): Heading[] {
  const candidates: Heading[] = [];
  // Most headings of a long file are the same few, such as "Fixed".
  const subHeadings = new Set<string>();
  landmarks.forEach((landmark, index) => {
    const isHeading = landmark.kind === "heading";
    if (isHeading && subHeadings.has(landmark.text)) return;
    const title = readTitle(landmark, rules);
    if (isHeading && !title) subHeadings.add(landmark.text);
    if (title) candidates.push({ name: title.name, isCertain: title.isCertain, landmark, index });
  });
  if (candidates.every(({ isCertain, name }, index) => isCertain && (name !== undefined || index === 0)))
    return candidates;
  const levels = new Set(candidates.filter(({ isCertain }) => isCertain).map(({ landmark }) => landmark.level));
  const real = candidates.filter(({ landmark }) => landmark.level > 0);
  if (levels.size === 0) levels.add(commonestLevel(real));
  const tagNumbers = new Set([...rules.names].map(numberKey));
  const titled = new Set(real.map(({ name }) => numberKey(name ?? "")));
  const isRelease = ({ name, landmark }: Heading): boolean => name !== undefined && !isPlanned(landmark.text);
  const [first, last] = [real.find(isRelease)?.index ?? 0, real.findLast(isRelease)?.index ?? 0];
  const isTagLine = ({ name }: Pick<Heading, "name">): boolean =>
    tagNumbers.has(numberKey(name ?? "")) && !titled.has(numberKey(name ?? ""));
  const shapeOf = (text: string): string => text.replace(/\d+/g, "0");
  const topLine = candidates.find((own) => own.landmark.level === 0 && isTagLine(own));
  let enclosing = Infinity;
  return candidates.filter(({ name, isCertain, index, landmark: { level, text } }) => {
    // A line such as "**1.2.0**" is a title only for a tag that has no heading, or above such lines and in their form.
    const awaitsTag = !!topLine && index < topLine.index && shapeOf(text) === shapeOf(topLine.landmark.text);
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
  const counts = [1, 2, 3, 4, 5, 6].map((level) => headings.filter(({ landmark }) => landmark.level === level).length);
  return counts.lastIndexOf(Math.max(...counts)) + 1;
}

/** The Rust git-journal appends each run after a rule. The unreleased changes of its earlier runs are history. */
function openSections(
  headings: readonly Heading[],
  landmarks: readonly Landmark[],
  markers: readonly Landmark[],
): Heading[] {
  const lastRun = headings.findLast(
    ({ index, landmark }) => landmarks[index - 1]?.kind === "rule" && landmark.text.endsWith("):"),
  );
  const marked = markers[0] && headings.findLast(({ landmark }) => landmark.start <= markers[0]!.start);
  const open = headings.filter(
    (heading) =>
      heading.name === undefined &&
      (heading === marked || heading.index >= (lastRun?.index ?? 0) || !DATED_UNRELEASED.test(heading.landmark.text)),
  );
  const certain = open.filter(({ isCertain }) => isCertain);
  return certain.length > 0 ? certain : open.slice(0, 1);
}

function ascends(releases: readonly Heading[], unreleased: Heading | undefined): boolean {
  const sample = releases.slice(0, PAIRS_TO_TELL_ORDER + 1);
  const lead = sample.slice(1).reduce((sum, heading, index) => sum + signsOfBeingNewer(heading, sample[index]!), 0);
  if (!unreleased || !sample[0]) return lead > 0;
  // A merge leaves the unreleased heading right under a release's, and a plan may stand above it.
  const isOnTop = unreleased.index <= sample[0].index + 1 || isPlanned(sample[0].landmark.text);
  return isOnTop ? lead > 2 : lead >= 0;
}

/** The date has one vote, and so has the version where the two are of a kind. */
function signsOfBeingNewer(a: Heading, b: Heading): number {
  const [dateA, dateB] = [a, b].map(({ landmark }) => /\d{4}-\d\d-\d\d/.exec(landmark.text)?.[0]);
  const [kindA, kindB] = [a, b].map(({ name }) => (/\d\.\d/.test(name!) ? "." : name!.replace(/\d+/g, "0")));
  const byDate = dateA && dateB ? compareText(dateA, dateB) : 0;
  return byDate + (kindA === kindB ? Math.sign(compareTagNames(a.name!, b.name!)) : 0);
}
