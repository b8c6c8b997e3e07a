import type { Tag } from "../git/history";
import type { Regex } from "../regex";
import { groupBy } from "../support/collections";
import { byPackageName, highestOf, namesOf, type VersionTag, versionTags, withoutFloating } from "../version/series";
import { compareVersions, parseVersion, type Version } from "../version/version";

export interface TagOwner {
  readonly name: string;
  readonly path: string;
  readonly tagPattern?: Regex;
  readonly tagPrefix?: string;
  readonly rules?: { readonly tagSuffix?: string };
  /** As its manifest says. */
  readonly version?: string;
  readonly isPrivate?: boolean;
  readonly usualTagPrefix?: string;
  readonly major?: number;
}

/** Gives each of these packages its tags. */
export function packageTagFinder(all: readonly TagOwner[], tags: readonly Tag[]): (pkg: TagOwner) => Tag[] {
  const versions = versionTags(tags);
  const byName = byPackageName(versions);
  const byPrefix = groupBy(versions, ({ version }) => version.prefix);
  const answers = groupBy(
    all.flatMap((pkg) => [...new Set(namesOf(pkg))].map((name) => ({ name, pkg }))),
    ({ name }) => name,
  );
  const ownerOf = new Map([...answers].map(([name, answering]) => [name, soleOwner(answering.map(({ pkg }) => pkg))]));
  const plain = withoutFloating(byName.get("") ?? []);
  const plainByCore = groupBy(plain, ({ version }) => version.core);
  const namedTags = (pkg: TagOwner): VersionTag[] =>
    [...new Set(namesOf(pkg))]
      .filter((name) => name !== "" && (name === pkg.name || ownerOf.get(name)?.path === pkg.path))
      .flatMap((name) => byName.get(name) ?? []);
  const isAnyNamed = all.some((pkg) => namedTags(pkg).length > 0);

  /** Whether the repository's plain version tags are this package's too. */
  const sharesPlainTags = (pkg: TagOwner, own: readonly VersionTag[]): boolean => {
    const current = releasedVersion(pkg.version);
    const highest = highestOf(own)?.version;
    const isTagged =
      current && plainByCore.get(current.core)?.some(({ version }) => compareVersions(version, current) === 0);
    if (highest) return pkg.path === "" || (!!isTagged && compareVersions(current, highest) > 0);
    return pkg.path === "" || !current || !!isTagged || !isAnyNamed;
  };
  /** Its ecosystem allows one prefix, and the modules that share it each have their own major versions. */
  const moduleTags = (pkg: TagOwner): VersionTag[] => {
    const rivals = all.filter((other) => other.usualTagPrefix === pkg.usualTagPrefix && other.major !== pkg.major);
    const isMajorFolder = rivals.some(({ path }) => path.length < pkg.path.length);
    const isOwn = (major: number): boolean =>
      isMajorFolder ? major === pkg.major : !rivals.some((other) => other.major === major);
    const prefixed = withoutFloating(
      pkg.usualTagPrefix === "v" ? plain : (byPrefix.get(pkg.usualTagPrefix!) ?? namedTags(pkg)),
    );
    return prefixed.filter(({ version }) => isOwn(Math.max(1, version.numbers[0]!)));
  };
  return (pkg) => {
    const suffix = pkg.rules?.tagSuffix;
    if (suffix) return versionTags(tags, suffix).filter(({ version }) => version.prefix === pkg.tagPrefix);
    const prefixed = pkg.tagPrefix === undefined ? undefined : byPrefix.get(pkg.tagPrefix);
    if (prefixed) return withoutFloating(prefixed);
    if (pkg.tagPattern) return tags.filter(({ name }) => pkg.tagPattern!.test(name));
    if (pkg.major !== undefined && pkg.tagPrefix === undefined) return moduleTags(pkg);
    const own = withoutFloating(namedTags(pkg));
    return pkg.tagPrefix === undefined && sharesPlainTags(pkg, own) ? [...own, ...plain] : own;
  };
}

/** A short name counts where no other package answers to it. Private ones do not contest a published one. */
function soleOwner(answering: readonly TagOwner[]): TagOwner | undefined {
  const published = answering.filter(({ isPrivate }) => !isPrivate);
  const rivals = published.length > 0 ? published : answering;
  return rivals.length === 1 ? rivals[0] : undefined;
}

/** The version of a manifest, unless it only holds the place of one, as `0.0.0-development` does. */
export function releasedVersion(text: string | undefined): Version | undefined {
  const version = text === undefined ? undefined : parseVersion(text);
  const isPlaceholder =
    version?.numbers.every((number) => number === 0) || /development|semantic|snapshot/i.test(text ?? "");
  return isPlaceholder ? undefined : version;
}
