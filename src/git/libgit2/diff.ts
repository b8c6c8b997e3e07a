import { errorMessage } from "../../support/errors";
import { unreadableObject } from "../failures";
import type { Compared, DiffStatistics } from "../history";
import { call } from "./addon";
import type { PathFilter } from "./pathspec";
import { type Store, treeOf } from "./store";
import { compareTrees, type Difference, type Entry, treeReader } from "./trees";

/** Each call into the addon waits for a thread, so several commits are worked on at once. */
const COMMITS_AT_ONCE = 32;

async function mapDifferences<Result>(
  store: Store,
  commits: readonly Compared[],
  summarise: (differences: Difference[]) => Promise<Result>,
): Promise<Result[]> {
  const read = treeReader(store);
  const resultOf = async ({ id, parents: [parent] }: Compared): Promise<Result> =>
    summarise(await compareTrees(read, parent && (await treeOf(store, parent)), await treeOf(store, id)));
  const results: Result[] = [];
  for (let start = 0; start < commits.length; start += COMMITS_AT_ONCE) {
    results.push(...(await Promise.all(commits.slice(start, start + COMMITS_AT_ONCE).map(resultOf))));
  }
  return results;
}

export function readChangedPaths(
  store: Store,
  commits: readonly Compared[],
  isInScope: PathFilter,
): Promise<string[][]> {
  return mapDifferences(store, commits, async (differences) => differences.filter(isInScope).map(({ path }) => path));
}

export function readDiffStatistics(store: Store, commits: readonly Compared[]): Promise<DiffStatistics[]> {
  return mapDifferences(store, commits, async (differences) => {
    const total = { filesChanged: differences.length, additions: 0, deletions: 0 };
    for (const difference of differences) {
      const { additions, deletions } = await countLines(store, difference);
      total.additions += additions;
      total.deletions += deletions;
    }
    return total;
  });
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
