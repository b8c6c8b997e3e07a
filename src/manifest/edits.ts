import { posix } from "node:path";
import type { Notice } from "../support/errors";
import { foldersAround } from "../support/paths";
import type { SourceFile } from "../support/read-file";
import type { Dependency, LockFile, Manifest } from "./ecosystem";
import type { Field, Rewrite, Span } from "./fields";

/** What a new version or range means for an ecosystem's files, going by what its own file says of them. */

export interface Edits {
  readonly rewrites: readonly Rewrite[];
  readonly warnings: readonly Notice[];
}

/** Gives a file that exists, by its path from the root. */
export type FileLookup = (file: string) => { readonly name: string; source(): SourceFile } | undefined;

const LOCK_FILE = /(?:[.-]lock(?:\.\w+)?|\.lockfile|(?:^|\/)(?:go\.sum|npm-shrinkwrap\.json|Package\.resolved))$/;

/** Of any package manager, whether or not we know its format. */
export function isLockFile(file: string): boolean {
  return LOCK_FILE.test(file);
}

/** The lock files that can speak of a package, each with the way from there to the package. */
export function lockFilesOf({ ecosystem, folder }: Manifest): { lock: LockFile; file: string; folder: string }[] {
  return foldersAround(folder).flatMap((around) =>
    (ecosystem.lockFiles ?? []).map((lock) => ({
      lock,
      file: posix.join(around, lock.name),
      folder: around === "" ? folder : folder.slice(around.length + 1),
    })),
  );
}

/** A lock file follows its manifest, even from a version that was out of date. */
export function repeatVersion(manifest: Manifest, from: string | undefined, to: string, open: FileLookup): Edits {
  const rewrites = lockFilesOf(manifest).flatMap(({ lock, file, folder }): Rewrite[] => {
    const find: Rewrite["find"] = (source) =>
      lock.versions!(source, folder, manifest, from).map((span) => ({ ...span, value: to }));
    return lock.versions ? [{ file, find }] : [];
  });
  const copies = (manifest.copies ?? []).map((copy) => writing(copy, to));
  return { rewrites: [...rewrites, ...copies], warnings: staleLockFiles(manifest, undefined, open) };
}

export function writing({ file, find }: Field, value: string): Rewrite {
  return { file, find: (source) => find(source).map((span) => ({ ...span, value })) };
}

/** In the lock files of other projects in the repository, where they have the last version from a path. */
export function repeatVersionApart(
  manifest: Manifest,
  from: string | undefined,
  to: string,
  others: readonly Manifest[],
): Edits {
  const around = foldersAround(manifest.folder);
  const apart = others.filter(({ ecosystem, folder }) => ecosystem === manifest.ecosystem && !around.includes(folder));
  const rewrites = apart.flatMap(({ folder }) =>
    (manifest.ecosystem.lockFiles ?? []).map((lock): Rewrite => {
      const way = posix.relative(`/${folder}`, `/${manifest.folder}`);
      const find: Rewrite["find"] = (source) =>
        (lock.versions?.(source, way, manifest, from) ?? []).flatMap((span) =>
          span.value === from ? { ...span, value: to } : [],
        );
      return { file: posix.join(folder, lock.name), find };
    }),
  );
  return { rewrites, warnings: [] };
}

/** The range of a dependency, in the manifest and wherever a lock file repeats it. */
export function rewriteRange(
  manifest: Manifest,
  dependency: Dependency,
  newRange: (old: Span) => string,
  open: FileLookup,
): Edits {
  const raise = (spans: readonly Span[]): Span[] => spans.map((span) => ({ ...span, value: newRange(span) }));
  const { range } = dependency;
  const locked = lockFilesOf(manifest).flatMap(({ lock, file, folder }): Rewrite[] =>
    lock.ranges ? [{ file, find: (source) => raise(lock.ranges!(source, folder, manifest, dependency)) }] : [],
  );
  return {
    rewrites: [{ file: range.file, find: (source) => raise(range.find(source)) }, ...locked],
    warnings: staleLockFiles(manifest, dependency, open),
  };
}

function staleLockFiles(manifest: Manifest, dependency: Dependency | undefined, open: FileLookup): Notice[] {
  return lockFilesOf(manifest).flatMap(({ lock, file, folder }) => {
    const found = open(file);
    if (!found || !lock.goesStale?.(() => found.source(), folder, dependency)) return [];
    const hint = `run "${lock.refresh}", and commit the result`;
    return { message: "the release leaves this lock file out of date", at: { file: found.name }, hint };
  });
}
