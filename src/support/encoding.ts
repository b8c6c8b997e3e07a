import { isUtf8 } from "node:buffer";
import { locate, UserError } from "./errors";
import { withUnixLineEnds } from "./text";

/** `legacy` is any single- or multi-byte code page: it is read one character a byte, which keeps every byte. */
export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "legacy";

/** A file's text with all that it takes to write the same bytes again. */
export interface StoredText {
  readonly text: string;
  readonly encoding: Encoding;
  readonly hasByteOrderMark: boolean;
  /** The line end that most of its lines have. */
  readonly lineEnd: "\n" | "\r\n";
}

const SAVE_AS_UTF8 = "save the file as UTF-8";

export function decodeStored(bytes: Buffer, file: string): StoredText {
  const encoding = detectEncoding(bytes, file);
  const marked = decodeAs(bytes, encoding);
  const hasByteOrderMark = marked.startsWith("\ufeff");
  const text = hasByteOrderMark ? marked.slice(1) : marked;
  const windowsLineEnds = text.length - withUnixLineEnds(text).length;
  const isWindows = windowsLineEnds > 0 && windowsLineEnds * 2 >= text.split("\n").length - 1;
  return { text, encoding, hasByteOrderMark, lineEnd: isWindows ? "\r\n" : "\n" };
}

export function encodeStored({ text, encoding, hasByteOrderMark }: StoredText): Buffer {
  const marked = hasByteOrderMark ? `\ufeff${text}` : text;
  if (encoding === "utf-8") return Buffer.from(marked);
  if (encoding === "legacy") return Buffer.from(marked, "latin1");
  const littleEndian = Buffer.from(marked, "utf16le");
  return encoding === "utf-16le" ? littleEndian : littleEndian.swap16();
}

/** Makes new text fit to stand in a stored file. */
export function fitToStored(addition: string, stored: StoredText, file: string): string {
  const foreign = stored.encoding === "legacy" ? /[^\x00-\x7f]/u.exec(addition) : undefined;
  if (foreign) {
    const message = `the file is in a legacy code page, not UTF-8, so "${foreign[0]}" cannot be added to it safely`;
    throw new UserError(message, { at: { file }, hint: SAVE_AS_UTF8 });
  }
  return withUnixLineEnds(addition).replaceAll("\n", stored.lineEnd);
}

/** The text as a clean UTF-8 file with Unix line ends would give it. A code page cannot be told, so it is refused. */
export function decodeText(bytes: Buffer, file: string): string {
  const { text, encoding } = decodeStored(bytes, file);
  if (encoding === "legacy") {
    const lossy = bytes.toString();
    throw new UserError("the file is not valid UTF-8; it seems to be in a legacy code page such as Windows-1252", {
      at: locate(file, lossy, lossy.indexOf("\ufffd")),
      hint: SAVE_AS_UTF8,
    });
  }
  return text.includes("\n") ? withUnixLineEnds(text) : text.replaceAll("\r", "\n");
}

function detectEncoding(bytes: Buffer, file: string): Encoding {
  const start = bytes.toString("hex", 0, 4);
  if (start === "fffe0000" || start === "0000feff") {
    throw new UserError("the file is in UTF-32, which is not supported", { at: { file }, hint: SAVE_AS_UTF8 });
  }
  // With no byte-order mark, UTF-16 shows in the zero byte beside each ASCII letter.
  const isLittleEndian = /^(?:fffe|(?!00)..00(?!00)..00)/.test(start);
  if (!isLittleEndian && !/^(?:feff|00(?!00)..00(?!00)..)/.test(start)) return isUtf8(bytes) ? "utf-8" : "legacy";
  if (bytes.length % 2 === 1) {
    throw new UserError("the file is in UTF-16 but ends in half a character", { at: { file }, hint: SAVE_AS_UTF8 });
  }
  return isLittleEndian ? "utf-16le" : "utf-16be";
}

function decodeAs(bytes: Buffer, encoding: Encoding): string {
  if (encoding === "utf-8") return bytes.toString();
  if (encoding === "legacy") return bytes.toString("latin1");
  return (encoding === "utf-16le" ? bytes : Buffer.from(bytes).swap16()).toString("utf16le");
}
