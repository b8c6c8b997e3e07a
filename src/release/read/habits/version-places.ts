import { posix } from "node:path";
import { isLockFile } from "../../../manifest/edits";
import { isSameVersion } from "../../../manifest/spelling";
import { groupBy } from "../../../support/collections";
import { isDevelopment, stepBetween } from "../../../version/development";
import { ownNumberOf, parseWritten, type Spelling, spellingOf } from "../../../version/spellings";
import { compareNumbers } from "../../../version/version";
import type { VersionPlace } from "../../habits";
import { type Holder, holdersOf, keyOf, textIn, traced } from "./holders";
import type { Lesson, NearCommit } from "./lessons";
import { arrivalIn, hasLostLine, type Origin, originOf, type Whereabouts, whereNow } from "./moves";
import { isMarked, type Pages } from "./pages";
import { amongDependencies, declaresVersion, namesProject, otherWords, tellsHistory, wordsOf } from "./words";

/** A place that went to a release's version in that release. */
export interface Move extends Origin {
  readonly lesson: Lesson;
  readonly file: string;
  /** At the release's tag. */
  readonly holder: Holder;
  readonly spelling: Spelling;
  readonly now: Whereabouts;
  /** It had an earlier release's version, and not just a development version or any other. */
  readonly wasReleased: boolean;
}

export interface FoundPlace {
  readonly file: string;
  readonly place: VersionPlace;
  /** From the newest. */
  readonly moves: readonly Move[];
}

export interface Study {
  readonly lessons: readonly Lesson[];
  /** The first commits after the last release. */
  readonly following: readonly NearCommit[];
  readonly pages: Pages;
  readonly names: readonly string[];
}

/** How many lines before a version may say whose it is. */
const LEADING_LINES = 3;
const EARLIER_VERSIONS = 10;
const CHECKSUM = /(?:sha-?\d+|md5|checksum|hash|integrity).*[\w+/]{32}/i;
const WORDS_OF_A_SENTENCE = 6;

export function findVersionPlaces(study: Study): FoundPlace[] {
  const moves = study.lessons.flatMap((lesson) => study.pages.files.flatMap((file) => movesIn(file, lesson, study)));
  const byPlace = groupBy(moves, ({ now }) => `${keyOf(now.holder)}:${now.file}`);
  const setsVersion = ({ lesson, setBy, holder, file }: Move): boolean =>
    isMarked(lesson, setBy!.commit) || declares(holder, file);
  const setters = new Set(moves.flatMap((move) => (move.setBy && setsVersion(move) ? move.setBy.commit : [])));
  const found = [...byPlace.values()].flatMap((own) => judge(own, study, setters) ?? []);
  const checked = found.map((each) => ({
    ...each,
    place: { ...each.place, doubt: each.place.doubt ?? doubtAmong(each, found) },
  }));
  return [...checked, ...copiesOf(checked, study)];
}

/** A dependency that was released in step with us has left that step if it now has a version that no line of ours has. */
function doubtAmong({ file, place, moves }: FoundPlace, all: readonly FoundPlace[]): string | undefined {
  const isForeign = (each: Pick<FoundPlace, "file" | "moves">): boolean => isRequired(each.moves[0]!.now);
  if (place.isAsReleased || !isForeign({ file, moves })) return undefined;
  const isOursToo = all.some((other) => isSameVersion(other.place.written, place.written) && !isForeign(other));
  return isOursToo ? undefined : `it may be a dependency's version, though it was ours in ${place.asIn}`;
}

function movesIn(file: string, lesson: Lesson, { pages, lessons, following }: Study): Move[] {
  const { tag, older, changed, commits } = lesson;
  const isLast = lesson === lessons[0];
  const hasChanged = changed.includes(file) || commits.some(({ paths }) => paths.includes(file));
  const page = isLast || hasChanged ? pages.at(tag.target, file) : undefined;
  const isReleased = (written: string | undefined, count: number): boolean =>
    written !== undefined && older.slice(0, count).some(({ version }) => spellingOf(written, version, file));
  // A stable release may follow the last stable one, and pass over the pre-releases between.
  const sinceStable = older.findIndex(({ version }) => version.prerelease === "") + 1 || older.length;
  const around = [older[0]?.target, ...commits.map(({ parent }) => parent)].flatMap((id) => pages.at(id, file) ?? []);
  const afterwards = following.flatMap(({ id }) => pages.at(id, file) ?? []);
  const others = isLast ? [...around, ...afterwards, pages.now(file)] : around;
  return (page ? holdersOf(page, tag.version, file) : []).flatMap(({ spelling, ...holder }) => {
    if (!others.some((other) => hasLostLine(holder, other))) return [];
    const origin = originOf(holder, file, lesson, pages);
    const wasReleased =
      isReleased(origin.setBy?.before, EARLIER_VERSIONS) || isReleased(origin.previously, sinceStable);
    const now = wasReleased || origin.setBy ? whereNow(holder, file, tag.target, pages) : stayedIn(file, holder, pages);
    if (!now) return [];
    const states = isLast ? [now.holder, ...afterwards.flatMap((later) => traced(holder, later) ?? [])] : [];
    const wentOn = states.some((state) => stepBetween(tag.version, textIn(state)));
    return wasReleased || wentOn || isFirstBump(origin, holder, file)
      ? { ...origin, lesson, file, holder, spelling, now, wasReleased }
      : [];
  });
}

