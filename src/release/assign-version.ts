import type { BumpRules } from "../config/settings";
import type { Release, ReleaseMark } from "../history/model";
import type { Selection } from "../history/selection";
import type { RenderEnvironment } from "../project/project";
import { parseVersion } from "../version/version";
import type { PlannedRelease, UnchangedPackage } from "./plan/model";

/** Applies the selection's `tag`, `bump` and `tagMessage`. `planned` is what the plan says of this package. */
export function assignNextVersion(
  releases: readonly Release[],
  environment: RenderEnvironment,
  selection: Selection,
  planned: PlannedRelease | UnchangedPackage | undefined,
): Release[] {
  const { host } = environment;
  const named = [...releases];
  const unreleased = releases[0]?.version === undefined ? releases[0] : undefined;
  if (unreleased && selection.tag !== undefined) {
    const isTagged = unreleased.commitId === undefined && !unreleased.added && releases.length > 1;
    if (unreleased.commitId === undefined && unreleased.added && releases[1]?.version === selection.tag)
      named.splice(0, 2, withAddedEntries(releases[1]!, unreleased));
    else if (isTagged) host.report.warn({ message: `the newest commit already has the tag ${releases[1]!.version}` });
    else named[0] = { ...unreleased, version: selection.tag, time: host.now };
  } else if (unreleased && selection.bump && planned) {
    if (
      showsNextVersion(
        unreleased.previous,
        unreleased.changes.length > 0,
        environment.settings.bump,
        releases.length === 1,
      )
    )
      named[0] = bumped(unreleased, planned, environment);
  }
  const newest = named.findIndex(({ version, commits, added }) => version !== undefined || commits.length > 0 || added);
  if (selection.tagMessage !== undefined && newest >= 0) {
    const { annotation } = named[newest]!;
    named[newest] = { ...named[newest]!, annotation: { message: selection.tagMessage, tagger: annotation?.tagger } };
  }
  return named;
}

/** Messages that the run adds under a tag which HEAD has belong to that release. */
function withAddedEntries(release: Release, { added, changes, omissions }: Release): Release {
  return {
    ...release,
    added,
    changes: [...release.changes, ...changes],
    omissions: [...release.omissions, ...omissions],
  };
}

/** git-cliff has dropped a release with no entries before it bumps, unless its range holds nothing else. */
export function showsNextVersion(
  previous: ReleaseMark | undefined,
  hasEntries: boolean,
  rules: BumpRules,
  isAlone: boolean,
): boolean {
  return !rules.repeatsVersion || !previous || hasEntries || (isAlone && !!previous.isBelowRange);
}

function bumped(
  unreleased: Release,
  planned: PlannedRelease | UnchangedPackage,
  { settings, host }: RenderEnvironment,
): Release {
  if ("current" in planned) {
    if (!settings.bump.repeatsVersion) return unreleased;
    return { ...unreleased, version: planned.current?.tag, isBumped: true, time: host.now };
  }
  const { tag, level } = planned;
  // Counting a pre-release up raises none of the three numbers.
  const bump = parseVersion(tag)?.prerelease ? undefined : level;
  return { ...unreleased, version: tag, bump, isBumped: true, time: host.now };
}
