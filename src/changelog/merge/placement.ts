import type { Tag } from "../../git/history";
import type { Release } from "../../history/model";
import { groupBy } from "../../support/collections";
import { lazily } from "../../support/lazily";
import { compareTagNames, parseVersion } from "../../version/version";
import type { Heading, Outline } from "./outline";
import { finderOf } from "./titles";

/** Finds the heading of a tag's release in a file. */
export type Finder = (tag: string) => Heading | undefined;

/** A file may know a release by another tag of the same commit, unless that is another version of the same line. */
export function releaseFinder({ releases, rules }: Outline, tags: readonly Tag[]): Finder {
  const find = finderOf(releases, rules);
  const targets = lazily(() => new Map(tags.map(({ name, target }) => [name, target])));
  // Of a commit's listed tags with one prefix, only the first can be an alias.
  const listedAt = lazily(() => {
    const lines = groupBy(
      tags.filter(({ name }) => find(name)),
      ({ name, target }) => `${target} ${parseVersion(name)?.prefix}`,
    );
    return groupBy(
      [...lines.values()].map(([first]) => first!),
      ({ target }) => target,
    );
  });
  const isAlias = (a: string, b: string): boolean =>
    !parseVersion(a) || parseVersion(a)!.prefix !== parseVersion(b)?.prefix;
  return (name) => {
    const own = find(name);
    if (own || releases.length === 0) return own;
    const alias = listedAt()
      .get(targets().get(name) ?? "")
      ?.find((other) => isAlias(name, other.name));
    return alias && find(alias.name);
  };
}

export interface Place {
  /** How many of the file's releases are older. */
  readonly position: number;
  /** Those between it and the release before it: not tagged, or not tagged on this branch. */
  readonly passed: readonly Heading[];
}

/** History orders the releases. Only among those of the file that it does not know do the version numbers decide. */
export function placeReleases(releases: readonly Release[], outline: Outline, find: Finder): Map<Release, Place> {
  const listed = outline.releases;
  const positions = new Map(listed.map((heading, index) => [heading, index + 1]));
  const places = new Map<Release, Place>();
  let position = 0;
  for (const release of releases.toReversed()) {
    const { version, previous } = release;
    position = Math.max(position, positions.get((previous && find(previous.version))!) ?? 0);
    const from = position;
    const own = version === undefined ? undefined : find(version);
    const isOlder = (heading: Heading): boolean =>
      heading !== own && (version === undefined || compareTagNames(version, heading.name!) > 0);
    while (position < listed.length && isOlder(listed[position]!)) position++;
    places.set(release, { position, passed: listed.slice(from, position) });
  }
  return places;
}
