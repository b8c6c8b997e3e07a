import { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Project } from "../../project/project";
import { errorCode, UserError } from "../../support/errors";
import { fileError } from "../../support/read-file";

/** Time for the git command of a killed release to end by itself. */
const PATIENCE_MS = 2000;
const PAUSE_MS = 50;

/** The locks of this very process. Any other with its id is from an earlier one, as is usual in containers. */
const held = new Set<string>();

/**
 * Keeps a second release out of the work tree. The lock lists our process and those of the git commands that `work`
 * starts, so the lock of a killed release is known to be stale once they have ended.
 */
export async function withReleaseLock<Result>(
  { history, files }: Project,
  work: (onStart: (pid: number) => void) => Promise<Result>,
): Promise<Result> {
  const lock = join(history.gitDir, "RELEASE_LOCK");
  await acquire(lock, files.name(lock));
  try {
    return await work((pid) => appendFileSync(lock, `${pid}\n`));
  } finally {
    held.delete(lock);
    rmSync(lock, { force: true });
  }
}

async function acquire(lock: string, file: string): Promise<void> {
  for (let waited = 0; ; waited += PAUSE_MS) {
    try {
      writeFileSync(lock, `${process.pid}\n`, { flag: "wx" });
      return void held.add(lock);
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw fileError(error, "write", file);
    }
    const owner = held.has(lock) ? process.pid : livingOwner(lock);
    if (owner === undefined) rmSync(lock, { force: true });
    else if (waited < PATIENCE_MS) await setTimeout(PAUSE_MS);
    else {
      throw new UserError(`another release is still running, as process ${owner}`, {
        hint: `wait for it or end it, and run the command again; if that process is something else, delete ${file}`,
      });
    }
  }
}

function livingOwner(lock: string): number | undefined {
  const pids = textOf(lock).match(/[1-9]\d*/g) ?? [];
  // Of the git commands, only the last can still be running.
  return [pids[0], pids.at(-1)].map(Number).find((pid) => pid > 0 && pid !== process.pid && isRunning(pid));
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
  // A container may have no process that clears away the ended ones.
  return !/\) Z /.test(textOf(`/proc/${pid}/stat`));
}

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}
