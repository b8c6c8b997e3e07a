import { existsSync, readdirSync } from "node:fs";
import { posix, resolve } from "node:path";
import { DEFAULT_CHANGELOG } from "../../config/discovery";
import { isProjectPath, type ProjectFiles, projectPath } from "../../config/files";
import type { Tag } from "../../git/history";
import { isFixture, type Package } from "../../project/package";
import type { Project } from "../../project/project";
import { decodeStored } from "../../support/encoding";
import { type Notice, unlessUserError } from "../../support/errors";
import { readBytes, SIZE_LIMITS } from "../../support/read-file";
import { parseDocument, tagsBySection } from "../document";
import { readTitle } from "../document/titles";
import { formatNamed, FORMATS, type Landmark, markupOf } from "../formats";
import { MARKDOWN } from "../formats/markdown";
import { isTemplate } from "../style/layout";
import { pointsElsewhere } from "./upkeep";

/** The likeliest first. */
const NAMES = ["changelog", "changes", "history", "news", "releasenotes", "releases"];
const FOLDERS = ["", "docs", "doc"];
/** With a number in its name, a file has the notes of one release or series. */
const LIKELY_NAME = /^\D*(?:change|history|news|release|what.?s.?new)\D*$/i;
/** Folders with the changelogs of other projects, or of a distribution's package. */
const FOREIGN = /(?:^|\/)(?:vendor(?:ed)?|(?:third|3rd).?party|node_modules|deps|extern(?:al)?|debian|examples?)\//i;
const CHANGELOG_HEADING = /^(?:change ?log|changes|release (?:notes|history))$/i;

/** From the root: the changelog that is configured, or else the one that is there, or else the one to create. */
export function findChangelog(project: Project, pkg: Package): string {
  const { files } = project;
  if (isConfigured(project, pkg) || namesIn(files, pkg.path).includes(DEFAULT_CHANGELOG)) return pkg.changelog;
  const isUsual = (path: string): boolean => path.toLowerCase() === pkg.changelog.toLowerCase();
  const found = candidates(files, pkg).filter((path) => canWrite(project, path));
  const isBesideCode = (path: string): boolean => posix.dirname(path) === posix.dirname(pkg.changelog);
  return (
    found.find((path) => isUsual(path) || hasSections(landmarksOf(files, path))) ??
    found.find((path) => isBesideCode(path) && waitsForSections(files, path)) ??
    pkg.changelog
  );
}

/**
 * For a package whose usual changelog lacks this tag: the one file that the release wrote, among the likely ones and those
 * that it changed. That must have sections for `fewest` of the newest tags.
 */
export async function findWhereWritten(
  project: Project,
  pkg: Package,
  tag: Tag,
  fewest: number,
): Promise<string | undefined> {
  if (isConfigured(project, pkg)) return undefined;
  const { files, history } = project;
  const hasTag = (path: string): boolean => {
    try {
      const document = canWrite(project, path) && parseDocument(path, textOf(files, path), { tags: pkg.tags });
      if (!document) return false;
      // The next version may have been written ahead.
      const newest = document.releases.slice(-1 - fewest);
      const tagged = newest.filter((section) => tagsBySection(document).has(section));
      return tagged.length >= fewest && tagged.at(-1) === document.find(tag.name);
    } catch (error) {
      return !!unlessUserError(error);
    }
  };
  const likely = candidates(files, pkg).find(hasTag);
  if (likely !== undefined) return likely;
  // The tag may be on a merge, or on a commit after the one that wrote the notes.
  const tagged = await history.lookUp([tag.target]);
  const commits = [...tagged, ...(await history.lookUp(tagged.flatMap(({ parents }) => parents)))];
  const changed = new Set((await history.changedPaths(commits)).flat());
  const isOwn = (path: string): boolean =>
    (pkg.path === "" || path.startsWith(`${pkg.path}/`)) &&
    !FOREIGN.test(path.slice(pkg.path.length)) &&
    !isFixture(path.slice(pkg.path.length));
  const [only, another] = [...changed]
    .filter((path) => isOwn(path) && LIKELY_NAME.test(posix.basename(path)) && isProjectPath(files, path))
    .filter(hasTag);
  return another === undefined ? only : undefined;
}

