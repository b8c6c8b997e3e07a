import type { RawCommit, Tag } from "../git/history";
import type { CommitGraph, CommitNode } from "./graph";

/** The commits that a tag adds to the tags before it, newest first. The unreleased span has no tag. */
export interface Span {
  readonly tag: Tag | undefined;
  readonly commits: readonly RawCommit[];
}

/**
 * A commit belongs to the oldest release that contains it, whatever its date says. The result has the unreleased span
 * first, even if it is empty, and then the releases from the newest.
 */
export function assignReleases({ nodes }: CommitGraph, tagAt: ReadonlyMap<string, Tag>): Span[] {
  const tagged = taggedNewestFirst(nodes, tagAt);
  const spans = [undefined, ...tagged].map((node) => ({
    tag: node && tagAt.get(node.commit.id),
    commits: [] as RawCommit[],
  }));
  const spanOf = new Int32Array(nodes.length);
  tagged.forEach((node, index) => (spanOf[node.position] = index + 1));
  for (const { commit, parents, position } of nodes) {
    const span = spanOf[position]!;
    spans[span]!.commits.push(commit);
    for (const parent of parents) if (spanOf[parent.position]! < span) spanOf[parent.position] = span;
  }
  return spans;
}

/** A release is older than any that contains it. Dates decide only between those on separate branches. */
function taggedNewestFirst(nodes: readonly CommitNode[], tagAt: ReadonlyMap<string, Tag>): CommitNode[] {
  const tagged: CommitNode[] = [];
  const noLaterThan = new Float64Array(nodes.length).fill(Number.MAX_VALUE);
  for (const node of nodes) {
    let time = noLaterThan[node.position]!;
    if (tagAt.has(node.commit.id)) {
      tagged.push(node);
      noLaterThan[node.position] = time = Math.min(time, node.commit.committer.time);
    }
    for (const parent of node.parents) if (noLaterThan[parent.position]! > time) noLaterThan[parent.position] = time;
  }
  return tagged.sort((a, b) => noLaterThan[b.position]! - noLaterThan[a.position]! || a.position - b.position);
}
