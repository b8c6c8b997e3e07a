import { groupBy } from "../../support/collections";
import { firstLine } from "../../support/text";
import type { Entry } from "../document/body";

/** Ways to tell which entry of one list is which of another, all in linear time. */

/** An entry, or what the marker remembers of one. */
export interface Placed {
  readonly hash: string;
  readonly group: string;
}

/** Bounds the comparisons where a person has rewritten a long run of entries. */
const NEAREST_CANDIDATES = 16;

export function without<Item>(items: readonly Item[], taken: Iterable<Item>): Item[] {
  const excluded = new Set(taken);
  return items.filter((item) => !excluded.has(item));
}

/** Those in the same group come first. */
export function pairByFingerprint<Left extends Placed, Right extends Placed>(
  lefts: readonly Left[],
  rights: readonly Right[],
): Map<Left, Right> {
  const inPlace = pairByKeys(lefts, rights, ({ group, hash }) => [group + hash]);
  const elsewhere = pairByKeys(without(lefts, inPlace.keys()), without(rights, inPlace.values()), ({ hash }) => [hash]);
  return new Map([...inPlace, ...elsewhere]);
}

/** Pairs each left with the first free right that shares a key with it. */
export function pairByKeys<Left, Right>(
  lefts: readonly Left[],
  rights: readonly Right[],
  keysOf: (item: Left | Right) => readonly string[],
): Map<Left, Right> {
  const pairs = new Map<Left, Right>();
  if (lefts.length === 0) return pairs;
  const keyed = rights.flatMap((right) => keysOf(right).map((key) => ({ key, right })));
  const queues = groupBy(keyed.reverse(), ({ key }) => key);
  const taken = new Set<Right>();
  for (const left of lefts) {
    for (const key of keysOf(left)) {
      const queue = queues.get(key) ?? [];
      while (queue.length > 0 && taken.has(queue.at(-1)!.right)) queue.pop();
      const found = queue.pop();
      if (!found) continue;
      pairs.set(left, found.right);
      taken.add(found.right);
      break;
    }
  }
  return pairs;
}

/** A list as it was and as it is. */
export interface Revision<Old extends Placed> {
  readonly before: readonly Old[];
  readonly after: readonly Entry[];
  /** The entries that are still there. */
  readonly kept: ReadonlyMap<Entry, Old>;
  /** Those of the vanished ones that are looked for, each with its text or one like it. */
  readonly vanished: ReadonlyMap<Old, Entry>;
  /** The entries that may be their new wording. */
  readonly written: ReadonlySet<Entry>;
}

/** What a person wrote in the place of a vanished entry is its new wording. */
export function pairByPlace<Old extends Placed>(revision: Revision<Old>): Map<Entry, Old> {
  const { before, after, kept, vanished, written } = revision;
  const pairs = new Map<Entry, Old>();
  if (vanished.size === 0 || written.size === 0) return pairs;
  const anchors = new Map([...kept].filter(([entry, old]) => entry.group === old.group));
  const oldAnchors = new Set(anchors.values());
  const places = placesOf(after, (entry) => anchors.get(entry), written);
  for (const [place, gone] of placesOf(before, (old) => (oldAnchors.has(old) ? old : undefined), vanished)) {
    const likes = gone.map((old) => ({ ...vanished.get(old)!, old }));
    for (const [entry, { old }] of pairByWords(places.get(place) ?? [], likes)) pairs.set(entry, old);
  }
  return pairs;
}

/** The chosen items by their place: the anchor above them in their group, or else that group. */
function placesOf<Item extends Placed>(
  items: readonly Item[],
  anchorOf: (item: Item) => Placed | undefined,
  chosen: { has(item: Item): boolean },
): Map<Placed | string, Item[]> {
  let anchor: Placed | undefined;
  const placed = items.flatMap((item) => {
    anchor = anchorOf(item) ?? (anchor?.group === item.group ? anchor : undefined);
    return chosen.has(item) ? { item, place: anchor ?? item.group } : [];
  });
  const places = groupBy(placed, ({ place }) => place);
  return new Map([...places].map(([place, found]) => [place, found.map(({ item }) => item)]));
}

/** Pairs two runs in their order. Where one is longer, its most alike entries are taken. */
export function pairByWords<Old extends Entry>(written: readonly Entry[], vanished: readonly Old[]): Map<Entry, Old> {
  const pairs = new Map<Entry, Old>();
  for (const isItem of [true, false]) {
    const candidates = written.filter((entry) => entry.isItem === isItem);
    const wanted = vanished.filter((entry) => entry.isItem === isItem);
    if (wanted.length <= candidates.length) {
      alignTo(wanted, candidates).forEach((entry, index) => pairs.set(entry, wanted[index]!));
    } else alignTo(candidates, wanted).forEach((old, index) => pairs.set(candidates[index]!, old));
  }
  return pairs;
}

/** One of `more` for each of `fewer`. */
function alignTo<Other extends Entry>(fewer: readonly Entry[], more: readonly Other[]): Other[] {
  let from = 0;
  return fewer.map((entry, index) => {
    const spare = more.length - from - (fewer.length - index);
    const words = new Set(wordsOf(entry.text));
    const scores = more
      .slice(from, from + 1 + Math.min(spare, NEAREST_CANDIDATES))
      .map(({ text }) => wordsOf(text).filter((word) => words.has(word)).length);
    from += scores.indexOf(Math.max(...scores));
    return more[from++]!;
  });
}

/** Like `pairByWords`, for runs that may have nothing to do with each other: a pair shares most of its words. */
export function pairAlike(written: readonly Entry[], vanished: readonly Entry[]): Map<Entry, Entry> {
  return new Map([...pairByWords(written, vanished)].filter(([entry, old]) => isAlike(entry.text, old.text)));
}

function isAlike(first: string, second: string): boolean {
  const [words, others] = [new Set(shownWords(first)), new Set(shownWords(second))];
  const shared = [...words].filter((word) => others.has(word)).length;
  return shared * 2 > Math.min(words.size, others.size) && shared * 4 > Math.max(words.size, others.size);
}

export function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

/** Without the addresses of links. */
export function shownWords(text: string): string[] {
  return wordsOf(text.replace(/\]\([^()\s]*\)/g, " "));
}

/** The words of an item's first line, which outlast a change of capitals or punctuation in the file's style. */
export function gistOf({ text }: Pick<Entry, "text">): string {
  return shownWords(firstLine(text)).join(" ");
}
