import type { History, RawCommit } from "../git/history";
import { guessFromPaths, needsPaths } from "../message/guess/paths";
import { liesIn, ownsPath, type Package } from "../project/package";
import { changedPathsOf } from "./changed-paths";
import { changesIn, type Classifier, type Outcome } from "./outcome";

export interface Draft {
  readonly kept: readonly RawCommit[];
  readonly classify: Classifier;
}

/** For each release, the outcomes of the commits that do not name their type, with what their files tell. */
export async function guessFromChangedPaths(
  history: History,
  drafts: readonly Draft[],
  pkg: Package,
): Promise<Map<RawCommit, Outcome>[]> {
  const doubtful = drafts.map(({ kept, classify }) => kept.filter((commit) => isInDoubt(classify(commit))));
  const pathsOf = await changedPathsOf(history).read(doubtful.flat());
  return drafts.map(({ classify }, index) => {
    const outcomeOf = (commit: RawCommit): Outcome => {
      const paths = withinPackage(pathsOf.get(commit.id)!, pkg);
      return changesIn(classify(commit)).map((change) =>
        needsPaths(change.message) ? { ...change, message: guessFromPaths(change.message, paths) } : change,
      );
    };
    return new Map(doubtful[index]!.map((commit) => [commit, outcomeOf(commit)]));
  });
}

export function isInDoubt(outcome: Outcome): boolean {
  return changesIn(outcome).some(({ message }) => needsPaths(message));
}

/** A package may itself lie in `tests/` or `examples/`. */
function withinPackage(paths: readonly string[], pkg: Package): readonly string[] {
  if (pkg.isRepository) return paths;
  const relative = (path: string): string =>
    pkg.path && liesIn(path, pkg.path) ? path.slice(pkg.path.length + 1) : path;
  return paths.filter((path) => ownsPath(pkg, path)).map(relative);
}
