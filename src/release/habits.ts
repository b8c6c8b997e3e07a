import type { DevelopmentStep } from "../version/development";
import type { Spelling } from "../version/spellings";

/** What the last releases of a package show of how it is released. Plain data, like a configuration. */
export interface Habits {
  readonly files: readonly FollowedFile[];
  readonly message?: LearnedMessage;
  /** Set if a development version was begun after the last release. */
  readonly next?: NextHabit;
}

export interface FollowedFile {
  /** From the root. */
  readonly file: string;
  /** As it is on disk, with Unix line ends. */
  readonly text: string;
  readonly places: readonly Place[];
  readonly switches: readonly Switch[];
}

/** A line beside a version that says which stage it is in, such as `IS_RELEASE 0`, and that releases have changed. */
export interface Switch {
  readonly line: number;
  /** Whether it is still what the last release left there. */
  readonly isAsReleased: boolean;
}

/** One of the versions, dates and numbers of a line. Both count from 0. */
export interface Spot {
  readonly line: number;
  readonly token: number;
}

export type Place = VersionPlace | DatePlace | CounterPlace;

interface LearnedPlace {
  /** Only a version that is spread over its numbers has more than one. */
  readonly spots: readonly Spot[];
  /** The tag of the release that showed it. */
  readonly asIn: string;
}

export interface VersionPlace extends LearnedPlace {
  readonly kind: "version";
  readonly packing?: Packing;
  readonly spelling: Spelling;
  /** What it says now, with dots between its numbers. */
  readonly written: string;
  /** Whether that is still what the release left there. */
  readonly isAsReleased: boolean;
  /** A number of its own that follows the version, such as Flutter's `+42`, and what a release adds to it. */
  readonly ownNumber?: { readonly text: string; readonly step: number };
  readonly skipsPrereleases?: boolean;
  /** Why it is only named, and not changed. */
  readonly doubt?: string;
}

/** A version in one number, such as `10400` or `0x010400`: how many digits the minor and the patch each take. */
export interface Packing {
  readonly digits: number;
  readonly radix: 10 | 16;
}

export interface DatePlace extends LearnedPlace {
  readonly kind: "date";
  /** Such as `{YYYY}-{MM}-{DD}`. */
  readonly pattern: string;
}

/** A build number. */
export interface CounterPlace extends LearnedPlace {
  readonly kind: "counter";
  /** 0 if it has been raised since the last release. */
  readonly step: number;
}

/** A commit's summary, cut into its words and the values that change with each release. */
export type LearnedMessage = readonly (string | MessageValue)[];

export type MessageValue =
  | { readonly value: "version" | "previous"; readonly spelling: Spelling }
  | { readonly value: "date"; readonly pattern: string }
  /** The next development version; if bare, only its numbers. */
  | { readonly value: "next"; readonly isBare?: boolean };

export interface NextHabit {
  readonly step: DevelopmentStep;
  readonly message?: LearnedMessage;
}
