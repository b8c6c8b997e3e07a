import type { Tag } from "../git/history";
import { groupBy } from "../support/collections";
import { compareNumbers, compareVersions, parseVersion, type Version, versionText } from "./version";

/** Which tags form one series of versions, however they are spelled. */

export interface VersionTag extends Tag {
  readonly version: Version;
}

/** `release-1.2.3` and `version/1.2.3` name no package. */
const GENERIC_NAME = /^(?:releases?|rel|version|ver)$/i;
/** As in `nightly-2024.06.01` and `deploy/20240601.2`. */
const DATE = /^20\d\d(?:\.\d\d?\.\d|\d{4}\.)/;
/** A prefix with this many times as many tags as there are plain ones is the rule, and they are the slips. */
const USUAL_SHARE = 4;

/** With a `suffix`, those that have it after the version. */
export function versionTags(tags: readonly Tag[], suffix = ""): VersionTag[] {
  return tags.flatMap((tag) => {
    const version = tag.name.endsWith(suffix) ? parseVersion(withoutSuffix(tag.name, suffix)) : undefined;
    return version ? { ...tag, version } : [];
  });
}

export function withoutSuffix(tag: string, suffix = ""): string {
  return suffix !== "" && tag.endsWith(suffix) ? tag.slice(0, -suffix.length) : tag;
}

/** The package that `name@`, `name-v`, `name-` or `name/v` stands for. A plain version has the empty name. */
export function nameInPrefix({ prefix }: Pick<Version, "prefix">): string {
  const name = prefix.replace(/(?:^|[@/_-])(?:[vV][._-]?)?$/, "");
  return GENERIC_NAME.test(name) ? "" : name;
}

export function byPackageName(tags: readonly VersionTag[]): Map<string, VersionTag[]> {
  return groupBy(tags, ({ version }) => nameInPrefix(version));
}

interface Named {
  readonly name: string;
  readonly path: string;
  readonly spellings?: readonly string[];
}

/** Tags often drop the npm scope, or use the folder. */
export function namesOf({ name, path, spellings = [] }: Named): string[] {
  return [name, name.replace(/^@[^/]+\//, ""), path, path.slice(path.lastIndexOf("/") + 1), ...spellings];
}

/** Without a `v4` or `v4.1` that is moved along beside `v4.1.3`. */
export function withoutFloating(tags: readonly VersionTag[]): VersionTag[] {
  const full = tags.filter(({ version }) => version.numbers.length > 2);
  if (full.length === 0 || full.length === tags.length) return [...tags];
  const lineOf = ({ prefix, numbers }: Version): string => prefix + numbers.slice(0, 2).join(".");
  const lines = groupBy(full, ({ version }) => lineOf(version));
  return tags.filter(({ version, target }) => {
    if (version.numbers.length !== 2) return version.numbers.length > 2;
    const isTwin = (other: VersionTag): boolean =>
      other.target === target || compareVersions(other.version, version) === 0;
    return !lines.get(lineOf(version))?.some(isTwin);
  });
}

export function highestOf(tags: readonly VersionTag[]): VersionTag | undefined {
  const higher = (a: VersionTag, b: VersionTag): VersionTag => (compareVersions(b.version, a.version) > 0 ? b : a);
  return tags.length > 0 ? tags.reduce(higher) : undefined;
}

export interface Claims {
  /** What the repository itself is called. */
  readonly own: readonly string[];
  /** For each package in it, the names that it answers to. */
  readonly packages: readonly (readonly string[])[];
}

/** The whole repository's versions. They are none where all version tags belong to its packages. */
export function repositorySeries(byName: ReadonlyMap<string, readonly VersionTag[]>, claims: Claims): VersionTag[] {
  const claimed = new Set(claims.packages.flat());
  const tagsOf = (names: readonly string[]): VersionTag[] =>
    [...new Set(names)].flatMap((name) => byName.get(name) ?? []);
  const ownNames = ["", ...claims.own.filter((name) => !claimed.has(name))];
  const own = withoutFloating(tagsOf(ownNames));
  const unclaimed = [...byName.keys()].filter((name) => !claimed.has(name) && !ownNames.includes(name));
  const sole = unclaimed.length === 1 ? withoutFloating(tagsOf(unclaimed)) : [];
  // Beside other tags, `name@` and `name/` are rather those of a package that is gone.
  const isPackageStyle = sole.some(({ version }) => /[@/]v?$/.test(version.prefix));
  const isSameSeries = (): boolean => !isPackageStyle && (continues(own, sole) || surrounds(sole, own));
  if (own.length > 0) return isSameSeries() ? [...own, ...sole] : own;
  if (sole.length > 0 && (byName.size === 1 || !isPackageStyle)) return sole;
  return claims.packages.length === 1 ? withoutFloating(tagsOf(claims.packages[0]!)) : [];
}

/** Whether `later` begins with the very next version after `earlier`, or has several further on in the same major. */
function continues(earlier: readonly VersionTag[], later: readonly VersionTag[]): boolean {
  const last = highestOf(earlier)!.version;
  const first = later.map(({ version }) => version).sort(compareVersions)[0];
  if (!first || compareNumbers(first, last) <= 0) return false;
  const place = first.numbers.findIndex((number, index) => number !== (last.numbers[index] ?? 0));
  const isNext = first.numbers[place] === (last.numbers[place] ?? 0) + 1;
  return (isNext && first.numbers.slice(place + 1).every((number) => number === 0)) || (place > 0 && later.length > 1);
}

/** Whether a few tags such as `1.6rc2` only slipped out of the series `jq-1.5`, `jq-1.6`. */
function surrounds(usual: readonly VersionTag[], slips: readonly VersionTag[]): boolean {
  if (usual.length < slips.length * USUAL_SHARE) return false;
  const versions = usual.map(({ version }) => version).sort(compareVersions);
  const targetOf = new Map(usual.map(({ version, target }) => [versionText(version), target]));
  return slips.every(({ version, target }) => {
    const isInside = compareVersions(versions[0]!, version) <= 0 && compareVersions(version, versions.at(-1)!) <= 0;
    return isInside && (targetOf.get(versionText(version)) ?? target) === target;
  });
}

export function isDated({ version }: VersionTag): boolean {
  return DATE.test(version.core);
}
