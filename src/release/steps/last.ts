import { createHash } from "node:crypto";
import { renameSync, rmSync } from "node:fs";
import { relative, resolve } from "node:path";
import { pathsInRepository } from "../../changelog";
import { differingEntries } from "../../git/staging";
import { gitPlaceOf, type Project } from "../../project/project";
import { sameBytes } from "../../support/bytes";
import { unlessUserError } from "../../support/errors";
import { readBytes } from "../../support/read-file";
import { endProgress, loadProgress, type Progress, progressPath, saveProgress } from "./progress";
import type { Run } from "./step";

/** The record of a release that is made is kept until the next, for `--undo` and for finishing one that was not committed. */

export type LastRelease = Progress & Required<Pick<Progress, "outcome">>;

export function keepAsLast({ project, plan, progress }: Run, isUncommitted: boolean): void {
  const paths = [...progress.files, ...(progress.next?.files ?? [])].map(({ path }) => path);
  const outcome = {
    releases: plan.releases.map(({ pkg, version, tag }) => ({ package: pkg.name, version, tag })),
    notes: plan.notes,
    isUncommitted,
    changelogs: plan.edits.flatMap(({ path, changelogOf }) => (changelogOf ? paths.indexOf(path) : [])),
    hashes: Object.fromEntries(paths.map((path) => [relative(project.files.root, path), hashOf(path)])),
  };
  try {
    saveProgress(project, { ...progress, outcome });
    rmSync(lastFolder(project), { recursive: true, force: true });
    renameSync(progressPath(project, ""), lastFolder(project));
  } catch {
    // The release is made, and a full disk only costs its undo.
    endProgress(project);
  }
}

export function loadLast(project: Project): LastRelease | undefined {
  try {
    const progress = loadProgress(project, lastFolder(project));
    return progress?.outcome && { ...progress, outcome: progress.outcome };
  } catch (error) {
    return unlessUserError(error);
  }
}

/** Makes it a release under way again, so that an undo that is cut short is carried on like any other. */
export function reopenLast(project: Project): void {
  endProgress(project);
  renameSync(lastFolder(project), progressPath(project, ""));
}

/** From the root. A file that is as it was before the release has nothing to lose. */
export function editedSince({ files }: Project, last: LastRelease): string[] {
  return Object.entries(last.outcome.hashes).flatMap(([file, hash]) => {
    const path = resolve(files.root, file);
    const before = last.files.find((each) => each.path === path)?.before;
    return hashOf(path) === hash || sameBytes(readBytes(path, Infinity), before) ? [] : file;
  });
}

/** A release that `--no-commit` has written, unless its edits have been committed or thrown away. */
export async function uncommittedRelease(project: Project): Promise<LastRelease | undefined> {
  const last = loadLast(project);
  if (!last?.outcome.isUncommitted) return undefined;
  const branch = await project.history.currentBranch();
  const [base] = await project.history.lookUp([last.base]);
  if (!base || (branch === undefined ? "HEAD" : `refs/heads/${branch}`) !== last.ref) return undefined;
  const committed = await differingEntries(gitPlaceOf(project), last.base, "HEAD");
  if (last.files.some(({ path }) => committed.has(pathsInRepository(project, path).at(-1) ?? ""))) return undefined;
  const isThere = last.files.some(({ path, before, after }) => {
    const now = readBytes(path, Infinity);
    const hasVersion = last.outcome.releases.some(({ version }) => now?.includes(version));
    return sameBytes(now, after) || (hasVersion && !sameBytes(now, before));
  });
  return isThere ? last : undefined;
}

function lastFolder(project: Project): string {
  return resolve(progressPath(project, ""), "../journal-last-release");
}

function hashOf(path: string): string {
  const bytes = readBytes(path, Infinity);
  return bytes ? createHash("sha256").update(bytes).digest("hex") : "";
}
