import type { Change } from "../../history/model";
import { type AddedItems, type Authorship, authorshipOf } from "./authorship";
import { entriesOf, type Entry, type Group, mapEntries } from "./body";
import { changeKey } from "./change-index";
import type { Draft } from "./draft";
import type { Marker, Token } from "./marker";

export interface Matched {
  /** As they were given, except that changes which the file says apart no longer share a line. */
  readonly drafts: readonly Draft[];
  readonly authorship: Authorship;
}

/** Relates a file's entries to those of several drafts. */
export function matchDrafts(
  present: readonly Entry[],
  drafts: readonly Draft[],
  marker: Marker,
  added?: AddedItems,
): Matched {
  const match = (all: readonly Draft[]): Matched => {
    const fresh = all.flatMap(({ body }) => entriesOf(body));
    return { drafts: all, authorship: authorshipOf(present, fresh, marker, added) };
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
function linesFor({ bodyFor }: Draft, shared: Entry, parts: readonly (readonly Change[])[]): Entry[] {
  if (!bodyFor || parts.length === 0) return [shared];
  const lines = parts.flatMap((changes) => {
    const items = entriesOf(bodyFor(changes)).filter(({ isItem, group }) => isItem && group === shared.group);
    return items.length === 1 ? { ...items[0]!, gap: shared.gap, follows: shared.follows, changes } : [];
  });
  return lines.length === parts.length ? lines : [shared];
}

/** A generated body as the marker lists it. */
export function tokensOf({ heading, key, entries, groups }: Group): Token[] {
  return [
    ...(heading ? [{ hash: `#${key}`, keys: [] }] : []),
    ...entries.map(({ hash, changes = [] }) => ({ hash, keys: changes.map(changeKey) })),
    ...groups.flatMap(tokensOf),
  ];
}
