import type { RawCommit } from "../git/history";
import { revertedIds, revertedSummary, splitPullRequest } from "../message/generated";
import { countLeading, groupBy } from "../support/collections";
import { lazily } from "../support/lazily";
import { firstLine } from "../support/text";
import type { MergedBranches } from "./merged-branches";
import type { Omission } from "./model";

const SHORTEST_ID = 7;
const REVERT_SUMMARY = /^(?:revert|reapply)/i;

/**
 * The commits of one release, given newest first, that cancel out. A revert that is itself reverted undoes nothing,
 * which restores its target. A revert that also undoes an earlier release's commit stays.
 */
export function cancelReverts(commits: readonly RawCommit[], merged: MergedBranches): Map<RawCommit, Omission> {
  const cancelled = new Map<RawCommit, Omission>();
  const reverts = commits.filter(
    ({ message }) => REVERT_SUMMARY.test(message) || message.includes("This reverts commit"),
  );
  if (reverts.length === 0) return cancelled;
  const targetsOf = targetFinder(commits);
  const cancel = (commit: RawCommit, reason: string): unknown =>
    cancelled.set(commit, { commit, cause: "revert", reason });
  for (const revert of reverts) {
    if (cancelled.has(revert)) continue;
    const targets = targetsOf(revert);
    const undone = targets.filter((target) => target !== undefined).filter((target) => !cancelled.has(target));
    // Reverting a merge undoes all that it brought in.
    for (const commit of undone.flatMap((target) => merged.withBranch(target))) {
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
  const withId = (id: string): RawCommit | undefined =>
    byShortId.get(id.slice(0, SHORTEST_ID))?.find((commit) => commit.id.startsWith(id));
  const positions = lazily(() => new Map(commits.map((commit, index) => [commit, index])));
  const summaryAt = (index: number): string => firstLine(commits[index]!.message);
  const bySummary = lazily(() => groupBy(commits.keys(), summaryAt));
  const byTitle = lazily(() => groupBy(commits.keys(), (index) => withoutNumber(summaryAt(index))));
  return (revert) => {
    const named = revertedIds(revert.message).map(withId);
    const line = firstLine(revert.message);
    const summary = revertedSummary(line) ?? /^revert: "?(.+?)"?$/.exec(withoutNumber(line))?.[1];
    if (summary === undefined || named.some(Boolean)) return named;
    // A squash drops the line with the id, and a rebase outdates it. Against an id, only a pull request's number is proof.
    const isNumbered = splitPullRequest(summary) !== undefined;
    if (named.length > 0 && !isNumbered) return named;
    const candidates = (isNumbered ? bySummary() : byTitle()).get(summary) ?? [];
    const position = positions().get(revert)!;
    return [commits[candidates[countLeading(candidates, (index) => index <= position)] ?? -1]];
  };
}

function withoutNumber(summary: string): string {
  return splitPullRequest(summary)?.description ?? summary;
}
