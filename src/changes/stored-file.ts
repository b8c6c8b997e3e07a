import { readdirSync } from "node:fs";
import { type ProjectFiles, projectPath } from "../config/files";
import { decodeText } from "../support/encoding";
import { errorCode } from "../support/errors";
import { linkTarget } from "../support/paths";
import { fileError, SIZE_LIMITS, type SourceFile } from "../support/read-file";
import { compareText } from "../support/text";

/** A file that a release deletes or rewrites, with what it takes to bring it back. */
export interface StoredFile {
  /** From the root. */
  readonly inRepository: string;
  /** Absolute. */
  readonly path: string;
  /** As messages show it. */
  readonly file: string;
  readonly bytes: Uint8Array;
  /** Where it leads, if it is a symbolic link, as a second issue's fragment often is. */
  readonly link?: string;
}

/** The files and links in a folder, sorted. */
export function namesIn(files: ProjectFiles, folder: string): string[] {
  try {
    const entries = readdirSync(projectPath(files, folder), { withFileTypes: true });
    return entries.flatMap((entry) => (entry.isFile() || entry.isSymbolicLink() ? entry.name : [])).sort(compareText);
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return [];
    throw fileError(error, "read", files.name(folder));
  }
}

export async function readStored(
  files: ProjectFiles,
  inRepository: string,
): Promise<{ stored: StoredFile; source: SourceFile } | undefined> {
  const bytes = await files.bytes(inRepository, SIZE_LIMITS.configuration);
  if (!bytes) return undefined;
  const [file, path] = [files.name(inRepository), projectPath(files, inRepository)];
  return {
    stored: { inRepository, path, file, bytes, link: linkTarget(path) },
    source: { file, text: decodeText(bytes, file) },
  };
}
