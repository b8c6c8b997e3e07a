import { isUtf8 } from "node:buffer";
import type { Release } from "../../history/model";
import { encodeStored, type StoredText } from "../../support/encoding";
import type { Document } from "../document";
import type { Stretch } from "../formats/text";
import { placeReleases } from "../merge/placement";
import { NEWEST_RELEASES } from "../repair/tangle";

/**
 * Each copy of a long changelog costs twice its size, and an update needs only the titles of its old releases. So their
 * entries are read as empty lines, and their bytes go back in when the file is written. Lines keep their numbers.
 */

/** The old releases of a file. */
export interface OldPart {
  readonly bytes: Buffer;
  /** What stands for them in the file's text. */
  readonly text: string;
}

export interface Abridged {
  readonly bytes: Buffer;
  readonly old: OldPart;
}

const SHORTEST_ABRIDGED = 2 << 20;
const PIECE_SIZE = 1 << 16;
/** The link definitions follow the oldest releases, and a diff shows the lines around a new one. */
const OLDEST_KEPT = 2;
/** A line that `scan` passes over, unless it may end a comment or a code block. */
const ENTRY_LINE = /\n(?:[-*+] | {2})[^\r\n]*(?=\r?\n)/g;
const MAY_END_BLOCK = /-->|```|~~~/;

/** Nothing, for a file that is short, is not Markdown in UTF-8, or is not plainly done with its old releases. */
export function abridge(bytes: Buffer, parse: (text: string) => Document): Abridged | undefined {
  if (bytes.length < SHORTEST_ABRIDGED || !isUtf8(bytes) || bytes.includes(0) || bytes.includes("<<<<<<< "))
    return undefined;
  const pieces = piecesOf(bytes);
  const stretch = oldStretch(parse(pieces.map(({ text }) => text).join("")));
  const old = stretch ? pieces.filter(({ start, end }) => stretch.start <= start && end <= stretch.end) : [];
  if (old.length === 0) return undefined;
  const [from, to] = [old[0]!.from, old.at(-1)!.to];
  const text = old.map((piece) => piece.text).join("");
  return {
    bytes: Buffer.concat([bytes.subarray(0, from), Buffer.from(text), bytes.subarray(to)]),
    old: { bytes: bytes.subarray(from, to), text },
  };
}

/** The bytes `from` to `to`, as text without its entries, and the stretch that this takes among the others. */
interface Piece extends Stretch {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

function piecesOf(bytes: Buffer): Piece[] {
  const pieces: Piece[] = [];
  for (let from = 0, to; from < bytes.length; from = to) {
    to = bytes.indexOf("\n", from + PIECE_SIZE) + 1 || bytes.length;
    const text = withoutEntries(bytes.subarray(from, to));
    const start = pieces.at(-1)?.end ?? 0;
    pieces.push({ from, to, text, start, end: start + text.length });
  }
  return pieces;
}

/** Latin-1 is quicker to read, and the way back through bytes lets go of the long text that the short one was cut from. */
function withoutEntries(bytes: Buffer): string {
  const text = bytes.toString("latin1").replace(ENTRY_LINE, (line) => (MAY_END_BLOCK.test(line) ? line : "\n"));
  return Buffer.from(text, "latin1").toString();
}

function oldStretch({ releases, sections, markers, markup, tags, find }: Document): Stretch | undefined {
  if (markup.writer) return undefined;
  const newest = new Set(releases.slice(-NEWEST_RELEASES));
  // New commits are looked for in every section that is newer than the last tag.
  if (!tags.some(({ name }) => newest.has(find(name)!))) return undefined;
  const old = releases.slice(OLDEST_KEPT, -NEWEST_RELEASES).map(({ title }) => title.start);
  if (old.length === 0) return undefined;
  const [start, end] = [Math.min(old[0]!, old.at(-1)!), Math.max(old[0]!, old.at(-1)!)];
  const open = [...markers, ...sections.filter(({ name }) => name === undefined).map(({ title }) => title)];
  return open.some((title) => start <= title.start && title.start < end) ? undefined : { start, end };
}

/** Whether adding these releases, which gave `text`, has neither changed the old part nor needed its entries. */
export function leavesAlone(old: OldPart, document: Document, releases: readonly Release[], text: string): boolean {
  const lacking = releases.filter(({ tag }) => !tag || !document.find(tag.name));
  const oldCount = document.releases.length - NEWEST_RELEASES;
  const places = [...placeReleases(lacking, document).values()];
  const start = text.indexOf(old.text);
  const standsOnce = start >= 0 && !text.includes(old.text, start + 1);
  return standsOnce && places.every(({ position, passed }) => position - passed.length > oldCount);
}

/** The whole file's bytes. */
export function encodeWhole(stored: StoredText, old: OldPart | undefined): Buffer {
  if (!old) return encodeStored(stored);
  const start = stored.text.indexOf(old.text);
  const [above, below] = [stored.text.slice(0, start), stored.text.slice(start + old.text.length)];
  return Buffer.concat([encodeStored({ ...stored, text: above }), old.bytes, Buffer.from(below)]);
}

/** A text of an abridged file, with the entries of its old releases. */
export function withOldPart(text: string, old: OldPart): string {
  return text.replace(old.text, () => old.bytes.toString());
}
