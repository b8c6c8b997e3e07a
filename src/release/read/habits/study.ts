import type { Spelling } from "../../../version/spellings";
import type { VersionPlace } from "../../habits";
import type { Holder } from "./holders";
import type { Lesson, NearCommit } from "./lessons";
import type { Origin, Whereabouts } from "./moves";
import type { Pages } from "./pages";

/** A place that went to a release's version in that release. */
export interface Move extends Origin {
  readonly lesson: Lesson;
  readonly file: string;
  /** At the release's tag. */
  readonly holder: Holder;
  readonly spelling: Spelling;
  readonly now: Whereabouts;
  /** It had an earlier release's version, and not just a development version or any other. */
  readonly wasReleased: boolean;
}

export interface FoundPlace {
  readonly file: string;
  readonly place: VersionPlace;
  /** From the newest. */
  readonly moves: readonly Move[];
}

export interface Study {
  readonly lessons: readonly Lesson[];
  /** The first commits after the last release. */
  readonly following: readonly NearCommit[];
  readonly pages: Pages;
  readonly names: readonly string[];
}
