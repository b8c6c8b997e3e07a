import type { Notice } from "../../support/errors";
import { highestOf, type VersionTag } from "../../version/series";
import { compareNumbers, compareVersions, type Version, versionText } from "../../version/version";
import type { PackageState } from "../snapshot";

/** How a version that was worked out stands to the releases of other branches. */

/**
 * The highest release that this version would repeat, fall below, or be a pre-release of. Only its own line counts: a
 * patch of 1.0 may well follow 1.1.0.
 */
export function rivalOf(version: Version, { base, tags }: PackageState): VersionTag | undefined {
  const raised = base ? version.numbers.findIndex((number, index) => number !== (base.version.numbers[index] ?? 0)) : 0;
  const line = raised < 0 ? version.numbers : version.numbers.slice(0, raised);
  const isRival = ({ version: other }: VersionTag): boolean =>
    compareVersions(other, version) === 0 ||
    (!!base &&
      other.prerelease === "" &&
      compareNumbers(other, version) >= 0 &&
      compareVersions(other, base.version) > 0 &&
      line.every((number, index) => number === (other.numbers[index] ?? 0)));
  const rivals = tags.filter(isRival);
  return rivals.find((tag) => compareVersions(tag.version, version) === 0) ?? highestOf(rivals);
}

export function rivalNotice(version: Version, rival: VersionTag): Notice {
  const message =
    compareVersions(rival.version, version) === 0
      ? `${rival.name} is taken by a commit that this branch does not contain`
      : `${versionText(version)} is lower than ${rival.name}, a release that this branch does not contain`;
  return { message, hint: "merge that release, or give the version yourself" };
}

/** Signs that a version which follows the rules is not the one that the maintainers mean. */
export function doubtsAbout(version: Version, { pkg, base, laterStable, movedTags }: PackageState): Notice[] {
  const doubts: Notice[] = (pkg.rules?.isTagged === false ? [] : movedTags).map(({ name, target }) => ({
    message: `this branch does not contain ${name}, but has its release, so ${target.slice(0, 7)} stands for it`,
  }));
  if (base && laterStable && compareVersions(laterStable.version, base.version) < 0) {
    doubts.push({
      message: `${versionText(version)} follows the highest version, ${base.name}, though ${laterStable.name} was released after it`,
      hint: "if that pre-release was given up, name the version yourself, or leave its tag out with tag_pattern",
    });
  }
  return doubts;
}
