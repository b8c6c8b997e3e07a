import { NO_CHANGES, UNRELEASED_PLACEHOLDERS } from "../../render/placeholders";
import { type AddedItems, type Authorship, authorshipOf } from "./authorship";
import { bodyText, EMPTY_BODY, entriesOf, type Entry, filterBody, type Group, isEmpty } from "./body";
import { changeKey } from "./change-index";
import type { Draft } from "./draft";
import { parseSection } from "./labels";
import { claimOf, fingerprint, markedSection, type Marker, rememberedBy, type Token } from "./marker";
import { matchDrafts, tokensOf } from "./matching";
import { NO_SECTION, type OpenSection } from "./open-section";
import { DATED_UNRELEASED } from "./outline";
import { scan } from "./scan";
import { weave } from "./weave";

export interface Refreshed {
  /** The bodies of the new releases, with what moves into them. */
  readonly bodies: ReadonlyMap<Draft, Group>;
  /** The text of the unreleased section, empty if there is to be none. */
  readonly text: string;
  /** Whether the file's own text says the same, and can stay. */
  readonly isCurrent: boolean;
}

/** What people keep under the heading from one release to the next: a form to fill in, or a word that nothing is new. */
const STANDING_LINE =
  /^(?:[-*+] +)?[_*(]*(?:\\?\[[^\]\n]*\]|(?:none|nothing|no (?:unreleased )?changes)(?: yet)?|n\/a|tb[ad]|unreleased changes\..{0,80})[_*).!]*$/i;
const NOWHERE = -1;

/**
 * Shares out the unreleased section among itself and the releases that have been made since, the oldest first. An
 * entry that stands for a commit follows it; all else that people wrote goes to the oldest release.
 */
export function refreshUnreleased(
  open: OpenSection,
  unreleased: Draft | undefined,
  released: readonly Draft[],
  lineEnd: string,
  added?: AddedItems,
): Refreshed {
  const present = entriesOf(open.body);
  const matched = matchDrafts(present, unreleased ? [...released, unreleased] : released, open.marker, added);
  const bodies = [...matched.drafts.map(({ body }) => body), ...(unreleased ? [] : [EMPTY_BODY])];
  const last = released.length;
  const homes = new Map(bodies.flatMap((body, index) => entriesOf(body).map((entry) => [entry, index] as const)));
  const authorship = withinOneRelease(matched.authorship, homes);
  const obsolete = new Set([...authorship.obsolete, ...needless(present, homes.size > 0, authorship)]);
  const homeOf = (entry: Entry): number =>
    obsolete.has(entry) ? NOWHERE : (homes.get(authorship.originals.get(entry)!) ?? (isStandingLine(entry) ? last : 0));

  const receivers = new Set([...present.map(homeOf), last]);
  const live = withoutObsolete(open.body, obsolete, rememberedBy(open.marker));
  const woven = bodies.map((body, index) => {
    if (!receivers.has(index)) return body;
    // A sub-heading that a person left empty waits for the next entries.
    const kept = filterBody(live, (entry) => homeOf(entry) === index, index === last);
    return weave(isEmpty(kept) ? body : withoutPlaceholder(body), kept, authorship);
  });

  const fresh = bodies[last]!;
  const staying = present.filter((entry) => homeOf(entry) === last);
  const marker = { head: [], bodies: [tokensOf(fresh)], claims: claimsOf(staying, authorship) };
  const rest = present.length === 0 ? woven[last]! : settled(woven[last]!, fresh, marker, lineEnd, added);
  const text = unreleasedText(open, unreleased, rest, marker, lineEnd);
  const hasTitle = open.head !== "" || !unreleased?.head;
  const isCurrent =
    open !== NO_SECTION &&
    text !== "" &&
    hasTitle &&
    staying.length === present.length &&
    saysAll(open, fresh, authorship);
  return { bodies: new Map(released.map((draft, index) => [draft, woven[index]!])), text, isCurrent };
}

export function isStandingLine({ text }: Entry): boolean {
  return STANDING_LINE.test(text.trim());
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

/** Whether each fresh entry is there, in its place, and the marker, if there is one, knows just those. */
function saysAll({ body, marker }: OpenSection, fresh: Group, { standIns, originals, moved }: Authorship): boolean {
  const isInPlace = (entry: Entry): boolean =>
    moved.has(entry) || entry.group === (originals.get(entry) ?? entry).group;
  const listOf = (tokens: readonly Token[]): string => tokens.map(({ hash }) => hash).join();
  const remembered = listOf(marker.bodies.flat());
  return (
    marker.bodies.length <= 1 &&
    entriesOf(body).every(isInPlace) &&
    entriesOf(fresh).every((entry) => standIns.has(entry)) &&
    (remembered === "" || remembered === listOf(tokensOf(fresh)))
  );
}

/** Among entries that say the same, the next run may pair them otherwise. What it would add is added now. */
function settled(body: Group, fresh: Group, marker: Marker, lineEnd: string, added: AddedItems | undefined): Group {
  const written = parseSection(bodyText(body, lineEnd), lineEnd, rememberedBy(marker));
  const authorship = authorshipOf(entriesOf(written), entriesOf(fresh), marker, added);
  return authorship.standIns.size === entriesOf(fresh).length ? body : weave(fresh, written, authorship);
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
  open: OpenSection,
  draft: Draft | undefined,
  body: Group,
  marker: Marker,
  lineEnd: string,
): string {
  const isOurs =
    open.head === "" || open.marker.head.includes(fingerprint(open.title)) || DATED_UNRELEASED.test(open.title);
  if (isOurs && isEmpty(body)) return "";
  const head = isOurs ? (draft?.head ?? open.head) : open.head;
  const own = { ...marker, head: isOurs ? scan(head).map(({ text }) => fingerprint(text)) : [] };
  return markedSection(head, [own], bodyText(body, lineEnd), lineEnd);
}

/** What our presets say of a release with no entries is no longer true once a person's lines stand in it. */
function withoutPlaceholder(body: Group): Group {
  const [only, second] = entriesOf(body);
  return !second && only?.text.trim() === NO_CHANGES ? { ...body, entries: [] } : body;
}
