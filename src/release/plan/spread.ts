import type { BumpLevel } from "../../config/settings";
import { highestLevel } from "../../version/level";
import { compareTagNames } from "../../version/version";

/** How releases spread to dependents and through groups, whichever changes began them. */

/** A package's new version. */
export interface Move<Pkg> {
  readonly version: string;
  readonly level: BumpLevel | undefined;
  /** The package whose current version it goes on from: itself, or the highest of its group. */
  readonly leader: Pkg;
  /** Whether the version was given, so that no level changes it. */
  readonly isGiven?: boolean;
  /** Completes "this is the version because …". */
  readonly reason: string;
}

export interface Group<Pkg> {
  readonly members: readonly Pkg[];
  /** Whether the release of one is a release of all. */
  readonly isFixed: boolean;
  /** Whether it takes the highest of their own next versions, and not the highest level from the highest version. */
  readonly takesHighestNext?: boolean;
}

/** What a new version asks of a dependent. */
export interface Call<Pkg> {
  readonly pkg: Pkg;
  readonly level: "major" | "patch";
  readonly reason: string;
}

export interface Terms<Pkg> {
  readonly groups: readonly Group<Pkg>[];
  isHeld(pkg: Pkg): boolean;
  currentOf(pkg: Pkg): string | undefined;
  nextOf(pkg: Pkg, level: BumpLevel): string | undefined;
  callsOf(pkg: Pkg, move: Move<Pkg>): readonly Call<Pkg>[];
  /** Hears of each package that its group takes along. */
  onJoin?(pkg: Pkg): void;
}

type Moves<Pkg> = Map<Pkg, Move<Pkg>>;

/** No step lowers a version or a level, so this ends. */
export function spread<Pkg extends { readonly name: string }>(
  own: ReadonlyMap<Pkg, Move<Pkg>>,
  terms: Terms<Pkg>,
): Moves<Pkg> {
  const moves = new Map(own);
  for (let moved = [...moves.keys()]; moved.length > 0;) {
    moveDependents(moved, moves, terms);
    const inGroups = new Set(terms.groups.flatMap((group) => moveGroup(group, moves, terms)));
    moved = [...moves.keys()].filter((pkg) => inGroups.has(pkg));
  }
  return moves;
}

function moveDependents<Pkg>(moved: readonly Pkg[], moves: Moves<Pkg>, terms: Terms<Pkg>): void {
  const waiting = [...moved];
  for (const cause of waiting) {
    for (const { pkg, level, reason } of terms.callsOf(cause, moves.get(cause)!)) {
      const earlier = moves.get(pkg);
      if (terms.isHeld(pkg) || (earlier && (level === "patch" || earlier.level === level || earlier.isGiven))) continue;
      const leader = earlier?.leader ?? pkg;
      const version = terms.nextOf(leader, level);
      if (version === undefined) continue;
      moves.set(pkg, { version, level, leader, reason });
      waiting.push(pkg);
    }
  }
}

/** Gives the packages that it has moved. */
function moveGroup<Pkg extends { readonly name: string }>(
  { members, isFixed, takesHighestNext }: Group<Pkg>,
  moves: Moves<Pkg>,
  terms: Terms<Pkg>,
): Pkg[] {
  const moving = members.filter((pkg) => moves.has(pkg));
  const first = highest(moving, (pkg) => moves.get(pkg)!.version);
  if (!first) return [];
  const own = moves.get(first)!;
  const leader = highest(members, (pkg) => terms.currentOf(pkg)) ?? first;
  const level = takesHighestNext ? own.level : highestLevel(moving.map((pkg) => moves.get(pkg)!.level));
  const isAboveAll = compareTagNames(own.version, terms.currentOf(leader) ?? "") > 0;
  const raised = own.isGiven || (takesHighestNext && isAboveAll) ? undefined : terms.nextOf(leader, level ?? "patch");
  const version = raised !== undefined && compareTagNames(raised, own.version) > 0 ? raised : own.version;
  const moved = (isFixed ? members.filter((pkg) => moves.has(pkg) || !terms.isHeld(pkg)) : moving).filter((pkg) => {
    const move = moves.get(pkg);
    return move?.version !== version || move.leader !== leader || move.level !== level;
  });
  for (const pkg of moved) {
    const earlier = moves.get(pkg);
    if (!earlier) terms.onJoin?.(pkg);
    const other = [first, leader, ...members].find((member) => member !== pkg)!;
    const reason = earlier?.version === version ? earlier.reason : `it shares its version with ${other.name}`;
    moves.set(pkg, { version, level, leader, isGiven: own.isGiven, reason });
  }
  return moved;
}

function highest<Pkg>(packages: readonly Pkg[], versionOf: (pkg: Pkg) => string | undefined): Pkg | undefined {
  const versioned = packages.filter((pkg) => versionOf(pkg) !== undefined);
  return versioned.sort((a, b) => compareTagNames(versionOf(b)!, versionOf(a)!))[0];
}
