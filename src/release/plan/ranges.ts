import type { Dependency, Manifest } from "../../manifest/ecosystem";
import type { Span } from "../../manifest/fields";
import { namesPrerelease, raiseRange } from "../../manifest/ranges";
import { groupBy } from "../../support/collections";
import type { Snapshot, Workspace } from "../snapshot";
import type { VersionChange } from "./version-changes";

/** A package's dependency on one whose version changes. */
export interface Dependent {
  readonly manifest: Manifest;
  readonly dependency: Dependency;
  /** The new version, as the manifests spell it. */
  readonly version: string;
  /** Whether a range leads to the member, and not to an older copy from a registry. */
  isLinked(range: string): boolean;
  /** What a range becomes: itself if it can stay, and nothing if it has to rise and cannot. */
  raised(range: Pick<Span, "value">): string | undefined;
}

/** Makes other edits of those that the usual rules give. */
export type RangeRule = (usual: readonly Dependent[]) => readonly Dependent[];

export type DependentFinder = (change: VersionChange) => Dependent[];

/** Gives the dependencies on a package whose version changes, in any manifest of the workspace. */
export function dependentFinder({ settings }: Snapshot, workspace: Workspace): DependentFinder {
  const { manifests, members, alwaysRaised, lockedApart = [] } = workspace;
  const outsiders = new Set(lockedApart.filter(({ folder }) => !manifests.has(folder)));
  const all = [...[...manifests.values()].flat(), ...outsiders];
  const byName = groupBy(
    all.flatMap((manifest) => manifest.dependencies?.map((dependency) => ({ manifest, dependency })) ?? []),
    ({ dependency }) => dependency.name,
  );
  return ({ manifest: target, from, to, isInLockstep }) =>
    (byName.get(target.id ?? target.name ?? "") ?? []).flatMap(({ manifest, dependency }) => {
      const { isLocal, syntax, kind, folder = target.folder } = dependency;
      // A package can also use an older release of itself, or of one beside it, from the registry.
      const canBeLinked = isLocal || (members.has(target) && manifest !== target && !outsiders.has(manifest));
      if (manifest.ecosystem !== target.ecosystem || folder !== target.folder || !canBeLinked) return [];
      const isLinked = (range: string): boolean => isLocal || syntax.admits(range, from ?? target.version ?? to);
      // Where all members have one version, the workspace's table of them repeats it.
      const repeatsVersion = (range: string): boolean =>
        isInLockstep && dependency.isInherited === true && range.replace(/^[\^~]/, "") === from;
      const follows = (range: string): boolean =>
        (settings.release?.dependents === "always" && kind === "runtime") ||
        (namesPrerelease(range) && !namesPrerelease(to));
      const mustRise = (range: string): boolean =>
        syntax.isRange(range) &&
        ((alwaysRaised.includes(kind) && !outsiders.has(manifest)) ||
          repeatsVersion(range) ||
          (isLinked(range) && (!syntax.admits(range, to) || follows(range))));
      const raised: Dependent["raised"] = ({ value }) => (mustRise(value) ? raiseRange(syntax, value, to) : value);
      return { manifest, dependency, version: to, isLinked, raised };
    });
}
