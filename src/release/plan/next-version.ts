import type { Rewrite, Span } from "../../manifest/fields";
import { replaceSpans } from "../../manifest/files";
import { groupBy } from "../../support/collections";
import { isDevelopment, nextDevelopment, releaseOf } from "../../version/development";
import { spellingOf } from "../../version/spellings";
import { parseVersion, type Version } from "../../version/version";
import type { FollowedFile, NextHabit } from "../habits";
import { tokensOf } from "../lines";
import type { Checkout, TrackedFile } from "../snapshot";
import { habitsOf } from "./followed";
import type { FileEdit, PlannedRelease, ReleasePlan } from "./model";
import { followedEdit } from "./version-lines";

/** The development version that a release begins, before its commit has a message. */
export interface NextVersion {
  readonly release: PlannedRelease;
  readonly habit: NextHabit;
  readonly version: string;
  readonly edits: readonly FileEdit[];
}

/** Wherever the release replaces a development version, the next one goes. */
export function nextVersionOf(
  plan: ReleasePlan,
  checkout: Checkout,
  files: ReadonlyMap<string, TrackedFile>,
  rewrites: readonly Rewrite[],
): NextVersion | undefined {
  const goingOn = plan.releases.flatMap((release) => {
    const [habit, tagged] = [habitsOf(release, plan, checkout)?.next, parseVersion(release.tag)];
    return habit && tagged ? { release, habit, tagged } : [];
  });
  if (goingOn.length === 0) return undefined;
  const begunBy = new Map<PlannedRelease, { replaced: string; version: string }>();
  let first: Omit<NextVersion, "edits"> | undefined;
  const nextValue = (old: string, released: string): string => {
    // Such as the `HEAD` that stands for a tag between releases.
    if (!/\d/.test(old)) return old;
    const replaced = tokensOf(old).find(({ text }) => isDevelopment(text))?.text;
    const written = tokensOf(released).map(({ text }) => text);
    for (const { release, habit, tagged } of replaced === undefined || old === released ? [] : goingOn) {
      const own = parseVersion(written.find((text) => spellingOf(text, tagged, "")) ?? "");
      if (!own) continue;
      const version = nextDevelopment(own, replaced!, habit.step);
      first ??= { release, habit, version };
      begunBy.set(release, { replaced: replaced!, version });
      return old.replace(replaced!, version);
    }
    return released;
  };
  const own = rewrites.filter(({ file }) => files.has(file) && !files.get(file)!.isForeign);
  const byFile = [...groupBy(own, ({ file }) => files.get(file)!.path).values()].map((inFile) => {
    const { file } = inFile[0]!;
    const source = files.get(file)!.onDisk.source();
    const spans = inFile.flatMap(({ find }) => find(source));
    const begun = spans.map((span): Span => ({
      ...span,
      value: nextValue(source.text.slice(span.start, span.end), span.value),
    }));
    return { file, spans, begun };
  });
  const ahead = [...begunBy].flatMap(([release, { replaced, version }]) =>
    (habitsOf(release, plan, checkout)?.files ?? []).flatMap((file) => numbersAhead(file, replaced, version)),
  );
  const edits = byFile.flatMap(({ file, spans, begun }): FileEdit[] => {
    const { path, name, onDisk, at } = files.get(file)!;
    const numbers = ahead.filter((each) => each.file === file).flatMap(({ find }) => find(onDisk.source()));
    const [before, after] = [spans, [...numbers, ...begun]].map((each) => replaceSpans(onDisk.bytes, name, each)) as [
      Buffer,
      Buffer,
    ];
    return at.has("HEAD") && !before.equals(after) ? [{ path, file: name, before, after }] : [];
  });
  return first && { ...first, edits };
}

/** A place such as `MINOR 2` that went on to the numbers of the last development version goes on to those of the next. */
function numbersAhead(followed: FollowedFile, replaced: string, next: string): Rewrite[] {
  const [old, version] = [replaced, next].map((each) => parseVersion(releaseOf(each)!)!) as [Version, Version];
  const places = followed.places.filter(
    (place) =>
      place.kind === "version" &&
      !place.isAsReleased &&
      place.spelling.stage === "none" &&
      spellingOf(place.written, old, ""),
  );
  return places.length > 0 ? [followedEdit({ ...followed, places, switches: [] }, version, "")] : [];
}
