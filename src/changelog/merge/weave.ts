import { groupBy } from "../../support/collections";
import type { Authorship } from "../match";
import { EMPTY_BODY, type Entry, type Group, isEmpty } from "../document/body";

/**
 * A fresh body with the entries of `kept` in it. Each stays under its sub-heading and after the entry that it followed.
 * `kept` holds nothing obsolete.
 */
export function weave(fresh: Group, kept: Group, authorship: Authorship): Group {
  const twins = groupBy(kept.groups.toReversed(), ({ key }) => key);
  const twinOf = new Map(fresh.groups.map((group) => [group, twins.get(group.key)?.pop()]));
  const freshOf = new Map([...twinOf].map(([group, twin]) => [twin, group]));
  const extras = byAnchor(kept.groups, (group) => freshOf.get(group));
  const woven = (own: Group | undefined, twin: Group | undefined): Group[] => {
    const group = weave(own ?? { ...twin!, entries: [], groups: [] }, twin ?? EMPTY_BODY, authorship);
    return isEmpty(group) && !isEmpty((own ?? twin)!) ? [] : [group];
  };
  const extrasAfter = (anchor: Group | undefined): Group[] =>
    extras.get(anchor)?.flatMap((group) => woven(undefined, group)) ?? [];
  // The sub-headings that the file has keep their order, and new ones come between them.
  const shared = kept.groups.flatMap((group) => freshOf.get(group) ?? []).reverse();
  const ordered = fresh.groups.map((group) => (twinOf.get(group) && !authorship.isJoined ? shared.pop()! : group));
  const groups = [
    ...extrasAfter(undefined),
    ...ordered.flatMap((group) => [...woven(group, twinOf.get(group)), ...extrasAfter(group)]),
  ];
  return {
    ...fresh,
    // A formatter may have restyled the heading.
    heading: kept.level === fresh.level ? kept.heading : fresh.heading,
    entries: wovenEntries(fresh.entries, kept.entries, authorship),
    // A higher heading would take in the lower ones that follow it.
    groups: groups.sort((a, b) => b.level - a.level),
  };
}

/** An entry of the result, with the one in the file that it is, if any. */
interface Line {
  readonly entry: Entry;
  readonly written?: Entry;
}

function wovenEntries(fresh: readonly Entry[], kept: readonly Entry[], authorship: Authorship): Entry[] {
  const { standIns, originals, moved } = authorship;
  const positions = new Map(fresh.map((entry, index) => [entry, index]));
  // One whose original has gone to another group follows it there.
  const staying = kept.filter(
    (entry) => moved.has(entry) || !originals.has(entry) || positions.has(originals.get(entry)!),
  );
  const positionOf = (entry: Entry): number | undefined =>
    moved.has(entry) ? undefined : positions.get(originals.get(entry)!);
  const pinned = outOfOrder(staying, positionOf, (entry) => entry.hash === originals.get(entry)?.hash);
  const originalOf = (entry: Entry): Entry | undefined =>
    moved.has(entry) || pinned.has(entry) ? undefined : originals.get(entry);
  const extras = byAnchor(staying, originalOf);
  const extrasAfter = (anchor: Entry | undefined): Line[] =>
    extras.get(anchor)?.map((entry) => ({ entry, written: entry })) ?? [];
  const woven = fresh.flatMap((entry) => {
    const written = standIns.get(entry);
    const standsElsewhere = written && originalOf(written) !== entry;
    const own = standsElsewhere ? [] : [{ entry: { ...entry, text: written?.text ?? entry.text }, written }];
    return [...own, ...extrasAfter(entry)];
  });
  // The title and notes of a release stay on top.
  const firstItem = woven.findIndex(({ entry }) => entry.isItem);
  const top = staying.some(originalOf) ? 0 : firstItem < 0 ? woven.length : firstItem;
  return withOwnGaps([...woven.slice(0, top), ...extrasAfter(undefined), ...woven.slice(top)]);
}

/** The hand-written entries that would change places if they took those of their originals. */
function outOfOrder(
  entries: readonly Entry[],
  positionOf: (entry: Entry) => number | undefined,
  isGenerated: (entry: Entry) => boolean,
): Set<Entry> {
  const placed = entries.filter((entry) => positionOf(entry) !== undefined);
  const limits: number[] = [];
  placed.reduceRight(
    (limit, entry, index) => (limits[index] = isGenerated(entry) ? positionOf(entry)! : limit),
    Infinity,
  );
  const pinned = new Set<Entry>();
  let reached = -1;
  placed.forEach((entry, index) => {
    const position = positionOf(entry)!;
    if (isGenerated(entry) || (reached < position && position < limits[index]!)) reached = position;
    else pinned.add(entry);
  });
  return pinned;
}

/** Entries that are neighbours in the file keep the gap that they have there. */
function withOwnGaps(lines: readonly Line[]): Entry[] {
  return lines.map(({ entry, written }, index) => {
    const above = lines[index - 1];
    const areNeighbours = written && above?.written && written.follows === above.written.hash;
    return areNeighbours ? { ...entry, gap: written.gap, follows: above.entry.hash } : entry;
  });
}

/** The items with no fresh counterpart, by the counterpart of the nearest one above that has one. */
function byAnchor<Item>(
  items: readonly Item[],
  freshOf: (item: Item) => Item | undefined,
): Map<Item | undefined, Item[]> {
  const extras = new Map<Item | undefined, Item[]>([[undefined, []]]);
  let current = extras.get(undefined)!;
  for (const item of items) {
    const anchor = freshOf(item);
    if (anchor) extras.set(anchor, (current = []));
    else current.push(item);
  }
  return extras;
}
