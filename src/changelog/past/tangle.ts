import { commitIds } from "../../git/file-versions";
import { UserError } from "../../support/errors";
import type { Survey } from "../merge";
import type { Group } from "../merge/body";
import { newestParts, tangledReleases, untangle } from "../merge/branches/untangle";
import { outlineOf } from "../merge/outline";
import { tagsBySection, type Tracked } from "./tracked";

/** How many versions of the file are searched for a release as it was before a merge. */
const NEWEST_VERSIONS = 20;

/** The text with each line back in its own section, if a merge across a release has mixed them up. */
export async function untangled(survey: Survey, tracked: Tracked): Promise<string | undefined> {
  const { outline } = survey;
  const { lineEnd } = tracked.stored;
  if (outline.markers.length === 0 && outline.moreUnreleased.length === 0 && !isBelowRelease(survey)) return undefined;
  const parts = newestParts(outline, lineEnd);
  const keys = tangledReleases(outline, parts);
  if (keys.length === 0) return undefined;
  const tags = tagsBySection(survey);
  const tagged = keys.flatMap((key) => tags.get(parts.sections.get(key)!.heading)?.target ?? []);
  const recent = await commitIds(
    tracked.place,
    [`-${NEWEST_VERSIONS}`, "--full-history", "--date-order", ...tracked.tips],
    tracked.path,
  );
  const bodies = await bodiesBefore(survey, tracked, keys, [...recent, ...tagged]);
  // A release that has never been anywhere else is one that a person has cut from the unreleased section.
  return bodies.size === 0 ? undefined : untangle(outline, parts, bodies, lineEnd);
}

function isBelowRelease({ outline: { unreleased, releases, isOldestFirst } }: Survey): boolean {
  const newest = releases.at(-1);
  return !!unreleased && !!newest && isOldestFirst === unreleased.index < newest.index;
}

/** Each release's body in the first of these commits whose file has the release and is in order. */
async function bodiesBefore(
  { outline: { file, rules } }: Survey,
  { textAt, stored }: Tracked,
  keys: readonly string[],
  commits: readonly string[],
): Promise<Map<string, Group>> {
  const bodies = new Map<string, Group>();
  for (const commit of commits) {
    if (bodies.size === keys.length) break;
    try {
      const outline = outlineOf(file, await textAt(commit), rules);
      const parts = newestParts(outline, stored.lineEnd);
      if (tangledReleases(outline, parts).length > 0) continue;
      for (const key of keys) {
        const section = parts.sections.get(key);
        if (section && !bodies.has(key)) bodies.set(key, section.read().body);
      }
    } catch (error) {
      // A version that was committed with a conflict in it tells nothing.
      if (!(error instanceof UserError)) throw error;
    }
  }
  return bodies;
}
