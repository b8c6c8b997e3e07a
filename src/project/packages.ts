import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { DEFAULT_CHANGELOG } from "../config/discovery";
import { projectPath } from "../config/files";
import { filesIn, isInOtherRepository, normalizeFolder } from "../manifest/folders";
import { UserError } from "../support/errors";
import { foldersAround } from "../support/paths";
import { namesOf } from "../version/series";
import { type DeclaredPackage, declarePackages, packageNamed, packagesInFolders } from "./declared-packages";
import { isFixture, type Package } from "./package";
import { checkedAgainstPast } from "./package-past";
import { packageTagFinder, releasedVersion } from "./package-tags";
import type { Project } from "./project";

const CHANGELOG_NAME = /^(?:changelog|changes|history|news)(?:\.(?:md|markdown|rst|txt))?$/i;

/** The packages of a monorepo that take part in its releases, or those with these names. */
export async function findPackages(project: Project, names: readonly string[] = []): Promise<Package[]> {
  const packages = await listPackages(project, names);
  if (packages.length > 0) return packages;
  if (names.length > 0) {
    const hint = "this repository has no workspace; name a folder that has a manifest or tags of its own";
    throw new UserError(`there is no package "${names[0]}"`, { hint });
  }
  if ((await declarePackages(project)).length > 0) {
    throw new UserError("all packages of this repository are private, and none has a changelog or tags of its own", {
      hint: "name those that you want with --package",
    });
  }
  throw new UserError("this repository has no packages", {
    hint: "set up an npm, yarn, pnpm, Cargo or uv workspace, or list them as [[packages]] in .gitjournal.toml",
  });
}

/** Like `findPackages`, where it is no fault that there are none. */
export async function listPackages(project: Project, names: readonly string[] = []): Promise<Package[]> {
  const [members, tags] = await Promise.all([declarePackages(project), project.history.tags()]);
  const declared = [...members, ...(await packagesInFolders(project, names, members, tags))];
  if (declared.length === 0) return [];
  const tagsOf = packageTagFinder(declared, tags);
  const listed = declared.filter(({ isUnlisted }) => !isUnlisted);
  const nested = nestedFolders(listed);
  const packageOf = (own: DeclaredPackage): Package => {
    const { name, path, bump, version, isPrivate, major, isReleased, versionFiles, sections, rules, spellings } = own;
    const folders = [path, ...(own.includes ?? []).map((included) => packageNamed(included, declared, own).path)];
    const inside = folders.flatMap((folder) => nested.get(folder) ?? []).filter((other) => !folders.includes(other));
    return {
      name,
      path,
      folders: [...folders, ...(own.paths ?? []).map(normalizeFolder)],
      foreignFolders: [...(own.includesNested ? [] : inside), ...(own.excludedPaths ?? []).map(normalizeFolder)],
      changelog: normalizeFolder(own.changelog ?? posix.join(path, DEFAULT_CHANGELOG)),
      updatesChangelog: own.updatesChangelog ?? true,
      tags: tagsOf(own),
      tagPattern: own.tagPattern,
      tagPrefix: own.tagPrefix ?? own.usualTagPrefix ?? `${name}@`,
      ...{ bump, version, isPrivate, major, isReleased, versionFiles, sections, rules, spellings },
    };
  };
  const checked = (packages: Package[]): Promise<Package[]> => checkedAgainstPast(project, packages, declared);
  if (names.length > 0) return checked([...new Set(names.map((name) => packageNamed(name, declared)))].map(packageOf));
  const configured = new Set(project.settings.packages.map(({ name }) => name));
  const usesChangesets = existsSync(join(project.files.root, ".changeset", "config.json"));
  const takesPart = (pkg: Package): boolean =>
    !(pkg.isPrivate || isFixture(pkg.path)) ||
    configured.has(pkg.name) ||
    // changesets gives private packages their versions too.
    (usesChangesets && pkg.path !== "" && pkg.version !== undefined) ||
    hasOwnTags(pkg) ||
    hasChangelog(project, pkg);
  // A submodule is released in its own repository.
  const own = listed.filter(({ path }) => !isInOtherRepository(project.files.root, path));
  return (await checked(own.map(packageOf))).filter(takesPart);
}

/** For each folder, the packages' folders inside it. */
function nestedFolders(declared: readonly DeclaredPackage[]): Map<string, string[]> {
  const nested = new Map<string, string[]>(declared.map(({ path }) => [path, []]));
  for (const { path } of declared) {
    for (const around of foldersAround(path).slice(1)) nested.get(around)?.push(path);
  }
  return nested;
}

/** A package with none takes the repository's. */
function hasOwnTags(pkg: Package): boolean {
  const prefixes = [pkg.tagPrefix, ...namesOf(pkg)].filter((prefix) => !/^v?$/.test(prefix));
  return pkg.tags.some(({ name }) => !/^v?\d+\./.test(name) && prefixes.some((prefix) => name.startsWith(prefix)));
}

function hasChangelog({ files }: Project, { path, changelog, version }: Package): boolean {
  // A root with no version only holds the workspace, and the changelog there is the repository's.
  if (path === "" && !releasedVersion(version)) return false;
  return (
    existsSync(projectPath(files, changelog)) || filesIn(files.root, path).some((name) => CHANGELOG_NAME.test(name))
  );
}
