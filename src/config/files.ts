import { isAbsolute, relative, resolve } from "node:path";
import { belongsToGit } from "../git/own-files";
import { decodeText } from "../support/encoding";
import { UserError } from "../support/errors";
import type { Host } from "../support/host";
import type { Bytes } from "../support/node-types";
import { isInside, realPath, withAncestors } from "../support/paths";
import { checkSize, fileError, readBytes, SIZE_LIMITS, type SourceFile } from "../support/read-file";

/** The files of a project, by their path from its root. */
export interface ProjectFiles {
  /** The top of the work tree, or the bare repository itself. */
  readonly root: string;
  /** Where git keeps the repository. No project file is there. */
  readonly gitFolders?: readonly string[];
  /** Whether every project file must be below the root. */
  readonly isConfined?: boolean;
  /** The path as messages show it: from the current folder. */
  name(path: string): string;
  bytes(path: string, limit: number): Promise<Bytes | undefined>;
  /** A configuration or template. */
  read(path: string): Promise<SourceFile | undefined>;
}

export interface FilesPlace {
  readonly workTree: string | undefined;
  readonly gitDir: string;
  readonly commonDir?: string;
  /** A bare repository has no work tree, so this supplies the files that are not beside it. */
  committedFile?(path: string): Promise<Bytes | undefined>;
}

/** With no repository, the current folder is the root. */
export function projectFiles({ cwd, untrusted }: Pick<Host, "cwd" | "untrusted">, place?: FilesPlace): ProjectFiles {
  const root = place?.workTree ?? place?.gitDir ?? cwd;
  const name = (path: string): string => relative(cwd, resolve(root, path));
  const bytes = async (path: string, limit: number): Promise<Buffer | undefined> => {
    const isCommitted = place?.committedFile && !place.workTree && !isAbsolute(path) && !path.startsWith("..");
    // In a bare repository, `config/a.toml` can only be a committed file.
    const skipsDisk = isCommitted && !isProjectPath(files, path);
    const onDisk = skipsDisk ? undefined : readBytes(projectPath(files, path), limit, name(path));
    if (onDisk || !isCommitted) return onDisk;
    const stored = await place.committedFile!(path.replace(/^\.\//, ""));
    checkSize(stored?.length ?? 0, limit, path);
    return stored;
  };
  const read = async (path: string): Promise<SourceFile | undefined> => {
    const found = await bytes(path, SIZE_LIMITS.configuration);
    return found && { file: name(path), text: decodeText(found, name(path)) };
  };
  const gitFolders = place ? [place.gitDir, place.commonDir ?? place.gitDir] : [];
  const files: ProjectFiles = { root, gitFolders, isConfined: untrusted, name, bytes, read };
  return files;
}

/** The absolute path of a file that the repository chose: by a configuration, by a manifest, or by having it. */
export function projectPath(files: ProjectFiles, path: string): string {
  const refusal = refusalOf(files, path);
  if (refusal) throw refusal;
  return resolve(files.root, path);
}

/** For a search, which passes over what `projectPath` would refuse. */
export function isProjectPath(files: ProjectFiles, path: string): boolean {
  return refusalOf(files, path) === undefined;
}

/** An absolute path that the user named. It may be anywhere, but the repository's own links may not lead it astray. */
export function namedPath(files: ProjectFiles, path: string): string {
  const { root } = realFoldersOf(files);
  const entrance = withAncestors(path).findLast((folder) => isInside(root, realPathOf(files, folder)));
  if (entrance === undefined) return path;
  const spelled = resolve(realPath(entrance), relative(entrance, path));
  const meansGit = belongsToGit(spelled, root, []);
  if (!meansGit && realPathOf(files, spelled) !== spelled) projectPath(files, spelled);
  return path;
}

interface RealFolders {
  readonly root: string;
  readonly gitFolders: readonly string[];
}

const realFolders = new WeakMap<ProjectFiles, RealFolders>();

/** Where the repository is, with links resolved. A monorepo asks that for thousands of paths. */
export function realFoldersOf(files: ProjectFiles): RealFolders {
  if (!realFolders.has(files)) {
    const gitFolders = [...new Set(files.gitFolders?.map(realPath))];
    realFolders.set(files, { root: realPath(files.root), gitFolders });
  }
  return realFolders.get(files)!;
}

function refusalOf(files: ProjectFiles, path: string): UserError | undefined {
  const { root, gitFolders } = realFoldersOf(files);
  const real = realPathOf(files, path);
  const spelled = resolve(files.root, path);
  const refusal = (message: string, hint: string): UserError =>
    new UserError(message, { at: { file: files.name(path) }, hint });
  if (belongsToGit(real, root, gitFolders) || belongsToGit(spelled, files.root, [])) {
    const hint = "check the configuration that names it, and the symbolic links on the way";
    return refusal("the path leads into git's own folder, which holds no file of the project", hint);
  }
  if (files.isConfined && !isInside(root, real)) {
    const hint = "name a file in the work tree, or leave out --untrusted if you trust this repository";
    return refusal("the path leads out of the work tree, which --untrusted forbids", hint);
  }
  return undefined;
}

function realPathOf(files: ProjectFiles, path: string): string {
  try {
    return realPath(resolve(files.root, path));
  } catch (error) {
    throw fileError(error, "read", files.name(path));
  }
}
