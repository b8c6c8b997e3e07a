import { lazily, remembering } from "../support/lazily";
import { foldersAround } from "../support/paths";
import type { Compared, History, PathScope } from "./history";
import { SharedWalks } from "./shared-walks";

/** A history as it was when each thing was first asked of it. */
export interface RememberedHistory extends History {
  /** The same repository, as it is now. */
  readonly live: History;
  /** Ends the git processes that wait for further questions. */
  close(): void;
}

/** So few commits are diffed whole, which then answers for every folder. */
const MOST_DIFFED_WHOLE = 500;

export function isRemembered(history: History): history is RememberedHistory {
  return "live" in history;
}

/** For work whose steps each ask the same of a repository, and do not change it. */
export function rememberHistory(live: History): RememberedHistory {
  const release = live.hold?.();
  const walks = new SharedWalks(live);
  const noNotes = new Map<string, string>();
  return {
    ...live,
    live,
    commits: (walk) => walks.commits(walk),
    tags: lazily(() => live.tags()),
    config: lazily(() => live.config()),
    notes: remembering(async (ref: string) => ((await live.lookUp([ref])).length > 0 ? live.notes(ref) : noNotes)),
    changedPaths: rememberedDiffs(live),
    close() {
      walks.close();
      release?.();
    },
  };
}

function rememberedDiffs(live: History): History["changedPaths"] {
  const keyOf = ({ id, parents }: Compared): string => `${id} ${parents[0]}`;
  const knownIn = remembering<string, Map<string, Promise<string[]>>>(() => new Map());
  const diff = (commits: readonly Compared[], scope: PathScope): Promise<string[][]> => {
    const known = knownIn(JSON.stringify(scope));
    const unknown = commits.filter((commit) => !known.has(keyOf(commit)));
    const changed = live.changedPaths(unknown, scope);
    const pathsAt = async (index: number): Promise<string[]> => (await changed)[index]!;
    unknown.forEach((commit, index) => known.set(keyOf(commit), pathsAt(index)));
    return Promise.all(commits.map((commit) => known.get(keyOf(commit))!));
  };
  return async (commits, scope = {}) => {
    const whole = knownIn("{}");
    if (!scope.under || commits.filter((commit) => !whole.has(keyOf(commit))).length > MOST_DIFFED_WHOLE)
      return diff(commits, scope);
    const under = new Set(scope.under);
    const isInScope = (path: string): boolean => foldersAround(path).some((folder) => under.has(folder));
    return (await diff(commits, {})).map((paths) => paths.filter(isInScope));
  };
}
