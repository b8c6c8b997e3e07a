import { EMPTY_BODY, type Entry, type Group, isEmpty } from "../document/body";
import { pairByFingerprint, pairByPlace, without } from "../match/pairing";
import type { Versions } from "./hunks";

/** Three-way merges of lines, entries and sub-headings. What both sides add in one place is kept, ours first. */

/** Both sides have changed this line, each in its own way. */
export class Clash extends Error {
  constructor(readonly line: string) {
    super("both sides changed the same line");
  }
}

export type Side = "ours" | "theirs";

/** What a section's entries are, beyond their text. */
export interface EntryRules {
  /** Whether the program wrote it. */
  isGenerated(line: Pick<Entry, "hash">): boolean;
  /** Whether a line that the side has in the place of this vanished one is its new wording. */
  mayBeReworded(entry: Entry, side: Side): boolean;
  /** Whether the side has moved it into a release. */
  isReleased(entry: Entry, side: Side): boolean;
  /** Told of each entry that one side has reworded. */
  onReworded(old: Entry, wording: Entry): void;
}

export const PLAIN_ENTRIES: EntryRules = {
  isGenerated: () => false,
  mayBeReworded: () => true,
  isReleased: () => false,
  onReworded: () => {},
};

export const UNRELEASED_LINK = /^\[unreleased\]: /i;

/** The result if at most one side has made a change. */
export function oneSided({
  base,
  ours,
  theirs,
}: Versions<string | undefined>): { text: string | undefined } | undefined {
  if (ours === theirs || theirs === base) return { text: ours };
  return ours === base ? { text: theirs } : undefined;
}

export function mergeLines(texts: Versions): string {
  const plain = oneSided(texts);
  if (plain) return plain.text!;
  // The link is brought up to date afterwards.
  const link = texts.ours.split(/(?<=\n)/).find((line) => UNRELEASED_LINK.test(line));
  const lines = mapVersions(texts, (text) =>
    linesOf(link ? text.replace(/^\[unreleased\]: .*\r?\n/im, () => link) : text),
  );
  const merged = mergeEntries(lines, PLAIN_ENTRIES, (old) => {
    throw new Clash(old.text);
  });
  const ending = oneSided(mapVersions(texts, blankEnding))?.text ?? blankEnding(texts.ours);
  return merged.map(({ gap, text }) => gap + text).join("") + ending;
}

export function mapVersions<From, To>(
  { base, ours, theirs }: Versions<From>,
  map: (version: From) => To,
): Versions<To> {
  return { base: map(base), ours: map(ours), theirs: map(theirs) };
}

function linesOf(text: string): Entry[] {
  const lines: Entry[] = [];
  let gap = "";
  for (const line of text.split(/(?<=\n)/)) {
    if (line.trim() === "") gap += line;
    else {
      const whole = line.endsWith("\n") ? line : line + (text.includes("\r\n") ? "\r\n" : "\n");
      lines.push({ gap, text: whole, hash: line.trim(), follows: undefined, group: "", isItem: false });
      gap = "";
    }
  }
  return lines;
}

function blankEnding(text: string): string {
  const ending = text.slice(text.trimEnd().length);
  return text.trim() === "" ? text : ending.slice(ending.indexOf("\n") + 1 || ending.length);
}

export function mergeBodies(bodies: Versions<Group>, rules: EntryRules): Group {
  const own = mapVersions(bodies, ({ entries }) => entries);
  const entries = mergeEntries(own, rules, (old, ours, theirs) => mergeLines({ base: old.text, ours, theirs }));
  const byKey = mapVersions(bodies, ({ groups }) => keyed(groups, ({ key }) => key));
  const groups = interleave([...byKey.ours.keys()], [...byKey.theirs.keys()]).flatMap((key) => {
    const { base, ours, theirs } = mapVersions(byKey, (map) => map.get(key));
    const merged = mergeBodies(
      mapVersions({ base, ours, theirs }, (group) => group ?? EMPTY_BODY),
      rules,
    );
    const isHandWritten = !base && !rules.isGenerated({ hash: `#${(ours ?? theirs)!.key}` });
    const staysBare = isHandWritten || (!!ours && !!theirs && (isEmpty(ours) || isEmpty(theirs)));
    return isEmpty(merged) && !staysBare
      ? []
      : { ...(ours ?? theirs)!, entries: merged.entries, groups: merged.groups };
  });
  // A higher heading would take in the lower ones that follow it.
  return { ...bodies.ours, entries, groups: groups.sort((a, b) => b.level - a.level) };
}

