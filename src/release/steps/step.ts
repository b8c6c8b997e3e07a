import type { WritingPlace } from "../../git/write";
import type { Project } from "../../project/project";
import { UserError } from "../../support/errors";
import type { CompletePlan } from "../plan/model";
import type { ReleaseFile, WorkTree } from "./files";
import type { Progress } from "./progress";

/** One thing that a release does to the repository. */
export interface Step {
  readonly name: string;
  /** Refuses what is bound to fail. Every step is asked before the first one runs. */
  check?(run: Run): Promise<void>;
  /** What a dry run says of it, after the checks. */
  describe?(run: Run): Promise<string[]> | string[];
  /** Notes in the run's `progress` all that its undo needs. */
  run?(run: Run): Promise<void> | void;
  /**
   * Takes back what the step itself did, and nothing else. It goes by the record alone, so it also serves after a kill, when
   * the step may have run in part or not at all. What it has to leave ends the undoing.
   */
  undo?(project: Project, progress: Progress): Promise<Leftover | undefined>;
  /** Runs once the release is made and its record closed, so nothing that happens here undoes it. */
  finish?(run: Run): Promise<void>;
}

/** A step that changes the repository. */
export type UndoableStep = Step & Required<Pick<Step, "run" | "undo">>;

/** A release under way. */
export interface Run {
  /** As it is at each moment: nothing is remembered. */
  readonly project: Project;
  readonly place: WritingPlace;
  readonly plan: CompletePlan;
  /** As it was before the first step. */
  readonly workTree: WorkTree;
  files: readonly ReleaseFile[];
  progress: Progress;
  /** By path, what the `prepare` commands add to the commit. */
  prepared?: ReadonlyMap<string, PreparedEntry>;
  /** The tags of the remote that it is pushed to. */
  remoteTags?: readonly string[];
  /** By tag, the pages of its releases on the forge. */
  urls?: ReadonlyMap<string, string>;
}

/** A file's mode and object in the commit and in the user's index, where it has them. */
export interface PreparedEntry {
  readonly committed: string | undefined;
  readonly staged: string | undefined;
}

/** Something of a release that was not taken back, because others have changed it or built on it. */
export interface Leftover {
  readonly what: string;
  readonly remedy: string;
}

/** A failure after which the release stays, since others may have it by now. */
export class LateFailure extends UserError {}

export const MEND_AND_RETRY = "mend what git or the hook reports above, and run the command again";

/** The commit that the release leaves the branch on. */
export function lastCommit(progress: Progress): string {
  return progress.next?.commit ?? releasedCommit(progress);
}

/** The commit that gets the tags. Where no file changes, it is the one that the plan was made on. */
export function releasedCommit({ commit, base }: Progress): string {
  return commit ?? base;
}
