import type { RawCommit, Signature } from "./history";

const NOBODY: Signature = { name: "", email: "", time: 0 };

/** Reads the bytes of a commit as `git log` does. libgit2's own parser refuses some that git shows. */
export function parseCommitObject(id: string, bytes: Buffer): RawCommit {
  const end = bytes.indexOf(0);
  const text = decode(end < 0 ? bytes : bytes.subarray(0, end));
  const headerEnd = text.indexOf("\n\n");
  const header = (headerEnd < 0 ? text : text.slice(0, headerEnd)).split("\n");
  const field = (key: string): string[] =>
    header.flatMap((line) => (line.startsWith(key) ? line.slice(key.length) : []));
  return {
    id,
    parents: field("parent "),
    author: parseSignature(field("author ").at(-1)),
    committer: parseSignature(field("committer ").at(-1)),
    message: headerEnd < 0 ? "" : text.slice(headerEnd + 2),
  };
}

/** The first line of a commit names its tree, and that of a tag its target. */
export function firstReference(bytes: Buffer): string {
  return bytes.toString("latin1", bytes.indexOf(" ") + 1, bytes.indexOf("\n"));
}

function parseSignature(line = ""): Signature {
  const open = line.indexOf("<");
  const close = line.indexOf(">", open);
  if (open < 0 || close < 0) return NOBODY;
  let nameEnd = open;
  while (nameEnd > 0 && " \t\r".includes(line[nameEnd - 1]!)) nameEnd--;
  const time = /^\s*(\d+)\s*[+-]\d/.exec(line.slice(line.lastIndexOf(">") + 1))?.[1];
  return { name: line.slice(0, nameEnd), email: line.slice(open + 1, close), time: Number(time ?? 0) };
}

/** Like git, this leaves the bytes as they are if the encoding is unknown or they do not fit it. */
function decode(bytes: Buffer): string {
  const encoding = /\nencoding (.*)/.exec(bytes.toString("latin1", 0, bytes.indexOf("\n\n")))?.[1];
  if (encoding === undefined || /^(?:utf-?8|(?:us-)?ascii)$/i.test(encoding)) return bytes.toString();
  // TextDecoder would take these names for Windows-1252.
  if (/^(?:iso[-_]?8859-1|latin-?1)$/i.test(encoding)) return bytes.toString("latin1");
  const label = encoding
    .replace(/^cp932$/i, "shift_jis")
    .replace(/^cp936$/i, "gbk")
    .replace(/^eucJP$/i, "euc-jp");
  try {
    const decoder = new TextDecoder(label, { fatal: true });
    // Unless it streams, Node reads Windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return bytes.toString();
  }
}
