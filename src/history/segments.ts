import type { RawCommit, Tag } from "../git/history";
import type { CommitGraph, CommitNode } from "./graph";

/** The commits that a tag adds to the tags before it. The unreleased segment has no tag. */
export interface Segment {
  readonly tag: Tag | undefined;
  /** Its place among the segments: 0 for the unreleased one, and higher for an older one. */
  readonly rank: number;
  readonly newest: RawCommit | undefined;
  /** In the graph's order, the position after its last commit. */
  readonly end: number;
  /** Newest first. */
  commits(): readonly RawCommit[];
}

/** A history in releases. */
export interface Division {
  /** The unreleased segment, even if it is empty, and then the releases from the newest. */
  readonly segments: readonly Segment[];
  rankOf(node: CommitNode): number;
}

/** A commit belongs to the oldest release that contains it, whatever its date says. */
export function divideByAncestry({ nodes }: CommitGraph, tagAt: ReadonlyMap<string, Tag>): Division {
  const tagged = taggedNewestFirst(nodes, tagAt);
  const lists = [undefined, ...tagged].map((): RawCommit[] => []);
  const [ranks, ends] = [new Int32Array(nodes.length), new Int32Array(lists.length)];
  tagged.forEach((node, index) => (ranks[node.position] = index + 1));
  nodes.forEach(({ commit, parents }, position) => {
    const rank = ranks[position]!;
    lists[rank]!.push(commit);
    ends[rank] = position + 1;
    raiseParents(ranks, parents, rank);
  });
  const segments = lists.map((commits, rank) => {
    const tag = rank > 0 ? tagAt.get(tagged[rank - 1]!.commit.id) : undefined;
    return { tag, rank, newest: commits[0], end: ends[rank]!, commits: () => commits };
  });
  return { segments, rankOf: ({ position }) => ranks[position]! };
}

/** A release is older than any that contains it. Dates decide only between those on separate branches. */
function taggedNewestFirst(nodes: readonly CommitNode[], tagAt: ReadonlyMap<string, Tag>): CommitNode[] {
  const tagged: CommitNode[] = [];
  // Negated times, so that here too a parent takes the highest of its children's values.
  const age = new Float64Array(nodes.length).fill(-Number.MAX_VALUE);
  const starts = new Set(Array.from(tagAt.keys(), startOf));
  nodes.forEach((node, position) => {
    const { commit } = node;
    if (starts.has(startOf(commit.id)) && tagAt.has(commit.id)) {
      tagged.push(node);
      age[position] = Math.max(age[position]!, -commit.committer.time);
    }
    raiseParents(age, node.parents, age[position]!);
  });
  return tagged.sort((a, b) => age[a.position]! - age[b.position]! || a.position - b.position);
}

/** A number for the first digits of an id, which is much cheaper to look up than the whole text. */
function startOf(id: string): number {
  return (id.charCodeAt(0) << 21) | (id.charCodeAt(1) << 14) | (id.charCodeAt(2) << 7) | id.charCodeAt(3);
}

export function raiseParents(values: Int32Array | Float64Array, parents: readonly CommitNode[], value: number): void {
  for (let index = 0; index < parents.length; index++) {
    const { position } = parents[index]!;
    if (values[position]! < value) values[position] = value;
  }
}
