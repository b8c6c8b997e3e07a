import { NO_CHANGES, UNRELEASED_PLACEHOLDERS } from "../../render/placeholders";
import {
  bodyText,
  EMPTY_BODY,
  entriesOf,
  type Entry,
  filterBody,
  type Group,
  isEmpty,
  isStandingLine,
  parseBody,
} from "../document/body";
import { DATED_UNRELEASED } from "../document/headings";
import { claimOf, fingerprint, markedSection, type Marker, rememberedBy, type Token } from "../document/marker";
import type { OpenSection } from "../document/open";
import type { Markup } from "../formats";
import { withLineEnd } from "../formats/text";
import { type AddedItems, type Authorship, matchDrafts, shortened, tokensOf } from "../match";
import { authorshipOf } from "../match/authorship";
import { changeKey } from "../match/changes";
import type { Draft } from "./draft";
import { weave } from "./weave";

export interface RefreshRequest {
  readonly open: OpenSection;
  readonly unreleased: Draft | undefined;
  /** The releases that have been made since, the oldest first. */
  readonly released: readonly Draft[];
  readonly markup: Markup;
  readonly added?: AddedItems;
  /** Whether people wrote the section for the newest of the releases. */
  readonly isFinished?: boolean;
  /** Whether a heading with nothing left under it goes, even if a person wrote it. */
  readonly dropsHeading?: boolean;
}

export interface Refreshed {
  /** The bodies of the new releases, with what moves into them. */
  readonly bodies: ReadonlyMap<Draft, Group>;
  /** The text of the unreleased section, empty if there is to be none. */
  readonly text: string;
  /** Whether the file's own text says the same, and can stay. */
  readonly isCurrent: boolean;
}

const NOWHERE = -1;

/**
 * Shares out the unreleased section among itself and the releases that have been made since, the oldest first. An
 * entry that stands for a commit follows it; all else that people wrote goes to the oldest release.
 */
export function refreshUnreleased(request: RefreshRequest): Refreshed {
  const { open, unreleased, released, added, isFinished, dropsHeading } = request;
  const present = entriesOf(open.body);
  const matched = matchDrafts(present, unreleased ? [...released, unreleased] : released, open.marker, added);
  const bodies = [...matched.drafts.map(({ body }) => body), ...(unreleased ? [] : [EMPTY_BODY])];
  const last = released.length;
  const homes = new Map(bodies.flatMap((body, index) => entriesOf(body).map((entry) => [entry, index] as const)));
  const authorship = withinOneRelease(matched.authorship, homes);
  const obsolete = new Set([...authorship.obsolete, ...needless(present, homes.size > 0, authorship)]);
  const heir = isFinished ? last - 1 : 0;
  const homeOf = (entry: Entry): number =>
    obsolete.has(entry)
      ? NOWHERE
      : (homes.get(authorship.originals.get(entry)!) ?? (isStandingLine(entry) ? last : heir));

  const receivers = new Set([...present.map(homeOf), last]);
  const live = withoutObsolete(open.body, obsolete, rememberedBy(open.marker));
  const woven = bodies.map((body, index) => {
    if (!receivers.has(index)) return body;
    // A sub-heading that a person left empty waits for the next entries, unless the whole section only gets its title.
    const kept = filterBody(
      live,
      (entry) => homeOf(entry) === index,
      index === (isFinished && dropsHeading ? heir : last),
    );
    return weave(isEmpty(kept) ? body : withoutPlaceholder(body), kept, authorship);
  });

  const fresh = bodies[last]!;
  const staying = present.filter((entry) => homeOf(entry) === last);
  const marker = { head: [], bodies: [tokensOf(fresh)], claims: claimsOf(staying, authorship) };
  const rest = present.length === 0 ? woven[last]! : settled(request, woven[last]!, fresh, marker);
  const stored = shortened(marker, fresh, () => asWritten(request, rest, marker));
  const text = unreleasedText(request, rest, stored);
  const hasTitle = open.section?.head !== "" || !unreleased?.head;
  const isWhole = !!open.section && text !== "" && hasTitle && staying.length === present.length;
  const isCurrent =
    isWhole && saysAll(open, fresh, authorship) && [marker, stored].some((own) => remembers(open.stored, own));
  return { bodies: new Map(released.map((draft, index) => [draft, woven[index]!])), text, isCurrent };
}

