import { existsSync, mkdirSync, realpathSync, rmSync, symlinkSync, unlinkSync } from "node:fs";
import { dirname } from "node:path";
import { pathsInRepository } from "../../changelog";
import { changedFiles, differingEntries, storeFile, withIndex } from "../../git/staging";
import { gitPlaceOf, type Project } from "../../project/project";
import { sameBytes } from "../../support/bytes";
import { groupBy } from "../../support/collections";
import { UserError } from "../../support/errors";
import { linkTarget } from "../../support/paths";
import { readBytes } from "../../support/read-file";
import { editFile, removeUnchanged, replaceUnchanged } from "../../support/write-file";
import { changesFile } from "../plan/model";
import { differsInFormatAlone, type ReleaseFile } from "./files";
import { type Progress, progressPath, type WrittenFile } from "./progress";
import type { Leftover, Run, UndoableStep } from "./step";

/** Writes the plan's edits into the work tree. */
export const write: UndoableStep = { name: "write", describe, run: writeFiles, undo: restoreFiles };

function describe({ plan }: Run): string[] {
  return [...groupBy(plan.edits, (edit) => edit.reason)].flatMap(([reason, edits]) =>
    reason ? `Would set the version ${reason}: ${edits.map(({ file }) => file).join(", ")}.` : [],
  );
}

function writeFiles(run: Run): void {
  const written: ReleaseFile[] = [];
  try {
    for (const each of run.files) {
      writePlanned(each);
      if (changesFile(each)) written.push(each);
    }
  } finally {
    // What was never written is not ours to undo.
    run.progress = { ...run.progress, files: written };
  }
}

function writePlanned({ path, file, before, after, isDeleted, link }: ReleaseFile): void {
  // What it leads to may be gone already.
  if (link !== undefined && linkTarget(path) === link) return unlinkSync(path);
  if (isDeleted ? removeUnchanged(path, before, file) : replaceUnchanged(path, before, after, file)) return;
  throw new UserError("the file has changed since the release was planned", {
    at: { file },
    hint: "run the command again",
  });
}

async function restoreFiles(project: Project, { base, files }: Progress): Promise<Leftover | undefined> {
  const committedByOthers = await differingEntries(gitPlaceOf(project), base, "HEAD");
  const isAsStaged = await stagedByRelease(project);
  const left: string[] = [];
  for (const written of files) {
    const current = readBytes(written.path, Infinity);
    if (sameBytes(current, written.before)) continue;
    const path = pathsInRepository(project, written.path).at(-1) ?? "";
    const isOurs = written.isDeleted
      ? !current
      : sameBytes(current, written.after) || differsInFormatAlone(current, written.after);
    const file = project.files.name(written.path);
    if (committedByOthers.has(path) || !(isOurs || isAsStaged(path))) {
      left.push(file);
      continue;
    }
    if (!isOurs) await keepCopy(project, written.path, file);
    restoreFile(written, file);
  }
  if (left.length === 0) return undefined;
  const what = `its changes to ${left.join(", ")}, which something else has edited or committed since`;
  return { what, remedy: "take the new version out of there by hand, or release that version again" };
}

/** A slow hook may have staged an edit of the user's along with its own, and the two cannot be told apart. */
async function keepCopy(project: Project, path: string, file: string): Promise<void> {
  const [, object] = (await storeFile(gitPlaceOf(project), path)).split(" ");
  project.host.report.warn({
    message: "the changes that a hook staged in this file are taken back with the release",
    at: { file },
    hint: `if you edited it meanwhile, "git show ${object!.slice(0, 12)}" prints it as it was`,
  });
}

/** Only the release and its hooks write to its index, so a file that is as they staged it counts as theirs. */
async function stagedByRelease(project: Project): Promise<(path: string) => boolean> {
  const index = progressPath(project, "index");
  if (!existsSync(index)) return () => false;
  const statuses = await changedFiles(withIndex(gitPlaceOf(project), index));
  return (path) => /^[AM] $/.test(statuses.get(path) ?? "");
}

function restoreFile({ path, before, link }: WrittenFile, file: string): void {
  if (before) {
    // Git removes a folder along with its last file.
    mkdirSync(dirname(path), { recursive: true });
    if (link === undefined) editFile(path, () => Buffer.from(before), { file });
    else if (linkTarget(path) === undefined) symlinkSync(link, path);
  } else if (existsSync(path)) rmSync(realpathSync(path));
}
