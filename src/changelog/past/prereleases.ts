import type { Changelog } from "../../history/model";
import { supersededPrereleases } from "../../history/prereleases";
import type { Package } from "../../project/package";
import { nameInPrefix, type VersionTag, versionTags } from "../../version/series";
import { compareVersions, parseVersion } from "../../version/version";

/** The stable versions that the newest pre-releases lead up to, from the lowest. */
export function awaitedVersions(pkg: Package, { releases }: Changelog): string[] {
  const names = new Set(releases.flatMap(({ version, previous }) => [version, previous?.version]));
  const tags = versionTags(pkg.tags).sort((a, b) => compareVersions(b.version, a.version));
  const isPrerelease = ({ version }: VersionTag): boolean => version.prerelease !== "";
  const met = tags.filter(({ name }) => names.has(name));
  const superseded = supersededPrereleases(met);
  const stableOf = ({ version }: VersionTag): string => version.prefix + version.core;
  const waiting = met.filter((tag) => isPrerelease(tag) && !superseded.has(tag));
  return [...new Set(waiting.map(stableOf))].reverse();
}

/** Whether the release of this tag lists the pre-releases that lead up to the awaited version. */
export function takesIn(tag: string, awaited: string): boolean {
  const [own, other] = [parseVersion(tag), parseVersion(awaited)];
  if (!own || !other || own.prerelease !== "" || nameInPrefix(own) !== nameInPrefix(other)) return false;
  return compareVersions(own, other) >= 0;
}
