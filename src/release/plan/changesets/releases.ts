import type { Package } from "../../../project/package";
import type { Notice } from "../../../support/errors";
import { versionText } from "../../../version/version";
import type { ChangesetsProject } from "../../change-files";
import type { PackageState, Snapshot } from "../../snapshot";
import type { PlannedRelease, ReleaseRequest, UnchangedPackage } from "../model";
import { taggedVersion } from "../new-tag";
import { isPlainTag } from "../workspace";
import type { Outcomes } from "./outcomes";

/** The manifests, not the tags, say where a package of changesets' stands. */

type Next = Pick<PlannedRelease, "version" | "level" | "reason">;

export function releasesOf(outcomes: Outcomes, snapshot: Snapshot, project: ChangesetsProject): PlannedRelease[] {
  const next = new Map([...outcomes].filter(([, { level }]) => level));
  return named(next, snapshot, project);
}

/** Where no file calls for a version, those that a merged release has set get their tags. */
export function preparedReleases(
  snapshot: Snapshot,
  project: ChangesetsProject,
  request: ReleaseRequest,
): PlannedRelease[] {
  const { members, held, newlyPrepared } = project;
  const next = new Map<Package, Next>();
  for (const { pkg, prepared, base } of request.version === "auto" ? snapshot.packages : []) {
    const version = members.get(pkg)?.version;
    const isPrepared = prepared ? versionText(prepared.version) === version : !base && newlyPrepared.has(pkg);
    if (isPrepared && !held.has(pkg) && !snapshot.companions?.has(pkg))
      next.set(pkg, { version: version!, level: undefined, reason: "its manifest and its changelog have it" });
  }
  return named(next, snapshot, project).filter(({ isTagged }) => isTagged !== false);
}

/** A release of other packages does not tag those. */
export function stillUntagged(
  released: ReadonlySet<Package>,
  snapshot: Snapshot,
  project: ChangesetsProject,
  request: ReleaseRequest,
): Notice[] {
  const tags = preparedReleases(snapshot, project, request).flatMap(({ pkg, tag }) => (released.has(pkg) ? [] : tag));
  const hint = 'after this release, "git journal release auto" makes what is missing';
  return tags.length === 0
    ? []
    : [{ message: `an earlier commit has prepared ${tags.join(", ")}, which this release does not tag`, hint }];
}

/** With the version that its manifest has, whether that is tagged or not. */
export function unchangedOf(
  states: readonly PackageState[],
  snapshot: Snapshot,
  project: ChangesetsProject,
): UnchangedPackage[] {
  const versionOf = (pkg: Package): string | undefined => project.members.get(pkg)?.version;
  const versioned = states.filter(({ pkg }) => versionOf(pkg) !== undefined);
  const current = named(
    new Map(versioned.map(({ pkg }) => [pkg, { version: versionOf(pkg)!, level: undefined, reason: "" }])),
    snapshot,
    project,
  );
  const byPackage = new Map(current.map(({ pkg, version, tag }) => [pkg, { version, tag }]));
  return states.map(({ pkg, base }) => ({ pkg, current: byPackage.get(pkg) ?? (base && taggedVersion(base.name)) }));
}

function named(
  next: ReadonlyMap<Package, Next>,
  { packages }: Snapshot,
  { members, config }: ChangesetsProject,
): PlannedRelease[] {
  const states = packages.filter(({ pkg }) => next.has(pkg));
  const isTagged = ({ pkg, base }: PackageState): boolean =>
    !members.get(pkg)!.isPrivate || config.tagsPrivate || members.size === 1 || (!!base && !isPlainTag(base.name));
  // Packages can go on sharing plain tags only while they share the version.
  const sharesTags = new Set(states.filter(isTagged).map(({ pkg }) => next.get(pkg)!.version)).size === 1;
  return states.map((state) => {
    const { pkg, base, tags } = state;
    const { name, version: current } = members.get(pkg)!;
    const { version, level, reason } = next.get(pkg)!;
    const last = version === current ? base : tags.find((tag) => versionText(tag.version) === current);
    const isAlone = members.size === 1 && pkg.path === "";
    const model = last ?? base;
    const keepsPrefix = model && (isAlone || !isPlainTag(model.name) || (sharesTags && model === last));
    const prefix = keepsPrefix ? model.version.prefix : isAlone ? "v" : `${name}@`;
    return {
      pkg,
      previous: last && { tag: last.name, version: versionText(last.version) },
      manifestVersion: last ? undefined : current,
      version,
      tag: prefix + version,
      level,
      reason,
      ...(isTagged(state) ? {} : { isTagged: false }),
    };
  });
}
