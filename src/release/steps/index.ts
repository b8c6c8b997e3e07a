import type { Project } from "../../project/project";
import { commit } from "./commit";
import { beginNextVersion } from "./next-version";
import type { ApplyOptions } from "./options";
import type { Progress } from "./progress";
import { push } from "./push";
import type { Leftover, Step } from "./step";
import { tag } from "./tag";
import { write } from "./write";

/** What a release does, in order. */
export function stepsOf({ noTag, push: pushes }: ApplyOptions): Step[] {
  return [write, commit, ...(noTag ? [] : [tag, beginNextVersion]), ...(pushes ? [push()] : [])];
}

/** Undoes every step that a release can have, from the last. It can be run again if it is cut short. */
export async function undoRelease(project: Project, progress: Progress): Promise<Leftover | undefined> {
  for (const step of stepsOf({ push: true }).reverse()) {
    const leftover = await step.undo(project, progress);
    if (leftover) return leftover;
  }
  return undefined;
}
