import increment from "semver/functions/inc";
import prerelease from "semver/functions/prerelease";
import type { BumpLevel } from "../../../config/settings";
import type { Package } from "../../../project/package";
import { groupBy } from "../../../support/collections";
import { highestLevel } from "../../../version/level";
import type { ChangesetsProject, PendingFile } from "../../change-files";
import { resolveGroups } from "../groups";
import { type Call, type Move, spread } from "../spread";
import { admits, type Need, type Outcome } from "./needs";

/** What decides the versions, besides the files. */
export interface Course {
  /** The name of the pre-releases, while the project makes them. */
  readonly stage: string | undefined;
  /** Whether it leaves them. */
  readonly ends: boolean;
  /** What the command asks of a package, in place of its files' levels. */
  readonly asked: ReadonlyMap<Package, Wish>;
}

export interface Wish {
  readonly level: BumpLevel;
  readonly version?: string;
}

export type Outcomes = ReadonlyMap<Package, Outcome & { readonly reason: string }>;

/** Each package that the release touches, in the order in which changesets comes upon them. */
export function outcomesOf(
  files: readonly PendingFile[],
  { members, held, config }: ChangesetsProject,
  needs: readonly Need[],
  { stage, ends, asked }: Course,
): Outcomes {
  const groups = resolveGroups([...members.keys()], config);
  const currentOf = (pkg: Package): string | undefined => members.get(pkg)!.version;
  const groupOf = new Map(groups.flatMap((group) => group.members.map((pkg) => [pkg, group.members])));
  const nextCount = (pkg: Package): number =>
    Math.max(...(groupOf.get(pkg) ?? [pkg]).map((each) => countAfter(currentOf(each))));
  const nextOf = (pkg: Package, level: BumpLevel): string =>
    increment(currentOf(pkg)!, level)! + (stage === undefined ? "" : `-${stage}.${nextCount(pkg)}`);

  const named = files.flatMap(({ levels }) => [...levels]).filter(([pkg]) => !held.has(pkg));
  const levels = groupBy(named, ([pkg]) => pkg);
  const touched = new Set([...levels.keys(), ...asked.keys()]);
  const own = new Map<Package, Move<Package>>();
  for (const pkg of touched) {
    const { level = highestLevel(levels.get(pkg)?.map(([, each]) => each) ?? []), version } = asked.get(pkg) ?? {};
    if (!level) continue;
    const reason = asked.has(pkg) ? "it was asked for" : `the change files call for a ${level} release`;
    own.set(pkg, { version: version ?? nextOf(pkg, level), level, leader: pkg, isGiven: !!version, reason });
  }

  const dependents = groupBy(
    needs.filter(({ isLinked }) => isLinked),
    ({ on }) => on,
  );
  const callsOf = (on: Package, { version, level, leader }: Move<Package>): Call<Package>[] =>
    (dependents.get(on) ?? []).flatMap(({ pkg, dependency }): Call<Package> | [] => {
      const fits = admits(dependency, currentOf(leader)!, version);
      const breaks = dependency.kind === "peer" && level !== "patch" && !(fits && config.sparesFittingPeers);
      if (!breaks && fits && !config.alwaysReleasesDependents && !held.has(pkg)) return [];
      touched.add(pkg);
      if (dependency.kind === "development") return [];
      const reason = `it ${breaks ? "has a peer dependency" : "depends"} on ${on.name}, which becomes ${version}`;
      return { pkg, level: breaks ? "major" : "patch", reason };
    });
  const isHeld = (pkg: Package): boolean => held.has(pkg);
  const moves = spread(own, { groups, isHeld, currentOf, nextOf, callsOf, onJoin: (pkg) => touched.add(pkg) });

  for (const on of touched) for (const { pkg } of dependents.get(on) ?? []) if (held.has(pkg)) touched.add(pkg);
  for (const pkg of ends ? members.keys() : []) {
    if (held.has(pkg) || moves.has(pkg) || nextCount(pkg) === 0) continue;
    moves.set(pkg, { version: nextOf(pkg, "patch"), level: "patch", leader: pkg, reason: "the pre-releases end" });
    touched.add(pkg);
  }
  return new Map(
    [...touched].map((pkg) => {
      const { leader = pkg, version = currentOf(pkg) ?? "", level, reason = "" } = moves.get(pkg) ?? {};
      return [pkg, { from: currentOf(leader) ?? "", version, level, reason }];
    }),
  );
}

/** The number of the pre-release after this version: 3 after `1.0.0-next.2`, and 0 after a stable one. */
function countAfter(version = ""): number {
  const count = prerelease(version)?.findLast((part, index) => index > 0 && typeof part === "number");
  return count === undefined ? 0 : Number(count) + 1;
}
