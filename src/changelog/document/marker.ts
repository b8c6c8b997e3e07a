import { createHash } from "node:crypto";
import type { Markup } from "../formats";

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
  /** A digest has `~` before it and stands for the entries of a group. This is when their newest commit was written. */
  readonly until?: number;
}

export const NO_MARKER: Marker = { head: [], bodies: [], claims: [] };

const DIGEST_RANGE = 2 ** 48;
const MOST_DOUBTFUL = 14;
const VERSION = "1";
const OPENING = /^(?:<!--|\.\.|\/\/) git-journal:(\d+)\b/;
/** Each marker of a text, in any markup. */
export const MARKER_LINES = new RegExp(`${OPENING.source}.*`, "gm");
const TOKEN = /([#^]?\b[0-9a-f]{10}|=[0-9a-f]{8}|~[0-9a-f]{12})\b((?::[0-9a-z]{8}\b)*)(?:@([0-9a-z]+))?/g;

export function isMarker(line: string): boolean {
  return OPENING.test(line);
}

export function isOfOtherVersion(marker: string): boolean {
  return OPENING.exec(marker)![1] !== VERSION;
}

export function readMarkers(comments: readonly string[]): Marker {
  const lists = comments.map((text) =>
    Array.from(text.matchAll(TOKEN), ([, hash, keys, until]): Token => {
      return {
        hash: hash!,
        keys: keys!.split(":").slice(1),
        until: until === undefined ? undefined : parseInt(until, 36),
      };
    }),
  );
  const withSign = (sign: string): Token[] => lists.flat().filter(({ hash }) => hash.startsWith(sign));
  return {
    head: withSign("^").map(({ hash }) => hash.slice(1)),
    bodies: lists.map((tokens) => tokens.filter(({ hash }) => !/^[\^=]/.test(hash))),
    claims: withSign("="),
  };
}

export function tokenText({ hash, keys, until }: Token): string {
  return [hash, ...keys].join(":") + (until === undefined ? "" : `@${until.toString(36)}`);
}

/** The unreleased section. In a layout with blank lines between its blocks, formatters want one above the comment too. */
export function markedSection(head: string, markers: readonly Marker[], body: string, markup: Markup): string {
  const { lineEnd } = markup;
  const lines = markers.map(({ head: own, bodies, claims }) => {
    const words = [...own.map((hash) => `^${hash}`), ...[...bodies.flat(), ...claims].map(tokenText)];
    return words.length > 0 && markup.comment
      ? markup.comment(`git-journal:${VERSION} ${words.join(" ")}`) + lineEnd
      : "";
  });
  const comments = lines.join("");
  if (markup.hasGreedyComments) return head + body + (comments && lineEnd) + comments;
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

/** The sum of the fingerprints. It is longer than one, so that an older program passes over it. */
export function digestOf(entries: readonly Pick<Token, "hash">[]): string {
  const sum = entries.reduce((total, { hash }) => (total + parseInt(hash, 16)) % DIGEST_RANGE, 0);
  return `~${sum.toString(16).padStart(12, "0")}`;
}

/** Those of the `doubtful` entries that make up a digest together with the `sure` ones, if there are few enough to try. */
export function completing<Item extends Pick<Token, "hash">>(
  digest: string,
  sure: readonly Item[],
  doubtful: readonly Item[],
): Item[] | undefined {
  if (doubtful.length > MOST_DOUBTFUL) return undefined;
  // A sum's place says by its bits which entries are in it.
  const sums = [parseInt(digestOf(sure).slice(1), 16)];
  for (const { hash } of doubtful) sums.push(...sums.map((sum) => (sum + parseInt(hash, 16)) % DIGEST_RANGE));
  const place = sums.indexOf(parseInt(digest.slice(1), 16));
  return place < 0 ? undefined : doubtful.filter((_, bit) => place & (1 << bit));
}