function stayedIn(file: string, holder: Holder, pages: Pages): Whereabouts | undefined {
  const found = traced(holder, pages.now(file));
  return found && { file, holder: found };
}

/** The version before it need not have a tag, if the commit and the line both say what they are. */
function isFirstBump({ setBy }: Origin, holder: Holder, file: string): boolean {
  return setBy?.commit.saysRelease === true && !holder.packing && holder.spots.length === 1 && declares(holder, file);
}

function declares({ page, spots: [spot] }: Holder, file: string): boolean {
  const line = page.lines[spot!.line]!;
  return declaresVersion(line.slice(0, page.tokens(spot!.line)[spot!.token]!.column), file);
}

/** `setters` are the commits that set a release's version. */
function judge(moves: readonly Move[], study: Study, setters: ReadonlySet<NearCommit>): FoundPlace | undefined {
  const newest = moves[0]!;
  const { lesson, now } = newest;
  const written = textIn(now.holder);
  const missed = study.lessons.filter((other) => passesOver(other, newest, study.pages));
  const since = study.lessons
    .slice(0, study.lessons.indexOf(lesson))
    .filter(({ tag }) => tag.version.prerelease === "");
  if (since.some((other) => writtenAt(other, newest, study.pages) === undefined)) return undefined;
  const gaveUp = since.find((other) => missed.includes(other));
  // It may only have been forgotten, so the next release names it.
  if (gaveUp && (gaveUp !== study.lessons[0] || gaveUp.older[0] !== lesson.tag)) return undefined;
  const [line] = linesUpTo(now.holder, 0);
  if (tellsHistory(line!) && moves.length === 1) return undefined;
  const doubt = gaveUp
    ? `${gaveUp.tag.name} passed it over`
    : (doubtAbout(moves, study, setters) ?? doubtAboutValue(newest, written));
  if (doubt !== undefined && isLockFile(now.file)) return undefined;
  const lastPrerelease = study.lessons.find(({ tag }) => tag.version.prerelease !== "");
  const ownNumber = ownNumberIn(newest, written);
  const place: VersionPlace = {
    kind: "version",
    spots: now.holder.spots,
    asIn: lesson.tag.name,
    spelling: spellingFor(newest, study),
    written,
    isAsReleased: written === textIn(newest.holder),
    ...(newest.holder.packing && { packing: newest.holder.packing }),
    ...(ownNumber && { ownNumber }),
    ...(lastPrerelease && missed.includes(lastPrerelease) && { skipsPrereleases: true }),
    ...(doubt !== undefined && { doubt }),
  };
  return { file: now.file, place, moves };
}

function writtenAt({ tag }: Lesson, { holder, file, now }: Move, pages: Pages): string | undefined {
  const found = traced(holder, pages.at(tag.target, file)) ?? traced(now.holder, pages.at(tag.target, now.file));
  return found && textIn(found);
}

function passesOver(lesson: Lesson, move: Move, pages: Pages): boolean {
  const written = writtenAt(lesson, move, pages);
  return written !== undefined && !spellingOf(written, lesson.tag.version, move.file);
}

/** The last release that it followed shows how many numbers it has, and only a pre-release how it writes one. */
function spellingFor(move: Move, { lessons, pages }: Study): Spelling {
  if (move.holder.packing || move.holder.spots.length > 1) return move.spelling;
  const shown = lessons.flatMap((lesson) => {
    const spelling = spellingOf(writtenAt(lesson, move, pages) ?? "", lesson.tag.version, move.file);
    return spelling ? { spelling, isPrerelease: lesson.tag.version.prerelease !== "" } : [];
  });
  const { spelling } = shown[0] ?? move;
  return { ...spelling, stage: (shown.find(({ isPrerelease }) => isPrerelease)?.spelling ?? spelling).stage };
}

function isRequired({ file, holder }: Whereabouts): boolean {
  return amongDependencies(file, holder.page.lines, holder.spots[0]!.line);
}

/** A download's address cannot follow without its checksum. */
function hasChecksum({ file, holder, lesson, setBy }: Move, pages: Pages): boolean {
  const earlier = pages.at(setBy?.commit.parent ?? lesson.older[0]?.target, file);
  const { line } = holder.spots[0]!;
  const next = holder.page.lines.slice(line + 1, line + 1 + LEADING_LINES);
  return next.some((text) => CHECKSUM.test(text) && earlier?.count(text) === 0);
}

