import type { Field, Span } from "../../manifest/fields";
import type { Package } from "../../project/package";
import { unlessUserError } from "../../support/errors";
import { highestOf } from "../../version/series";
import { compareVersions } from "../../version/version";
import type { PackageState, TrackedFile } from "../snapshot";

/** Questions about tags and tracked files that several rules ask. */

/** A file that so many releases have passed over does not follow the tags. */
const RELEASES_TO_LOOK_AT = 3;

export function isPlainTag(tag: string): boolean {
  return /^v?\d+(?:\.|$)/i.test(tag);
}

export function tagRevision(tag: string): string {
  return `refs/tags/${tag}`;
}

/** A plain version tag is a release of every member. */
export function coversAllMembers(pkg: Package, tag: string | undefined): boolean {
  return pkg.isRepository === true || isPlainTag(tag ?? "");
}

/** The tags of the last releases, from the one to go on from downwards. */
export function recentTags({ base, latest, tags }: PackageState, count = RELEASES_TO_LOOK_AT): string[] {
  if (!base) return latest ? [latest.version] : [];
  const lower = tags.filter(({ version }) => compareVersions(version, base.version) < 0);
  lower.sort((a, b) => compareVersions(b.version, a.version));
  return [base, ...lower.slice(0, count - 1)].map(({ name }) => name);
}

/** Where the base is a pre-release, the tag of the stable release before it. */
export function stableTagBefore({ base, tags }: PackageState): string | undefined {
  if (!base?.version.prerelease) return undefined;
  return highestOf(tags.filter(({ version }) => !version.prerelease && compareVersions(version, base.version) < 0))
    ?.name;
}

/** A file that was missing or broken then tells nothing. */
export function spansAtTag(file: TrackedFile, field: Field, tag: string): Span[] {
  try {
    const source = file.at.get(tagRevision(tag))?.source();
    return source ? field.find(source) : [];
  } catch (error) {
    return unlessUserError(error) ?? [];
  }
}
