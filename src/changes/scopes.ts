import type { Change, Release } from "../history/model";
import { grammarOf } from "../message/grammars";
import { type DeclaredPackage, declarePackages } from "../project/declared-packages";
import type { Package } from "../project/package";
import type { Project } from "../project/project";
import { groupBy } from "../support/collections";
import { foldersAround } from "../support/paths";
import { namesOf } from "../version/series";

/**
 * For each package, the ids of its unreleased commits whose scope names another package that they touch, and not this
 * one. All of the repository's packages count, so the answer is the same whichever of them a run works on.
 */
export async function readScopedElsewhere(
  project: Project,
  packages: readonly Package[],
  unreleased: readonly Release[],
): Promise<Set<string>[]> {
  const scoped = unreleased.map(({ changes }, index) =>
    packages[index]!.isRepository ? [] : changes.filter((change) => scopesOf(change).length > 0),
  );
  if (scoped.every((changes) => changes.length === 0)) return packages.map(() => new Set());
  const declared = await declarePackages(project);
  const foldersNamed = folderFinder(declared);
  const candidates = scoped.map((changes, index) => {
    const isOwn = (folder: string): boolean => packages[index]!.folders.includes(folder);
    return changes.filter((change) => foldersNamed(change).length > 0 && !foldersNamed(change).some(isOwn));
  });
  const touched = await touchedFolders(project, candidates.flat(), declared);
  const isElsewhere = (change: Change): boolean =>
    foldersNamed(change).some((folder) => touched.get(change.commit.id)?.has(folder));
  return candidates.map((changes) => new Set(changes.filter(isElsewhere).map(({ commit }) => commit.id)));
}

function scopesOf({ message, text }: Change): string[] {
  const scope = grammarOf(message).scopeOf(message, text);
  return scope?.toLowerCase().match(/[^\s,]+/g) ?? [];
}

/** Gives the folders of the packages that a change's scope names. */
function folderFinder(declared: readonly DeclaredPackage[]): (change: Change) => string[] {
  const named = declared.flatMap((pkg) =>
    [...namesOf(pkg), pkg.component ?? ""].map((name) => ({ name: name.toLowerCase(), folder: pkg.path })),
  );
  const byName = groupBy(named, ({ name }) => name);
  return (change) => scopesOf(change).flatMap((scope) => byName.get(scope)?.map(({ folder }) => folder) ?? []);
}

/** By commit id, the folders of the packages whose files it changes. */
async function touchedFolders(
  { history }: Project,
  changes: readonly Change[],
  declared: readonly DeclaredPackage[],
): Promise<Map<string, Set<string | undefined>>> {
  // A message that the run added has no commit to compare.
  const commits = [...new Set(changes.map(({ commit }) => commit))].filter(({ parents }) => parents.length > 0);
  const folders = new Set(declared.map(({ path }) => path));
  const ownerOf = (path: string): string | undefined => foldersAround(path).find((folder) => folders.has(folder));
  const paths = await history.changedPaths(commits);
  return new Map(commits.map(({ id }, index) => [id, new Set(paths[index]!.map(ownerOf))]));
}
