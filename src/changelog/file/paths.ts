import { basename, dirname, join, relative, sep } from "node:path";
import { DEFAULT_CHANGELOG } from "../../config/discovery";
import { projectPath, realFoldersOf } from "../../config/files";
import type { Package } from "../../project/package";
import type { Project } from "../../project/project";
import { realPath } from "../../support/paths";
import { findChangelog } from "./find";

/** Where a package keeps its changelog. */
export function changelogPath(project: Project, pkg: Package): string {
  return projectPath(project.files, findChangelog(project, pkg));
}

/** From the root. In a monorepo, one commit often updates the changelogs of all packages. */
export async function changelogFiles(
  project: Project,
  packages: readonly Package[],
  paths: readonly string[] = packages.map((pkg) => changelogPath(project, pkg)),
): Promise<string[]> {
  const isMonorepo = packages.some(({ isRepository }) => !isRepository);
  const all = isMonorepo ? await (await import("../../project/packages")).listPackages(project) : [];
  const others = all.length > 0 ? [DEFAULT_CHANGELOG, ...all.map((pkg) => findChangelog(project, pkg))] : [];
  return [...new Set([...paths.flatMap((path) => pathsInRepository(project, path)), ...others])];
}

/** From the root: the file, and its target if it is a symbolic link. Those outside the work tree are left out. */
export function pathsInRepository({ files }: Project, path: string): string[] {
  return [...new Set([join(realPath(dirname(path)), basename(path)), realPath(path)])]
    .map((name) => relative(realFoldersOf(files).root, name).split(sep).join("/"))
    .filter((name) => !/^(?:\.\.\/|[A-Za-z]:\/)/.test(name));
}
