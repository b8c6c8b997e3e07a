import { type Dirent, existsSync, readdirSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { belongsToGit } from "../git/own-files";
import { compileShellGlob, splitShellGlob } from "../regex/shell-glob";
import { foldersAround, isInside, realPath } from "../support/paths";

/** A folder from the root, with no `./` or final slash. The root itself is `""`. */
export function normalizeFolder(path: string): string {
  return posix.normalize(path.replaceAll("\\", "/")).replace(/^\.(?:\/|$)|\/$/g, "");
}

export function isOutside(path: string): boolean {
  return path === ".." || path.startsWith("../") || posix.isAbsolute(path);
}

export function matcherOf(patterns: readonly string[]): (folder: string) => boolean {
  const matches = patterns.map(normalizeFolder).filter(Boolean).map(compileShellGlob);
  return (folder) => folder !== "" && matches.some((isMatch) => isMatch(folder));
}

/** The folders that any of the globs match, sorted. Globs do not lead into `node_modules` or the `skipped` folders. */
export function expandFolders(root: string, patterns: readonly string[], skipped: readonly string[] = []): string[] {
  const enters = (name: string): boolean => name !== "node_modules" && name !== ".git" && !skipped.includes(name);
  const found = patterns.map(normalizeFolder).flatMap((pattern) => {
    if (isOutside(pattern)) return [];
    const { base, glob } = splitShellGlob(pattern);
    if (!isInWorkTree(root, base)) return [];
    if (glob === "") return [pattern];
    const depth = glob.includes("**") ? Infinity : glob.split("/").length;
    return [base, ...foldersBelow(root, base, depth, enters)].filter(matcherOf([pattern]));
  });
  return [...new Set(found)].filter((folder) => !isOutside(folder)).sort();
}

export function foldersBelow(root: string, folder: string, depth: number, enters: (name: string) => boolean): string[] {
  if (depth === 0) return [];
  return entriesOf(join(root, folder))
    .filter((entry) => entry.isDirectory() && enters(entry.name))
    .map((entry) => posix.join(folder, entry.name))
    .flatMap((child) => [child, ...foldersBelow(root, child, depth - 1, enters)]);
}

/** The files that a glob matches. */
export function expandFiles(root: string, pattern: string): string[] {
  const matches = matcherOf([pattern]);
  const folders = posix.basename(pattern) === "**" ? pattern : posix.dirname(pattern);
  return ["", ...expandFolders(root, [folders]).filter(Boolean)].flatMap((folder) =>
    filesIn(root, folder)
      .map((name) => posix.join(folder, name))
      .filter(matches),
  );
}

export function filesIn(root: string, folder: string): string[] {
  if (!isInWorkTree(root, folder)) return [];
  return entriesOf(join(root, folder)).flatMap((entry) => (entry.isFile() ? entry.name : []));
}

/** Whether a folder lies in a submodule, or in another repository's clone. */
export function isInOtherRepository(root: string, folder: string): boolean {
  return foldersAround(folder).some((around) => around !== "" && existsSync(join(root, around, ".git")));
}

/** Git tracks nothing in its own folder or outside the work tree, wherever a link or a `..` leads. */
function isInWorkTree(root: string, folder: string): boolean {
  try {
    const [top, real] = [realPath(root), realPath(resolve(root, folder))];
    return isInside(top, real) && !belongsToGit(real, top, []);
  } catch {
    return false;
  }
}

/** A folder that is missing or closed to us, such as a database's volume, holds no package. */
export function entriesOf(path: string): Dirent[] {
  try {
    return readdirSync(path, { withFileTypes: true });
  } catch {
    return [];
  }
}
