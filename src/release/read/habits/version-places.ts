import { posix } from "node:path";
import { isLockFile } from "../../../manifest/edits";
import { groupBy } from "../../../support/collections";
import { stepBetween } from "../../../version/development";
import { ownNumberOf, type Spelling, spellingOf } from "../../../version/spellings";
import type { VersionPlace } from "../../habits";
import { declares, doubtAbout, doubtAboutValue, doubtAmong, settersOf } from "./doubts";
import { type Holder, holdersOf, keyOf, lineOf, textIn, traced } from "./holders";
import type { Lesson, NearCommit } from "./lessons";
import { arrivalIn, hasLostLine, type Origin, originOf, type Whereabouts, whereNow } from "./moves";
import type { Pages } from "./pages";
import type { FoundPlace, Move, Study } from "./study";
import { tellsHistory } from "./words";

const EARLIER_VERSIONS = 10;

export function findVersionPlaces(study: Study): FoundPlace[] {
  const moves = study.lessons.flatMap((lesson) => study.pages.files.flatMap((file) => movesIn(file, lesson, study)));
  const byPlace = groupBy(moves, ({ now }) => `${keyOf(now.holder)}:${now.file}`);
  const setters = settersOf(moves);
  const found = [...byPlace.values()].flatMap((own) => judge(own, study, setters) ?? []);
  const checked = found.map((each) => ({
    ...each,
    place: { ...each.place, doubt: each.place.doubt ?? doubtAmong(each, found) },
  }));
  return [...checked, ...copiesOf(checked, study)];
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
    if (!others.some((other) => hasLostLine(holder, other)) && !(isLast && hasChanged && around.length === 0))
      return [];
    const origin = originOf(holder, file, lesson, pages);
    const wasReleased =
      isReleased(origin.setBy?.before, EARLIER_VERSIONS) || isReleased(origin.previously, sinceStable);
    const now =
      wasReleased || origin.setBy || origin.addedBy
        ? whereNow(holder, file, tag.target, pages)
        : stayedIn(file, holder, pages);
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

/** What it had before need not have a tag, and the line may be new, if the commit and the line both say what they are. */
function isFirstBump({ setBy, addedBy }: Origin, holder: Holder, file: string): boolean {
  // A new page or record, or a file that is named for a release, is of that release alone.
  if (addedBy && /\d|\.(?:mdx?|rst|adoc|html|ya?ml|json)$/.test(file)) return false;
  const isPlain = !holder.packing && holder.spots.length === 1;
  return (setBy?.commit ?? addedBy)?.saysRelease === true && isPlain && declares({ file, holder });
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
  const line = lineOf(now.holder);
  if (tellsHistory(line) && moves.length === 1) return undefined;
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
  const kindOf = ({ file, moves }: FoundPlace): string => `${posix.basename(file)}\n${lineOf(moves[0]!.now.holder)}`;
  const common = [...groupBy(sure, kindOf).values()].filter((like) => new Set(like.map(({ file }) => file)).size > 1);
  const newFiles = pages.files.filter((file) => !followed.has(file) && !pages.at(last?.tag.target, file));
  return newFiles.flatMap((file) =>
    common.flatMap(([model]) => {
      const isAlike = posix.basename(model!.file) === posix.basename(file) && !isLockFile(file);
      const copy = isAlike ? arrivalIn(file, model!.moves[0]!.now.holder, last!.tag.target, pages) : undefined;
      return copy ? { file, place: { ...model!.place, spots: copy.spots }, moves: [] } : [];
    }),
  );
}
