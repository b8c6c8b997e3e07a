import satisfies from "semver/functions/satisfies";
import validRange from "semver/ranges/valid";
import type { ChangesetsConfig } from "../../../changes/changesets/config";
import type { Member } from "../../../changes/changesets/members";
import type { BumpLevel } from "../../../config/settings";
import type { Dependency } from "../../../manifest/ecosystem";
import { RANGE_PART } from "../../../manifest/npm/ranges";
import type { Package } from "../../../project/package";

/** A member's dependency on another, as changesets judges it. */
export interface Need {
  readonly pkg: Package;
  readonly on: Package;
  readonly dependency: Dependency;
  /** Whether it leads to the member. One that does not is still named among the updated dependencies. */
  readonly isLinked: boolean;
}

/** Where a package ends. One that is only touched keeps its version, and has no level. */
export interface Outcome {
  readonly from: string;
  readonly version: string;
  readonly level: BumpLevel | undefined;
}

/** A tag, a path, or a range that does not admit the member's version, means something else. */
export function needsAmong(members: ReadonlyMap<Package, Member>, config: ChangesetsConfig): Need[] {
  const byName = new Map([...members].map(([pkg, { name }]) => [name, pkg]));
  return [...members].flatMap(([pkg, { dependencies = [] }]) =>
    dependencies.flatMap((dependency) => {
      const on = byName.get(dependency.name);
      const version = on && on !== pkg ? members.get(on)!.version : undefined;
      if (!on || version === undefined) return [];
      const { resolved } = dependency.listed!;
      const isLinked = !config.needsWorkspaceProtocol || resolved.startsWith("workspace:");
      const counts = isLinked ? admits(dependency, version, version) : validRange(resolved) !== null;
      return counts ? { pkg, on, dependency, isLinked } : [];
    }),
  );
}

/** `from` is the version that `workspace:*`, `workspace:^` and `workspace:~` stand for. */
export function admits({ listed, publishedOperator }: Dependency, from: string, version: string): boolean {
  const range = publishedOperator === undefined ? listed!.resolved.replace(RANGE_PART, "$1") : publishedOperator + from;
  return satisfies(version, range);
}

/** Whether a dependency counts as updated, in a package that the release touches. */
export function isUpdated({ dependency }: Need, { from, version, level }: Outcome, config: ChangesetsConfig): boolean {
  if (dependency.publishedOperator === "" || !admits(dependency, from, version)) return true;
  if (dependency.kind === "peer") return !config.sparesFittingPeers;
  return level !== undefined && (level !== "patch" || config.raisesRangesFrom === "patch");
}

/** Of a range, only the first operator stays. `*` stays whole, unless it would miss a pre-release. */
export function raisedRange(range: string, version: string): string {
  const normal = validRange(range);
  if (normal === null || (normal === "*" && !version.includes("-"))) return range;
  return (/^(?:[\^~]|[<>]=|>)/.exec(range)?.[0].replace(/^>$/, ">=") ?? "") + version;
}
