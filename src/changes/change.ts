import type { BumpLevel, BumpRules } from "../config/settings";
import type { RawCommit } from "../git/history";
import { type Impact, isNoticeable } from "../message/impact";
import { highestLevel, levelOf } from "../version/level";
import type { Version } from "../version/version";

/** Something of one package that no release has yet. These alone decide its level, and whether it is due. */
export interface PendingChange {
  /** What its entry is made from. */
  readonly text: string;
  /** Absent for a change that does not come from a commit. */
  readonly commit?: RawCommit;
  /** The change file that it comes from, by its path from the root. */
  readonly file?: string;
  /** The level that it names, or what its message says, which means another level below 1.0.0. Absent if it calls for none. */
  readonly weight?: BumpLevel | Impact;
  /** Whether it is meant for another package, and so calls for at most a patch of this one. */
  readonly isIncidental?: boolean;
  /** Whether it is worth a release by itself, unlike docs, tests, CI and chores. */
  readonly isDue: boolean;
  /** Whether a release of an older line has it, and so has its entry. */
  readonly isHotfix?: boolean;
  /** The version that it asks for, as it is written. */
  readonly releaseAs?: string;
}

/** The part of `current` that these changes raise. */
export function levelOfChanges(
  changes: readonly PendingChange[],
  current: Version,
  rules: BumpRules,
): BumpLevel | undefined {
  return highestLevel(
    changes.map(({ weight, isIncidental }) => {
      const level = typeof weight === "object" ? levelOf(weight, current, rules) : weight;
      return level && isIncidental ? "patch" : level;
    }),
  );
}

/** Whether it is a feature, a fix, a speed-up, a revert or a breaking change. */
export function isNoticed({ weight, isDue }: PendingChange): boolean {
  return typeof weight === "object" ? isNoticeable(weight) : isDue;
}
