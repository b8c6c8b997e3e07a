import type { Change } from "../../history/model";
import { firstLine } from "../../support/text";
import type { Entry } from "../document/body";
import { type ChangeIndex, changeKey, COMMIT_ID, indexChanges } from "./changes";
import { claimOf, type Marker, type Token } from "../document/marker";
import { pairAlike, pairByFingerprint, pairByKeys, pairByPlace, type Placed, without, wordsOf } from "./pairing";
import { type Pairs, Tally } from "./tally";

/** How the entries in a file relate to those that the history gives now. */
export interface Authorship extends Pairs {
  /** Stand-ins that a person has put under another sub-heading. */
  readonly moved: ReadonlySet<Entry>;
  /** Entries that we wrote, that nobody has touched, and that the history no longer gives or a person has replaced. */
  readonly obsolete: ReadonlySet<Entry>;
  /** Whether a merge has joined two sections, so that it is not a person who chose their order. */
  readonly isJoined: boolean;
}

/** By commit id, the items that the commit added to the file. */
export type AddedItems = ReadonlyMap<string, readonly Entry[]>;

/** An entry as the marker remembers it. */
interface Trace extends Placed, Token {}

interface Inquiry {
  readonly present: readonly Entry[];
  readonly fresh: readonly Entry[];
  readonly index: ChangeIndex;
  readonly tally: Tally;
  /** The hand-written entries that stand for nothing yet. */
  free(): Entry[];
  successorsOf(keys: readonly string[]): Change[];
}

