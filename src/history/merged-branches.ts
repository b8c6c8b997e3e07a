import type { RawCommit } from "../git/history";
import { groupBy } from "../support/collections";
import { lazily } from "../support/lazily";

/**
 * For each commit of a release, the pull request that it came in with: that of the oldest merge which reaches it by a
 * second parent. The innermost one wins. `gaps` is for a list that a path filter may have cut.
 */
export function branchOwners<Owner>(
  commits: readonly RawCommit[],
  ownOf: (merge: RawCommit) => Owner | undefined,
  gaps?: { readonly previousId: string | undefined },
): Map<RawCommit, Owner | undefined> {
  const byId = new Map(commits.map((commit) => [commit.id, commit]));
  const owners = new Map<RawCommit, Owner | undefined>();
  const branches: [tip: string, owner: Owner | undefined][] = [];
  let hasGaps = false;
  const follow = (tip: string, owner: Owner | undefined): string | undefined => {
    let id: string | undefined = tip;
    for (let commit; id !== undefined && (commit = byId.get(id)) && !owners.has(commit); id = commit.parents[0]) {
      // Where a path filter has cut the main line, a change of author is the only sign of having reached it.
      if (hasGaps && owner && commit.author.email !== byId.get(tip)!.author.email) break;
      owners.set(commit, owner);
      for (const parent of commit.parents.slice(1)) branches.push([parent, ownOf(commit) ?? owner]);
    }
    return id;
  };
  for (const commit of commits) {
    if (owners.has(commit)) continue;
    const end = follow(commit.id, undefined);
    hasGaps ||= gaps !== undefined && end !== undefined && end !== gaps.previousId;
    for (let branch; (branch = branches.pop());) follow(...branch);
  }
  return owners;
}

/** Which merge brought which commit in. It is worked out once, and only if someone asks. */
export class MergedBranches {
  private readonly merges = lazily(() => branchOwners(this.commits(), (merge) => merge));
  private readonly branches = lazily(() => groupBy(this.merges().keys(), (commit) => this.merges().get(commit)));

  constructor(private readonly commits: () => readonly RawCommit[]) {}

  /** Gives the innermost of the merges around a commit that is one of these. */
  finderAmong(owning: ReadonlySet<RawCommit>): (commit: RawCommit) => RawCommit | undefined {
    // Branches that are merged back and forth nest as deep as they are long, so no merge is passed twice.
    const beyond = new Map<RawCommit, RawCommit | undefined>();
    return (commit) => {
      const passed: RawCommit[] = [];
      let merge = this.merges().get(commit);
      while (merge && !owning.has(merge)) {
        passed.push(merge);
        merge = (beyond.has(merge) ? beyond : this.merges()).get(merge);
      }
      for (const inner of passed) beyond.set(inner, merge);
      return merge;
    };
  }

  /** The merge with all that it brought in. */
  withBranch(merge: RawCommit): RawCommit[] {
    const found = [merge];
    for (const commit of found)
      if (commit.parents.length > 1) for (const inner of this.branches().get(commit) ?? []) found.push(inner);
    return found;
  }
}
