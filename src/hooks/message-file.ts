import { isUtf8 } from "node:buffer";
import { resolve } from "node:path";
import { namedPath, projectFiles } from "../config/files";
import { decodeStored } from "../support/encoding";
import { UserError } from "../support/errors";
import { readBytes, SIZE_LIMITS } from "../support/read-file";
import type { HookContext } from "./rules";

export interface MessageFile {
  /** The name that messages show. */
  readonly file: string;
  /** Standard input has none. */
  readonly path: string | undefined;
  readonly bytes: Buffer;
}

/** A number is the descriptor of standard input. */
export function readMessageFile(name: string | number, { host, folders }: HookContext): MessageFile {
  const path = typeof name === "number" ? undefined : resolve(host.cwd, name);
  if (path !== undefined && host.untrusted) namedPath(projectFiles(host, folders), path);
  const file = typeof name === "number" ? "<stdin>" : name;
  const bytes = readBytes(path ?? name, SIZE_LIMITS.document, file);
  if (bytes) return { file, path, bytes };
  const hint = 'name the file that holds the message, or pipe the message to "git journal verify -"';
  throw new UserError("the message file does not exist", { at: { file }, hint });
}

/** `commitEncoding` is git's `i18n.commitEncoding`. */
export function decodeMessage({ bytes, file }: MessageFile, commitEncoding?: string): string {
  const { text, encoding } = decodeStored(bytes, file);
  if (encoding !== "legacy") return text;
  if (isLegacyEncoding(commitEncoding)) {
    try {
      return new TextDecoder(commitEncoding.replace(/^cp932$/i, "sjis")).decode(bytes);
    } catch {
      // A code page that Node does not know still has the grammar's ASCII in its place.
    }
  }
  // The diff of `commit -v` may be in another encoding than the message. Git takes what is not UTF-8 for Latin-1.
  const decodeLine = (line: string): string => {
    const lineBytes = Buffer.from(line, "latin1");
    return isUtf8(lineBytes) ? lineBytes.toString() : line;
  };
  return text.replace(/^\xef\xbb\xbf/, "").replace(/[^\n]+/g, decodeLine);
}

export function isLegacyEncoding(name: string | undefined): name is string {
  return !!name && !/^utf-?8$/i.test(name);
}
