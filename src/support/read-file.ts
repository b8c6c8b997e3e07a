import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { decodeText } from "./encoding";
import { errorCode, errorMessage, UserError } from "./errors";
import type { Bytes } from "./node-types";

const MEBIBYTE = 1 << 20;

/** The largest files that are read, in bytes. */
export const SIZE_LIMITS = {
  configuration: 2 * MEBIBYTE,
  document: 256 * MEBIBYTE,
  changelog: 64 * MEBIBYTE,
  section: 8 * MEBIBYTE,
} as const;

/** A file that the user wrote, decoded. */
export interface SourceFile {
  /** The name that messages show. */
  readonly file: string;
  readonly text: string;
}

/** Reads a file, or an open descriptor such as standard input. A missing file gives `undefined`. */
export function readBytes(source: string | number, limit: number, file = String(source)): Bytes | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = typeof source === "number" ? source : openSync(source, "r");
    return readToEnd(descriptor, limit, file);
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return undefined;
    throw fileError(error, "read", file);
  } finally {
    if (descriptor !== undefined && descriptor !== source) closeSync(descriptor);
  }
}

/** The last bytes of a regular file. Where they cannot be had, `readBytes` tells why. */
export function readEnding(path: string, length: number): Bytes | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const ending = Buffer.alloc(length);
    const start = Math.max(0, fstatSync(descriptor).size - length);
    return ending.subarray(0, readSync(descriptor, ending, 0, length, start));
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function readSource(source: string | number, limit: number, file = String(source)): SourceFile | undefined {
  const bytes = readBytes(source, limit, file);
  return bytes && { file, text: decodeText(bytes, file) };
}

/** For a file that the user named: `what` says what it was meant to be. */
export function requireSource(source: string | number, limit: number, what: string, file = String(source)): SourceFile {
  const found = readSource(source, limit, file);
  if (!found) throw new UserError(`the ${what} does not exist`, { at: { file }, hint: "check the path" });
  return found;
}

export function checkSize(size: number, limit: number, file: string): void {
  if (size <= limit) return;
  const hint = "check that this is the right file";
  throw new UserError(`the file is larger than the limit of ${limit / MEBIBYTE} MiB`, { at: { file }, hint });
}

/** A pipe has no size to ask for, so the limit is also checked while reading. */
function readToEnd(descriptor: number, limit: number, file: string): Buffer {
  const knownSize = fstatSync(descriptor).size;
  checkSize(knownSize, limit, file);
  const chunks: Buffer[] = [];
  for (let size = 0; ;) {
    const chunk = Buffer.allocUnsafe(Math.max(knownSize - size, 1 << 16));
    const length = readWaiting(descriptor, chunk);
    if (length === 0) return chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
    chunks.push(chunk.subarray(0, length));
    checkSize((size += length), limit, file);
  }
}

function readWaiting(descriptor: number, into: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, into);
    } catch (error) {
      // Windows reports the end of a pipe as an error; a non-blocking one may have nothing yet.
      if (errorCode(error) === "EOF") return 0;
      if (errorCode(error) !== "EAGAIN") throw error;
      pause(5);
    }
  }
}

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

const NO_PERMISSION = [
  "permission is denied",
  `check the permissions of the file and its folder${process.platform === "win32" ? ", and close any program that has it open" : ""}`,
] as const;
const CAUSES: Readonly<Record<string, readonly [cause: string, hint: string]>> = {
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
  EBUSY: ["another program has it open", "close that program, and run the command again"],
  EROFS: ["the file system is read-only", "choose another place"],
  EISDIR: ["it is a folder", "name a file"],
  ENOENT: ["its folder does not exist", "create the folder, or check the path"],
  ENOTDIR: ["a part of its path is not a folder", "check the path"],
  ELOOP: ["its symbolic links form a loop", "mend the links"],
  ENOSPC: ["the disk is full", "free some space and run the command again"],
  EDQUOT: ["the disk quota is used up", "free some space and run the command again"],
  EFBIG: ["it would pass the system's limit on file size", "raise the limit (ulimit -f)"],
};

export function fileError(error: unknown, action: "read" | "write", file: string): unknown {
  const code = errorCode(error);
  if (code === undefined) return error;
  const [cause, hint] = CAUSES[code] ?? [errorMessage(error), undefined];
  return new UserError(`cannot ${action} the file: ${cause}`, { at: { file }, hint });
}
