import type { Release } from "../../history/model";
import type { Document, Section } from "../document";
import { entriesOf, type Entry, filterBody, type Group, joinBodies, mapEntries, parseBody } from "../document/body";
import { type Marker, NO_MARKER, rememberedBy, type Token } from "../document/marker";
import type { OpenSection } from "../document/open";
import { type AddedItems, matchDrafts, type Matched, tokensOf } from "../match";
import { changeKey } from "../match/changes";
import { gistOf } from "../match/pairing";
import type { Draft } from "./draft";
import { weave } from "./weave";

/** Sections that have a version and no marker: what they list, and what may still enter them. */

/** What git knows of a changelog, and its text does not show. */
export interface Evidence {
  readonly added: AddedItems;
  /** Releases that the file has a section for, and whose commits the unreleased section may still list. */
  readonly listed: readonly Release[];
  /** The gists of the items that commits have added since the last tag, where no marker tells ours. */
  readonly everListed: ReadonlySet<string>;
  /** Whether the commit was there when the section was written, so that it has had an entry in it. */
  predates(commitId: string, section: Section): boolean;
}

export const NO_EVIDENCE: Evidence = { added: new Map(), listed: [], everListed: new Set(), predates: () => false };

export interface WrittenSection {
  readonly section: Section;
  readonly body: Group;
}

export function written({ markup }: Document, section: Section): WrittenSection {
  return { section, body: parseBody(section.body, markup) };
}

/** A section has had an entry for each commit that was there before it, so those can be reworded as under a marker. */
export function matchSection({ section, body }: WrittenSection, draft: Draft, evidence: Evidence): Matched<Draft> {
  const present = entriesOf(body);
  const hashes = new Set(present.map(({ hash }) => hash));
  const wasWritten = ({ hash, changes = [] }: Entry): boolean =>
    hashes.has(hash) || (changes.length > 0 && changes.every(({ commit }) => evidence.predates(commit.id, section)));
  const marker = { ...NO_MARKER, bodies: [tokensOf(filterBody(draft.body, wasWritten, false))] };
  return matchDrafts(present, [draft], marker, evidence.added);
}

/** Where a file can hold no marker: the entries of today that it has, or has had. */
export function recalledMarker(body: Group, drafts: readonly Draft[], { everListed }: Evidence): Marker {
  const present = new Set(entriesOf(body).map(({ hash }) => hash));
  const wasWritten = (entry: Entry): boolean => present.has(entry.hash) || everListed.has(gistOf(entry));
  return { ...NO_MARKER, bodies: [drafts.flatMap((draft) => tokensOf(filterBody(draft.body, wasWritten, false)))] };
}

/** A draft without the entries that a section with no tag already lists. */
export function withoutListed(whole: Draft, section: WrittenSection, evidence: Evidence): Draft {
  const { drafts, authorship } = matchSection(section, whole, evidence);
  const all = entriesOf(drafts[0]!.body);
  const items = all.some(({ isItem }) => isItem) ? all.filter(({ isItem }) => isItem) : all;
  const listed = new Set(items.filter((entry) => authorship.standIns.has(entry)));
  if (listed.size === 0) return whole;
  const rest = filterBody(drafts[0]!.body, (entry) => !listed.has(entry), false);
  // With no item left, the thanks and totals below the notes are about nothing.
  return { ...whole, body: listed.size === items.length ? { ...rest, groups: [] } : rest };
}

/** The body of a section with no tag yet, with the entries that it lacks, or `undefined` if it lacks none. */
export function completed(section: WrittenSection, today: Draft, evidence: Evidence): Group | undefined {
  // The line that dates the section is there already, with the day on which it was written.
  const shapeOf = ({ text }: Entry): string => text.trim().replace(/\d+/g, "0");
  const lines = new Map(section.body.entries.filter(({ isItem }) => !isItem).map((entry) => [shapeOf(entry), entry]));
  const entries = today.body.entries.map((entry) => ({ ...(lines.get(shapeOf(entry)) ?? entry) }));
  const { drafts, authorship } = matchSection(section, { ...today, body: { ...today.body, entries } }, evidence);
  const fresh = drafts[0]!.body;
  return authorship.standIns.size === entriesOf(fresh).length ? undefined : weave(fresh, section.body, authorship);
}

