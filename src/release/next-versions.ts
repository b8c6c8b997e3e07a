import type { Selection } from "../history/selection";
import type { Package } from "../project/package";
import { type Project, readingOnce } from "../project/project";
import { planFromSnapshot } from "./plan";
import type { ReleasePlan } from "./plan/model";
import { readSnapshot } from "./read";
import type { Snapshot } from "./snapshot";

/** The versions that `release auto` would give, for the commands that only speak of them. */
export function planNextVersions(
  given: Project,
  packages: readonly Package[],
  selection: Selection = {},
): Promise<{ snapshot: Snapshot; plan: ReleasePlan }> {
  return readingOnce(given, async (project) => {
    const snapshot = await readSnapshot(project, packages, { selection });
    return { snapshot, plan: planFromSnapshot(snapshot, { version: selection.tag ?? "auto", pre: selection.pre }) };
  });
}
