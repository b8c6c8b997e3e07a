import type { Dependency, Manifest } from "../../manifest/ecosystem";
import type { Field } from "../../manifest/fields";
import { namesPrerelease } from "../../manifest/ranges";
import { isSameVersion } from "../../manifest/spelling";
import type { Package } from "../../project/package";
import type { PackageState, Snapshot, Workspace } from "../snapshot";
import type { PlannedRelease, ReleasePlan } from "./model";
import { taggedVersion } from "./new-tag";
import { type Dependent, dependentFinder } from "./ranges";
import { versionChanger } from "./version-changes";
import { coversAllMembers, isPlainTag, recentTags, spansAtTag, stableTagBefore } from "./workspace";

/** Why a package is released for the sake of another. A range is judged as it is published. */

/** A dependency's version that calls for a release of a package. */
export interface Cause {
  readonly pkg: Package;
  readonly name: string;
  readonly version: string;
  /** Whether the dependency leaves a pre-release that the package has needed. */
  readonly endsPrerelease?: boolean;
}

/** Gives the causes in a release's new version. */
export function causeFinder(
  snapshot: Snapshot,
  workspace: Workspace,
  plan: ReleasePlan,
): (release: PlannedRelease) => Cause[] {
  const lastTags = new Map(snapshot.packages.map((state) => [state.pkg, recentTags(state)[0]]));
  const packageIn = new Map([...workspace.packages, ...lastTags.keys()].map((pkg) => [pkg.path, pkg]));
  const [changesOf, dependentsOf] = [versionChanger(snapshot, workspace, plan), dependentFinder(snapshot, workspace)];
  return (release) => {
    const { changes } = changesOf(release);
    const coversAll = coversAllMembers(release.pkg, release.tag);
    const own = new Set([release.pkg.path, ...(coversAll ? changes.map(({ manifest }) => manifest.folder) : [])]);
    return changes.flatMap((change) =>
      dependentsOf(change).flatMap((dependent) => {
        const { from, to } = change;
        const pkg = packageIn.get(dependent.manifest.folder);
        if (!pkg || own.has(pkg.path) || !callsForRelease(snapshot, dependent, from, lastTags.get(pkg))) return [];
        const endsPrerelease = namesPrerelease(from ?? "") && !namesPrerelease(to);
        return { pkg, name: change.manifest.name!, version: to, endsPrerelease };
      }),
    );
  };
}

/** The range that it was last released with counts too: the new one may have been written already. */
function callsForRelease(
  { workspace, settings }: Snapshot,
  dependent: Dependent,
  from: string | undefined,
  lastTag: string | undefined,
): boolean {
  const { dependency, version } = dependent;
  const { kind, range, syntax, publishedOperator } = dependency;
  if (kind === "development") return false;
  const ranges = [
    ...valuesOf(workspace!, range),
    ...(lastTag === undefined ? [] : valuesOf(workspace!, range, lastTag)),
  ];
  const published = publishedOperator === undefined || from === undefined ? undefined : publishedOperator + from;
  if (published !== undefined && (!syntax.admits(published, version) || namesPrerelease(published))) return true;
  return ranges.some(
    (value) =>
      dependent.raised({ value }) !== value ||
      (workspace!.alwaysRaised.includes(kind) && !syntax.isRange(value)) ||
      (settings.release?.dependents === "always" && dependent.isLinked(value)),
  );
}

function valuesOf({ files }: Workspace, field: Field, tag?: string): string[] {
  const file = files.get(field.file);
  const spans = !file ? [] : tag === undefined ? field.find(file.onDisk.source()) : spansAtTag(file, field, tag);
  return spans.map(({ value }) => value);
}

/** What a package's users need of another member. */
export interface Link {
  readonly dependency: Dependency;
  readonly target: Manifest & { readonly name: string; readonly version: string };
}

export function linkFinder({ manifests, members }: Pick<Workspace, "manifests" | "members">): (pkg: Package) => Link[] {
  const versioned = [...members].filter((each): each is Link["target"] => !!each.name && !!each.version);
  const byName = new Map(versioned.map((member) => [member.id ?? member.name, member]));
  return ({ path }) =>
    (manifests.get(path) ?? []).flatMap(({ dependencies = [], ecosystem }) =>
      dependencies.flatMap((dependency) => {
        const target = byName.get(dependency.name);
        const isMember = target?.ecosystem === ecosystem && target.folder === (dependency.folder ?? target.folder);
        return isMember && target.folder !== path && dependency.kind !== "development" ? { dependency, target } : [];
      }),
    );
}

