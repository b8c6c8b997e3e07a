import type { History, RawCommit } from "../git/history";
import { guessWithPaths, needsPaths } from "../message/guess";
import { liesIn, ownsPath, type Package } from "../project/package";
import { isByBot } from "./contributors";
import { changesIn, type Classifier, type Outcome } from "./outcome";

/** A commit is diffed once, for however many packages and readings. */
const knownPaths = new WeakMap<History, Map<string, readonly string[]>>();

export interface ClassifiedCommits {
  readonly kept: readonly RawCommit[];
  readonly classify: Classifier;
}

/** For each release, the outcomes of the commits that do not name their type, with what their files tell. */
export async function guessFromChangedPaths(
  history: History,
  releases: readonly ClassifiedCommits[],
  pkg: Package,
): Promise<Map<RawCommit, Outcome>[]> {
  const doubtful = releases.map(({ kept, classify }) =>
    kept.filter((commit) => changesIn(classify(commit)).some(({ message }) => needsPaths(message))),
  );
  const pathsOf = await readPaths(history, doubtful.flat());
  return releases.map(({ classify }, index) => {
    const outcomeOf = (commit: RawCommit): Outcome => {
      const paths = withinPackage(pathsOf.get(commit.id)!, pkg);
      return changesIn(classify(commit)).map((change) =>
        needsPaths(change.message)
          ? { ...change, message: guessWithPaths(change.message, paths, isByBot(change)) }
          : change,
      );
    };
    return new Map(doubtful[index]!.map((commit) => [commit, outcomeOf(commit)]));
  });
}

async function readPaths(history: History, commits: readonly RawCommit[]): Promise<Map<string, readonly string[]>> {
  const known = knownPaths.get(history) ?? new Map<string, readonly string[]>();
  knownPaths.set(history, known);
  const unknown = commits.filter(({ id }) => !known.has(id));
  const changed = unknown.length > 0 ? await history.changedPaths(unknown) : [];
  unknown.forEach(({ id }, index) => known.set(id, changed[index]!));
  return known;
}

/** A package may itself lie in `tests/` or `examples/`. */
function withinPackage(paths: readonly string[], pkg: Package): readonly string[] {
  if (pkg.isRepository) return paths;
  const relative = (path: string): string =>
    pkg.path && liesIn(path, pkg.path) ? path.slice(pkg.path.length + 1) : path;
  return paths.filter((path) => ownsPath(pkg, path)).map(relative);
}
