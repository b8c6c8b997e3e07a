import { pathsInRepository } from "../../changelog";
import { stagedFile } from "../../git/staging";
import { decodeManifest, replaceSpans } from "../../manifest/files";
import { gitPlaceOf, type Project } from "../../project/project";
import { sameBytes } from "../../support/bytes";
import { UserError } from "../../support/errors";
import { readBytes } from "../../support/read-file";
import { firstLine } from "../../support/text";
import { carriedOver } from "../lines";
import type { FileEdit } from "../plan/model";
import { commit } from "./commit";
import { readWorkTree, releaseFiles, type WorkTree } from "./files";
import { type Progress, saveProgress } from "./progress";
import { type Leftover, releasedCommit, type Run, type UndoableStep } from "./step";
import { write } from "./write";

/** Writes and commits once more, after the tags. That commit has a record of its own within the release's. */
export const beginNextVersion: UndoableStep = { name: "next version", describe, run: begin, undo };

function describe({ plan: { next } }: Run): string[] {
  return next ? [`Would then begin ${next.version}, and commit that as "${firstLine(next.commitMessage)}".`] : [];
}

async function begin(run: Run): Promise<void> {
  const { project, plan, progress: release } = run;
  if (!plan.next) return;
  const workTree = readWorkTree(project);
  const edits = await Promise.all(plan.next.edits.map((edit) => asItStands(project, edit, workTree)));
  const files = await releaseFiles(project, edits, workTree);
  const { commitMessage } = plan.next;
  const progress = { base: releasedCommit(release), ref: release.ref, commitMessage, tags: [], files, release };
  const second: Run = { ...run, workTree, files, progress, prepared: undefined };
  try {
    saveProgress(project, progress);
    await write.run(second);
    await commit.run(second);
  } finally {
    run.progress = { ...release, next: { ...second.progress, release: undefined } };
  }
}

async function undo(project: Project, { next }: Progress): Promise<Leftover | undefined> {
  return next && ((await commit.undo(project, next)) ?? (await write.undo(project, next)));
}

/** A hook or a command may have changed the file since the plan, and the user's other edits stay out of this commit too. */
async function asItStands(project: Project, edit: FileEdit, workTree: WorkTree): Promise<FileEdit> {
  const { path, file } = edit;
  const textOf = (bytes: Uint8Array): string => decodeManifest(Buffer.from(bytes), file).text;
  const edited = (bytes: Buffer): Uint8Array => {
    if (sameBytes(bytes, edit.before)) return edit.after;
    return replaceSpans(bytes, file, carriedOver(textOf(edit.before!), textOf(edit.after), textOf(bytes)));
  };
  const before = readBytes(path, Infinity);
  if (!before || sameBytes(before, edited(before))) {
    const hint = "check what the hooks do to it, or add --no-next";
    throw new UserError("the released version is no longer in this file, so the next one cannot follow it", {
      at: { file },
      hint,
    });
  }
  const inRepository = pathsInRepository(project, path).at(-1)!;
  const status = (await workTree.statuses()).get(inRepository);
  const inHead = status === undefined ? undefined : await project.history.committedFile(inRepository);
  const inIndex = status === "MM" ? await stagedFile(gitPlaceOf(project), inRepository) : undefined;
  return {
    path,
    file,
    before,
    after: edited(before),
    committed: inHead && edited(inHead),
    staged: inIndex && edited(inIndex),
  };
}
