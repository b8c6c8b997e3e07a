import { type ProjectFiles, projectPath } from "../config/files";
import { decodeText } from "../support/encoding";
import { SIZE_LIMITS, type SourceFile } from "../support/read-file";

/** A file that a release deletes or rewrites, with what it takes to bring it back. */
export interface StoredFile {
  /** From the root. */
  readonly inRepository: string;
  /** Absolute. */
  readonly path: string;
  /** As messages show it. */
  readonly file: string;
  readonly bytes: Uint8Array;
}

export async function readStored(
  files: ProjectFiles,
  inRepository: string,
): Promise<{ stored: StoredFile; source: SourceFile } | undefined> {
  const bytes = await files.bytes(inRepository, SIZE_LIMITS.configuration);
  if (!bytes) return undefined;
  const file = files.name(inRepository);
  return {
    stored: { inRepository, path: projectPath(files, inRepository), file, bytes },
    source: { file, text: decodeText(bytes, file) },
  };
}
