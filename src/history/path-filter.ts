import type { CommitRules } from "../config/settings";
import type { History, RawCommit, Tag } from "../git/history";
import { type Package } from "../project/package";
import type { Project } from "../project/project";
import { groupBy } from "../support/collections";
import { lazily, remembering } from "../support/lazily";
import { foldersAround } from "../support/paths";
import { withoutForeignTags } from "../version/tags";
import type { Selection } from "./selection";

function hasEveryPath({ isRepository, foreignFolders }: Package): boolean {
  return isRepository === true && foreignFolders.length === 0;
}

export function filtersByPath(rules: CommitRules, selection: Selection, packages: readonly Package[]): boolean {
  const lists = [rules.includePaths.value, rules.excludePaths.value, selection.paths ?? []];
  return !packages.every(hasEveryPath) || lists.some((list) => list.length > 0);
}

/** For each package, those of the commits that count for it, in their order. Each commit is diffed once. */
export async function readCommitsOnPaths(
  project: Project,
  commits: readonly RawCommit[],
  selection: Selection,
  packages: readonly Package[],
): Promise<Map<Package, RawCommit[]>> {
  const { history, settings, host } = project;
  host.report.progress(`Reading the paths of ${commits.length} commits`);
  const { compileGlob, globRoot } = await import("../regex/glob");
  const include = settings.commits.includePaths.value;
  const [included, excluded] = [include.map(compileGlob), settings.commits.excludePaths.value.map(compileGlob)];
  const passes = (path: string): boolean =>
    (included.length === 0 || included.some((matches) => matches(path))) && !excluded.some((matches) => matches(path));
  // Git does not open the trees that lie outside these folders.
  const folders = include.length > 0 ? include.map(globRoot) : packages.flatMap((pkg) => pkg.folders);
  const scope = selection.paths?.length
    ? { pathspecs: selection.paths }
    : folders.includes("")
      ? {}
      : { under: folders };
  const changed = await history.changedPaths(commits, scope);
  const pathsOf = new Map(commits.map((commit, index) => [commit, changed[index]!]));
  const hasMembers = packages.some(({ path }) => path !== "") && !selection.paths?.length;
  const former = hasMembers
    ? await (await import("./moved-packages")).pathsInFormerFolders(project, packages, pathsOf)
    : undefined;
  const ownersOf = ownerFinder(packages);
  const found = new Map(packages.map((pkg): [Package, RawCommit[]] => [pkg, []]));
  for (const [commit, paths] of pathsOf) {
    for (const pkg of new Set(paths.filter(passes).flatMap(ownersOf))) found.get(pkg)!.push(commit);
  }
  const positions = lazily(() => new Map(commits.map((commit, index) => [commit, index])));
  for (const [pkg, earlier] of former ?? []) {
    const moved = [...earlier].flatMap(([commit, paths]) => (paths.some(passes) ? commit : []));
    const all = [...new Set([...found.get(pkg)!, ...moved])];
    found.set(
      pkg,
      all.sort((a, b) => positions().get(a)! - positions().get(b)!),
    );
  }
  return found;
}

/** Gives the packages that a path belongs to, in a time that does not grow with their number. */
function ownerFinder(packages: readonly Package[]): (path: string) => readonly Package[] {
  if (packages.every(hasEveryPath)) return () => packages;
  const homes = packages.flatMap((pkg) =>
    pkg.folders.map((folder) => ({ pkg, folder, foreign: new Set(pkg.foreignFolders) })),
  );
  const byFolder = groupBy(homes, ({ folder }) => folder);
  return remembering((path: string) => {
    const around = foldersAround(path);
    const candidates = around.flatMap((folder) => byFolder.get(folder) ?? []);
    return candidates.filter(({ foreign }) => !around.some((folder) => foreign.has(folder))).map(({ pkg }) => pkg);
  });
}

/** Monorepos rely on git-cliff's path globs to hide the other packages' tags. */
export async function tagsOnPaths(
  project: Project,
  tagAt: ReadonlyMap<string, Tag>,
  pkg: Package,
): Promise<ReadonlyMap<string, Tag>> {
  const { history, settings } = project;
  if (!settings.tags.followsPaths || !filtersByPath(settings.commits, {}, [])) return tagAt;
  const commits = await history.lookUp([...tagAt.keys()]);
  const kept = (await readCommitsOnPaths(project, commits, {}, [pkg])).get(pkg)!;
  return withoutForeignTags(tagAt, new Set(kept.map(({ id }) => id)));
}

/** The commits that change some of these files and nothing else. Those that pass `mayChangeMore` may change more. */
export async function commitsOnlyChanging(
  history: History,
  commits: readonly RawCommit[],
  files: readonly string[] = [],
  mayChangeMore: (commit: RawCommit) => boolean = () => false,
): Promise<Set<RawCommit>> {
  if (files.length === 0) return new Set();
  const listed = new Set(files);
  const touched = await history.changedPaths(commits, { under: files });
  const candidates = commits.filter((_, index) => touched[index]!.length > 0);
  const changed = await history.changedPaths(candidates);
  return new Set(
    candidates.filter((commit, index) => mayChangeMore(commit) || changed[index]!.every((path) => listed.has(path))),
  );
}
