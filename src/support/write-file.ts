import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { errorCode, UserError } from "./errors";
import { realPath } from "./paths";
import { fileError, pause, readBytes, SIZE_LIMITS } from "./read-file";

/** A lock this old was left by a run that was killed. */
const STALE_LOCK_MS = 5000;
/** Together well below the life of a lock. */
const RETRY_PAUSES_MS = [1, 10, 20, 40, 80, 160, 320, 640, 730];
const BLOCK_SIZE = 1 << 20;
const HELD_FILE = ["EPERM", "EACCES", "EBUSY"];

export interface WriteOptions {
  /** The name that messages show. */
  readonly file?: string;
  /** For a new file, or to change an existing one's. */
  readonly mode?: number;
}

export function writeFile(path: string, content: string | Buffer, options: WriteOptions = {}): void {
  editFile(path, () => content, options);
}

/**
 * Replaces a file in one step with what `edit` makes of its bytes, and says whether that changed it. Readers see the
 * old file or the new one, runs take turns, a symbolic link stays a link, and the mode stays.
 */
export function editFile(
  path: string,
  edit: (current: Buffer | undefined) => string | Buffer | undefined,
  { file = path, mode }: WriteOptions = {},
): boolean {
  const editTarget = (target: string): boolean => {
    const current = readBytes(target, SIZE_LIMITS.document, file);
    const edited = edit(current);
    if (edited === undefined) return false;
    const content = typeof edited === "string" ? Buffer.from(edited) : edited;
    if (current?.equals(content) && mode === undefined) return false;
    replace(target, content, file, mode);
    return true;
  };
  return inTurn(path, file, editTarget, () => edit(undefined) ?? "");
}

/** Like `editFile`, for bytes that were worked out earlier. It says no if the file is no longer as `before`. */
export function replaceUnchanged(
  path: string,
  before: Uint8Array | undefined,
  after: Uint8Array,
  file: string,
): boolean {
  const replaceTarget = (target: string): boolean => {
    if (!holds(target, before)) return false;
    if (!before || Buffer.compare(before, after) !== 0) replace(target, after, file, undefined);
    return true;
  };
  return inTurn(path, file, replaceTarget, () => after);
}

/** Deletes a file, and says no if it is no longer as `before`. */
export function removeUnchanged(path: string, before: Uint8Array | undefined, file: string): boolean {
  try {
    if (!holds(path, before)) return false;
    retryWhileHeld(() => fs.rmSync(path, { force: true }));
    return true;
  } catch (error) {
    throw fileError(error, "write", file);
  }
}

/** A block at a time, which spares a long changelog a third copy in memory. */
function holds(path: string, bytes: Uint8Array | undefined): boolean {
  if (fs.statSync(path, { throwIfNoEntry: false })?.size !== bytes?.length) return false;
  if (!bytes) return true;
  const descriptor = fs.openSync(path, "r");
  try {
    const block = Buffer.allocUnsafe(Math.min(bytes.length, BLOCK_SIZE));
    for (let start = 0, length; start < bytes.length; start += length) {
      length = fs.readSync(descriptor, block);
      if (length === 0 || !block.subarray(0, length).equals(bytes.subarray(start, start + length))) return false;
    }
    return true;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Does the work on the file behind any links, under its lock. A device or pipe such as /dev/stdout is just written to. */
function inTurn(
  path: string,
  file: string,
  work: (target: string) => boolean,
  forDevice: () => string | Uint8Array,
): boolean {
  try {
    if (fs.statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
      fs.writeFileSync(path, forDevice());
      return true;
    }
    const target = realPath(path);
    return withLock(target, () => work(target));
  } catch (error) {
    throw fileError(error, "write", file);
  }
}

function beside(target: string, suffix: string): string {
  return join(dirname(target), `.${basename(target)}.git-journal-${suffix}`);
}

function withLock<Result>(target: string, work: () => Result): Result {
  const lock = beside(target, "lock");
  for (;;) {
    try {
      fs.closeSync(fs.openSync(lock, "wx"));
      break;
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
      const takenAt = fs.lstatSync(lock, { throwIfNoEntry: false })?.mtimeMs;
      if (takenAt !== undefined && Math.abs(Date.now() - takenAt) > STALE_LOCK_MS) removeLeftovers(target);
      else pause(10);
    }
  }
  try {
    return work();
  } finally {
    fs.rmSync(lock, { force: true });
  }
}

function removeLeftovers(target: string): void {
  const prefix = basename(beside(target, ""));
  for (const name of fs.readdirSync(dirname(target))) {
    if (name.startsWith(prefix)) fs.rmSync(join(dirname(target), name), { force: true });
  }
}

function replace(target: string, content: Uint8Array, file: string, mode: number | undefined): void {
  const existing = fs.statSync(target, { throwIfNoEntry: false });
  // Renaming over a file would succeed even where its owner has protected it.
  if (existing && (existing.mode & 0o222) === 0) {
    throw new UserError("the file is read-only", { at: { file }, hint: "make it writable (chmod u+w)" });
  }
  if (existing) fs.accessSync(target, fs.constants.W_OK);
  const temporary = beside(target, Math.random().toString(36).slice(2));
  try {
    fs.writeFileSync(temporary, content, { flag: "wx", flush: true });
    if (existing) keepOwner(temporary, existing);
    const finalMode = mode ?? existing?.mode;
    if (finalMode !== undefined) fs.chmodSync(temporary, finalMode & 0o7777);
    retryWhileHeld(() => fs.renameSync(temporary, target));
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/** Windows replaces no file that another program has open, and virus scanners and editors open them for a moment. */
export function retryWhileHeld(step: () => void, platform = process.platform): void {
  for (const milliseconds of platform === "win32" ? RETRY_PAUSES_MS : []) {
    try {
      return step();
    } catch (error) {
      if (!HELD_FILE.includes(errorCode(error) ?? "")) throw error;
      pause(milliseconds);
    }
  }
  step();
}

function keepOwner(path: string, { uid, gid }: fs.Stats): void {
  try {
    fs.chownSync(path, uid, gid);
  } catch {
    // Only root may give a file away; anyone else becomes its owner, as with any editor.
  }
}
