import type { Document, Section } from ".";
import { EMPTY_BODY, entriesOf, type Group, groupsOf, joinBodies, LABEL_LEVEL, parseBody } from "./body";
import { unformatted } from "./formatting";
import { claimOf, digestOf, type Marker, NO_MARKER, readMarkers, rememberedBy, type Token } from "./marker";

/** The unreleased section, with what the file's markers remember of it. */
export interface OpenSection {
  readonly section: Section | undefined;
  readonly body: Group;
  /** With the entries themselves in the place of each digest that still fits. */
  readonly marker: Marker;
  /** As it is written. */
  readonly stored: Marker;
}

export const NO_SECTION: OpenSection = { section: undefined, body: EMPTY_BODY, marker: NO_MARKER, stored: NO_MARKER };

export function storedMarker({ text, markers }: Document): Marker {
  return readMarkers(markers.map(({ start, end }) => text.slice(start, end)));
}

export function openSection(document: Document): OpenSection {
  const { unreleased: section, markup } = document;
  const found = storedMarker(document);
  const parsed = parseBody(section?.body ?? "", markup, rememberedBy(found));
  const stored = withLabels(found, parsed);
  const marker = withoutDigests(stored, parsed);
  const known = rememberedBy(marker);
  const written = marker.bodies.length > 1 ? withGroupsOnce(parsed, known) : parsed;
  const lost = new Set([...known].filter((hash) => !/^[#~]/.test(hash)));
  for (const { hash } of entriesOf(written)) lost.delete(hash);
  return { section, body: unformatted(written, known, lost), marker, stored };
}

/** The entries of a section. Those of the unreleased one have the fingerprints that they had before a formatter ran. */
export function bodyOf(document: Document, section: Section): Group {
  return section === document.unreleased ? openSection(document).body : parseBody(section.body, document.markup);
}

/** A marker is left in a release by a merge, or when a person gives the unreleased section a version. */
export function strayMarkers({ sections, markers, unreleased }: Document): Document["markers"] {
  const next = unreleased && sections[sections.indexOf(unreleased) + 1];
  const [start, end] = [unreleased?.title.start ?? Infinity, next?.title.start ?? Infinity];
  return markers.filter((marker) => marker.start < start || marker.start >= end);
}

/** The first markers listed a label as an entry. */
function withLabels(marker: Marker, { groups }: Group): Marker {
  const labels = new Set(groups.flatMap(({ level, key }) => (level === LABEL_LEVEL ? key : [])));
  const marked = (token: Token): Token => (labels.has(token.hash) ? { ...token, hash: `#${token.hash}` } : token);
  return { ...marker, bodies: marker.bodies.map((tokens) => tokens.map(marked)) };
}

function withoutDigests(marker: Marker, body: Group): Marker {
  const claimed = new Set(marker.claims.map(({ hash }) => hash));
  const candidates = marker.bodies.flat().some(({ until }) => until !== undefined) ? groupsOf(body) : [];
  const lists = candidates.map(({ entries }) => entries.filter(({ hash }) => !claimed.has(claimOf(hash))));
  const byDigest = new Map(lists.map((entries) => [digestOf(entries), entries]));
  const tokensFor = (token: Token): Token[] =>
    byDigest.get(token.hash)?.map(({ hash }) => ({ hash, keys: [] })) ?? [token];
  return { ...marker, bodies: marker.bodies.map((tokens) => tokens.flatMap(tokensFor)) };
}

/** A union of two branches' lines may have one of our sub-headings twice, each time with the items that both had. */
function withGroupsOnce(body: Group, known: ReadonlySet<string>): Group {
  const groups = new Map<Group | string, Group>();
  for (const group of body.groups) {
    const key = known.has(`#${group.key}`) ? group.key : group;
    const first = groups.get(key);
    const seen = new Set(first?.entries.flatMap(({ hash, isItem }) => (isItem ? hash : [])));
    const entries = group.entries.filter(({ hash }) => !seen.has(hash));
    groups.set(key, first ? joinBodies(first, { ...group, entries }) : group);
  }
  return { ...body, groups: [...groups.values()] };
}
