import { posix } from "node:path";
import type { RawCommit } from "../git/history";
import { liesIn, type Package } from "../project/package";
import type { Project } from "../project/project";
import { groupBy } from "../support/collections";
import { unlessUserError } from "../support/errors";

/** A package's folder, and the commits from before it left it. */
interface Stay {
  readonly pkg: Package;
  readonly folder: string;
  /** Newest first. */
  readonly commits: readonly RawCommit[];
}

/** The commit that brought a manifest into a package's folder. */
interface Arrival {
  readonly stay: Stay;
  readonly commit: RawCommit;
  readonly manifest: string;
}

type ChangedPaths = ReadonlyMap<RawCommit, readonly string[]>;

const MANIFESTS = new Set(["package.json", "package.yaml", "Cargo.toml", "pyproject.toml", "go.mod"]);

/** For each package, what commits changed in the folders that it had before it was moved. */
export async function pathsInFormerFolders(
  project: Project,
  packages: readonly Package[],
  changed: ChangedPaths,
): Promise<Map<Package, Map<RawCommit, string[]>>> {
  const found = new Map<Package, Map<RawCommit, string[]>>();
  const all = [...changed.keys()];
  let stays = packages.filter(({ path }) => path !== "").map((pkg): Stay => ({ pkg, folder: pkg.path, commits: all }));
  for (let paths = changed; ;) {
    stays = await earlierStays(project, await findArrivals(project, stays, paths));
    if (stays.length === 0) return found;
    const folders = stays.map(({ folder }) => folder);
    const lists = await project.history.changedPaths(all, folders.includes("") ? {} : { under: folders });
    paths = new Map(all.map((commit, index) => [commit, lists[index]!]));
    for (const { pkg, folder, commits } of stays) {
      const own = found.get(pkg) ?? new Map<RawCommit, string[]>();
      for (const commit of commits) {
        const inside = paths.get(commit)!.filter((path) => liesIn(path, folder));
        if (inside.length > 0) own.set(commit, inside);
      }
      found.set(pkg, own);
    }
  }
}

/** Only the oldest commit that changes a manifest can have added it. */
async function findArrivals({ history }: Project, stays: readonly Stay[], changed: ChangedPaths): Promise<Arrival[]> {
  const oldest = new Map<string, { commit: RawCommit; manifest: string }>();
  for (const [commit, paths] of changed) {
    for (const manifest of paths)
      if (MANIFESTS.has(posix.basename(manifest))) oldest.set(posix.dirname(manifest), { commit, manifest });
  }
  const candidates = stays.flatMap((stay) => {
    const first = oldest.get(stay.folder);
    return first?.commit.parents[0] ? { stay, ...first } : [];
  });
  const before = await Promise.all(
    candidates.map(({ commit, manifest }) => history.committedFile(manifest, commit.parents[0])),
  );
  return candidates.filter((_, index) => !before[index]);
}

async function earlierStays(project: Project, arrivals: readonly Arrival[]): Promise<Stay[]> {
  const byCommit = [...groupBy(arrivals, ({ commit }) => commit)];
  if (byCommit.length === 0) return [];
  const changed = await project.history.changedPaths(byCommit.map(([commit]) => commit));
  const stays = await Promise.all(
    byCommit.map(([commit, own], index) => staysBefore(project, commit, own, changed[index]!)),
  );
  return stays.flat();
}

/** A package came from the folder that lost its name in that commit, or else from one like its own that lost a manifest. */
async function staysBefore(
  project: Project,
  commit: RawCommit,
  arrivals: readonly Arrival[],
  paths: readonly string[],
): Promise<Stay[]> {
  const manifests = await Promise.all(
    paths
      .filter((path) => MANIFESTS.has(posix.basename(path)))
      .map(async (path) => {
        const [before, after] = await Promise.all([
          nameAt(project, path, commit.parents[0]!),
          nameAt(project, path, commit.id),
        ]);
        return { path, folder: folderOf(path), before, after };
      }),
  );
  const names = new Map(manifests.map(({ path, after }) => [path, after]));
  const left = manifests.filter(({ before, after }) => before !== undefined && before !== after);
  const gone = left.filter(({ after }) => after === undefined);
  const changed = new Set(paths);
  return arrivals.flatMap(({ stay, manifest }) => {
    const files = paths.filter((path) => liesIn(path, stay.folder)).map((path) => path.slice(stay.folder.length + 1));
    const hadItsFiles = ({ folder }: { folder: string }): boolean =>
      files.length > 2 && files.filter((file) => changed.has(posix.join(folder, file))).length >= files.length * 0.8;
    const origin =
      left.find(({ before }) => before === names.get(manifest)) ??
      gone.find(({ folder }) => posix.basename(folder) === posix.basename(stay.folder)) ??
      gone.find(hadItsFiles);
    return origin ? { pkg: stay.pkg, folder: origin.folder, commits: withoutDescendants(stay.commits, commit) } : [];
  });
}

function folderOf(file: string): string {
  return file.includes("/") ? posix.dirname(file) : "";
}

async function nameAt({ history, files }: Project, manifest: string, revision: string): Promise<string | undefined> {
  const { mainManifest, manifestFiles, manifestsIn } = await import("../manifest");
  const stored = await history.committedFile(manifest, revision);
  const bytes = (path: string): Promise<Buffer | undefined> => Promise.resolve(path === manifest ? stored : undefined);
  const found = await manifestsIn(manifestFiles(files, bytes), folderOf(manifest)).catch(unlessUserError);
  return mainManifest(found ?? [])?.name;
}

/** Once a package has left, its folder can be another's. A branch that began before still changes it in the old place. */
function withoutDescendants(commits: readonly RawCommit[], move: RawCommit): RawCommit[] {
  const later = new Set([move.id]);
  for (const { id, parents } of commits.toReversed()) if (parents.some((parent) => later.has(parent))) later.add(id);
  return commits.filter(({ id }) => !later.has(id));
}
