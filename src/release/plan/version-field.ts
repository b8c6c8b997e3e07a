import type { VersionField } from "../../manifest/ecosystem";
import type { Field, Rewrite, Span } from "../../manifest/fields";
import { isSameVersion } from "../../manifest/spelling";
import { releasedVersion } from "../../project/package-tags";
import { locate, type Location, type Notice } from "../../support/errors";
import { releaseOf } from "../../version/development";
import {
  compareNumbers,
  compareVersions,
  parseVersion,
  STABLE_ENDING,
  versionText,
  withoutV,
} from "../../version/version";
import type { PackageState, TrackedFile } from "../snapshot";
import type { PlannedRelease } from "./model";
import { taggedVersion } from "./new-tag";
import { recentTags, spansAtTag } from "./workspace";

/** What a release does to one place that holds a version. */
export interface FieldOutcome {
  readonly rewrite?: Rewrite;
  /** The version that it had, in its own spelling. */
  readonly from?: string;
  /** Why the field stays as it is. */
  readonly warning?: Notice;
  /** Why the release cannot be whole. */
  readonly refusal?: Notice;
  /** Whether it holds a version that has nothing to do with this release. */
  readonly isUnrelated?: boolean;
}

export interface FieldSubject {
  readonly file: TrackedFile;
  readonly field: VersionField;
  readonly release: PlannedRelease;
  readonly state: PackageState;
  /** Whether it goes with the package's own version. Another member may have been passed over on purpose. */
  readonly isOwn: boolean;
  readonly isPrivate?: boolean;
}

/** Some projects open the work on a version with a pre-release that nobody is to get. */
const OPENING_STAGE = /^([\d.]*\d)(?:-0|[-.]?(?:alpha|a|pre|next|wip)(?:\.?0)?)$/i;

/** A field that follows the tags gets the new version. */
export function rewriteVersion(subject: FieldSubject): FieldOutcome {
  const { file, field, release } = subject;
  const spans = field.find(file.onDisk.source());
  if (spans.length === 0) return {};
  const { previous, version } = release;
  const last = previous?.version ?? release.manifestVersion;
  if (holds(field, spans, version)) return rewritten(subject, spans, last);
  if (!previous && subject.isOwn && spans.every(({ value }) => value === "0.0.0"))
    return rewritten(subject, spans, "0.0.0");
  if (!holds(field, spans, last)) return bringIntoStep(subject, spans);
  const tagged = previous ? spansAtTag(file, field, previous.tag) : [];
  // One tag that was made too early, after two that were not, is no habit.
  const wasKeptUp = recentTags(subject.state).filter((tag) => heldOwnVersion(subject, tag)).length > 1;
  if (tagged.length === 0 || holds(field, tagged, last) || wasKeptUp) return rewritten(subject, spans, last);
  return stays(subject, spans, `it was ${tagged[0]!.value} at ${previous!.tag}, and so is set after each release`);
}

/** A field that left out the `.RELEASE` of the last tag does so again. */
export function spelledAsLastTime(field: VersionField, file: TrackedFile, { previous }: PlannedRelease): VersionField {
  const [tagged] = previous && STABLE_ENDING.test(previous.version) ? spansAtTag(file, field, previous.tag) : [];
  if (!tagged || STABLE_ENDING.test(tagged.value)) return field;
  return { ...field, spell: (version) => field.spell(version.replace(STABLE_ENDING, "")) };
}

