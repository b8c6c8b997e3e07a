import { type History, isOneTip, type RawCommit, type Walk } from "./history";

type Batch = readonly RawCommit[];

/** Like git, a range looks this far past its last commit, in case a wrong clock hides the way to an excluded one. */
const SLOP = 5;

/** Walks each line of history once, as far as its furthest reader goes. A range below a tip is cut from the tip's walk. */
export class SharedWalks {
  private readonly walks = new Map<string, { source: AsyncIterator<Batch>; steps: Promise<IteratorResult<Batch>>[] }>();

  constructor(private readonly live: History) {}

  async *commits(walk: Walk): AsyncGenerator<Batch> {
    const { revisions, firstParent = false } = walk;
    const excluded = revisions.slice(1).flatMap((word) => /^\^([0-9a-f]{40,64})$/.exec(word)?.[1] ?? []);
    const isRange = !firstParent && excluded.length > 0 && excluded.length === revisions.length - 1;
    const range = isRange && isOneTip([revisions[0]!]) ? await this.range(revisions[0]!, excluded) : undefined;
    let left = walk.limit ?? Infinity;
    for await (const batch of range ? [range] : this.shared({ revisions, firstParent })) {
      if (batch.length > 0 && left > 0) yield batch.length > left ? batch.slice(0, left) : batch;
      if ((left -= batch.length) <= 0) return;
    }
  }

  close(): void {
    for (const { source } of this.walks.values()) void source.return?.();
    this.walks.clear();
  }

  private async *shared(walk: Walk): AsyncGenerator<Batch> {
    const key = JSON.stringify([walk.revisions, !!walk.firstParent]);
    if (!this.walks.has(key))
      this.walks.set(key, { source: this.live.commits(walk)[Symbol.asyncIterator](), steps: [] });
    const { source, steps } = this.walks.get(key)!;
    for (let index = 0; ; index++) {
      const step = await (steps[index] ??= source.next());
      if (step.done) return;
      yield step.value;
    }
  }

  /** Nothing, if an excluded commit lies on another branch, whose history the tip's walk does not show. */
  private async range(tip: string, excluded: readonly string[]): Promise<RawCommit[] | undefined> {
    const read = new Map<string, RawCommit>();
    const hidden = new Set<string>();
    const awaited = new Set<string>();
    const hide = (ids: readonly string[]): void => {
      for (let id, waiting = [...ids]; (id = waiting.pop());) {
        if (hidden.has(id)) continue;
        hidden.add(id);
        awaited.delete(id);
        waiting.push(...(read.get(id)?.parents ?? []));
      }
    };
    hide(excluded);
    let slop = SLOP;
    reading: for await (const batch of this.shared({ revisions: [tip] })) {
      for (const commit of batch) {
        read.set(commit.id, commit);
        awaited.delete(commit.id);
        if (hidden.has(commit.id)) hide(commit.parents);
        else for (const id of commit.parents) if (!hidden.has(id) && !read.has(id)) awaited.add(id);
        slop = awaited.size > 0 ? SLOP : slop - 1;
        if (slop < 0) break reading;
      }
    }
    const shown = [...read.values()].filter(({ id }) => !hidden.has(id));
    const unmet = excluded.filter((id) => !read.has(id));
    const oldest = shown.reduce((time, { committer }) => Math.min(time, committer.time), Infinity);
    const older = (await this.live.lookUp(unmet)).filter(({ committer }) => committer.time < oldest);
    return older.length === new Set(unmet).size ? shown : undefined;
  }
}
