import { type Span, spanAt } from "../../manifest/fields";
import { dateValues, fill } from "../../render/file-style/pattern";
import type { Notice } from "../../support/errors";
import type { SourceFile } from "../../support/read-file";
import { releaseOf } from "../../version/development";
import { parseWritten, spell } from "../../version/spellings";
import { compareNumbers, type Version } from "../../version/version";
import type { FollowedFile, Place, Spot, Switch, VersionPlace } from "../habits";
import { counterpart, lineStarts, pageOf, tokensOf } from "../lines";
import { pack } from "../packing";

/** What a release does to the lines of one file that follow its version. */
export interface FollowedEdit {
  readonly file: string;
  /** Such as "as in v1.4.0". */
  readonly reason: string;
  /** The spans with their new values, in the file on disk or in another state of it. */
  find(source: SourceFile): Span[];
  /** The lines that stay, although they may be meant. */
  readonly doubts: readonly Doubt[];
}

export interface Doubt extends Span {
  readonly notice: Notice;
}

interface Writing extends Spot {
  readonly value: string;
}

/** `day` is the release's, as `2024-06-01`. */
export function followedEdit(
  { file, text, places, switches }: FollowedFile,
  version: Version,
  day: string,
): FollowedEdit {
  const lines = text.split("\n");
  const textAt = ({ line, token }: Spot): string => tokensOf(lines[line]!)[token]!.text;
  const versions = places.filter((place) => place.kind === "version");
  const isPassedOver = (place: VersionPlace): boolean =>
    version.prerelease !== "" && (place.skipsPrereleases === true || isPartial(place, version));
  const taking = versions.filter((place) => !isPassedOver(place));
  const doubtOf = new Map(taking.map((place) => [place, doubtAbout(place, version, textAt)]));
  const sure = taking.filter((place) => doubtOf.get(place) === undefined);
  const valuesOf = (place: Place): string[] => {
    if (place.kind === "version") return sure.includes(place) ? spelledIn(place, version, textAt)! : [];
    // They go with the version, where their file has one.
    if (versions.length > 0 && sure.length === 0) return [];
    const written = textAt(place.spots[0]!);
    if (place.kind === "date") return [fill(place.pattern, dateValues(day))];
    return [String(Number(written) + place.step).padStart(written.length, "0")];
  };
  const writings = places.flatMap((place) =>
    valuesOf(place).map((value, index) => ({ ...place.spots[index]!, value })),
  );
  const doubts = taking.flatMap((place): Doubt[] => {
    const [why, spot] = [doubtOf.get(place), place.spots[0]!];
    if (why === undefined || spelledIn(place, version, textAt)?.join() === place.spots.map(textAt).join()) return [];
    const hint =
      "if it is this project's version, set it by hand in the release's commit, and later releases will follow";
    const notice = { message: `${place.written} stays, because ${why}`, at: { file, line: spot.line + 1 }, hint };
    return spansIn(lines, [{ ...spot, value: "" }]).map((span) => ({ ...span, notice }));
  });
  const mayBeWrong = ({ line, isAsReleased }: Switch): boolean =>
    !isAsReleased || version.prerelease !== "" || /\b(?:alpha|beta|rc|preview)/i.test(lines[line]!);
  const flipped = switches.filter(mayBeWrong).map(({ line }): Doubt => {
    const message = "earlier releases changed the stage that this line names, and it stays as it is";
    const notice = {
      message,
      at: { file, line: line + 1 },
      hint: "if this release needs that too, commit that change first",
    };
    return { ...spanAt(lineStarts(lines)[line]!, lines[line]!), notice };
  });
  const find = (source: SourceFile): Span[] =>
    source.text === text
      ? spansIn(lines, writings)
      : spansIn(source.text.split("\n"), movedTo(writings, text, source.text));
  return { file, reason: `as in ${(sure[0] ?? places[0]!).asIn}`, find, doubts: [...doubts, ...flipped] };
}

/** `1.4` speaks of what users can get, and a pre-release of 1.4.0 is not that. */
function isPartial({ spelling, spots }: VersionPlace, version: Version): boolean {
  return spots.length === 1 && (spelling.width ?? Infinity) < Math.min(3, version.numbers.length);
}

function doubtAbout(place: VersionPlace, version: Version, textAt: (spot: Spot) => string): string | undefined {
  if (place.doubt !== undefined) return place.doubt;
  const [spelled] = spelledIn(place, version, textAt) ?? [];
  if (spelled === undefined) return `it has no way to write ${version.core}`;
  if (tokensOf(spelled)[0]?.text !== spelled)
    return `the next release could not tell ${spelled} from the text after it`;
  const held = place.isAsReleased ? undefined : parseWritten(releaseOf(place.written) ?? place.written);
  return held && compareNumbers(held, version) > 0 ? "it is higher than the new version" : undefined;
}

function spelledIn(place: VersionPlace, version: Version, textAt: (spot: Spot) => string): string[] | undefined {
  const { spots, packing, spelling, ownNumber } = place;
  if (packing) {
    const packed = pack(version.numbers, packing, textAt(spots[0]!));
    return packed === undefined ? undefined : [packed];
  }
  if (spots.length > 1) return spots.map((_, index) => String(version.numbers[index] ?? 0));
  if (!ownNumber || version.build !== "") return [spell(version, spelling)];
  return [
    spell(version, spelling) + ownNumber.text.replace(/\d+/, (number) => String(Number(number) + ownNumber.step)),
  ];
}

/** The commit follows the file on disk, whatever `HEAD` had on that line. */
function movedTo(writings: readonly Writing[], from: string, to: string): Writing[] {
  const [source, target] = [pageOf(from), pageOf(to)];
  return writings.flatMap((writing) => {
    const line = counterpart(source, writing.line, target);
    if (line !== undefined) return { ...writing, line };
    // It has been reworded on disk.
    const written = source.tokens(writing.line)[writing.token]!.text;
    const spots = [...target.lines.keys()]
      .filter(
        (other) =>
          written.includes(".") &&
          target.lines[other]!.includes(written) &&
          counterpart(target, other, source) === undefined,
      )
      .flatMap((other) =>
        target.tokens(other).flatMap(({ text }, token) => (text === written ? { line: other, token } : [])),
      );
    return spots.length === 1 ? { ...writing, ...spots[0] } : [];
  });
}

function spansIn(lines: readonly string[], writings: readonly Writing[]): Span[] {
  const starts = lineStarts(lines);
  return writings.flatMap(({ line, token, value }) => {
    const found = tokensOf(lines[line]!)[token];
    return found
      ? { start: starts[line]! + found.column, end: starts[line]! + found.column + found.text.length, value }
      : [];
  });
}