/** The range as it is published, now or at a tag. */
function publishedRange(workspace: Workspace, { dependency, target }: Link, tag?: string): string | undefined {
  const [written] = valuesOf(workspace, dependency.range, tag);
  if (written === undefined || dependency.publishedOperator === undefined || dependency.syntax.isRange(written))
    return written;
  const [version] = valuesOf(workspace, target.versionField!, tag);
  return version && dependency.publishedOperator + version;
}

/** The releases of its dependencies that have left a package out, as `--package` does. */
export function overdueCauses({ packages }: Snapshot, workspace: Workspace): Cause[] {
  const linksOf = linkFinder(workspace);
  const packageIn = new Map(workspace.packages.map((pkg) => [pkg.path, pkg]));
  const isReleased = ({ folder, version }: Link["target"]): boolean =>
    packageIn.get(folder)?.tags.some(({ name }) => isSameVersion(taggedVersion(name).version, version)) ?? false;
  const isOverdue = (link: Link, tag: string): boolean => {
    const { syntax, kind } = link.dependency;
    const [then, now] = [publishedRange(workspace, link, tag), publishedRange(workspace, link)];
    if (then === undefined || now === undefined || then === now || !syntax.admits(now, link.target.version))
      return false;
    const isStale = !syntax.admits(then, link.target.version) || namesPrerelease(then);
    return (isStale || workspace.alwaysRaised.includes(kind)) && isReleased(link.target);
  };
  return packages.flatMap(({ pkg, base }) =>
    (base && !pkg.isRepository && !isPlainTag(base.name) ? linksOf(pkg) : [])
      .filter((link) => isOverdue(link, base!.name))
      .map(({ target }) => ({ pkg, name: target.name, version: target.version })),
  );
}

/**
 * A stable release repeats the entries of its pre-releases. Those for updated dependencies have no commit to be read
 * from, so the ranges are compared with those of the last stable release.
 */
export function updatesOfPrereleases(
  { packages }: Snapshot,
  workspace: Workspace,
  releases: readonly PlannedRelease[],
): Cause[] {
  const linksOf = linkFinder(workspace);
  const next = new Map(releases.map(({ pkg, version }) => [pkg.path, version]));
  return packages.flatMap((state) => {
    const { pkg } = state;
    const [version, stableTag] = [next.get(pkg.path), stableTagBefore(state)];
    if (version === undefined || stableTag === undefined || namesPrerelease(version)) return [];
    return linksOf(pkg).flatMap(({ dependency, target }) => {
      const before = valuesOf(workspace, dependency.range, stableTag).join();
      if (before === "" || before === valuesOf(workspace, dependency.range).join()) return [];
      return { pkg, name: target.name, version: next.get(target.folder) ?? target.version };
    });
  });
}

/** Gives the pre-release of another member that a stable release would be the first of its package to need. */
export function prereleaseNeedFinder(
  workspace: Workspace,
  releases: readonly PlannedRelease[],
): (release: PlannedRelease, state: PackageState) => Pick<Cause, "name" | "version"> | undefined {
  const linksOf = linkFinder(workspace);
  const next = new Map(releases.map(({ pkg, version }) => [pkg.path, version]));
  return ({ pkg, version, tag }, { base }) => {
    if (!base || namesPrerelease(version) || pkg.isPrivate || coversAllMembers(pkg, tag)) return undefined;
    const versionOf = ({ target }: Link): string => next.get(target.folder) ?? target.version;
    const link = linksOf(pkg).find((each) => {
      const { dependency, target } = each;
      const range = publishedRange(workspace, each);
      if (range === undefined || !namesPrerelease(versionOf(each))) return false;
      const admits = (candidate: string): boolean =>
        dependency.syntax.admits(range, target.versionField?.spell(candidate) ?? candidate);
      const isLinked = dependency.isLocal || admits(target.version);
      const rises =
        workspace.alwaysRaised.includes(dependency.kind) && next.has(target.folder) && dependency.syntax.isRange(range);
      const isHabit = !base.version.prerelease && namesPrerelease(publishedRange(workspace, each, base.name) ?? "");
      return isLinked && (namesPrerelease(range) || rises || !admits(versionOf(each))) && !isHabit;
    });
    return link && { name: link.target.name, version: versionOf(link) };
  };
}