/** By name, and by how often that name has come before. */
export function keyed<Item>(items: readonly Item[], nameOf: (item: Item) => string): Map<string, Item> {
  const counts = new Map<string, number>();
  return new Map(
    items.map((item) => {
      const name = nameOf(item);
      counts.set(name, (counts.get(name) ?? 0) + 1);
      return [`${name} ${counts.get(name)}`, item];
    }),
  );
}

function mergeEntries(
  lists: Versions<readonly Entry[]>,
  rules: EntryRules,
  joinWordings: (old: Entry, ours: string, theirs: string) => string,
): Entry[] {
  const [ours, theirs] = [revise(lists, "ours", rules), revise(lists, "theirs", rules)];
  const results = new Map<unknown, Entry | undefined>();
  for (const old of lists.base)
    results.set(old, mergeEntry(old, ours.now.get(old), theirs.now.get(old), rules, joinWordings));
  // An entry that both sides have added counts once.
  for (const [key, entry] of [...theirs.added, ...ours.added]) results.set(key, entry);
  return interleave(ours.order, theirs.order).flatMap((key) => results.get(key) ?? []);
}

/** What one side has made of the base's entries, what it has added, and the order of both. */
interface Revised {
  readonly now: ReadonlyMap<Entry, Entry>;
  readonly added: ReadonlyMap<string, Entry>;
  readonly order: readonly unknown[];
}

function revise(lists: Versions<readonly Entry[]>, side: Side, rules: EntryRules): Revised {
  const [before, after] = [lists.base, lists[side]];
  const kept = pairByFingerprint(after, before);
  const gone = without(before, kept.values()).filter((old) => rules.mayBeReworded(old, side));
  const written = new Set(without(after, kept.keys()).filter((entry) => !rules.isGenerated(entry)));
  const vanished = new Map(gone.map((old) => [old, old]));
  const olds = new Map([...kept, ...pairByPlace({ before, after, kept, vanished, written })]);
  const isNew = (entry: Entry): boolean =>
    !olds.has(entry) && !rules.isReleased(entry, side === "ours" ? "theirs" : "ours");
  const added = keyed(after.filter(isNew), ({ hash }) => hash);
  const keys = new Map([...added].map(([key, entry]) => [entry, key]));
  const order: unknown[] = after.flatMap<unknown>((entry) => olds.get(entry) ?? keys.get(entry) ?? []);
  return { now: new Map([...olds].map(([entry, old]) => [old, entry])), added, order };
}

function mergeEntry(
  old: Entry,
  ours: Entry | undefined,
  theirs: Entry | undefined,
  rules: EntryRules,
  joinWordings: (old: Entry, ours: string, theirs: string) => string,
): Entry | undefined {
  const wordings = [ours, theirs].filter((entry): entry is Entry => !!entry && entry.hash !== old.hash);
  for (const wording of wordings) rules.onReworded(old, wording);
  const [wording, second] = wordings;
  if (!wording) return ours && theirs && (ours.text === old.text ? theirs : ours);
  if (second && second.hash !== wording.hash) return { ...wording, text: joinWordings(old, wording.text, second.text) };
  if (ours && theirs) return wording;
  if (rules.isReleased(old, ours ? "theirs" : "ours")) return undefined;
  if (rules.isGenerated(old)) return wording;
  throw new Clash(old.text);
}

/** Our order, with each key that only they have after the one that it follows there. `sorted` orders such a run. */
export function interleave<Key>(
  ours: readonly Key[],
  theirs: readonly Key[],
  sorted?: (a: Key[], b: Key[]) => Key[],
): Key[] {
  const runsOf = (own: readonly Key[], other: ReadonlySet<Key>): Map<Key | undefined, Key[]> => {
    const runs = new Map<Key | undefined, Key[]>([[undefined, []]]);
    let run = runs.get(undefined)!;
    for (const key of own) {
      if (other.has(key)) runs.set(key, (run = []));
      else run.push(key);
    }
    return runs;
  };
  const theirRuns = runsOf(theirs, new Set(ours));
  return [...runsOf(ours, new Set(theirs))].flatMap(([anchor, run]) => {
    const others = theirRuns.get(anchor)!;
    return [...(anchor === undefined ? [] : [anchor]), ...(sorted?.(run, others) ?? [...run, ...others])];
  });
}
