import type { BumpLevel } from "../../config/settings";
import { dependencyUpdate } from "../../message/grammars";
import type { Package } from "../../project/package";
import { releasedVersion } from "../../project/package-tags";
import { groupBy } from "../../support/collections";
import { type Notice, UserError } from "../../support/errors";
import { stageOf } from "../../version/prerelease";
import { parseVersion, versionText } from "../../version/version";
import type { PackageState, Snapshot } from "../snapshot";
import { type Cause, causeFinder, overdueCauses, prereleaseNeedFinder, updatesOfPrereleases } from "./causes";
import type { PlannedRelease, ReleasePlan, ReleaseRequest } from "./model";
import { withSharedTags } from "./new-tag";
import { type Call, type Group, type Move, spread, type Terms } from "./spread";
import { sharedVersionFile } from "./version-changes";
import { planVersions, VERSION_KEYWORDS } from "./versions";

/**
 * Adds the releases that dependencies and groups call for, and gives each an entry that says why. A dependent that the
 * run is not asked for is only named.
 */
export function withDependents(plan: ReleasePlan, snapshot: Snapshot, request: ReleaseRequest): ReleasePlan {
  const groups = [...(snapshot.groups ?? []), ...sharedVersions(snapshot)];
  if (!snapshot.workspace && groups.length === 0) return plan;
  const overdue = snapshot.workspace ? overdueCauses(snapshot, snapshot.workspace) : [];
  const stages = new Map<Package, string>();
  for (;;) {
    const releases = spreadReleases(plan, { snapshot, request, groups, stages, overdue });
    const drawn = drawnIntoPrerelease(releases, snapshot, request).filter(([pkg]) => !stages.has(pkg));
    if (drawn.length === 0) return withEntries(plan, withSharedTags(releases), snapshot, overdue);
    for (const [pkg, stage] of drawn)
      for (const member of groups.find(({ members }) => members.includes(pkg))?.members ?? [pkg])
        stages.set(member, stage);
  }
}

interface Setting {
  readonly snapshot: Snapshot;
  readonly request: ReleaseRequest;
  readonly groups: readonly Group<Package>[];
  /** For the packages that need a pre-release, its stage. */
  readonly stages: ReadonlyMap<Package, string>;
  readonly overdue: readonly Cause[];
}

function spreadReleases(plan: ReleasePlan, { snapshot, request, groups, stages, overdue }: Setting): PlannedRelease[] {
  const { workspace, packages, companions } = snapshot;
  const stateOf = new Map(packages.map((state) => [state.pkg, state]));
  const known = groupBy(plan.releases, ({ pkg }) => pkg);
  const planned = (pkg: Package, version: string, pre?: string): PlannedRelease | undefined => {
    const alone = { ...snapshot, packages: [stateOf.get(pkg)!], companions: undefined };
    const [release] = planVersions(alone, { version, pre }).releases;
    if (release) known.set(pkg, [...(known.get(pkg) ?? []), release]);
    return release;
  };
  const releaseOf = (pkg: Package, { version, level, reason }: Move<Package>): PlannedRelease => ({
    ...(known.get(pkg)?.find((release) => release.version === version) ?? planned(pkg, version)!),
    level,
    reason,
  });
  const leaving = new Set<Package>();
  const nextOf = (pkg: Package, level: BumpLevel): string | undefined => {
    const stays = request.version !== "stable" && !(leaving.has(pkg) && isPatchPrerelease(stateOf.get(pkg)!));
    const own = stays ? stageOf(stateOf.get(pkg)!.base?.version.prerelease ?? "") : "";
    return planned(pkg, level, request.pre ?? stages.get(pkg) ?? (own || undefined))?.version;
  };
  const callsFrom = (causes: readonly Cause[]): Call<Package>[] =>
    causes.flatMap(({ pkg, name, version, endsPrerelease }) => {
      if (endsPrerelease) leaving.add(pkg);
      const reason = `it depends on ${name}, which becomes ${version}`;
      return stateOf.has(pkg) && (!companions?.has(pkg) || snapshot.isThrowaway)
        ? { pkg, level: "patch" as const, reason }
        : [];
    });
  const causesOf = workspace && causeFinder(snapshot, workspace, plan);
  const isHeld = ({ isReleased }: Package): boolean => isReleased === false;

  const own = new Map<Package, Move<Package>>();
  for (const { pkg, ...first } of plan.releases) {
    const { version, level, reason } = (stages.has(pkg) && planned(pkg, request.version, stages.get(pkg))) || first;
    const isGiven = !VERSION_KEYWORDS.includes(request.version) || request.versions?.get(pkg.name) === version;
    own.set(pkg, { version, level, reason, leader: pkg, isGiven });
  }
  for (const { pkg, level, reason } of callsFrom(overdue.filter(({ pkg }) => !companions?.has(pkg)))) {
    const version = own.has(pkg) || isHeld(pkg) ? undefined : nextOf(pkg, level);
    if (version !== undefined) own.set(pkg, { version, level, reason, leader: pkg });
  }
  const terms: Terms<Package> = {
    groups,
    isHeld,
    nextOf,
    currentOf: (pkg) => stateOf.get(pkg)!.base && versionText(stateOf.get(pkg)!.base!.version),
    callsOf: (pkg, move) => callsFrom(causesOf?.(releaseOf(pkg, move)) ?? []),
  };
  let moves = spread(own, terms);
  // What a group takes along brings its own changes, and so its own level.
  const brought = (): Package[] =>
    [...moves].flatMap(([pkg, { isGiven }]) => (companions?.has(pkg) && !isGiven && !weighed.has(pkg) ? pkg : []));
  const weighed = new Set<Package>();
  while (brought().length > 0) {
    for (const pkg of brought()) {
      weighed.add(pkg);
      const release =
        stateOf.get(pkg)!.changes.some(({ isDue }) => isDue) && planned(pkg, "auto", request.pre ?? stages.get(pkg));
      if (release)
        own.set(pkg, { version: release.version, level: release.level, reason: release.reason, leader: pkg });
    }
    moves = spread(own, terms);
  }
  // Scripts take the first release for the main one, so those that only follow come last.
  const ordered = new Set([...plan.releases, ...packages].map(({ pkg }) => pkg));
  return [...ordered].flatMap((pkg) => (moves.has(pkg) ? releaseOf(pkg, moves.get(pkg)!) : []));
}

