import type { RawCommit } from "../git/history";
import { revertedIds, revertedSummary, splitPullRequest } from "../message/generated";
import { groupBy } from "../support/collections";
import { firstLine } from "../support/text";
import type { Omission } from "./model";

const SHORTEST_ID = 7;

/**
 * The commits of one release, given newest first, that cancel out. A revert that is itself reverted undoes nothing,
 * which restores its target. A revert that also undoes an earlier release's commit stays.
 */
export function cancelReverts(commits: readonly RawCommit[]): Map<RawCommit, Omission> {
  const cancelled = new Map<RawCommit, Omission>();
  const reverts = commits.filter(({ message }) => /^(?:revert|reapply)|^This reverts commit/im.test(message));
  if (reverts.length === 0) return cancelled;
  const targetsOf = targetFinder(commits);
  const cancel = (commit: RawCommit, reason: string): unknown =>
    cancelled.set(commit, { commit, cause: "revert", reason });
  for (const revert of reverts) {
    if (cancelled.has(revert)) continue;
    const targets = targetsOf(revert);
    const undone = targets.filter((target) => target !== undefined).filter((target) => !cancelled.has(target));
    for (const commit of undone.flatMap((target) => withMerged(target, commits))) {
      cancel(commit, `${revert.id.slice(0, SHORTEST_ID)} reverts it in the same release`);
    }
    if (undone.length > 0 && undone.length === targets.length) {
      cancel(revert, `it reverts ${undone[0]!.id.slice(0, SHORTEST_ID)} of the same release`);
    }
  }
  return cancelled;
}

/** A target that is not in the release is `undefined`. */
function targetFinder(commits: readonly RawCommit[]): (revert: RawCommit) => (RawCommit | undefined)[] {
  const byShortId = groupBy(commits, ({ id }) => id.slice(0, SHORTEST_ID));
  let bySummary: Map<string, number[]> | undefined;
  return (revert) => {
    const ids = revertedIds(revert.message);
    if (ids.length > 0)
      return ids.map((id) => byShortId.get(id.slice(0, SHORTEST_ID))?.find((commit) => commit.id.startsWith(id)));
    // A forge's squash keeps the summary of a revert, and drops the line with the id.
    const summary = revertedSummary(revert.message) ?? /^revert: "?(.+?)"?$/.exec(summaryOf(revert.message))?.[1];
    if (summary === undefined) return [];
    bySummary ??= groupBy(commits.keys(), (index) => summaryOf(commits[index]!.message));
    const position = commits.indexOf(revert);
    return [commits[bySummary.get(summaryOf(summary))?.find((index) => index > position) ?? -1]];
  };
}

function summaryOf(message: string): string {
  const line = firstLine(message);
  return splitPullRequest(line)?.description ?? line;
}

/** Reverting a merge undoes all that it brought in. */
function withMerged(target: RawCommit, commits: readonly RawCommit[]): RawCommit[] {
  if (target.parents.length < 2) return [target];
  const [mainline, merged] = [new Set(target.parents.slice(0, 1)), new Set(target.parents.slice(1))];
  const brought = commits.filter(({ id, parents }) => {
    const side = mainline.has(id) ? mainline : merged.has(id) ? merged : undefined;
    for (const parent of parents) side?.add(parent);
    return side === merged;
  });
  return [target, ...brought];
}
