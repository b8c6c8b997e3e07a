import { DATE, datePattern } from "../../../changelog/style/dates";
import { dateValues, fill } from "../../../render/file-style/pattern";
import { groupBy } from "../../../support/collections";
import { isoDate } from "../../../support/text";
import type { CounterPlace, DatePlace, Switch } from "../../habits";
import type { Page } from "../../lines";
import { type Holder, keyOf, LONGEST_WRITTEN_LINE, textIn, traced } from "./holders";
import type { Lesson, NearCommit } from "./lessons";
import { originOf } from "./moves";
import type { FoundPlace, Study } from "./study";

/** The dates and build numbers that changed together with the version. */

export interface FoundCompanion {
  readonly file: string;
  readonly place: DatePlace | CounterPlace;
}

interface Change {
  readonly lesson: Lesson;
  readonly file: string;
  readonly holder: Holder;
  readonly before: string;
  readonly now: Holder;
}

const DAY = 24 * 60 * 60;
/** A release is often dated a few days before its commit, and time zones put it a day after. */
const DAYS_AROUND = [0, -1, 1, -2, 2, -3, -4, -5, -6, -7];
const COUNTS_BUILDS = /build|code|revision|serial|project_version|bundleversion/i;
/** A file in which a commit changed more lines than these was generated or rewritten. */
const MOST_CHANGED_LINES = 40;
/** More dates than these in files with no version tell when those files were generated. */
const MOST_LONE_DATES = 3;
const SPEAKS_OF_STAGE = /["'>.-](?:dev|snapshot|alpha|beta|rc|final)\b|is_?release|suffix|pre_?release|releaselevel/i;
const SWITCH_REACH = 10;
const WHOLE_DATE = new RegExp(`^(?:${DATE.source})$`);

export function findCompanions(versions: readonly FoundPlace[], study: Study): FoundCompanion[] {
  const sure = versions.filter(({ place }) => place.doubt === undefined);
  const setters = new Set(sure.flatMap(({ moves }) => moves.flatMap(({ setBy }) => setBy?.commit ?? [])));
  const taken = new Set(
    versions.flatMap(({ file, place }) => place.spots.map((spot) => keyOf({ spots: [spot] }) + file)),
  );
  const versioned = new Set(sure.map(({ file }) => file));
  const changes = study.lessons.flatMap((lesson) =>
    lesson.commits.filter((commit) => setters.has(commit)).flatMap((commit) => changesIn(commit, lesson, study)),
  );
  const found = [...groupBy(changes, ({ now, file }) => keyOf(now) + file)].flatMap(([key, own]) => {
    const { file } = own[0]!;
    if (taken.has(key) || (own.length === 1 && !versioned.has(file))) return [];
    const place = datePlace(own, study) ?? (versioned.has(file) ? counterPlace(own, study) : undefined);
    return place ? { file, place } : [];
  });
  const areGenerated = found.filter(({ file }) => !versioned.has(file)).length > MOST_LONE_DATES;
  return found.filter(({ file }) => !areGenerated || versioned.has(file));
}

/** What they should say cannot be told from the version, so they are only named. */
export function findSwitches(file: string, versions: readonly FoundPlace[], { lessons, pages }: Study): Switch[] {
  const own = versions.filter(({ place }) => place.doubt === undefined);
  const [now, tagged] = [pages.now(file)!, pages.at(lessons[0]?.tag.target, file)];
  const states = lessons
    .flatMap(({ tag, older }) => [tag.target, older[0]?.target])
    .flatMap((id) => pages.at(id, file) ?? []);
  const near = own.flatMap(({ place }) => place.spots.map(({ line }) => line));
  const dotted = new Set(own.flatMap(({ place }) => (place.spots.length === 1 ? place.spots[0]!.line : [])));
  const withoutNumbers = (text: string): string => text.replace(/\d+/g, "");
  return now.lines.flatMap((text, line) => {
    const isNear = SPEAKS_OF_STAGE.test(text) && near.some((other) => Math.abs(other - line) <= SWITCH_REACH);
    if (!isNear || dotted.has(line) || /\d\.\d|\d{4}/.test(text)) return [];
    const has = (page: Page): boolean =>
      near.includes(line)
        ? page.lines.some((other) => withoutNumbers(other) === withoutNumbers(text))
        : page.count(text) > 0;
    const isComment = /^\s*(?:\/\/|\/?\*|# |<!--)/.test(text);
    return isComment || states.every(has) ? [] : { line, isAsReleased: !!tagged && has(tagged) };
  });
}

function changesIn(commit: NearCommit, lesson: Lesson, { pages }: Study): Change[] {
  return commit.paths.flatMap((file) => {
    const [page, earlier] = [pages.at(lesson.tag.target, file), pages.at(commit.parent, file)];
    if (!page || !earlier) return [];
    const changed = [...page.lines.keys()].filter(
      (line) => earlier.count(page.lines[line]!) === 0 && page.lines[line]!.length <= LONGEST_WRITTEN_LINE,
    );
    return (changed.length > MOST_CHANGED_LINES ? [] : changed).flatMap((line) =>
      page.tokens(line).flatMap((_, token) => {
        const holder = { page, spots: [{ line, token }] };
        const { setBy } = originOf(holder, file, lesson, pages);
        const now = setBy?.commit === commit ? traced(holder, pages.now(file)) : undefined;
        return now ? { lesson, file, holder, before: setBy!.before, now } : [];
      }),
    );
  });
}

/** The pattern in which `written` is the day of one of these commits, or a day near it. */
export function patternOfDate(written: string, commits: readonly NearCommit[], earlier = written): string | undefined {
  const isCompact = /^20\d{6}$/.test(written);
  if (!isCompact && !WHOLE_DATE.test(written)) return undefined;
  const pattern = isCompact ? "{YYYY}{MM}{DD}" : datePattern([written, ...(WHOLE_DATE.test(earlier) ? [earlier] : [])]);
  const swapped = pattern.replace(/^\{(M+|D+)\}(\W)\{(M+|D+)\}/, "{$3}$2{$1}");
  const days = commits.flatMap(({ time }) => DAYS_AROUND.map((days) => dateValues(isoDate(time + days * DAY))));
  return [pattern, swapped].find((each) => days.some((values) => fill(each, values) === written));
}

function datePlace([change]: readonly Change[], { lessons, pages }: Study): DatePlace | undefined {
  const { lesson, holder, file, before, now } = change!;
  const pattern = patternOfDate(textIn(holder), lesson.commits, before);
  const { column, text } = now.page.tokens(now.spots[0]!.line)[now.spots[0]!.token]!;
  // A time of day is when some tool ran, and would be wrong on another day.
  const hasTime = /^[ T]\d\d?:\d\d/.test(now.page.lines[now.spots[0]!.line]!.slice(column + text.length));
  const isKeptUp = ({ tag, commits }: Lesson): boolean => {
    const then = traced(holder, pages.at(tag.target, file));
    const isCurrent = !!then && patternOfDate(textIn(then), commits) !== undefined;
    return tag.version.prerelease !== "" || isCurrent;
  };
  if (pattern === undefined || hasTime || !lessons.slice(0, lessons.indexOf(lesson)).every(isKeptUp)) return undefined;
  return { kind: "date", spots: now.spots, asIn: lesson.tag.name, pattern };
}

function counterPlace(changes: readonly Change[], { lessons, pages }: Study): CounterPlace | undefined {
  const { lesson, holder, file, now } = changes[0]!;
  const steps = changes.map((change) =>
    /^\d+$/.test(change.before) ? Number(textIn(change.holder)) - Number(change.before) : 0,
  );
  if (lesson !== lessons[0] || !steps.every((step) => step > 0)) return undefined;
  if (/^20\d\d$/.test(textIn(holder))) return undefined;
  const previous = lessons[1];
  const stoodStill =
    previous?.older[0] && changes.length === 1 && traced(holder, pages.at(previous.older[0].target, file));
  if (stoodStill && textIn(stoodStill) === changes[0]!.before) return undefined;
  const { line } = now.spots[0]!;
  const isNamed = now.page.lines.slice(Math.max(0, line - 1), line + 1).some((text) => COUNTS_BUILDS.test(text));
  // A number such as a library's SOVERSION rises with some releases only, and never with a patch.
  const isPatch = ({ lesson: { tag, older } }: Change): boolean =>
    tag.version.numbers.slice(0, 2).join() === older[0]?.version.numbers.slice(0, 2).join();
  const isSteady = steps.length > 1 && changes.some(isPatch) && steps.every((step) => step === steps[0]);
  if (!isSteady && !(isNamed && steps.every((step) => step === 1))) return undefined;
  return {
    kind: "counter",
    spots: now.spots,
    asIn: lesson.tag.name,
    step: textIn(now) === textIn(holder) ? steps[0]! : 0,
  };
}