/** Such as a package gets for a dependency's sake. It ends with that one's pre-release. */
function isPatchPrerelease({ base }: PackageState): boolean {
  return base?.version.numbers.at(-1) !== 0;
}

/** A stable release never comes to need a pre-release. It becomes one too, or is refused where it must be stable. */
function drawnIntoPrerelease(
  releases: readonly PlannedRelease[],
  { workspace, packages }: Snapshot,
  request: ReleaseRequest,
): (readonly [Package, string])[] {
  const needOf = workspace && prereleaseNeedFinder(workspace, releases);
  const stateOf = new Map(packages.map((state) => [state.pkg, state]));
  return releases.flatMap((release) => {
    const need = needOf?.(release, stateOf.get(release.pkg)!);
    if (!need) return [];
    if (request.version === "stable" || !VERSION_KEYWORDS.includes(request.version)) {
      throw new UserError(`${release.tag} would be stable, but needs ${need.name} ${need.version}`, {
        hint: `release ${need.name} as stable with it or before it, or say "auto" for a pre-release`,
      });
    }
    return [[release.pkg, stageOf(parseVersion(need.version)?.prerelease ?? "") || "rc"] as const];
  });
}

/** The packages that inherit one version. A placeholder ties none together. */
function sharedVersions({ workspace, packages }: Snapshot): Group<Package>[] {
  const fileOf = ({ path, version }: Package): string | undefined =>
    releasedVersion(version) && workspace?.manifests.get(path)?.map(sharedVersionFile).find(Boolean);
  const groups = groupBy(packages.map(({ pkg }) => pkg).filter(fileOf), fileOf);
  return [...groups.values()].map((members) => ({ members, isFixed: true, takesHighestNext: true }));
}

function withEntries(
  plan: ReleasePlan,
  releases: readonly PlannedRelease[],
  snapshot: Snapshot,
  overdue: readonly Cause[],
): ReleasePlan {
  const { workspace, settings } = snapshot;
  const fresh = workspace ? releases.flatMap(causeFinder(snapshot, workspace, { ...plan, releases })) : [];
  const earlier = workspace ? updatesOfPrereleases(snapshot, workspace, releases) : [];
  const byPackage = groupBy([...overdue, ...earlier, ...fresh], ({ pkg }) => pkg);
  const released = new Set(releases.map(({ pkg }) => pkg));
  const withOwn = (release: PlannedRelease): PlannedRelease => {
    const versions = new Map(byPackage.get(release.pkg)?.map(({ name, version }) => [name, version]));
    const entries = [...versions].map(([name, version]) => dependencyUpdate(settings.grammar, name, version));
    return entries.length === 0 ? release : { ...release, messages: [...(release.messages ?? []), ...entries] };
  };
  const left = new Set(fresh.map(({ pkg }) => pkg).filter((pkg) => !released.has(pkg)));
  return {
    ...plan,
    releases: releases.map(withOwn),
    unchanged: plan.unchanged.filter(({ pkg }) => !released.has(pkg)),
    warnings: [...plan.warnings, ...leftOut([...left])],
  };
}

function leftOut(packages: readonly Package[]): Notice[] {
  if (packages.length === 0) return [];
  const names = packages.map(({ name }) => name).join(", ");
  const hint = `release ${packages.length > 1 ? "each" : "it"} with "git journal release patch --package NAME"`;
  return [{ message: `the new version changes a dependency of ${names}, which this release leaves out`, hint }];
}
