import { lstatSync } from "node:fs";
import { resolve } from "node:path";
import type { ProjectFiles } from "../config/files";
import { decodeStored, decodeText, encodeStored } from "../support/encoding";
import { remembering } from "../support/lazily";
import { unlessTooDeep } from "../support/nesting";
import { SIZE_LIMITS, type SourceFile } from "../support/read-file";
import type { Span } from "./fields";
import { entriesOf, isOutside } from "./folders";

/** Reads each file once, however many packages ask for it. */
export interface ManifestFiles {
  readonly root: string;
  read(path: string): Promise<SourceFile | undefined>;
  /** The names in a folder of the work tree, sorted. */
  list(folder: string): { readonly files: readonly string[]; readonly folders: readonly string[] };
}

type Files = Omit<ProjectFiles, "read">;

/** `bytesOf` can take them from elsewhere than the work tree. */
export function manifestFiles(
  files: Files,
  bytesOf = (path: string): Promise<Buffer | undefined> => manifestBytes(files, path),
): ManifestFiles {
  const known = new Map<string, SourceFile | undefined>();
  const read = async (path: string): Promise<SourceFile | undefined> => {
    if (!known.has(path)) {
      const bytes = await bytesOf(path);
      known.set(path, bytes && decodeManifest(bytes, files.name(path)));
    }
    return known.get(path);
  };
  const list = remembering((folder: string) => {
    const entries = isOutside(folder) ? [] : entriesOf(resolve(files.root, folder));
    const names = (areFolders: boolean): string[] =>
      entries.flatMap((entry) => (entry.isDirectory() === areFolders ? entry.name : [])).sort();
    return { files: names(false), folders: names(true) };
  });
  return { root: files.root, read, list };
}

/** Most names that are tried in a folder do not exist, and guarding their paths would take most of a run's time. */
export async function manifestBytes(files: Files, path: string): Promise<Buffer | undefined> {
  const isBare = files.gitFolders?.includes(files.root);
  if (!isBare && !files.isConfined && isMissing(resolve(files.root, path))) return undefined;
  return files.bytes(path, SIZE_LIMITS.document);
}

/** Any other fault is left for the reading to report. */
function isMissing(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) === undefined;
  } catch {
    return false;
  }
}

/** The bytes of the files that are in a legacy code page. */
const legacyBytes = new WeakMap<SourceFile, Buffer>();

/** The text with Unix line ends. Names and versions are ASCII, so a legacy code page seldom does harm. */
export function decodeManifest(bytes: Buffer, file: string): SourceFile {
  const { text, encoding } = decodeStored(bytes, file);
  const source = { file, text: text.replace(/\r\n?/g, "\n") };
  if (encoding === "legacy") legacyBytes.set(source, bytes);
  return source;
}

/** Puts each span's value in its place in the text that `decodeManifest` gives. Every other byte stays. */
export function replaceSpans(bytes: Buffer, file: string, spans: readonly Span[]): Buffer {
  const stored = decodeStored(bytes, file);
  const pieces: string[] = [];
  let [offset, storedOffset] = [0, 0];
  const readUpTo = (end: number): string => {
    const start = storedOffset;
    for (; offset < end; offset++) storedOffset += stored.text.startsWith("\r\n", storedOffset) ? 2 : 1;
    return stored.text.slice(start, storedOffset);
  };
  for (const { start, end, value } of [...spans].sort((a, b) => a.start - b.start)) {
    // Two rules can name the same place.
    if (start < offset) continue;
    pieces.push(readUpTo(start), value);
    readUpTo(end);
  }
  return encodeStored({ ...stored, text: pieces.join("") + stored.text.slice(storedOffset) });
}

/** For what is worked out from a file's text, such as its syntax tree. */
export function oncePerFile<Result>(compute: (source: SourceFile) => Result): (source: SourceFile) => Result {
  const results = new WeakMap<SourceFile, Result>();
  return (source) => {
    try {
      if (!results.has(source))
        results.set(
          source,
          unlessTooDeep(source.file, () => compute(source)),
        );
    } catch (error) {
      // Half of a Shift JIS character can read as a backslash. Decoding strictly names that cause.
      if (legacyBytes.has(source)) decodeText(legacyBytes.get(source)!, source.file);
      throw error;
    }
    return results.get(source)!;
  };
}
