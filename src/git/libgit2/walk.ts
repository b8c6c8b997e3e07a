// libgit2's own walk breaks ties between equal dates in another way than git, and knows no replace refs.
import { unknownRevision } from "../failures";
import { isOneTip, type RawCommit, type Walk } from "../history";
import { findCommit, resolveTips, type Tip } from "./revisions";
import { readCommit, type Store } from "./store";

const BATCH_SIZE = 256;
/** How many more excluded commits git visits once nothing seems left, in case a clock was wrong. */
const SPARE_VISITS = 5;

interface Frontier {
  readonly store: Store;
  /** The next commit is the last: the newest, and of equally new ones the first to arrive. */
  readonly waiting: RawCommit[];
  /** The parents of each commit that has arrived. */
  readonly parentsOf: Map<string, readonly string[]>;
}

export async function* walkCommits(store: Store, walk: Walk): AsyncGenerator<RawCommit[]> {
  const tips: Tip[] = [];
  for (const revision of walk.revisions) tips.push(...(await resolveTips(store, revision)));
  if (walk.limit === 0) return;
  if (tips.length === 0 && isOneTip(walk.revisions)) throw unknownRevision(walk.revisions[0]!);
  const frontier: Frontier = { store, waiting: [], parentsOf: new Map() };
  await enqueue(
    frontier,
    tips.map(({ id }) => id),
  );
  const excluded = tips.filter((tip) => tip.isExcluded).map(({ id }) => id);

  let batch: RawCommit[] = [];
  let count = 0;
  for await (const commit of excluded.length > 0
    ? await walkRange(frontier, walk, excluded)
    : walkAll(frontier, walk)) {
    batch.push(commit);
    if (++count === walk.limit) break;
    if (batch.length === BATCH_SIZE) {
      yield batch;
      batch = [];
    }
  }
  if (batch.length > 0) yield batch;
}

export async function lookUpCommits(store: Store, revisions: readonly string[]): Promise<RawCommit[]> {
  const commits = new Map<string, RawCommit>();
  for (const revision of revisions) {
    const commit = await findCommit(store, revision);
    if (commit) commits.set(commit.id, commit);
  }
  return [...commits.values()];
}

async function enqueue({ store, waiting, parentsOf }: Frontier, ids: readonly string[]): Promise<void> {
  for (const id of ids) {
    if (parentsOf.has(id)) continue;
    const commit = await readCommit(store, id);
    parentsOf.set(id, commit.parents);
    const place = waiting.findLastIndex((other) => other.committer.time < commit.committer.time) + 1;
    waiting.splice(place, 0, commit);
  }
}

function followedParents({ parents }: RawCommit, { firstParent }: Walk): readonly string[] {
  return firstParent ? parents.slice(0, 1) : parents;
}

async function* walkAll(frontier: Frontier, walk: Walk): AsyncGenerator<RawCommit> {
  for (let commit; (commit = frontier.waiting.pop());) {
    await enqueue(frontier, followedParents(commit, walk));
    yield commit;
  }
}

/** A commit may turn out to be excluded after its visit, so none is given out before the end. */
async function walkRange(frontier: Frontier, walk: Walk, excludedTips: readonly string[]): Promise<RawCommit[]> {
  const { waiting, parentsOf } = frontier;
  const excluded = new Set<string>();
  const exclude = (ids: readonly string[]): void => {
    // An id may have been excluded before its own parents were known, so those are always looked at.
    const open = ids.flatMap((id) => parentsOf.get(id) ?? []);
    for (const id of ids) excluded.add(id);
    for (let id; (id = open.pop());) {
      if (!excluded.has(id)) open.push(...(parentsOf.get(id) ?? []));
      excluded.add(id);
    }
  };
  exclude(excludedTips);

  const visited: RawCommit[] = [];
  let spare = SPARE_VISITS;
  for (let commit; spare > 0 && (commit = waiting.pop());) {
    if (excluded.has(commit.id)) {
      await enqueue(frontier, commit.parents);
      exclude(commit.parents);
      const mayReachVisited = (waiting.at(-1)?.committer.time ?? 0) >= (visited.at(-1)?.committer.time ?? Infinity);
      spare = mayReachVisited || waiting.some(({ id }) => !excluded.has(id)) ? SPARE_VISITS : spare - 1;
    } else {
      await enqueue(frontier, followedParents(commit, walk));
      visited.push(commit);
    }
  }
  return visited.filter(({ id }) => !excluded.has(id));
}
