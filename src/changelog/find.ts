import { existsSync, readdirSync } from "node:fs";
import { posix, resolve } from "node:path";
import { DEFAULT_CHANGELOG } from "../config/discovery";
import { isProjectPath, type ProjectFiles, projectPath } from "../config/files";
import type { Package } from "../project/package";
import type { Project } from "../project/project";
import { decodeStored } from "../support/encoding";
import type { Notice } from "../support/errors";
import { readBytes, SIZE_LIMITS } from "../support/read-file";
import { type Landmark, scan } from "./merge/scan";
import { readTitle } from "./merge/titles";

/** The likeliest first. */
const NAMES = ["changelog", "changes", "history", "news", "releasenotes", "releases"];
const FOLDERS = ["", "docs", "doc"];
const MARKDOWN = /\.(?:md|markdown)$/i;
const OTHER_MARKUP = /\.(?:rst|adoc|asciidoc|txt)$|^[^.]+$/i;
const CHANGELOG_HEADING = /^(?:change ?log|changes|release (?:notes|history))$/i;

/** From the root: the changelog that is configured, or else the one that is there, or else the one to create. */
export function findChangelog({ files, settings }: Project, pkg: Package): string {
  const isConfigured =
    pkg.changelog !== posix.join(pkg.path, DEFAULT_CHANGELOG) ||
    (pkg.isRepository && settings.output.file === pkg.changelog) ||
    settings.packages.some(({ changelog }) => changelog === pkg.changelog);
  if (isConfigured || namesIn(files, pkg.path).includes(DEFAULT_CHANGELOG)) return pkg.changelog;
  const isUsual = (path: string): boolean => path.toLowerCase() === pkg.changelog.toLowerCase();
  const found = candidates(files, pkg, MARKDOWN);
  const isBesideCode = (path: string): boolean => posix.dirname(path) === posix.dirname(pkg.changelog);
  return (
    found.find((path) => isUsual(path) || hasSections(landmarksOf(files, path))) ??
    found.find((path) => isBesideCode(path) && isJustBegun(landmarksOf(files, path))) ??
    pkg.changelog
  );
}

/** Before a new file is begun, says where the changelog seems to be kept instead. */
export async function otherChangelogs(project: Project, pkg: Package, file: string): Promise<Notice[]> {
  const { files } = project;
  const [other] = candidates(files, pkg, OTHER_MARKUP);
  if (other !== undefined) {
    const message = `${files.name(other)} is not Markdown, so it is left as it is and ${file} is begun beside it`;
    return [{ message, hint: "convert it to Markdown, in a file that ends in .md, to have it kept" }];
  }
  if (!pkg.isRepository) return [];
  // A manifest that cannot be read is no reason to refuse a changelog for the whole repository.
  const packages = await (await import("../project/packages")).listPackages(project).catch(() => []);
  const own = packages.map((member) => findChangelog(project, member)).find((path) => exists(files, path));
  if (own === undefined) return [];
  const message = `the packages keep their own changelogs, such as ${files.name(own)}, and ${file} is a new one for all`;
  return [{ message, hint: "use --workspaces or --package to keep theirs" }];
}

function candidates(files: ProjectFiles, pkg: Package, extension: RegExp): string[] {
  const rank = (name: string): number => NAMES.indexOf(name.toLowerCase().replace(/\.\w+$|[-_ ]/g, ""));
  return FOLDERS.map((folder) => posix.join(pkg.path, folder)).flatMap((folder) =>
    namesIn(files, folder)
      .filter((name) => extension.test(name) && rank(name) >= 0)
      .sort((a, b) => rank(a) - rank(b))
      .map((name) => posix.join(folder, name))
      .filter((path) => isProjectPath(files, path)),
  );
}

function exists(files: ProjectFiles, path: string): boolean {
  return namesIn(files, posix.dirname(path)).includes(posix.basename(path));
}

/** As they are spelled on disk, also where the file system ignores case. */
function namesIn(files: ProjectFiles, folder: string): string[] {
  // Most folders that are tried do not exist, and guarding their paths would take most of a monorepo's run.
  if (!existsSync(resolve(files.root, folder))) return [];
  try {
    const entries = readdirSync(projectPath(files, folder), { withFileTypes: true });
    return entries.flatMap((entry) => (entry.isDirectory() ? [] : entry.name)).sort();
  } catch {
    return [];
  }
}

function landmarksOf(files: ProjectFiles, path: string): Landmark[] {
  const file = files.name(path);
  const bytes = readBytes(projectPath(files, path), SIZE_LIMITS.document, file);
  return bytes ? scan(decodeStored(bytes, file).text) : [];
}

/** `docs/history.md` may be about anything, and `docs/changelog.md` may only include another file. */
function hasSections(landmarks: readonly Landmark[]): boolean {
  const rules = { names: new Set<string>(), leadIns: new Set<string>() };
  const titles = landmarks.flatMap((landmark) => readTitle(landmark, rules) ?? []);
  if (titles.some(({ isCertain }) => isCertain) || titles.filter(({ name }) => name).length > 1) return true;
  // One title such as `shop 1.0.0` or `Next` is enough if it opens the file, or the file calls itself a changelog.
  const first = landmarks.find(({ kind }) => kind === "heading");
  return !!first && titles.length > 0 && (CHANGELOG_HEADING.test(first.text) || !!readTitle(first, rules));
}

/** A changelog that waits for its first section. */
function isJustBegun(landmarks: readonly Landmark[]): boolean {
  const [first, second] = landmarks;
  return !first || CHANGELOG_HEADING.test(first.text) || (!second && /^(?:history|news|releases)$/i.test(first.text));
}