/** Before a new file is begun, says where the changelog seems to be kept instead. */
export async function otherChangelogs(project: Project, pkg: Package, file: string): Promise<Notice[]> {
  const { files, settings } = project;
  const other = candidates(files, pkg).find((path) => formatNamed(path) !== MARKDOWN);
  if (other !== undefined) {
    const why = isTemplate(settings) ? "is not Markdown" : "has no title of a release that can be read";
    const message = `${files.name(other)} ${why}, so it is left as it is and ${file} is begun beside it`;
    return [{ message, hint: "to have that file kept, name it in the configuration or after update" }];
  }
  if (!pkg.isRepository) return [];
  // A manifest that cannot be read is no reason to refuse a changelog for the whole repository.
  const packages = await (await import("../../project/packages")).listPackages(project).catch(() => []);
  const own = packages.map((member) => findChangelog(project, member)).find((path) => exists(files, path));
  if (own === undefined) return [];
  const message = `the packages keep their own changelogs, such as ${files.name(own)}, and ${file} is a new one for all`;
  return [{ message, hint: "use --workspaces or --package to keep theirs" }];
}

function isConfigured({ settings }: Project, pkg: Package): boolean {
  return (
    pkg.changelog !== posix.join(pkg.path, DEFAULT_CHANGELOG) ||
    (!!pkg.isRepository && settings.output.file === pkg.changelog) ||
    settings.packages.some(({ changelog }) => changelog === pkg.changelog)
  );
}

/** Nothing says in which markup a template writes, and nearly all write Markdown. */
function canWrite({ settings }: Project, path: string): boolean {
  const format = formatNamed(path);
  return format === MARKDOWN || (!!format && !isTemplate(settings));
}

function candidates(files: ProjectFiles, pkg: Package): string[] {
  const rank = (name: string): number => NAMES.indexOf(name.toLowerCase().replace(/\.\w+$|[-_ ]/g, ""));
  const paths = FOLDERS.map((folder) => posix.join(pkg.path, folder)).flatMap((folder) =>
    namesIn(files, folder)
      .filter((name) => rank(name) >= 0)
      .sort((a, b) => rank(a) - rank(b))
      .map((name) => posix.join(folder, name))
      .filter((path) => isProjectPath(files, path)),
  );
  return FORMATS.flatMap((format) => paths.filter((path) => formatNamed(path) === format));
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

function textOf(files: ProjectFiles, path: string): string {
  const file = files.name(path);
  const bytes = readBytes(projectPath(files, path), SIZE_LIMITS.changelog, file);
  return bytes ? decodeStored(bytes, file).text : "";
}

function landmarksOf(files: ProjectFiles, path: string): Landmark[] {
  // A file whose lines end in a lone carriage return is found too, and then refused for that.
  const text = textOf(files, path).replace(/\r(?!\n)/g, "\n");
  return markupOf(path, text).scan(text);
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

/** In another markup, a text with versions and no titles lists them in a way that is not read. */
function waitsForSections(files: ProjectFiles, path: string): boolean {
  const isBegun = isJustBegun(landmarksOf(files, path));
  if (formatNamed(path) === MARKDOWN) return isBegun;
  const text = textOf(files, path);
  return pointsElsewhere(text) || (isBegun && !/\d\.\d|^\s*[-*+] /m.test(text) && text.trim() !== "");
}

function isJustBegun(landmarks: readonly Landmark[]): boolean {
  const [first, second] = landmarks;
  if (landmarks.some(({ kind }) => kind === "code")) return false;
  return !first || CHANGELOG_HEADING.test(first.text) || (!second && /^(?:history|news|releases)$/i.test(first.text));
}
