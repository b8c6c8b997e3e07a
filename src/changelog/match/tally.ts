import type { Change } from "../../history/model";
import { groupBy } from "../../support/collections";
import type { Entry } from "../document/body";

/** Which entries of a file say which fresh ones. */
export interface Pairs {
  /** For a fresh entry, the one in the file that says it: the same, or a person's. One may say several. */
  readonly standIns: ReadonlyMap<Entry, Entry>;
  /** The other way round, the first of them. */
  readonly originals: ReadonlyMap<Entry, Entry>;
  /** The changes that each hand-written entry says. */
  readonly claims: ReadonlyMap<Entry, readonly Change[]>;
  /** Fresh entries that several changes share, where no one entry says them all: the changes that go together. */
  readonly divided: ReadonlyMap<Entry, readonly Change[][]>;
}

/** One change in one fresh entry. An entry whose changes are not known is one mention. */
interface Mention {
  readonly entry: Entry;
  readonly change: Change | undefined;
  saidBy: Entry | undefined;
}

/** Keeps count of which entry of the file says which change. A breaking change may be due in two places. */
export class Tally {
  private readonly byEntry: ReadonlyMap<Entry, readonly Mention[]>;
  private byChange: ReadonlyMap<Change | undefined, readonly Mention[]> | undefined;
  private readonly handWritten = new Map<Entry, Mention[]>();
  /** The changes whose line is out of date, and due to be made anew. */
  private readonly reserved = new Set<Change>();

  /** `twins` pairs the file's entries with the same fresh ones, and `ours` are those that the marker remembers. */
  constructor(
    fresh: readonly Entry[],
    twins: ReadonlyMap<Entry, Entry>,
    private readonly ours: ReadonlySet<Entry>,
  ) {
    const twinOf = new Map([...twins].map(([entry, original]) => [original, entry]));
    const mentionsIn = (entry: Entry): Mention[] =>
      (entry.changes?.length ? entry.changes : [undefined]).map((change) => ({
        entry,
        change,
        saidBy: twinOf.get(entry),
      }));
    this.byEntry = new Map(fresh.map((entry) => [entry, mentionsIn(entry)]));
  }

  reserve(changes: readonly Change[]): void {
    for (const change of changes) this.reserved.add(change);
  }

  says(entry: Entry): boolean {
    return this.handWritten.has(entry);
  }

  /** The fresh entries with something that the file does not say yet. */
  unsaid(): Entry[] {
    return [...this.byEntry].flatMap(([entry, mentions]) => (mentions.some(({ saidBy }) => !saidBy) ? entry : []));
  }

  unsaidEntryOf(changes: readonly Change[]): Entry | undefined {
    return changes.flatMap((change) => this.mentionsOf(change)).findLast(({ saidBy }) => !saidBy)?.entry;
  }

  takeEntry(entry: Entry, original: Entry): void {
    for (const mention of this.byEntry.get(original)!) if (!mention.saidBy) this.assign(mention, entry);
  }

  /** Lets an entry stand for those of the changes that have no line. */
  take(entry: Entry, changes: readonly Change[]): void {
    for (const change of new Set(changes)) {
      const mentions = this.mentionsOf(change);
      if (mentions.length === 1 && this.reserved.has(change)) continue;
      const unsaid = mentions.filter(({ saidBy }) => !saidBy);
      const mention = unsaid.findLast((own) => own.entry.group === entry.group) ?? unsaid.at(-1);
      if (mention) this.assign(mention, entry);
    }
  }

  /** Lets an entry stand for the changes in place of our own lines, unless another person's does. */
  replace(entry: Entry, changes: readonly Change[]): void {
    for (const change of new Set(changes)) {
      const mentions = this.mentionsOf(change);
      if (mentions.every(({ saidBy }) => !saidBy || this.ours.has(saidBy))) this.assign(mentions.at(-1)!, entry);
    }
  }

  result(): Pairs {
    const standIns = new Map<Entry, Entry>();
    const originals = new Map<Entry, Entry>();
    const divided = new Map<Entry, Change[][]>();
    for (const [original, mentions] of this.byEntry) {
      const { saidBy } = mentions[0]!;
      if (mentions.some((mention) => mention.saidBy !== saidBy)) {
        divided.set(original, [...groupBy(mentions, (mention) => mention.saidBy).values()].map(changesIn));
      } else if (saidBy) {
        standIns.set(original, saidBy);
        if (!originals.has(saidBy)) originals.set(saidBy, original);
      }
    }
    const claims = new Map([...this.handWritten].map(([entry, mentions]) => [entry, changesIn(mentions)]));
    return { standIns, originals, divided, claims };
  }

  private mentionsOf(change: Change): readonly Mention[] {
    this.byChange ??= groupBy([...this.byEntry.values()].flat(), (mention) => mention.change);
    return this.byChange.get(change) ?? [];
  }

  private assign(mention: Mention, entry: Entry): void {
    mention.saidBy = entry;
    if (!this.handWritten.has(entry)) this.handWritten.set(entry, []);
    this.handWritten.get(entry)!.push(mention);
  }
}

function changesIn(mentions: readonly Mention[]): Change[] {
  return mentions.flatMap(({ change }) => change ?? []);
}
