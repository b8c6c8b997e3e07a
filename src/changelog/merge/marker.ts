import { createHash } from "node:crypto";
import { type Location, UserError } from "../../support/errors";

/**
 * The comment under the unreleased heading, which tells the lines that we wrote from those that people wrote. Users
 * keep it for years, and share it with older programs: docs/changelog-file.md defines it. Those take every word of ten
 * hex digits for a fingerprint and pass over the rest, so any other change to it or to `fingerprint` needs a new version.
 */
export interface Marker {
  /** The heading and the lines above it, if they are ours. */
  readonly head: readonly string[];
  /** The generated section, for each comment. A merge of two branches can leave several. */
  readonly bodies: readonly (readonly Token[])[];
  /** The hand-written items that stand for commits, by `claimOf`. */
  readonly claims: readonly Token[];
}

export interface Token {
  /** A sub-heading's has `#` before it. */
  readonly hash: string;
  /** Of the commits that the entry says, by `changeKey`. */
  readonly keys: readonly string[];
}

export const NO_MARKER: Marker = { head: [], bodies: [], claims: [] };

const VERSION = "1";
const OPENING = /^<!-- git-journal:(\d+)\b/;
const TOKEN = /([#^]?\b[0-9a-f]{10}|=[0-9a-f]{8})\b((?::[0-9a-z]{8}\b)*)/g;

export function isMarker(line: string): boolean {
  return OPENING.test(line);
}

export function readMarkers(comments: readonly { text: string; at: () => Location }[]): Marker {
  const lists = comments.map(({ text, at }) => {
    if (OPENING.exec(text.trim())![1] === VERSION) return tokensIn(text);
    throw new UserError("this comment was written by a newer git-journal", {
      at: at(),
      hint: "upgrade git-journal, or delete the comment: the lines under it then count as written by hand",
    });
  });
  const withSign = (sign: string): Token[] => lists.flat().filter(({ hash }) => hash.startsWith(sign));
  return {
    head: withSign("^").map(({ hash }) => hash.slice(1)),
    bodies: lists.map((tokens) => tokens.filter(({ hash }) => !/^[\^=]/.test(hash))),
    claims: withSign("="),
  };
}

function tokensIn(text: string): Token[] {
  return Array.from(text.matchAll(TOKEN), ([, hash, keys]) => ({ hash: hash!, keys: keys!.split(":").slice(1) }));
}

function markerLine({ head, bodies, claims }: Marker, lineEnd: string): string {
  const tokens = [...bodies.flat(), ...claims].map(({ hash, keys }) => [hash, ...keys].join(":"));
  const words = [...head.map((hash) => `^${hash}`), ...tokens];
  return words.length === 0 ? "" : `<!-- git-journal:${VERSION} ${words.join(" ")} -->${lineEnd}`;
}

/** The unreleased section. In a layout with blank lines between its blocks, formatters want one above the comment too. */
export function markedSection(head: string, markers: readonly Marker[], body: string, lineEnd: string): string {
  const comments = markers.map((marker) => markerLine(marker, lineEnd)).join("");
  return head + (head && comments && body.startsWith(lineEnd) ? lineEnd : "") + comments + body;
}

/** The fingerprints of all that we wrote below the heading. */
export function rememberedBy({ bodies }: Marker): Set<string> {
  return new Set(bodies.flat().map(({ hash }) => hash));
}

/** Shorter than a fingerprint, so that an older program does not take the line for its own and remove it. */
export function claimOf(hash: string): string {
  return `=${hash.slice(0, 8)}`;
}

/** Blind to what formatters change: bullets, escapes, the sign of emphasis, and all white space. */
export function fingerprint(text: string): string {
  const essence = text
    .replace(/^[ \t]*(?:[-*+]|\d{1,9}[.)])[ \t]/gm, "")
    .replace(/[\s\\]+/g, "")
    .replaceAll("_", "*");
  return createHash("sha256").update(essence).digest("hex").slice(0, 10);
}