const DECORATION = /\]\([^()\s]*\)|[#!]\d+\b|\[\**breaking\**\]/gi;
/** A scope or a category at the start of an item. */
const LABEL = /^\s*\S+\s+(?:\*+[^*]+\*+|\[\w+\]|`?[\w./-]+`?: )/;

/** Whatever is neither in the marker nor fresh was written by a person. */
export function authorshipOf(
  present: readonly Entry[],
  fresh: readonly Entry[],
  marker: Marker,
  added: AddedItems = new Map(),
): Authorship {
  const traceLists = marker.bodies.map(tracesOf);
  const twins = pairByFingerprint(present, fresh);
  const traceOf = pairByFingerprint(present, traceLists.flat());
  const handWritten = present.filter((entry) => !twins.has(entry) && !traceOf.has(entry));
  const tally = new Tally(fresh, twins, new Set(traceOf.keys()));
  if (handWritten.length > 0) {
    const index = indexChanges([...new Set(fresh.flatMap(({ changes = [] }) => changes))]);
    const free = (): Entry[] => handWritten.filter((entry) => !tally.says(entry));
    const successorsOf = successorFinder(index, [...traceOf.values()]);
    tally.reserve(successorsOf([...traceOf].flatMap(([entry, { keys }]) => (twins.has(entry) ? [] : keys))));
    findCommits({ present, fresh, index, tally, free, successorsOf }, marker, traceLists, added);
  }
  const result = tally.result();
  const isJoined = marker.bodies.length > 1;
  const mayHaveMoved = (entry: Entry): boolean => !isJoined || !traceOf.has(entry);
  const moved = [...result.originals].filter(
    ([entry, { group }]) => mayHaveMoved(entry) && entry.group !== group && entry.group !== traceOf.get(entry)?.group,
  );
  return {
    ...result,
    isJoined,
    moved: new Set(moved.map(([entry]) => entry)),
    obsolete: new Set([...traceOf.keys()].filter((entry) => !result.originals.has(entry))),
  };
}

/** The surest signs of an entry's commit come first. */
function findCommits(inquiry: Inquiry, marker: Marker, traceLists: readonly Trace[][], added: AddedItems): void {
  const { tally, free } = inquiry;
  const named = namedChanges(inquiry);
  for (const [entry, changes] of claimedChanges(inquiry, marker)) {
    tally.take(entry, changes);
    if (!tally.says(entry)) tally.replace(entry, changes);
  }
  for (const [entry, changes] of named) tally.take(entry, changes);
  takeByWords(inquiry);
  const brought = changesThatAdded(inquiry, added);
  // An item that names a commit, or came with one, is more likely about that than the wording of another.
  const hasCommit = (entry: Entry): boolean => named.has(entry) || brought.has(entry);
  for (const isCandidate of [(entry: Entry) => !hasCommit(entry), hasCommit]) {
    for (const traces of traceLists) takeByPlace(inquiry, traces, free().filter(isCandidate));
  }
  // An item that was added beside our line for the commit is a note on it, and leaves it there.
  for (const [entry, changes] of brought) if (!tally.says(entry)) tally.take(entry, changes);
  for (const entry of free()) tally.replace(entry, named.get(entry) ?? []);
}

function tracesOf(tokens: readonly Token[]): Trace[] {
  let group = "";
  return tokens.flatMap((token) => {
    if (!token.hash.startsWith("#")) return { ...token, group };
    group = token.hash.slice(1);
    return [];
  });
}

/** What the commits with these keys are now. One that has a line of its own is not another's successor. */
function successorFinder(index: ChangeIndex, listed: readonly Trace[]): (keys: readonly string[]) => Change[] {
  const listedKeys = new Set(listed.flatMap(({ keys }) => keys));
  return (keys) =>
    keys.flatMap((key) => {
      const successor =
        index.byKey(key).at(-1) ?? index.byPartOfKey(key).find((own) => !listedKeys.has(changeKey(own)));
      return successor ?? [];
    });
}

/** The changes that the marker gives each entry. */
function claimedChanges({ free, successorsOf }: Inquiry, { claims }: Marker): Map<Entry, Change[]> {
  const keysOf = new Map(claims.map(({ hash, keys }) => [hash, keys]));
  return changesOfEach(free(), ({ hash }) => successorsOf(keysOf.get(claimOf(hash)) ?? []));
}

/** The changes whose id or pull request each item names. */
function namedChanges({ index, free }: Inquiry): Map<Entry, Change[]> {
  return changesOfEach(free(), ({ isItem, text }) =>
    isItem ? [...index.byId(firstLine(text)), ...index.byNumber(text)] : [],
  );
}

function changesOfEach(entries: readonly Entry[], changesOf: (entry: Entry) => Change[]): Map<Entry, Change[]> {
  return new Map(
    entries.map((entry) => [entry, changesOf(entry)] as const).filter(([, changes]) => changes.length > 0),
  );
}

function takeByWords({ tally, free }: Inquiry): void {
  for (const [entry, original] of pairByKeys(free(), tally.unsaid(), likenessKeys)) tally.takeEntry(entry, original);
  const wanted = new Set(tally.unsaid());
  const keysOf = (entry: Entry): string[] => gistKeys(entry, wanted.has(entry));
  for (const [entry, original] of pairByKeys(free(), [...wanted], keysOf)) tally.takeEntry(entry, original);
}

/** Two items are about one commit if they name its id, or open with the same words. */
function likenessKeys({ text, isItem }: Entry): string[] {
  if (!isItem) return [];
  const line = firstLine(text);
  const ids = line.match(COMMIT_ID)?.map((id) => `@${id.slice(0, 7)}`) ?? [];
  return [...ids, wordsOf(line.replace(COMMIT_ID, "")).join(" ")].filter(Boolean);
}

/** People and other tools say the same without our links and numbers, and may leave out a fresh entry's label. */
function gistKeys({ text, isItem }: Entry, isFresh: boolean): string[] {
  if (!isItem) return [];
  const gist = firstLine(text).replace(DECORATION, " ").replace(COMMIT_ID, "");
  const wordings = isFresh ? [gist, gist.replace(LABEL, "")] : [gist];
  return wordings.map((wording) => wordsOf(wording).join(" ")).filter(Boolean);
}

/** Finds the new wordings of the entries that one comment remembers and the file no longer has. */
function takeByPlace(
  { present, fresh, tally, successorsOf }: Inquiry,
  traces: readonly Trace[],
  candidates: readonly Entry[],
): void {
  if (candidates.length === 0) return;
  const kept = pairByFingerprint(present, traces);
  const gone = without(traces, kept.values());
  // Of entries that say the same, the reworded one is the last, as the next run will take it to be.
  const unchanged = pairByFingerprint(gone, tally.unsaid().reverse());
  const vanished = new Map(unchanged);
  for (const trace of without(gone, unchanged.keys())) {
    const successor = tally.unsaidEntryOf(successorsOf(trace.keys));
    if (successor) vanished.set(trace, successor);
  }
  // A copy of one entry is no wording of another.
  const freshFingerprints = new Set(fresh.map(({ hash }) => hash));
  const written = new Set(candidates.filter(({ hash }) => !freshFingerprints.has(hash)));
  for (const [entry, trace] of pairByPlace({ before: traces, after: present, kept, vanished, written })) {
    if (unchanged.has(trace)) tally.takeEntry(entry, unchanged.get(trace)!);
    else tally.take(entry, successorsOf(trace.keys));
  }
}

/** For each free item, the changes of the commit that added it, as it is or in much the same words. */
function changesThatAdded({ index, free, present }: Inquiry, added: AddedItems): Map<Entry, readonly Change[]> {
  const commitOf = new Map([...added].flatMap(([id, items]) => items.map((item) => [item, id] as const)));
  const same = pairByKeys(present, [...commitOf.keys()], ({ hash }) => [hash]);
  const items = free().filter(({ isItem }) => isItem);
  const edited = pairAlike(without(items, same.keys()), without([...commitOf.keys()], same.values()));
  const brought = items.flatMap((item) => {
    const id = commitOf.get((same.get(item) ?? edited.get(item))!);
    return id === undefined ? [] : [[item, index.byId(id)] as const];
  });
  return new Map(brought);
}
