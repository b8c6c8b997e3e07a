// The part of nodegit's native addon that the reader uses. nodegit's JavaScript layer only wraps these calls in
// promises, at the price of lodash and fs-extra, so the addon is called directly.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { errorMessage, UserError } from "../../support/errors";
import { firstLine } from "../../support/text";
import type { GitPlace } from "../process";

type Done<Result> = (error: Error | null, result: Result) => void;

interface Oid {
  tostrS(): string;
}

interface OdbObject {
  type(): number;
  size(): number;
  data(): { toBuffer(size: number): Buffer };
}

export interface Odb {
  /** A missing object gives `null`. */
  read(id: string, done: Done<OdbObject | null>): void;
}

export interface Repository {
  path(): string;
  commondir(): string;
  workdir(): string | undefined;
  odb(done: Done<Odb>): void;
}

interface Patch {
  lineStats(): { total_additions: number; total_deletions: number };
}

export interface Addon {
  Repository: { openExt(path: string, flags: number, ceilings: string, done: Done<Repository>): void };
  Reference: {
    list(repository: Repository, done: Done<string[]>): void;
    nameToId(repository: Repository, name: string, done: Done<Oid>): void;
    lookup(repository: Repository, name: string, done: Done<{ symbolicTarget(): string | undefined }>): void;
  };
  Revparse: { single(repository: Repository, revision: string, done: Done<{ id(): Oid }>): void };
  Blob: { lookup(repository: Repository, id: string, done: Done<object>): void };
  Patch: {
    fromBlobs(
      old: object | null,
      oldPath: string,
      now: object | null,
      path: string,
      opts: null,
      done: Done<Patch>,
    ): void;
  };
}

/** libgit2's `git_error_code`, as far as it is told apart here. */
export const FAILURE = { notFound: -3, ambiguous: -5, invalidName: -12, cannotPeel: -19, owner: -36 };

export function failureOf(error: unknown): unknown {
  return error instanceof Error && "errno" in error ? error.errno : undefined;
}

export function call<Result>(start: (done: Done<Result>) => void): Promise<Result> {
  return new Promise((fulfil, reject) => start((error, result) => (error ? reject(error) : fulfil(result))));
}

export function bytesOf(object: OdbObject): Buffer {
  // The addon says `new Buffer`, and Node's warning about that would land on the user's terminal.
  if (process.noDeprecation) return object.data().toBuffer(object.size());
  process.noDeprecation = true;
  try {
    return bytesOf(object);
  } finally {
    process.noDeprecation = false;
  }
}

const loaded = new Map<string, Addon>();

/** The addon lies beside the native executable. `GIT_JOURNAL_LIBGIT2` names another. */
export function loadAddon({ env }: GitPlace): Addon | undefined {
  const named = env.GIT_JOURNAL_LIBGIT2;
  const file = named ? resolve(named) : join(dirname(process.execPath), "nodegit.node");
  if (!named && !existsSync(file)) return undefined;
  if (!loaded.has(file)) {
    const module = { exports: {} };
    try {
      process.dlopen(module, file);
    } catch (error) {
      throw new UserError(`cannot load the libgit2 reader: ${firstLine(errorMessage(error))}`, {
        at: { file },
        hint: "it must be built for this system and this major version of Node; with git installed, it is not needed",
      });
    }
    loaded.set(file, module.exports as Addon);
  }
  return loaded.get(file);
}
