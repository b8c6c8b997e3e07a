import { isLockFile } from "../../../manifest/edits";
import { isSameVersion } from "../../../manifest/spelling";
import { isDevelopment } from "../../../version/development";
import { parseWritten } from "../../../version/spellings";
import { compareNumbers } from "../../../version/version";
import { type Holder, lineOf, textIn } from "./holders";
import type { NearCommit } from "./lessons";
import type { Whereabouts } from "./moves";
import type { Pages } from "./pages";
import type { FoundPlace, Move, Study } from "./study";
import {
  amongDependencies,
  declaresVersion,
  isPlainLead,
  mentionsRelease,
  namesPackage,
  namesProject,
  otherWords,
  wordsOf,
} from "./words";

/** Why a line that went to our version may not be ours, or may not be meant to follow. */

/** How many lines around a version may belong to it. */
const NEARBY_LINES = 3;
const CHECKSUM = /(?:sha-?\d+|md5|checksum|hash|integrity).*[\w+/]{32}/i;
const WORDS_OF_A_SENTENCE = 6;
const HEADS_NOTES = /^[#=*\s]*(?:upgrad|migrat|what.s new|changes|breaking)/i;

/** The commits that set a release's version: those that say so, or else those that changed its declaration. */
export function settersOf(moves: readonly Move[]): Set<NearCommit> {
  const set = moves.flatMap((move) => {
    const commit = move.setBy?.commit ?? move.addedBy;
    return commit && !commit.isMerge ? { move, commit } : [];
  });
  const saying = set.filter(
    ({ move, commit }) =>
      commit.saysRelease || (commit.id === move.lesson.tag.target && mentionsRelease(commit.summary)),
  );
  const taught = new Set(saying.map(({ move }) => move.lesson));
  const silent = set.filter(({ move }) => !taught.has(move.lesson) && declares(move));
  return new Set([...saying, ...silent].map(({ commit }) => commit));
}

export function doubtAbout(moves: readonly Move[], study: Study, setters: ReadonlySet<NearCommit>): string | undefined {
  const { lesson, now } = moves[0]!;
  if (now.isGuessed) return `the line that ${lesson.tag.name} changed has been rewritten`;
  if (hasChecksum(moves[0]!, study.pages)) return "a checksum goes with it";
  if (speaksOfOneRelease(moves, study.pages)) return `it may speak of ${lesson.tag.name} alone`;
  // Something else can go from our last version to our next by chance, but hardly twice.
  const isRecurring = moves.length > 1 || (moves[0]!.wasReleased && isDevelopment(textIn(now.holder)));
  if (isRequired(moves[0]!)) {
    const isOurs = requiresUs(moves[0]!, study.names) || (isRecurring && moves.some((move) => isSetBy(move, setters)));
    return isOurs ? undefined : mayBeDependency(lesson.tag.name);
  }
  if (isRecurring || isOursAtOnce(moves[0]!, study, setters)) return undefined;
  return `it had the version of ${lesson.tag.name}, but that release's commit did not set it`;
}

/** With only one release to go by. */
function isOursAtOnce(move: Move, { names }: Study, setters: ReadonlySet<NearCommit>): boolean {
  const { lesson, file, holder, setBy, spelling } = move;
  const line = lineOf(holder);
  if (namesProject(line, names)) return true;
  const isDeclared = declares(move) || (holder.spots.length > 1 && /major/i.test(line));
  const isWhole = !holder.packing && (spelling.width ?? Infinity) >= lesson.tag.version.numbers.length;
  if (isSetBy(move, setters)) {
    if (isDeclared || setBy?.commit.saysRelease) return true;
    const subject = setBy ? otherWords(setBy.commit.summary, names) : [];
    return isWhole && !wordsOf(line).some((word) => subject.includes(word));
  }
  const isPlain = isDeclared || (setBy?.commit.id === lesson.tag.target && isWhole && isPlainLead(leadOf(holder)));
  // Further down, a declaration that changed apart from ours is rather that of a bundled library.
  return isPlain && (!file.includes("/") || !lesson.commits.some((commit) => setters.has(commit)));
}

function isSetBy({ setBy, addedBy }: Move, setters: ReadonlySet<NearCommit | undefined>): boolean {
  return setters.has(setBy?.commit ?? addedBy);
}

export function declares({ file, holder }: Whereabouts): boolean {
  return declaresVersion(leadOf(holder), file);
}

function leadOf(holder: Holder): string {
  const { line, token } = holder.spots[0]!;
  return lineOf(holder).slice(0, holder.page.tokens(line)[token]!.column);
}

function isRequired({ file, holder }: Whereabouts): boolean {
  return amongDependencies(file, holder.page.lines, holder.spots[0]!.line);
}

/** A line that says only `version` belongs to a name just above it. */
function requiresUs({ file, holder }: Move, names: readonly string[]): boolean {
  const { line } = holder.spots[0]!;
  const above = isLockFile(file) || /^\W*version/.test(lineOf(holder)) ? NEARBY_LINES - 1 : 0;
  return namesPackage(holder.page.lines.slice(Math.max(0, line - above), line + 1).join(" "), names);
}

function mayBeDependency(tag: string): string {
  return `it may be a dependency's version, though it was ours in ${tag}`;
}

/** The lines from this one on, as far as the release changed them too. */
function changedWith({ file, holder, lesson, setBy }: Move, pages: Pages): number[] {
  const earlier = pages.at(setBy?.commit.parent ?? lesson.older[0]?.target, file);
  const { line: first } = holder.spots[0]!;
  const lines = holder.page.lines.slice(first, first + 1 + NEARBY_LINES);
  return lines.flatMap((text, index) => (earlier?.count(text) === 0 ? first + index : []));
}

/** A download's address cannot follow without its checksum. */
function hasChecksum(move: Move, pages: Pages): boolean {
  return changedWith(move, pages).some((line) => CHECKSUM.test(move.holder.page.lines[line]!));
}

/** Notes on a version stay with it, and so does a row or a link beside which the release put the version before. */
function speaksOfOneRelease(moves: readonly Move[], pages: Pages): boolean {
  const { lesson, holder, now, setBy, previously } = moves[0]!;
  const before = setBy?.before ?? previously;
  const keepsBefore = (line: number): boolean => holder.page.tokens(line).some(({ text }) => text === before);
  if (HEADS_NOTES.test(lineOf(holder)) && moves.length === 1) return true;
  if (!holder.packing && changedWith(moves[0]!, pages).slice(0, 2).some(keepsBefore) && !isLockFile(now.file))
    return true;
  const hadOtherNumbers = (move: Move): boolean =>
    !(move.previously ?? move.setBy?.before)?.startsWith(lesson.tag.version.core);
  const isSentence = (lineOf(holder).match(/(?<=^| )[a-z]+(?= |[.,])/gi)?.length ?? 0) >= WORDS_OF_A_SENTENCE;
  const isSettled = lesson.tag.version.prerelease === "" && !isDevelopment(textIn(now.holder));
  return isSentence && isSettled && !moves.some(hadOtherNumbers);
}

export function doubtAboutValue({ lesson: { tag }, holder }: Move, written: string): string | undefined {
  if (written === textIn(holder)) return undefined;
  const version = parseWritten(written);
  const isBehind = !isDevelopment(written) && (!version || compareNumbers(version, tag.version) < 0);
  return isBehind ? `it was changed to ${written} after ${tag.name}` : undefined;
}

/** A dependency that was released in step with us has left that step if it now has a version that no line of ours has. */
export function doubtAmong({ place, moves }: FoundPlace, all: readonly FoundPlace[]): string | undefined {
  if (place.isAsReleased || !isRequired(moves[0]!.now)) return undefined;
  const hasItToo = (other: FoundPlace): boolean =>
    isSameVersion(other.place.written, place.written) && !isRequired(other.moves[0]!.now);
  return all.some(hasItToo) ? undefined : mayBeDependency(place.asIn);
}
