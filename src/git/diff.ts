import { availableParallelism } from "node:os";
import { foldersAround } from "../support/paths";
import type { Compared, DiffStatistics, PathScope } from "./history";
import { type GitPlace, gitText } from "./process";

const DIFF = ["diff-tree", "--stdin", "-r", "-z", "--root", "--always", "--no-renames", "--ignore-submodules=none"];
/** Below this, starting another process costs more than it saves. */
const COMMITS_PER_PROCESS = 500;
/** Git tries each pathspec on each entry of a tree, and a command line has a limit. */
const MOST_PATHSPECS = 16;

export async function readChangedPaths(
  place: GitPlace,
  commits: readonly Compared[],
  scope: PathScope = {},
): Promise<string[][]> {
  if (scope.under && scope.under.length > MOST_PATHSPECS) {
    const under = new Set(scope.under);
    const isInScope = (path: string): boolean => foldersAround(path).some((folder) => under.has(folder));
    return (await readChangedPaths(place, commits)).map((paths) => paths.filter(isInScope));
  }
  const pathspecs = scope.under?.map((path) => `:(top,literal)${path}`) ?? scope.pathspecs ?? [];
  return diffInShares(place, commits, ["--name-status", "--", ...pathspecs], (fields) => {
    const changed: string[][] = [];
    for (let index = 0; index < fields.length; index++) {
      // A status letter stands before each path, so a path is never taken for a commit id.
      if (fields[index]!.length === 1) changed.at(-1)!.push(fields[++index]!);
      else changed.push([]);
    }
    return changed;
  });
}

export function readDiffStatistics(place: GitPlace, commits: readonly Compared[]): Promise<DiffStatistics[]> {
  return diffInShares(place, commits, ["--numstat", "--no-textconv"], (fields) => {
    const totals: { filesChanged: number; additions: number; deletions: number }[] = [];
    for (const field of fields) {
      const [added, deleted] = field.split("\t", 2);
      if (deleted === undefined) {
        totals.push({ filesChanged: 0, additions: 0, deletions: 0 });
        continue;
      }
      const total = totals.at(-1)!;
      total.filesChanged++;
      // A binary file has "-" for both.
      total.additions += Number(added) || 0;
      total.deletions += Number(deleted) || 0;
    }
    return totals;
  });
}

/** Each process gets one run of neighbouring commits, which share most of their trees. */
async function diffInShares<Result>(
  place: GitPlace,
  commits: readonly Compared[],
  args: readonly string[],
  parse: (fields: readonly string[]) => Result[],
): Promise<Result[]> {
  const shareSize = Math.max(COMMITS_PER_PROCESS, Math.ceil(commits.length / availableParallelism()));
  const shares: Promise<Result[]>[] = [];
  for (let start = 0; start < commits.length; start += shareSize) {
    const pairs = commits
      .slice(start, start + shareSize)
      .map(({ id, parents }) => (parents[0] ? `${id} ${parents[0]}` : id));
    const output = gitText(place, [...DIFF, ...args], { input: `${pairs.join("\n")}\n` });
    shares.push(output.then((text) => parse(text.split("\0").slice(0, -1))));
  }
  return (await Promise.all(shares)).flat();
}
