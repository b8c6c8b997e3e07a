import type { Settings } from "../../config/settings";
import type { Package } from "../../project/package";
import type { Regex } from "../../regex";
import { type Notice, UserError } from "../../support/errors";
import { withoutSuffix } from "../../version/series";
import { prefixOf, refuseMistyped, tagFor } from "../../version/tag-name";
import {
  compareTagNames,
  parseVersion,
  STABLE_ENDING,
  type Version,
  versionText,
  withoutV,
} from "../../version/version";
import type { PackageState } from "../snapshot";
import type { PlannedRelease, ReleasePlan, ReleaseRequest, TaggedVersion } from "./model";

export function taggedVersion(tag: string, pkg?: Package): TaggedVersion {
  const name = withoutSuffix(tag, pkg?.rules?.tagSuffix);
  return { tag, version: name.slice(parseVersion(name)?.prefix.length) };
}

/** The tag for a version that was worked out. It always matches the tag pattern, so that it counts on the next run. */
export function newTag(settings: Settings, pkg: Package, version: Version, hasPrevious: boolean): string {
  const pattern = patternOf(settings, pkg);
  const tag = spelledTag(versionText(version), version.prefix, pkg, pattern);
  const isRespelled = tag !== version.prefix + versionText(version);
  // git-cliff refuses such a version, and does not look for another spelling.
  if (tag !== undefined && !(isRespelled && pkg.isRepository && settings.bump.raisesLatestTag))
    return tag + (pkg.rules?.tagSuffix ?? "");
  throw new UserError(
    `the next version, ${version.prefix}${versionText(version)}, does not match the tag pattern ${pattern!.source}`,
    {
      hint: hasPrevious ? "name the version yourself" : "set initial_tag in [bump]",
    },
  );
}

/** A bare number takes the prefix of the tag before it. For a package, so does one with a `v`. */
export function givenTag(
  settings: Settings,
  state: PackageState,
  { version: typed, pre }: ReleaseRequest,
  keywords: readonly string[],
): { tag: string; warnings: Notice[] } {
  const { pkg, base, latest } = state;
  const previous = base?.name ?? latest?.version;
  refuseMistyped(typed, previous, keywords);
  if (pre !== undefined) {
    throw new UserError("--pre works out a version, so it cannot go with a given one", {
      hint: `say "auto --pre ${pre}", or give the version in full, such as ${typed}-${pre}.0`,
    });
  }
  const pattern = patternOf(settings, pkg);
  const number = withUsualEnding(
    withoutSuffix(pkg.isRepository ? typed : withoutV(typed), pkg.rules?.tagSuffix),
    base?.version,
  );
  const first =
    pkg.tagPrefix || (state.major && "v") || (pkg.isRepository ? (prefixOf(settings.bump.initialTag) ?? "") : "");
  const prefix = previous === undefined ? first : (prefixOf(previous) ?? first);
  const tag = /^\d/.test(number)
    ? (spelledTag(number, prefix, pkg, pattern) ?? prefix + number) + (pkg.rules?.tagSuffix ?? "")
    : typed;
  if (pattern?.test(tag) !== false) return { tag, warnings: [] };
  return {
    tag,
    warnings: [
      { message: `${tag} does not match the tag pattern ${pattern.source}, so it will not count as a release` },
    ],
  };
}

/** `2.25` after `v2.24.RELEASE`. */
function withUsualEnding(typed: string, last: Version | undefined): string {
  return /^\d+(?:\.\d+)+$/.test(typed) && STABLE_ENDING.test(last?.ending ?? "") ? typed + last!.ending : typed;
}

/** Packages that share the repository's plain tags cannot go separate ways: they all take the highest next version. */
export function withSharedTags(releases: readonly PlannedRelease[]): PlannedRelease[] {
  const isPlain = ({ tag, version, pkg }: PlannedRelease): boolean =>
    pkg.major === undefined && parseVersion(tag) !== undefined && withoutV(tag) === version;
  const [highest] = releases.filter(isPlain).toSorted((a, b) => compareTagNames(b.tag, a.tag));
  return releases.map((release) => {
    if (!highest || !isPlain(release) || release.tag === highest.tag) return release;
    const { tag, version, level, pkg } = highest;
    return { ...release, tag, version, level, reason: `it shares its tags with ${pkg.name}` };
  });
}

/** Each tag that a plan makes, once. */
export function tagsOf(plan: ReleasePlan): string[] {
  const releases = plan.releases.filter(({ isTagged }) => isTagged !== false);
  return [...new Set([...releaseNames({ releases }), ...releases.flatMap(({ twinTags = [] }) => twinTags)])];
}

/** What messages call its releases, whether they get that tag or not. */
export function releaseNames({ releases }: Pick<ReleasePlan, "releases">): string[] {
  return [...new Set(releases.map(({ tag }) => tag))];
}

/** Where the pattern refuses the spelling of the last tag, the package's own prefix is tried first. */
function spelledTag(version: string, last: string, pkg: Package, pattern: Regex | undefined): string | undefined {
  const renamed = pkg.formerName ? last.replace(pkg.formerName, () => pkg.name) : last;
  const prefix = pattern?.test(renamed + version) === false ? pkg.tagPrefix : renamed;
  return tagFor(version, { prefix, packageName: pkg.name, pattern });
}

function patternOf({ tags }: Settings, pkg: Package): Regex | undefined {
  return pkg.isRepository ? (tags.pattern ?? pkg.tagPattern) : pkg.tagPattern;
}
