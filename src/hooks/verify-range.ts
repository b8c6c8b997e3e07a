import type { RawCommit } from "../git/history";
import { storedLines } from "../message/cleanup";
import { diagnose } from "../message/diagnose";
import type { Fault } from "../message/fault";
import type { Project } from "../project/project";
import { DEEPEN_HINT, UserError } from "../support/errors";
import { messageRules } from "./rules";

export interface RangeResult {
  readonly checked: number;
  /** Oldest first. */
  readonly refused: readonly { readonly commit: RawCommit; readonly faults: readonly Fault[] }[];
  /** Whether the range runs into the edge of a shallow clone, so that some of it may be unchecked. */
  readonly isCutShort: boolean;
}

/** Checks the stored messages of a range. A merge may say anything. */
export async function verifyRange(
  { history, settings }: Project,
  range: string,
  refusesFixups?: boolean,
): Promise<RangeResult> {
  const revisions = range.split(/\s+/).filter(Boolean);
  if (revisions.length === 0) throw new UserError("the range is empty", { hint: "write --range origin/main..HEAD" });
  const rules = { ...(await messageRules(settings)), refusesFixups };
  const refused: RangeResult["refused"][number][] = [];
  let checked = 0;
  let isCutShort = false;
  try {
    for await (const batch of history.commits({ revisions })) {
      checked += batch.length;
      for (const commit of batch) {
        isCutShort ||= history.isShallow && commit.parents.length === 0;
        const faults = commit.parents.length > 1 ? [] : diagnose(storedLines(commit.message), rules);
        if (faults.length > 0) refused.push({ commit, faults });
      }
    }
  } catch (error) {
    if (!history.isShallow || !(error instanceof UserError)) throw error;
    throw new UserError(`${error.message}, and the clone is shallow`, { hint: DEEPEN_HINT });
  }
  return { checked, refused: refused.reverse(), isCutShort };
}
