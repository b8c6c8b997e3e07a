import type { GitPlace } from "../../git/process";
import {
  changedFiles,
  createIndex,
  indexEntries,
  indexHolds,
  setEntries,
  stageFiles,
  storeFile,
  withIndex,
} from "../../git/staging";
import type { WritingPlace } from "../../git/write";
import { gitPlaceOf, type Project } from "../../project/project";
import { sameBytes } from "../../support/bytes";
import { readBytes } from "../../support/read-file";
import { changesFile } from "../plan/model";
import { differsInFormatAlone, type ReleaseFile } from "./files";
import { progressPath, scratchFile } from "./progress";

/** The release's commit is made from an index of its own, so whatever else is staged stays staged. */

/** Fills that index, and says whether there is anything to commit. */
export async function stageRelease(
  project: Project,
  base: string,
  files: readonly ReleaseFile[],
  prepared: ReadonlyMap<string, string | undefined>,
): Promise<boolean> {
  const index = progressPath(project, "index");
  await createIndex(gitPlaceOf(project), base, index);
  const place = withIndex(gitPlaceOf(project), index);
  await stageFiles(
    place,
    files.flatMap(({ paths, committed }) => (committed ? [] : paths)),
  );
  await stageWithoutOtherEdits(project, place, files);
  await setEntries(place, prepared);
  return files.some((file) => file.isClean && changesFile(file)) || !(await indexHolds(place, base));
}

async function stageWithoutOtherEdits(project: Project, place: GitPlace, files: readonly ReleaseFile[]): Promise<void> {
  const partial = files.filter(({ committed }) => committed);
  const entries = partial.length > 0 ? await indexEntries(place) : undefined;
  const contents = new Map<string, string>();
  for (const { paths, committed } of partial) {
    const path = paths.at(-1)!;
    contents.set(path, await storeFile(place, scratchFile(project, committed!), entries?.get(path)));
  }
  await setEntries(place, contents);
}

/** A hook that runs `git add` on one of our files takes the user's other edits along. Says whether one did. */
export async function unstageOtherEdits(
  project: Project,
  place: GitPlace,
  files: readonly ReleaseFile[],
): Promise<boolean> {
  const partial = files.filter(({ committed }) => committed);
  if (partial.length === 0) return false;
  const statuses = await changedFiles(place);
  const stagedWhole = partial.filter(({ paths }) => !statuses.has(paths.at(-1)!));
  await stageWithoutOtherEdits(project, place, stagedWhole);
  return !(await indexHolds(place, "HEAD"));
}

/** Any other difference may be the work of a person, and stays out of the commit. */
export async function stageReformatted(place: WritingPlace, files: readonly ReleaseFile[]): Promise<boolean> {
  if (place.signal?.aborted) return false;
  const touched = files.filter(({ path, after, committed, isDeleted }) => {
    const now = committed || isDeleted ? after : readBytes(path, Infinity);
    return !sameBytes(now, after) && differsInFormatAlone(now, after);
  });
  const statuses = touched.length > 0 ? await changedFiles(place) : undefined;
  const reformatted = touched.filter(({ paths }) => statuses!.get(paths.at(-1)!)?.[1] === "M");
  if (reformatted.length === 0) return false;
  await stageFiles(
    place,
    reformatted.flatMap(({ paths }) => paths),
  );
  return true;
}
