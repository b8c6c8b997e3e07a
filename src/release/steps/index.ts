import type { Project } from "../../project/project";
import { check } from "./check";
import { commit } from "./commit";
import { float } from "./float";
import { beginNextVersion } from "./next-version";
import type { ApplyOptions } from "./options";
import { prepare } from "./prepare";
import type { Progress } from "./progress";
import { publish } from "./publish";
import { push } from "./push";
import type { Leftover, Step } from "./step";
import { tag } from "./tag";
import { write } from "./write";

/** What a release does, in order. */
export function stepsOf(options: ApplyOptions, isThrowaway = false): Step[] {
  if (isThrowaway) return [write];
  if (options.noCommit) return [check, write];
  return [
    ...[check, write, prepare, commit],
    ...(options.noTag ? [] : [tag, float, beginNextVersion]),
    ...(options.push || options.publish ? [push({ needsRemote: options.push })] : []),
    ...(options.publish ? [publish(options.publish)] : []),
  ];
}

/** Undoes every step that a release can have, from the last. It can be run again if it is cut short. */
export async function undoRelease(project: Project, progress: Progress): Promise<Leftover | undefined> {
  for (const step of stepsOf({ push: true }).reverse()) {
    const leftover = await step.undo?.(project, progress);
    if (leftover) return leftover;
  }
  return undefined;
}
