import { createHash } from "node:crypto";
import { existsSync, mkdirSync } from "node:fs";
import { dirname, posix } from "node:path";
import { projectPath } from "../config/files";
import { BUMP_LEVELS } from "../config/settings";
import { manifestFiles, readManifest } from "../manifest";
import { declarePackages, packageNamed } from "../project/declared-packages";
import { matching } from "../project/name-patterns";
import { listPackages } from "../project/packages";
import type { Project } from "../project/project";
import { unlessUserError, UserError } from "../support/errors";
import { didYouMean } from "../support/nearest";
import { fileError } from "../support/read-file";
import { withoutControls, withUnixLineEnds } from "../support/text";
import { writeFile } from "../support/write-file";
import { CHANGESETS_FOLDER, type ChangesetsConfig } from "./changesets/config";
import { REPOSITORY_NAME } from "./changesets/file";
import { readMembers } from "./changesets/members";
import { printChangeset } from "./changesets/print";
import { readChangesetsConfig } from "./changesets/read";
import type { TowncrierConfig } from "./towncrier/config";
import { levelOfType, parseFragmentName } from "./towncrier/fragments";
import { readTowncrierConfig } from "./towncrier/read";

export interface NewChange {
  /** `major`, `minor` or `patch`. changesets also takes `none`, and towncrier its types. */
  readonly level: string;
  readonly message: string;
  /** Needed where there are several. */
  readonly packages?: readonly string[];
  /** For towncrier, which cites it. */
  readonly issue?: string;
}

/** What a new change file of a project can say. */
export interface ChangeChoices {
  readonly levels: readonly string[];
  readonly packages: readonly { readonly name: string; readonly path: string }[];
  /** The branch that changes are merged into, if a configuration names it. */
  readonly baseBranch?: string;
}

interface Choice {
  readonly name: string;
  readonly path: string;
  readonly towncrier?: TowncrierConfig;
}

/** A path from the root, with its text. */
type NewFile = readonly [path: string, text: string];

const MOST_WORDS = 5;

export async function readChangeChoices(project: Project): Promise<ChangeChoices> {
  const changesets = await readChangesetsConfig(project.files);
  const packages = await readChoices(project, changesets);
  const types = packages.flatMap(({ towncrier }) => towncrier?.types.map(({ key }) => key) ?? []);
  const levels = types.length > 0 ? [...new Set(types)] : BUMP_LEVELS.toReversed();
  return { levels, packages: packages.map(({ name, path }) => ({ name, path })), baseBranch: changesets?.baseBranch };
}

async function readChoices(project: Project, changesets: ChangesetsConfig | undefined): Promise<Choice[]> {
  const { files } = project;
  if (changesets) {
    const members = await readMembers(manifestFiles(files));
    const ignored = matching(members, changesets.ignored);
    const versioned = members
      .filter((member) => !ignored.includes(member))
      .filter(({ version, isPrivate }) => version && (changesets.versionsPrivate || !isPrivate));
    if (versioned.length > 0) return versioned.map(({ name, folder }) => ({ name, path: folder }));
  }
  const name = (await readManifest(files, "").catch(unlessUserError))?.name ?? REPOSITORY_NAME;
  const root = { name, path: "", towncrier: await readTowncrierConfig(files, "") };
  const packages: Choice[] = [];
  for (const { name, path } of await listPackages(project))
    packages.push({ name, path, towncrier: await readTowncrierConfig(files, path) });
  const withTowncrier = packages.filter(({ towncrier }) => towncrier);
  if (withTowncrier.length > 0) return withTowncrier;
  return root.towncrier || packages.length === 0 ? [root] : packages;
}

/** Writes a change file in the project's format, or one for each package of towncrier's. Gives their paths. */
export async function addChangeFiles(project: Project, change: NewChange): Promise<string[]> {
  const text = withoutControls(withUnixLineEnds(change.message)).trim();
  if (text === "") throw new UserError("the change has no text", { hint: 'give it with --message "…"' });
  const packages = await chosenPackages(project, change.packages ?? []);
  const stem = stemOf(text, project.host.now);
  const isFree = (path: string): boolean => !existsSync(projectPath(project.files, path));
  const newFiles = packages[0]!.towncrier
    ? packages.map(({ towncrier }) => fragmentOf(towncrier!, { ...change, message: text }, stem, isFree))
    : [changesetOf(packages, { ...change, message: text }, stem, isFree)];
  return newFiles.map(([inRepository, content]) => {
    const [path, file] = [projectPath(project.files, inRepository), project.files.name(inRepository)];
    try {
      mkdirSync(dirname(path), { recursive: true });
    } catch (error) {
      throw fileError(error, "write", file);
    }
    writeFile(path, content, { file });
    return file;
  });
}

