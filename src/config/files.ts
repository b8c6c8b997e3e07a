import { isAbsolute, relative, resolve } from "node:path";
import { decodeText } from "../support/encoding";
import { checkSize, readBytes, SIZE_LIMITS, type SourceFile } from "../support/read-file";

/** The files of a project, by their path from its root. */
export interface ProjectFiles {
  /** The top of the work tree, or the bare repository itself. */
  readonly root: string;
  /** The path as messages show it: from the current folder. */
  name(path: string): string;
  bytes(path: string, limit: number): Promise<Buffer | undefined>;
  /** A configuration or template. */
  read(path: string): Promise<SourceFile | undefined>;
}

/** A bare repository has no work tree, so `committed` supplies the files that are not beside it. */
export function projectFiles(
  root: string,
  cwd: string,
  committed?: (path: string) => Promise<Buffer | undefined>,
): ProjectFiles {
  const name = (path: string): string => relative(cwd, resolve(root, path));
  const bytes = async (path: string, limit: number): Promise<Buffer | undefined> => {
    const onDisk = readBytes(resolve(root, path), limit, name(path));
    if (onDisk || !committed || isAbsolute(path) || path.startsWith("..")) return onDisk;
    const stored = await committed(path.replace(/^\.\//, ""));
    checkSize(stored?.length ?? 0, limit, path);
    return stored;
  };
  const read = async (path: string): Promise<SourceFile | undefined> => {
    const found = await bytes(path, SIZE_LIMITS.configuration);
    return found && { file: name(path), text: decodeText(found, name(path)) };
  };
  return { root, name, bytes, read };
}
