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
  /** Notes in the run's `progress` all that its undo needs. */
  run(run: Run): Promise<void> | void;
  /**
   * Takes back what the step itself did, and nothing else. It goes by the record alone, so it also serves after a kill, when
   * the step may have run in part or not at all. What it has to leave ends the undoing.
   */
  undo(project: Project, progress: Progress): Promise<Leftover | undefined>;
}

/** A release under way. */
export interface Run {
  /** As it is at each moment: nothing is remembered. */
  readonly project: Project;
  readonly place: WritingPlace;
  readonly plan: CompletePlan;
  /** As it was before the first step. */
  readonly workTree: WorkTree;
  readonly files: readonly ReleaseFile[];
  progress: Progress;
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