/** An item that names the commits of two releases can go to only one, so the other keeps its own line. */
function withinOneRelease(authorship: Authorship, homes: ReadonlyMap<Entry, number>): Authorship {
  const { standIns, originals } = authorship;
  const near = [...standIns].filter(([fresh, entry]) => homes.get(fresh) === homes.get(originals.get(entry)!));
  return { ...authorship, standIns: new Map(near) };
}

/** A layout's word for an empty section, and the second copy of a commit's item that both sides of a merge had. */
function needless(present: readonly Entry[], hasEntries: boolean, { originals, isJoined }: Authorship): Entry[] {
  const keyOf = ({ text }: Entry): string => fingerprint(text.replace(/<(https?:[^\s<>]+)>/g, "$1"));
  const extra = present.filter((entry) => entry.isItem && !originals.has(entry));
  const texts = new Map(extra.length > 0 ? Array.from(originals.keys(), (entry) => [keyOf(entry), entry.text]) : []);
  // Under one marker, only a copy that a formatter has changed comes from a merge.
  const copies = new Set(
    extra.filter((entry) => texts.has(keyOf(entry)) && (isJoined || texts.get(keyOf(entry)) !== entry.text)),
  );
  return present.filter(
    (entry) => copies.has(entry) || (hasEntries && UNRELEASED_PLACEHOLDERS.includes(entry.text.trim())),
  );
}

function claimsOf(entries: readonly Entry[], { claims }: Authorship): Token[] {
  return entries.flatMap((entry) => {
    const changes = claims.get(entry) ?? [];
    return changes.length === 0 ? [] : { hash: claimOf(entry.hash), keys: changes.map(changeKey) };
  });
}

/** Whether each fresh entry is there, in its place. */
function saysAll({ body }: OpenSection, fresh: Group, { standIns, originals, moved }: Authorship): boolean {
  const isInPlace = (entry: Entry): boolean =>
    moved.has(entry) || entry.group === (originals.get(entry) ?? entry).group;
  return entriesOf(body).every(isInPlace) && entriesOf(fresh).every((entry) => standIns.has(entry));
}

/** Whether the file's marker, if it has one, knows just the entries that the new one does. */
function remembers(stored: Marker, marker: Marker): boolean {
  const [old, own] = [stored, marker].map(({ bodies }) =>
    bodies
      .flat()
      .map(({ hash }) => hash)
      .join(),
  );
  return stored.bodies.length <= 1 && (old === "" || old === own);
}

/** Among entries that say the same, the next run may pair them otherwise. What it would add is added now. */
function settled(request: RefreshRequest, body: Group, fresh: Group, marker: Marker): Group {
  const written = asWritten(request, body, marker);
  const authorship = authorshipOf(entriesOf(written), entriesOf(fresh), marker, request.added);
  return authorship.standIns.size === entriesOf(fresh).length ? body : weave(fresh, written, authorship);
}

/** The body as the next run will read it. */
function asWritten({ markup }: RefreshRequest, body: Group, marker: Marker): Group {
  return parseBody(bodyText(body, markup.lineEnd), markup, rememberedBy(marker));
}

/** Our sub-headings go with their last entry; a person's stay. */
function withoutObsolete(group: Group, obsolete: ReadonlySet<Entry>, remembered: ReadonlySet<string>): Group {
  const groups = group.groups
    .map((inner) => withoutObsolete(inner, obsolete, remembered))
    .filter((inner) => !isEmpty(inner) || !remembered.has(`#${inner.key}`));
  return { ...group, entries: group.entries.filter((entry) => !obsolete.has(entry)), groups };
}

/** A heading that a person wrote stays, even with nothing under it. */
function unreleasedText(
  { open, unreleased, markup, dropsHeading }: RefreshRequest,
  body: Group,
  marker: Marker,
): string {
  const [written, title] = [withLineEnd(open.section?.head ?? "", markup.lineEnd), open.section?.title.text ?? ""];
  const isOurs = written === "" || open.marker.head.includes(fingerprint(title)) || DATED_UNRELEASED.test(title);
  if ((isOurs || dropsHeading) && isEmpty(body)) return "";
  const head = isOurs ? (unreleased?.head ?? written) : written;
  const own = { ...marker, head: isOurs ? markup.scan(head).map(({ text }) => fingerprint(text)) : [] };
  return markedSection(head, [own], bodyText(body, markup.lineEnd), markup);
}

/** What our presets say of a release with no entries is no longer true once a person's lines stand in it. */
function withoutPlaceholder(body: Group): Group {
  const [only, second] = entriesOf(body);
  return !second && only?.text.trim() === NO_CHANGES ? { ...body, entries: [] } : body;
}
