import type { Dependency, Manifest } from "../../manifest/ecosystem";
import type { Span } from "../../manifest/fields";
import { raiseRange } from "../../manifest/ranges";
import { dependencyUpdate } from "../../message/grammars";
import type { Grammar } from "../../message/model";
import type { Package } from "../../project/package";
import { releasedVersion } from "../../project/package-tags";
import { groupBy } from "../../support/collections";
import type { Notice } from "../../support/errors";
import { stageOf } from "../../version/prerelease";
import { compareTagNames } from "../../version/version";
import type { Snapshot, Workspace } from "../snapshot";
import type { PlannedRelease, ReleasePlan, ReleaseRequest } from "./model";
import { withSharedTags } from "./new-tag";
import { updatesOfPrereleases } from "./prerelease-updates";
import { sharedVersionFile, type VersionChange, versionChanger } from "./version-changes";
import { planVersions } from "./versions";
import { coversAllMembers, spansAtTag } from "./workspace";

/** A package's dependency on one whose version changes. */
export interface Dependent {
  readonly manifest: Manifest;
  readonly dependency: Dependency;
  /** What a range becomes: itself if it can stay, and nothing if it has to rise and cannot. */
  raised(range: Span): string | undefined;
}

/** A dependency's new version that calls for a release of a package. */
interface Cause {
  readonly pkg: Package;
  readonly name: string;
  readonly version: string;
}

/**
 * Adds the releases that others call for, and gives each an entry that says why. Only the plan's unchanged packages
 * can be added. Dependents outside the plan are named.
 */
export function withDependents(plan: ReleasePlan, snapshot: Snapshot, request: ReleaseRequest): ReleasePlan {
  const { workspace, settings } = snapshot;
  if (!workspace) return plan;
  const releaseOf = releaser(snapshot, request);
  const lastTags = lastTagsOf(plan);
  const candidates = new Set([...lastTags.keys()].filter(({ isReleased }) => isReleased !== false));
  const sharing = packagesSharingVersions(workspace, [...candidates]);
  const releases = new Map<Package, PlannedRelease>();
  const add = (release: PlannedRelease): void => {
    if (releases.has(release.pkg)) return;
    releases.set(release.pkg, release);
    for (const pkg of sharing.get(release.pkg) ?? []) {
      const along = releases.has(pkg) ? undefined : releaseOf(pkg, release.version);
      const reason = `it shares its version with ${release.pkg.name}`;
      if (along) releases.set(pkg, { ...along, level: release.level, reason });
    }
  };
  // The highest of a shared version's releases sets it.
  plan.releases.toSorted((a, b) => compareTagNames(b.version, a.version)).forEach(add);

  const causesOf = causeFinder(snapshot, workspace, plan);
  const causes: Cause[] = [];
  // A map's loop also meets what is added on the way, which takes it down the chain.
  for (const release of releases.values()) {
    for (const cause of causesOf(release)) {
      causes.push(cause);
      const patch = candidates.has(cause.pkg) && !releases.has(cause.pkg) && releaseOf(cause.pkg, "patch");
      if (patch) add({ ...patch, reason: `it depends on ${cause.name}, which becomes ${cause.version}` });
    }
  }

  const byPackage = groupBy([...causes, ...updatesOfPrereleases(snapshot, workspace, releases)], ({ pkg }) => pkg);
  const ordered = withSharedTags([...lastTags.keys()].flatMap((pkg) => releases.get(pkg) ?? []));
  return {
    ...plan,
    releases: ordered.map((release) => withEntries(release, byPackage.get(release.pkg) ?? [], settings.grammar)),
    unchanged: plan.unchanged.filter(({ pkg }) => !releases.has(pkg)),
    warnings: [...plan.warnings, ...leftOut([...byPackage.keys()].filter((pkg) => !releases.has(pkg)))],
  };
}

/** Gives the release that a package gets when it is asked for with `patch`, or with a version. */
function releaser(
  snapshot: Snapshot,
  request: ReleaseRequest,
): (pkg: Package, version: string) => PlannedRelease | undefined {
  const stateOf = new Map(snapshot.packages.map((state) => [state.pkg, state]));
  return (pkg, version) => {
    const state = stateOf.get(pkg)!;
    // A dependent's patch does not end its pre-release.
    const stage = request.version === "stable" ? "" : stageOf(state.base?.version.prerelease ?? "");
    const pre = version === "patch" ? (request.pre ?? (stage || undefined)) : undefined;
    return planVersions({ ...snapshot, packages: [state] }, { version, pre }).releases[0];
  };
}

/** The packages that the plan speaks of, released or not. */
function lastTagsOf({ releases, unchanged }: ReleasePlan): Map<Package, string | undefined> {
  return new Map([
    ...releases.map(({ pkg, previous }) => [pkg, previous?.tag] as const),
    ...unchanged.map(({ pkg, current }) => [pkg, current?.tag] as const),
  ]);
}