async function chosenPackages(project: Project, names: readonly string[]): Promise<Choice[]> {
  const packages = await readChoices(project, await readChangesetsConfig(project.files));
  if (names.length === 0 && packages.length > 1) {
    const example = packages.find(({ path }) => path !== "" && project.history.prefix.startsWith(`${path}/`));
    const hint = `name each with --package, as in --package ${(example ?? packages[0])!.name}`;
    throw new UserError("the change names no package", { hint });
  }
  const declared = await declarePackages(project);
  const waiting = declared.find(({ name, path }) => names.includes(name) && !packages.some((pkg) => pkg.path === path));
  if (waiting)
    throw new UserError(`${waiting.name} takes no change files`, {
      hint: "it is ignored or private, or has no version",
    });
  const known = packages.map((pkg) => ({ ...declared.find(({ path }) => path === pkg.path), ...pkg }));
  return names.length === 0 ? [...packages] : [...new Set(names.map((name) => packageNamed(name, known)))];
}

/** The first words tell the file from others, and the hash from one with those words on another branch. */
function stemOf(text: string, now: number): string {
  const words =
    text
      .normalize("NFKD")
      .toLowerCase()
      .replace(/\p{M}/gu, "")
      .match(/[a-z\d]{1,20}/g) ?? [];
  return [...words.slice(0, MOST_WORDS), createHash("sha256").update(`${now} ${text}`).digest("hex").slice(0, 4)].join(
    "-",
  );
}

function firstFree(pathOf: (count: number) => string, isFree: (path: string) => boolean): string {
  for (let count = 0; ; count++) if (isFree(pathOf(count))) return pathOf(count);
}

function changesetOf(
  packages: readonly Choice[],
  { level: word, message, issue }: NewChange,
  stem: string,
  isFree: (path: string) => boolean,
): NewFile {
  const level = BUMP_LEVELS.find((known) => known === word);
  if (!level && word !== "none") throw unknownLevel(word, [...BUMP_LEVELS, "none"]);
  if (issue !== undefined)
    throw new UserError("only towncrier's fragments have an issue", { hint: "cite it in the message" });
  return [
    firstFree((count) => `${CHANGESETS_FOLDER}/${stem}${count ? `-${count}` : ""}.md`, isFree),
    printChangeset({ packages: packages.map(({ name }) => ({ name, level })), text: message }),
  ];
}

function fragmentOf(
  config: TowncrierConfig,
  { level, message, issue }: NewChange,
  stem: string,
  isFree: (path: string) => boolean,
): NewFile {
  const { types, sections, orphanPrefix, extension } = config;
  const ofLevel = types.filter((type) => levelOfType(type) === level);
  const type =
    types.find(({ key }) => key === level) ?? ofLevel.find(({ key }) => /fix|bug|feat/i.test(key)) ?? ofLevel[0];
  if (!type)
    throw unknownLevel(
      level,
      types.map(({ key }) => key),
    );
  const number = issue?.replace(/^#(?=\d+$)/, "");
  if (number !== undefined && !/^\w[\w.#-]*$/.test(number))
    throw new UserError(`"${issue}" cannot be a part of a file's name`, {
      hint: "give a number, or a key such as gh-12",
    });
  if (number === undefined && orphanPrefix === "")
    throw new UserError("every fragment of this project has an issue", { hint: "give it with --issue" });
  const { folder } = sections.find(({ name }) => name === "") ?? sections[0]!;
  const nameOf = (count: number): string => `${number ?? orphanPrefix + stem}.${type.key}${count ? `.${count}` : ""}`;
  // towncrier takes `12.bugfix` and `12.bugfix.rst` for the same fragment.
  const isUnused = (path: string): boolean => ["", ".md", ".rst"].every((ending) => isFree(path + ending));
  const path = firstFree((count) => posix.join(folder, nameOf(count)), isUnused) + extension;
  parseFragmentName(posix.basename(path), config, path);
  return [path, `${message}\n`];
}

function unknownLevel(word: string, known: readonly string[]): UserError {
  return new UserError(`"${word}" is no level here`, { hint: didYouMean(word, known) ?? `say ${known.join(", ")}` });
}