/** For a field that has neither the last version nor the new one. */
function bringIntoStep(subject: FieldSubject, spans: readonly Span[]): FieldOutcome {
  const { file, field, release, state, isOwn, isPrivate } = subject;
  const { previous, version } = release;
  const tags = previous ? recentTags(state) : [];
  const prepared = state.prepared && versionText(state.prepared.version);
  const known = [prepared, ...tags.map((tag) => taggedVersion(tag).version)].find((each) => holds(field, spans, each));
  const isUniform = spans.every(({ value }) => value === spans[0]!.value);
  const { value } = spans[0]!;
  const coming = releaseOf(withoutV(value).replace(/(?<=dev\d*)\+.*/, ""));
  const held = known ?? (isUniform && (releasedVersion(value) ?? coming) ? value : undefined);
  // `2.0.0-SNAPSHOT` stands for the pre-releases of 2.0.0 too.
  const isAhead =
    held !== undefined && (coming && !known ? isHigher(coming, version, compareNumbers) : isHigher(held, version));
  const heldAt = (tag: string): boolean => heldOwnVersion(subject, tag);
  const follows = previous ? (isOwn ? tags : tags.slice(0, 1)).some(heldAt) : isOwn && !(isPrivate && isAhead);

  if (held === undefined || !(follows || held === prepared)) {
    const why = previous ? `it is not that of the last release, ${previous.tag}` : "no release has had it";
    const next = field.spell(version);
    const hint = releasedVersion(spans[0]!.value) && next && `to release it as ${next}, set that by hand first`;
    return { ...stays(subject, spans, why, hint), isUnrelated: true };
  }
  const isPrerelease = (each: string | undefined): boolean => !!parseVersion(each ?? "")?.prerelease;
  if (
    !isAhead &&
    held !== prepared &&
    isPrerelease(version) &&
    isPrerelease(previous?.version) &&
    !isPrerelease(held) &&
    !heldAt(previous!.tag)
  )
    return stays(subject, spans, `the pre-release ${previous!.tag} passed it over`);
  if (!isAhead) return rewritten(subject, spans, held);
  const awaited = coming ?? OPENING_STAGE.exec(held)?.[1];
  if (awaited !== undefined)
    return stays(
      subject,
      spans,
      `it is the development version of a release after ${version}`,
      `say "release ${awaited}" for that one`,
    );
  const refusal = {
    message: `the version here is ${held}, which is higher than the new one, ${version}`,
    at: placeOf(file, spans),
    hint: `say "release ${held}", or set the file back; --no-manifests leaves it as it is`,
  };
  return { refusal };
}

function heldOwnVersion({ file, field }: FieldSubject, tag: string): boolean {
  return holds(field, spansAtTag(file, field, tag), taggedVersion(tag).version);
}

function holds(field: VersionField, spans: readonly Span[], version: string | undefined): boolean {
  return version !== undefined && spans.some(({ value }) => isSameVersion(value, field.spell(version) ?? version));
}

function isHigher(a: string, b: string, compare = compareVersions): boolean {
  const [first, second] = [parseVersion(a), parseVersion(b)];
  return !!first && !!second && compare(first, second) > 0;
}

/** The spans that hold `old` get the new version. */
function rewritten(subject: FieldSubject, spans: readonly Span[], old: string | undefined): FieldOutcome {
  const { field, release } = subject;
  const next = field.spell(release.version);
  if (next === undefined) return stays(subject, spans, `this kind of file has no way to write ${release.version}`);
  const newValue = (span: Span): string | undefined => {
    if (holds(field, [span], release.version)) return span.value;
    return holds(field, [span], old) ? span.value.replace(/\d.*/, () => next) : undefined;
  };
  const find: Field["find"] = (source) => {
    const found = field.find(source);
    // The commit follows the file on disk, whatever `HEAD` had in that place.
    const models = found.length === spans.length ? spans : found;
    return found.flatMap((span, index) => {
      const value = newValue(models[index]!);
      return value === undefined ? [] : { ...span, value };
    });
  };
  const from = old === undefined || old === release.manifestVersion ? undefined : field.spell(old);
  return { rewrite: { file: field.file, find }, from };
}

function stays({ file }: FieldSubject, spans: readonly Span[], why: string, hint?: string): FieldOutcome {
  const message = `the version stays ${spans[0]!.value}, because ${why}`;
  return { warning: { message, at: placeOf(file, spans), ...(hint && { hint }) } };
}

function placeOf({ name, onDisk }: TrackedFile, [first]: readonly Span[]): Location {
  return { file: name, line: locate(name, onDisk.source().text, first!.start).line };
}