function causeFinder(
  snapshot: Snapshot,
  workspace: Workspace,
  plan: ReleasePlan,
): (release: PlannedRelease) => Cause[] {
  const lastTags = lastTagsOf(plan);
  const packageIn = new Map([...workspace.packages, ...lastTags.keys()].map((pkg) => [pkg.path, pkg]));
  const [changesOf, dependentsOf] = [versionChanger(snapshot, workspace, plan), dependentFinder(workspace)];
  return (release) => {
    const { changes } = changesOf(release);
    const coversAll = coversAllMembers(release.pkg, release.tag);
    const ownFolders = new Set([
      release.pkg.path,
      ...(coversAll ? changes.map(({ manifest }) => manifest.folder) : []),
    ]);
    return changes.flatMap((change) =>
      dependentsOf(change).flatMap((dependent) => {
        const pkg = packageIn.get(dependent.manifest.folder);
        if (!pkg || ownFolders.has(pkg.path) || !callsForRelease(workspace, dependent, lastTags.get(pkg))) return [];
        return { pkg, name: change.manifest.name!, version: change.to };
      }),
    );
  };
}

/** Gives the dependencies on a package whose version changes, in any manifest of the workspace. */
export function dependentFinder({
  manifests,
  members,
  alwaysRaised,
}: Workspace): (change: VersionChange) => Dependent[] {
  const all = [...manifests.values()].flat();
  const byName = groupBy(
    all.flatMap((manifest) => manifest.dependencies?.map((dependency) => ({ manifest, dependency })) ?? []),
    ({ dependency }) => dependency.name,
  );
  return ({ manifest: target, from, to, isInLockstep }) =>
    (byName.get(target.id ?? target.name ?? "") ?? []).flatMap(({ manifest, dependency }) => {
      const { isLocal, syntax, kind, folder = target.folder } = dependency;
      // A package can also use an older release of itself, or of one beside it, from the registry.
      const canBeLinked = isLocal || (members.has(target) && manifest !== target);
      if (manifest.ecosystem !== target.ecosystem || folder !== target.folder || !canBeLinked) return [];
      const wasLinked = (range: string): boolean => isLocal || (from !== undefined && syntax.admits(range, from));
      // Where all members have one version, the workspace's table of them repeats it.
      const repeatsVersion = (range: string): boolean =>
        isInLockstep && dependency.isInherited === true && range.replace(/^[\^~]/, "") === from;
      const mustRise = (value: string): boolean =>
        alwaysRaised.includes(kind) || repeatsVersion(value)
          ? syntax.isRange(value)
          : !syntax.admits(value, to) && wasLinked(value);
      const raised = ({ value }: Span): string | undefined => (mustRise(value) ? raiseRange(syntax, value, to) : value);
      return { manifest, dependency, raised };
    });
}

/** The range that it was last released with counts too: the new one may have been written already. */
function callsForRelease(
  { files, alwaysRaised }: Workspace,
  dependent: Dependent,
  lastTag: string | undefined,
): boolean {
  const { kind, range, syntax } = dependent.dependency;
  const file = files.get(range.file);
  if (kind === "development" || !file) return false;
  const ranges = [
    ...range.find(file.onDisk.source()),
    ...(lastTag === undefined ? [] : spansAtTag(file, range, lastTag)),
  ];
  // `workspace:*` is never rewritten, but publishing turns it into a range on the new version.
  const followsByItself = ({ value }: Span): boolean => alwaysRaised.includes(kind) && !syntax.isRange(value);
  return ranges.some((span) => followsByItself(span) || dependent.raised(span) !== span.value);
}

/** For each package that inherits its version, all that inherit the same. A placeholder ties none together. */
function packagesSharingVersions({ manifests }: Workspace, packages: readonly Package[]): Map<Package, Package[]> {
  const fileOf = ({ path, version }: Package): string | undefined =>
    releasedVersion(version) && manifests.get(path)?.map(sharedVersionFile).find(Boolean);
  const groups = groupBy(packages.filter(fileOf), fileOf);
  return new Map([...groups.values()].flatMap((group) => group.map((pkg) => [pkg, group])));
}

function withEntries(release: PlannedRelease, causes: readonly Cause[], grammar: Grammar): PlannedRelease {
  if (causes.length === 0) return release;
  const entries = new Set(causes.map(({ name, version }) => dependencyUpdate(grammar, name, version)));
  return { ...release, messages: [...(release.messages ?? []), ...entries] };
}

function leftOut(packages: readonly Package[]): Notice[] {
  if (packages.length === 0) return [];
  const names = packages.map(({ name }) => name).join(", ");
  const hint = `release ${packages.length > 1 ? "each" : "it"} with "git journal release patch --package NAME"`;
  return [{ message: `the new version changes a dependency of ${names}, which this release leaves out`, hint }];
}
