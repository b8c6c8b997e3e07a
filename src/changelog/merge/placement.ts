import type { Release } from "../../history/model";
import { compareTagNames } from "../../version/version";
import type { Document, Section } from "../document";

export interface Place {
  /** How many of the file's releases are older. */
  readonly position: number;
  /** Those between it and the release before it: not tagged, or not tagged on this branch. */
  readonly passed: readonly Section[];
}

/** History orders the releases. Only among those of the file that it does not know do the version numbers decide. */
export function placeReleases(releases: readonly Release[], { releases: listed, find }: Document): Map<Release, Place> {
  const positions = new Map(listed.map((section, index) => [section, index + 1]));
  const places = new Map<Release, Place>();
  let position = 0;
  for (const release of releases.toReversed()) {
    const { version, previous } = release;
    position = Math.max(position, positions.get((previous && find(previous.version))!) ?? 0);
    const from = position;
    const own = version === undefined ? undefined : find(version);
    const isOlder = (section: Section): boolean =>
      section !== own && (version === undefined || compareTagNames(version, section.name!) > 0);
    while (position < listed.length && isOlder(listed[position]!)) position++;
    places.set(release, { position, passed: listed.slice(from, position) });
  }
  return places;
}
