import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import type { Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { fileError, readBytes } from "../../support/read-file";

/** What a release is about to do, noted in git's folder before each step, so that even a killed one can be undone. */
export interface Progress {
  /** The commit that it started on. */
  readonly base: string;
  /** The branch in full, or `HEAD`. */
  readonly ref: string;
  readonly commitMessage: string;
  /** Each tag's name and message. */
  readonly tags: readonly { readonly name: string; readonly message: string }[];
  readonly files: readonly WrittenFile[];
  /** Its commit, once that is known. */
  readonly commit?: string;
  /** The entries of the index that it changes. */
  readonly staged?: readonly StagedChange[];
  /** That of the commit after the tags, once it is begun. */
  readonly next?: Progress;
  /** While that commit is being made: the release's, within which its own is saved. */
  readonly release?: Progress;
  /** The tracked files as trees, around the `prepare` commands, and the files that their undo must not delete. */
  readonly prepared?: { readonly before: string; readonly after?: string; readonly kept?: readonly string[] };
  /** The floating tags that it moves, each with the object that it had. */
  readonly floating?: readonly { readonly name: string; readonly before?: string }[];
  /** Once it is made. */
  readonly outcome?: Outcome;
}

export interface Outcome {
  readonly releases: readonly { readonly package: string; readonly version: string; readonly tag: string }[];
  readonly notes?: string;
  readonly isUncommitted: boolean;
  /** The places of the changelogs in `files`. */
  readonly changelogs: readonly number[];
  /** By path from the root, a hash of each file as the release left it. */
  readonly hashes: Readonly<Record<string, string>>;
}

export interface WrittenFile {
  readonly path: string;
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array;
  readonly isDeleted?: boolean;
  readonly link?: string;
}

export interface StagedChange {
  readonly path: string;
  readonly before: string | undefined;
  readonly after: string | undefined;
}

/** The files' bytes are stored apart, one after the other, and these are their lengths. */
interface StoredProgress extends Omit<Progress, "files" | "next"> {
  readonly next?: StoredNext;
  readonly format: typeof FORMAT;
  readonly files: readonly {
    readonly path: string;
    readonly before?: number;
    readonly after: number;
    readonly isDeleted?: boolean;
    readonly link?: string;
  }[];
}

/** Its files are known only after the release's bytes are stored, so it has them in itself, as Base64. */
interface StoredNext extends Omit<Progress, "files"> {
  readonly files: readonly { readonly path: string; readonly before: string; readonly after: string }[];
}

const FORMAT = 1;

/** `index` is the one that the commit is made from, and `scratch` hands a text to git. */
export function progressPath({ history }: Project, name: "" | "progress.json" | "bytes" | "index" | "scratch"): string {
  return join(history.gitDir, "journal-release", name);
}

export function scratchFile(project: Project, content: string | Uint8Array): string {
  const path = progressPath(project, "scratch");
  writeFileSync(path, content);
  return path;
}

export function isUnfinished(project: Project): boolean {
  return existsSync(progressPath(project, "progress.json"));
}

export function startProgress(project: Project, progress: Progress): void {
  const path = progressPath(project, "bytes");
  try {
    mkdirSync(progressPath(project, ""), { recursive: true });
    rmSync(`${progressPath(project, "index")}.lock`, { force: true });
    const descriptor = openSync(path, "w", 0o600);
    try {
      for (const bytes of progress.files.flatMap(({ before, after }) => [before ?? "", after]))
        writeFileSync(descriptor, bytes);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw fileError(error, "write", project.files.name(path));
  }
  saveProgress(project, progress);
}

export function saveProgress(project: Project, progress: Progress): void {
  const { release, ...own } = progress;
  if (release) return saveProgress(project, { ...release, next: own });
  const encode = (bytes: Uint8Array | undefined): string => Buffer.from(bytes ?? []).toString("base64");
  const next = progress.next && {
    ...progress.next,
    files: progress.next.files.map(({ path, before, after }) => ({
      path: relative(project.files.root, path),
      before: encode(before),
      after: encode(after),
    })),
  };
  const files = progress.files.map(({ path, before, after, isDeleted, link }) => ({
    path: relative(project.files.root, path),
    before: before?.length,
    after: after.length,
    isDeleted,
    link,
  }));
  const stored: StoredProgress = { ...progress, format: FORMAT, files, next };
  const path = progressPath(project, "progress.json");
  try {
    writeFileSync(`${path}.new`, JSON.stringify(stored), { flush: true });
    renameSync(`${path}.new`, path);
  } catch (error) {
    throw fileError(error, "write", project.files.name(path));
  }
}

export function loadProgress(project: Project, folder = progressPath(project, "")): Progress | undefined {
  const json = readBytes(join(folder, "progress.json"), Infinity);
  if (!json) return undefined;
  const bytes = readBytes(join(folder, "bytes"), Infinity) ?? Buffer.alloc(0);
  let offset = 0;
  const take = (length: number): Uint8Array => bytes.subarray(offset, (offset += length));
  try {
    const stored = JSON.parse(json.toString()) as StoredProgress;
    const files = stored.files.map(({ path, before, after, isDeleted, link }) => ({
      path: resolve(project.files.root, path),
      before: before === undefined ? undefined : take(before),
      after: take(after),
      isDeleted,
      link,
    }));
    const next = stored.next && {
      ...stored.next,
      files: stored.next.files.map(({ path, before, after }) => ({
        path: resolve(project.files.root, path),
        before: Buffer.from(before, "base64"),
        after: Buffer.from(after, "base64"),
      })),
    };
    if (stored.format === FORMAT && offset === bytes.length) return { ...stored, files, next };
  } catch {
    // Damaged, and told below.
  }
  throw new UserError("an earlier release was interrupted, and its record cannot be read", {
    hint: `look for its changes with "git status", "git log" and "git tag", then delete ${project.files.name(progressPath(project, ""))}`,
  });
}

/** Without the record, the rest of the folder means nothing. */
export function dropRecord(project: Project): void {
  for (const name of ["progress.json", "bytes"] as const) rmSync(progressPath(project, name), { force: true });
}

/** Only a release that has seen its git commands end may delete their index: git would take it for an empty one. */
export function endProgress(project: Project): void {
  dropRecord(project);
  rmSync(progressPath(project, ""), { recursive: true, force: true });
}
