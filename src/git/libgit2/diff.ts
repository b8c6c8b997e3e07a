import { errorMessage } from "../../support/errors";
import { unreadableObject } from "../failures";
import type { DiffStatistics, RawCommit } from "../history";
import { call } from "./addon";
import type { PathFilter } from "./pathspec";
import { type Store, treeOf } from "./store";
import { compareTrees, type Difference, type Entry } from "./trees";

async function differencesOf(store: Store, { id, parents: [parent] }: RawCommit): Promise<Difference[]> {
  return compareTrees(store, parent && (await treeOf(store, parent)), await treeOf(store, id));
}

export async function readChangedPaths(
  store: Store,
  commits: readonly RawCommit[],
  isInScope: PathFilter,
): Promise<string[][]> {
  const changed: string[][] = [];
  for (const commit of commits)
    changed.push((await differencesOf(store, commit)).filter(isInScope).map(({ path }) => path));
  return changed;
}

export async function readDiffStatistics(store: Store, commits: readonly RawCommit[]): Promise<DiffStatistics[]> {
  const statistics: DiffStatistics[] = [];
  for (const commit of commits) {
    const differences = await differencesOf(store, commit);
    const total = { filesChanged: differences.length, additions: 0, deletions: 0 };
    for (const difference of differences) {
      const { additions, deletions } = await countLines(store, difference);
      total.additions += additions;
      total.deletions += deletions;
    }
    statistics.push(total);
  }
  return statistics;
}

async function countLines(
  store: Store,
  { path, before, after }: Difference,
): Promise<Omit<DiffStatistics, "filesChanged">> {
  const { addon, repository } = store;
  const blobOf = async (entry: Entry | undefined): Promise<object | null> =>
    entry && entry.kind !== "submodule" ? call((done) => addon.Blob.lookup(repository, entry.id, done)) : null;
  try {
    const [old, now] = [await blobOf(before), await blobOf(after)];
    const patch = (old ?? now) && (await call(addon.Patch.fromBlobs.bind(addon.Patch, old, path, now, path, null)));
    const lines = patch?.lineStats();
    // Git shows a submodule as one line of text.
    return {
      additions: after?.kind === "submodule" ? 1 : (lines?.total_additions ?? 0),
      deletions: before?.kind === "submodule" ? 1 : (lines?.total_deletions ?? 0),
    };
  } catch (error) {
    throw unreadableObject(errorMessage(error));
  }
}
