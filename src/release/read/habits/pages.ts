import { lstatSync } from "node:fs";
import { posix, resolve } from "node:path";
import type { ProjectFiles } from "../../../config/files";
import { isLockFile } from "../../../manifest/edits";
import { decodeManifest } from "../../../manifest/files";
import type { Project } from "../../../project/project";
import { unlessUserError } from "../../../support/errors";
import { remembering } from "../../../support/lazily";
import { type Page, pageOf, shapeOf } from "../../lines";
import type { Learner, Lesson, Lessons, NearCommit } from "./lessons";
import { isChangelog } from "./words";

/** The files that may have a version line, as they are now and were around the releases. */
export interface Pages {
  readonly files: readonly string[];
  now(file: string): Page | undefined;
  at(commit: string | undefined, file: string): Page | undefined;
}

const LARGEST_FILE = 2 * 1024 * 1024;
/** All files of a release's commit are compared if it has no more than these; of others, those that have the version. */
const SMALL_COMMIT = 50;
/** Of the files that no release's commit changed, only so many are searched, from the top of the tree. */
const MOST_SEARCHED = 1500;
const UNDER_WAY = String.raw`\d(?:[-.][a-z]+\d*)?[-.]snapshot|\d\.\d+(?:[a-z]+\d+)?[-.+]?dev|\d\.9000|version.?major|major.?version`;

export function isMarked({ tag }: Lesson, commit: NearCommit): boolean {
  return commit.saysRelease || commit.id === tag.target;
}

/** The work tree tells which files are worth reading from the history, where a clone may have to fetch them. */
export async function readPages(
  { files, history }: Project,
  { lessons, following, changedSince }: Lessons,
  { isOwn, mentionedAs }: Learner,
  hidden: ReadonlySet<string>,
): Promise<Pages> {
  const wanted = (paths: readonly string[]): string[] => paths.filter((path) => isOwn(path) && !isChangelog(path));
  const marked = lessons.flatMap((lesson) => lesson.commits.filter((commit) => isMarked(lesson, commit)));
  const small = marked.flatMap(({ paths }) => (paths.length <= SMALL_COMMIT ? paths : []));
  // A range in package.json has a lock file's lines to go with it, which do not name the package.
  const nearby =
    mentionedAs === undefined
      ? []
      : small.filter((path) => !isChangelog(path) && !isLockFile(path) && !path.endsWith("package.json"));
  const certain = new Set([...wanted(small), ...nearby]);
  const others = wanted([...lessons.flatMap(({ changed }) => changed), ...changedSince]);
  const searched = new Set([...certain, ...wanted(marked.flatMap(({ paths }) => paths)), ...nearestTheTop(others)]);
  const mention = mentionOf(lessons);
  const texts = new Map<string, string>();
  const gone: string[] = [];
  for (const file of searched) {
    const size = sizeOf(files, file);
    const isLeftOut = hidden.has(file) && certain.has(file);
    if (size === undefined && !isLeftOut) gone.push(file);
    const onDisk = size && size <= LARGEST_FILE ? files.bytes(file, LARGEST_FILE) : undefined;
    const bytes = await (isLeftOut ? history.committedFile(file) : onDisk)?.catch(unlessUserError);
    const text = textOf(bytes, file);
    if (text !== undefined && (certain.has(file) || mention.test(text))) texts.set(file, text);
  }
  const names = new Set([...texts.keys()].map((file) => posix.basename(file)));
  const chosen = [...texts.keys(), ...gone.filter((file) => certain.has(file) || names.has(posix.basename(file)))];
  const revisions = [
    ...lessons.flatMap(({ tag, older, commits, changed }) => [
      { commit: tag.target, paths: chosen },
      { commit: older[0]?.target, paths: changed },
      ...commits.map(({ parent, paths }) => ({ commit: parent, paths })),
    ]),
    ...following.map(({ id, paths }) => ({ commit: id, paths })),
  ];
  const isChosen = new Set(chosen);
  const stored = new Map<string, Promise<Buffer | undefined>>();
  for (const { commit, paths } of revisions) {
    for (const file of commit === undefined ? [] : paths.filter((path) => isChosen.has(path))) {
      if (!stored.has(`${commit}:${file}`)) stored.set(`${commit}:${file}`, history.committedFile(file, commit));
    }
  }
  const blobs = new Map(await Promise.all([...stored].map(async ([key, bytes]) => [key, await bytes] as const)));
  const shape = remembering(shapeOf);
  const page = remembering((text: string | undefined) => (text === undefined ? undefined : pageOf(text, shape)));
  const storedPage = remembering((key: string) => page(textOf(blobs.get(key), key)));
  return { files: chosen, now: (file) => page(texts.get(file)), at: (commit, file) => storedPage(`${commit}:${file}`) };
}

function nearestTheTop(paths: readonly string[]): string[] {
  const distinct = [...new Set(paths)];
  if (distinct.length <= MOST_SEARCHED) return distinct;
  const depthOf = (path: string): number => (/version[^/]*$/i.test(path) ? 0 : path.split("/").length);
  const ranked = distinct.map((path) => ({ path, depth: depthOf(path) })).sort((a, b) => a.depth - b.depth);
  return ranked.slice(0, MOST_SEARCHED).map(({ path }) => path);
}

/** One of the versions in any spelling, or the sign of a version that is under way or spread over lines. */
function mentionOf(lessons: readonly Lesson[]): RegExp {
  const versions = lessons.flatMap(({ tag: { version } }) => [
    version.numbers.slice(0, 3).join(String.raw`\D{1,3}0?`),
    String.raw`${version.numbers.slice(0, 2).join(String.raw`\.`)}(?!\.\d)`,
  ]);
  return new RegExp(String.raw`(?<![\d.])(?:${[...new Set(versions)].join("|")})(?!\d)|${UNDER_WAY}`, "i");
}

/** A link, a folder or a submodule has no size. */
function sizeOf({ root }: ProjectFiles, file: string): number | undefined {
  try {
    const stats = lstatSync(resolve(root, file), { throwIfNoEntry: false });
    return stats && (stats.isFile() ? stats.size : 0);
  } catch {
    return undefined;
  }
}

function textOf(bytes: Buffer | undefined, file: string): string | undefined {
  try {
    const text = bytes && bytes.length <= LARGEST_FILE ? decodeManifest(bytes, file).text : undefined;
    return text?.includes("\0") ? undefined : text;
  } catch (error) {
    return unlessUserError(error);
  }
}
