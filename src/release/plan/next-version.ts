import type { Rewrite, Span } from "../../manifest/fields";
import { replaceSpans } from "../../manifest/files";
import { groupBy } from "../../support/collections";
import { isDevelopment, nextDevelopment } from "../../version/development";
import { spellingOf } from "../../version/spellings";
import { parseVersion } from "../../version/version";
import type { NextHabit } from "../habits";
import { tokensOf } from "../lines";
import type { Checkout, TrackedFile } from "../snapshot";
import { habitsOf } from "./followed";
import type { FileEdit, PlannedRelease, ReleasePlan } from "./model";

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
      return old.replace(replaced!, version);
    }
    return released;
  };
  const own = rewrites.filter(({ file }) => files.has(file) && !files.get(file)!.isForeign);
  const edits = [...groupBy(own, ({ file }) => files.get(file)!.path).values()].flatMap((inFile): FileEdit[] => {
    const { path, name, onDisk, at } = files.get(inFile[0]!.file)!;
    const source = onDisk.source();
    const spans = inFile.flatMap(({ find }) => find(source));
    const begun = spans.map((span): Span => ({
      ...span,
      value: nextValue(source.text.slice(span.start, span.end), span.value),
    }));
    const [before, after] = [spans, begun].map((each) => replaceSpans(onDisk.bytes, name, each)) as [Buffer, Buffer];
    return at.has("HEAD") && !before.equals(after) ? [{ path, file: name, before, after }] : [];
  });
  return first && { ...first, edits };
}