/** A tagged release that the file has, with what the layout would write for it. */
export interface ListedRelease extends WrittenSection {
  readonly draft: Draft;
}

export interface Returned {
  /** The entries that leave the unreleased section. */
  readonly entries: ReadonlySet<Entry>;
  /** The releases that gain or change an entry. */
  readonly sections: readonly WrittenSection[];
}

/** An entry whose commit turns out to be in a release that the file has goes there, unless it is there already. */
export function returnToReleases(
  open: OpenSection,
  current: readonly Draft[],
  releases: readonly ListedRelease[],
  evidence: Evidence,
): Returned {
  if (releases.length === 0) return { entries: new Set(), sections: [] };
  const [hashes, { bodies, claims }] = [rememberedBy(open.marker), open.marker];
  const keys = new Set([...bodies.flat(), ...claims].flatMap((token) => token.keys));
  const isRemembered = ({ hash, isItem, changes = [] }: Entry): boolean =>
    isItem && (hashes.has(hash) || changes.some((change) => keys.has(changeKey(change))));
  const known = releases.map((release) => {
    const { drafts, authorship } = matchSection(release, release.draft, evidence);
    const body = filterBody(drafts[0]!.body, isRemembered, false);
    return { ...release, draft: { ...release.draft, body, bodyFor: undefined }, lines: authorship.standIns };
  });
  // A merge takes released entries out from between the others, so a line in their place is no new wording.
  const listed = known.flatMap(({ lines }) => [...lines.keys()]);
  const signs = new Set(listed.flatMap(({ hash, changes = [] }) => [hash, ...changes.map(changeKey)]));
  const present = entriesOf(open.body);
  const there = new Set(present.map(({ hash }) => hash));
  const counts = (token: Token): boolean =>
    there.has(token.hash) || ![token.hash, ...token.keys].some((sign) => signs.has(sign));
  const marker = { ...open.marker, bodies: bodies.map((tokens) => tokens.filter(counts)) };
  const { originals } = matchDrafts(present, [...current, ...known.map(({ draft }) => draft)], marker).authorship;
  const wordings = new Map([...originals].map(([entry, original]) => [original, entry]));
  return {
    entries: new Set(known.flatMap(({ draft }) => entriesOf(draft.body).flatMap((entry) => wordings.get(entry) ?? []))),
    sections: known.flatMap((release) => withReturned(release, release.lines, wordings) ?? []),
  };
}

/** For each fresh entry, `lines` has what the release says now, and `wordings` what the unreleased section says. */
function withReturned(
  { section, body, draft }: ListedRelease,
  lines: ReadonlyMap<Entry, Entry>,
  wordings: ReadonlyMap<Entry, Entry>,
): WrittenSection | undefined {
  const [replaced, lacking] = [new Map<Entry, Entry>(), new Set<Entry>()];
  for (const original of entriesOf(draft.body)) {
    const [line, wording] = [lines.get(original), wordings.get(original)];
    if (!wording || (line && [line.hash, original.hash].includes(wording.hash))) continue;
    if (line?.hash === original.hash) replaced.set(line, wording);
    else lacking.add(original);
  }
  if (replaced.size + lacking.size === 0) return undefined;
  const reworded = (group: Group, by: ReadonlyMap<Entry, Entry>): Group =>
    mapEntries(group, (entry) => [{ ...entry, text: (by.get(entry) ?? entry).text }]);
  const additions = filterBody(draft.body, (entry) => lacking.has(entry), false);
  return { section, body: joinBodies(reworded(body, replaced), reworded(additions, wordings)) };
}