function linesUpTo({ page, spots: [spot] }: Holder, leading: number): readonly string[] {
  return page.lines.slice(Math.max(0, spot!.line - leading), spot!.line + 1);
}

/** Something else can go from our last version to our next by chance, but hardly twice, or in our release's commit. */
function doubtAbout(
  moves: readonly Move[],
  { names, pages }: Study,
  setters: ReadonlySet<NearCommit>,
): string | undefined {
  const { lesson, file, holder, setBy, now } = moves[0]!;
  const [lines, [line]] = [linesUpTo(holder, LEADING_LINES), linesUpTo(holder, 0)];
  const isInRelease = (move: Move): boolean => move.setBy !== undefined && setters.has(move.setBy.commit);
  const isRecurring = moves.length > 1 || (moves[0]!.wasReleased && isDevelopment(textIn(now.holder)));
  if (hasChecksum(moves[0]!, pages)) return "a checksum goes with it";
  if (mayStayWithItsVersion(moves) && (line!.match(/(?<=^| )[a-z]+(?= |[.,])/gi)?.length ?? 0) >= WORDS_OF_A_SENTENCE) {
    return `it may speak of ${lesson.tag.name} alone`;
  }
  if (isRequired(moves[0]!)) {
    const isOurs = namesProject(lines.slice(isLockFile(file) || /^\W*version/.test(line!) ? -3 : -1).join(" "), names);
    if (isOurs || (isRecurring && moves.some(isInRelease))) return undefined;
    return `it may be a dependency's version, though it was ours in ${lesson.tag.name}`;
  }
  const isNamed = holder.spots.length > 1 && /major/i.test(line!);
  if (isRecurring || isNamed || namesProject(line!, names) || declares(holder, file)) return undefined;
  const subject = setBy && !setBy.commit.saysRelease ? otherWords(setBy.commit.summary, names) : [];
  if (isInRelease(moves[0]!) && !wordsOf(line!).some((word) => subject.includes(word))) return undefined;
  return `it had the version of ${lesson.tag.name}, but that release's commit did not set it`;
}

/** Notes on a version go from its pre-releases to the stable one, and then stay. */
function mayStayWithItsVersion(moves: readonly Move[]): boolean {
  const { lesson, now } = moves[0]!;
  const hadOtherNumbers = ({ setBy, previously }: Move): boolean =>
    !(previously ?? setBy?.before)?.startsWith(lesson.tag.version.core);
  return lesson.tag.version.prerelease === "" && !isDevelopment(textIn(now.holder)) && !moves.some(hadOtherNumbers);
}

function doubtAboutValue({ lesson: { tag }, holder }: Move, written: string): string | undefined {
  if (written === textIn(holder)) return undefined;
  const version = parseWritten(written);
  const isBehind = !isDevelopment(written) && (!version || compareNumbers(version, tag.version) < 0);
  return isBehind ? `it was changed to ${written} after ${tag.name}` : undefined;
}

function ownNumberIn({ lesson, holder, setBy, previously }: Move, written: string): VersionPlace["ownNumber"] {
  const [text, tagged, before] = [written, textIn(holder), setBy?.before ?? previously ?? ""].map((each) =>
    ownNumberOf(each, lesson.tag.version),
  );
  const hasRisen = before !== "" && Number(tagged!.slice(1)) > Number(before!.slice(1));
  return text ? { text, step: hasRisen && text === tagged ? 1 : 0 } : undefined;
}

/** A new module has the line that its siblings have, in a file of the same name. */
function copiesOf(found: readonly FoundPlace[], { lessons: [last], pages }: Study): FoundPlace[] {
  const sure = found.filter(({ place, moves }) => place.doubt === undefined && moves[0]!.lesson === last);
  const followed = new Set(found.map(({ file }) => file));
  const lineOf = ({ file, moves }: FoundPlace): string =>
    `${posix.basename(file)}\n${linesUpTo(moves[0]!.now.holder, 0)[0]}`;
  const common = [...groupBy(sure, lineOf).values()].filter((like) => new Set(like.map(({ file }) => file)).size > 1);
  const newFiles = pages.files.filter((file) => !followed.has(file) && !pages.at(last?.tag.target, file));
  return newFiles.flatMap((file) =>
    common.flatMap(([model]) => {
      const isAlike = posix.basename(model!.file) === posix.basename(file) && !isLockFile(file);
      const copy = isAlike ? arrivalIn(file, model!.moves[0]!.now.holder, last!.tag.target, pages) : undefined;
      return copy ? { file, place: { ...model!.place, spots: copy.spots }, moves: [] } : [];
    }),
  );
}
