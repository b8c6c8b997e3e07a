import { posix } from "node:path";
import type { RawCommit } from "../git/history";
import { mainManifest, type Manifest, manifestFiles, manifestsIn, normalizeFolder } from "../manifest";
import { isSameVersion } from "../manifest/spelling";
import { unlessUserError } from "../support/errors";
import { byPackageName, highestOf, nameInPrefix, namesOf, type VersionTag, versionTags } from "../version/series";
import { versionText } from "../version/version";
import type { DeclaredPackage } from "./declared-packages";
import type { Package } from "./package";
import { releasedVersion } from "./package-tags";
import type { Project } from "./project";

/**
 * Names and versions alone can mislead where a package has no tag of its name. Its manifest at a tag tells whether it had
 * another name then, or did not exist yet.
 */
export async function checkedAgainstPast(
  project: Project,
  packages: readonly Package[],
  declared: readonly DeclaredPackage[],
): Promise<Package[]> {
  const isInDoubt = ({ path, version, tags, tagPattern }: Package): boolean =>
    path !== "" && !tagPattern && !!releasedVersion(version) && versionTags(tags).every(isPlain);
  if (!packages.some(isInDoubt)) return [...packages];
  const claimed = new Set(declared.flatMap(namesOf));
  const named = [...byPackageName(versionTags(await project.history.tags()))].filter(([name]) => name !== "");
  const unclaimed = named.filter(([name]) => !claimed.has(name));
  const hasNamedTags = unclaimed.length < named.length;
  const check = async (pkg: Package): Promise<Package> => {
    const hasItsVersion = ({ version }: VersionTag): boolean => isSameVersion(versionText(version), pkg.version!);
    for (const [formerName, tags] of unclaimed) {
      const last = highestOf(tags)!;
      const names = hasItsVersion(last) ? await namesSince(project, last, pkg) : [];
      if (names.some((name) => namesOf({ name, path: "" }).includes(formerName))) return { ...pkg, tags, formerName };
    }
    const plain = hasNamedTags ? versionTags(pkg.tags).find(hasItsVersion) : undefined;
    return !plain || (await existedAt(project, plain, pkg)) ? pkg : { ...pkg, tags: [] };
  };
  return Promise.all(packages.map((pkg) => (isInDoubt(pkg) ? check(pkg) : Promise.resolve(pkg))));
}

function isPlain({ version }: VersionTag): boolean {
  return nameInPrefix(version) === "";
}

/** Its name at the tag, or else those of the manifests that went in the commit that made its folder. */
async function namesSince(project: Project, tag: VersionTag, { path }: Package): Promise<string[]> {
  const { history } = project;
  const then = await manifestAt(project, tag.target, path);
  if (then) return then.name === undefined ? [] : [then.name];
  const commits: RawCommit[] = [];
  for await (const batch of history.commits({ revisions: ["HEAD", `^${tag.target}`] })) commits.push(...batch);
  const touched = await history.changedPaths(commits, { under: [path] });
  const first = commits.findLast((commit, index) => commit.parents.length === 1 && touched[index]!.length > 0);
  const [changed = []] = await history.changedPaths(first ? [first] : []);
  const own = new Set(changed.filter((file) => posix.dirname(file) === path).map((file) => posix.basename(file)));
  const folders = changed
    .filter((file) => own.has(posix.basename(file)))
    .map((file) => normalizeFolder(posix.dirname(file)));
  const names: string[] = [];
  for (const folder of new Set(folders)) {
    const [before, after] = await Promise.all(
      [first!.parents[0]!, first!.id].map((id) => manifestAt(project, id, folder)),
    );
    if (before?.name !== undefined && !after) names.push(before.name);
  }
  return names;
}

/** In its folder, or at the root before the repository had several packages. */
async function existedAt(project: Project, tag: VersionTag, { path, name }: Package): Promise<boolean> {
  return !!(await manifestAt(project, tag.target, path)) || (await manifestAt(project, tag.target, ""))?.name === name;
}

async function manifestAt({ files, history }: Project, commit: string, folder: string): Promise<Manifest | undefined> {
  const then = manifestFiles(files, (path) => history.committedFile(path, commit));
  return mainManifest((await manifestsIn(then, folder).catch(unlessUserError)) ?? []);
}
