import type { Change } from "../../history/model";
import type { RenderedEntry } from "../../render/renderer";
import { groupBy } from "../../support/collections";
import { firstLine } from "../../support/text";
import { entriesOf, type Entry, type Group, groupsOf, mapEntries } from "../document/body";
import { claimOf, completing, digestOf, type Marker, type Token, tokenText } from "../document/marker";
import { type AddedItems, type Authorship, authorshipOf } from "./authorship";
import { changeKey } from "./changes";
import { pairByFingerprint, without } from "./pairing";
import { withGuessedChanges } from "./template";

/** Which entries of a file say which changes, and which of them people wrote. */

export type { AddedItems, Authorship } from "./authorship";

/** What the history gives for one release. */
export interface Fresh {
  readonly body: Group;
  /** The body for some of the release's changes. */
  readonly bodyFor?: (changes: readonly Change[]) => Group;
}

/** A marker that would be longer has digests in the place of its entries. */
const LONGEST_MARKER = 800;

/** A rendered body whose items know their changes. `entries` are what the layout says of that, unless it is a template. */
export function withChanges(body: Group, changes: readonly Change[], entries?: readonly RenderedEntry[]): Group {
  if (!entries) return withGuessedChanges(body, changes);
  const keyOf = ({ text }: { readonly text: string }): string => firstLine(text).trim();
  const queues = groupBy(entries.toReversed(), keyOf);
  return mapEntries(body, (entry) => [{ ...entry, changes: queues.get(keyOf(entry))?.pop()?.changes }]);
}

export interface Matched<Draft> {
  /** As they were given, except that changes which the file says apart no longer share a line. */
  readonly drafts: readonly Draft[];
  readonly authorship: Authorship;
}

/** Relates a file's entries to those of several drafts. */
export function matchDrafts<Draft extends Fresh>(
  present: readonly Entry[],
  drafts: readonly Draft[],
  marker: Marker,
  added?: AddedItems,
): Matched<Draft> {
  const match = (all: readonly Draft[]): Matched<Draft> => {
    const fresh = all.flatMap(({ body }) => entriesOf(body));
    return { drafts: all, authorship: authorshipOf(present, fresh, withRecalled(marker, present, fresh), added) };
  };
  const first = match(drafts);
  const { divided } = first.authorship;
  if (divided.size === 0) return first;
  return match(
    drafts.map((draft) => ({
      ...draft,
      body: mapEntries(draft.body, (entry) => linesFor(draft, entry, divided.get(entry) ?? [])),
    })),
  );
}

/** A line for each part of a shared entry's changes, or the entry itself if the layout gives none. */
function linesFor({ bodyFor }: Fresh, shared: Entry, parts: readonly (readonly Change[])[]): Entry[] {
  if (!bodyFor || parts.length === 0) return [shared];
  const lines = parts.flatMap((changes) => {
    const items = entriesOf(bodyFor(changes)).filter(({ isItem, group }) => isItem && group === shared.group);
    return items.length === 1 ? { ...items[0]!, gap: shared.gap, follows: shared.follows, changes } : [];
  });
  return lines.length === parts.length ? lines : [shared];
}

/** A generated body as the marker lists it. */
export function tokensOf({ heading, key, entries, groups }: Group): Token[] {
  return [...(heading ? [{ hash: `#${key}`, keys: [] }] : []), ...entries.map(tokenOf), ...groups.flatMap(tokensOf)];
}

/** The marker for a section that was generated as `fresh` and is written as `read` gives it, short however many entries there are. */
export function shortened(marker: Marker, fresh: Group, read: () => Group): Marker {
  if (marker.bodies.flat().map(tokenText).join(" ").length <= LONGEST_MARKER) return marker;
  const body = read();
  const generated = new Set(entriesOf(fresh).map(({ group, hash }) => group + hash));
  const isOurs = ({ group, hash }: Entry): boolean => generated.has(group + hash);
  const written = groupBy(entriesOf(body).filter(isOurs), ({ group }) => group);
  const tokens = groupsOf(fresh).flatMap(({ heading, key, entries }): Token[] => {
    const changes = entries.flatMap((entry) => entry.changes ?? []).sort((a, b) => timeOf(a) - timeOf(b));
    const until = changes.length > 0 ? timeOf(changes.at(-1)!) : 0;
    const digest = { hash: digestOf(written.get(key) ?? []), keys: changes.slice(0, 1).map(changeKey), until };
    return [...(heading ? [{ hash: `#${key}`, keys: [] }] : []), ...(entries.length > 0 ? [digest] : [])];
  });
  // A digest leaves out the entries that are claimed, so all that is not ours must be.
  const claimed = new Set(marker.claims.map(({ hash }) => hash));
  const others = entriesOf(body).flatMap((entry) => (isOurs(entry) ? [] : claimOf(entry.hash)));
  const claims = [...new Set(others)].flatMap((hash) => (claimed.has(hash) ? [] : { hash, keys: [] }));
  return { ...marker, bodies: [tokens], claims: [...marker.claims, ...claims] };
}

/**
 * Where an edit has spoiled a digest, its sum still tells which entries it stood for. After too many changes, its group is
 * taken to have had today's entries for the commits of that time.
 */
function withRecalled(marker: Marker, present: readonly Entry[], fresh: readonly Entry[]): Marker {
  const claimed = new Set(marker.claims.map(({ hash }) => hash));
  const recalled = (digest: string, until: number, group: string): Entry[] => {
    const old = fresh.filter((entry) => entry.group === group && !entry.changes?.some((own) => timeOf(own) > until));
    const there = present.filter((entry) => entry.group === group && !claimed.has(claimOf(entry.hash)));
    const twins = pairByFingerprint(there, old);
    const [unknown, absent] = [without(there, twins.keys()), without(old, twins.values())];
    const found = completing(digest, [...twins.values()], [...unknown, ...absent]);
    return found ? [...without(old, without(absent, found)), ...without(found, absent)] : old;
  };
  const bodies = marker.bodies.map((tokens) => {
    let group = "";
    return tokens.flatMap((token) => {
      if (token.hash.startsWith("#")) group = token.hash.slice(1);
      return token.until === undefined ? token : recalled(token.hash, token.until, group).map(tokenOf);
    });
  });
  return { ...marker, bodies };
}

function tokenOf({ hash, changes = [] }: Entry): Token {
  return { hash, keys: changes.map(changeKey) };
}

function timeOf({ commit }: Change): number {
  return commit.author.time;
}
