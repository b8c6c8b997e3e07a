import { existsSync } from "node:fs";
import { gitPaths, objectOf } from "../../git/write";
import { shellWord } from "../../support/quote";
import { gitPlaceOf, liveProject, type Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { undoRelease } from ".";
import { refuseBusyRepository, requireReleaseTrust } from "./files";
import { withReleaseLock } from "./lock";
import { beginNextVersion } from "./next-version";
import { ownCommit } from "./own-commit";
import { dropRecord, isUnfinished, loadProgress, type Progress } from "./progress";
import { pushCommand } from "./remote";
import { releasedCommit } from "./step";

/** Takes back a release that was killed, and says whether there was one. If it cannot, the error says what to do. */
export async function recoverRelease(given: Project): Promise<boolean> {
  const project = liveProject(given);
  if (!isUnfinished(project)) return false;
  requireReleaseTrust(project);
  await refuseBusyRepository(project);
  return withReleaseLock(project, async () => {
    const progress = loadProgress(project);
    if (!progress) return false;
    const names = progress.tags.map(({ name }) => name);
    const subject = `an earlier release${names.length > 0 ? ` of ${names.join(", ")}` : ""}`;
    await refuseLeftLocks(project, progress, subject);
    const existing = new Set((await project.history.tags()).map(({ name }) => name));
    if (names.length > 0 && names.every((name) => existing.has(name))) return keepFinished(project, progress, subject);
    const leftover = await undoRelease(project, progress);
    dropRecord(project);
    if (leftover) {
      throw new UserError(`${subject} was interrupted, and this is left of it: ${leftover.what}`, {
        hint: leftover.remedy,
      });
    }
    project.host.report.warn({ message: `${subject} was interrupted; its changes have been taken back` });
    return true;
  });
}

/** Only the user can know that no git command is using them. */
async function refuseLeftLocks(project: Project, { ref, tags }: Progress, subject: string): Promise<void> {
  const names = new Set(["index", "HEAD", "packed-refs", ref, ...tags.map(({ name }) => `refs/tags/${name}`)]);
  const paths = await gitPaths(gitPlaceOf(project), [...names]);
  const locks = paths.map((path) => `${path}.lock`).filter((path) => existsSync(path));
  if (locks.length === 0) return;
  const command = `rm ${locks.map((path) => shellWord(project.files.name(path))).join(" ")}`;
  throw new UserError(`${subject} was interrupted, and git has left a lock behind`, {
    hint: `if no git command is running, run "${command}", and then this command again`,
  });
}

/** A release with all its tags may be published by now. Repeating its command must not make a second one. */
async function keepFinished(project: Project, progress: Progress, subject: string): Promise<boolean> {
  const head = await objectOf(gitPlaceOf(project), "HEAD");
  const isNextMissing = progress.next !== undefined && head === releasedCommit(progress);
  if (isNextMissing) await beginNextVersion.undo(project, progress);
  const isNewest =
    head === (progress.next && (await ownCommit(project, progress.next))?.id) || head === releasedCommit(progress);
  const command = await pushCommand(
    project,
    progress.tags.map(({ name }) => name),
  );
  dropRecord(project);
  if (!isNewest) return true;
  throw new UserError(`${subject} was interrupted, but its commit and tags are all made`, {
    hint: `${isNextMissing ? "begin the next development version by hand, and" : "nothing is left to do but to"} publish it with "${command}"`,
  });
}
