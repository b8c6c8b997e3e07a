import type { Tag } from "../git/history";
import { countLeading } from "../support/collections";
import type { CommitGraph, CommitNode } from "./graph";
import { type Division, raiseParents } from "./segments";

/**
 * The chain of first parents, with the step of that chain which brings each commit in. Tags on the chain divide the
 * history without another pass over it, which keeps a thousand packages from costing a thousand passes.
 */
export class Mainline {
  private readonly chain: CommitNode[] = [];
  /** By position. A commit that the newest one does not contain has -1. */
  private readonly steps: Int32Array;
  /** By step, the position after the last commit of that step or a newer one. */
  private readonly ends: Int32Array;
  private readonly nodeAt: ReadonlyMap<string, CommitNode>;
  private readonly hasOneTip: boolean;

  constructor(private readonly graph: CommitGraph) {
    const { nodes } = graph;
    this.steps = new Int32Array(nodes.length).fill(-1);
    for (let node = nodes[0]; node; node = node.parents[0]) this.steps[node.position] = this.chain.push(node) - 1;
    this.ends = new Int32Array(this.chain.length);
    for (const { parents, position } of nodes) {
      raiseParents(this.steps, parents, this.steps[position]!);
      this.ends[this.steps[position]!] = position + 1;
    }
    for (let step = 1; step < this.ends.length; step++)
      this.ends[step] = Math.max(this.ends[step]!, this.ends[step - 1]!);
    this.nodeAt = new Map(nodes.map((node) => [node.commit.id, node]));
    this.hasOneTip = !this.steps.includes(-1);
  }

  /** Gives what `divideByAncestry` gives, or nothing if one of the tags is on a side branch. */
  divide(tagAt: ReadonlyMap<string, Tag>): Division | undefined {
    const tagged = [...tagAt.keys()].flatMap((id) => this.nodeAt.get(id) ?? []);
    const stepOf = ({ position }: CommitNode): number => this.steps[position]!;
    if (!this.hasOneTip || tagged.some((node) => this.chain[stepOf(node)] !== node)) return undefined;
    const starts = [0, ...tagged.map(stepOf).sort((a, b) => a - b)];
    const rankOf = (node: CommitNode): number => countLeading(starts, (start) => start <= stepOf(node)) - 1;
    const segments = starts.map((start, rank) => {
      const after = starts[rank + 1] ?? this.chain.length;
      const newest = after > start ? this.chain[start] : undefined;
      const end = newest ? this.ends[after - 1]! : 0;
      const own = (): CommitNode[] =>
        this.graph.nodes.slice(newest?.position, end).filter((node) => rankOf(node) === rank);
      const tag = rank > 0 ? tagAt.get(newest!.commit.id) : undefined;
      return { tag, rank, newest: newest?.commit, end, commits: () => own().map(({ commit }) => commit) };
    });
    return { segments, rankOf };
  }
}
