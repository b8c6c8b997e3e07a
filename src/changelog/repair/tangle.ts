import { commitIds } from "../../git/file-versions";
import { UserError } from "../../support/errors";
import { type Document, printDocument, reparse, type Section, type SectionChange, tagsBySection } from "../document";
import {
  bodyText,
  EMPTY_BODY,
  entriesOf,
  type Entry,
  filterBody,
  type Group,
  isEmpty,
  joinBodies,
  mapEntries,
  parseBody,
} from "../document/body";
import { fingerprint, isMarker, markedSection, type Marker, NO_MARKER, rememberedBy } from "../document/marker";
import { bodyOf, openSection, strayMarkers } from "../document/open";
import { withLineEnd } from "../formats/text";
import { pairAlike, pairByKeys, without } from "../match/pairing";
import { unreleasedHead } from "../merge/draft";
import type { Tracked } from "../past/tracked";

/**
 * Git merges lines, and knows no sections. Where one branch has made a release, the other's unreleased lines land in
 * that release, or the release's own under an unreleased heading.
 */

/** How many releases a branch is taken to have missed at most. */
export const NEWEST_RELEASES = 50;
/** How many versions of the file are searched for a release as it was before a merge. */
const NEWEST_VERSIONS = 20;

/** The text with each line back in its own section, if a merge across a release has mixed them up. */
export async function untangled(document: Document, tracked: Tracked): Promise<string | undefined> {
  const tangled = tangledReleases(document);
  if (tangled.length === 0) return joined(document);
  const { place, tips, path, textAt } = tracked;
  const recent = await commitIds(place, [`-${NEWEST_VERSIONS}`, "--full-history", "--date-order", ...tips], path);
  const tagged = tangled.flatMap((section) => tagsBySection(document).get(section)?.target ?? []);
  // Each release's body in the first of these commits whose file has the release and is in order.
  const before = new Map<Section, Group>();
  for (const commit of [...recent, ...tagged]) {
    if (before.size === tangled.length) break;
    const older = unlessConflicted(document, await textAt(commit));
    if (!older || tangledReleases(older).length > 0) continue;
    for (const section of without(tangled, before.keys())) {
      const own = older.find(section.name!);
      if (own) before.set(section, bodyOf(older, own));
    }
  }
  // A release that has never been anywhere else is one that a person has cut from the unreleased section.
  return before.size === 0 ? undefined : untangle(document, before);
}

/** A union keeps the unreleased sections of both sides whole, where git was set to show the base of a conflict. */
function joined(document: Document): string | undefined {
  const open = openSections(document);
  const isMarked = ({ body }: Section): boolean => document.markers.some(({ text }) => body.includes(text));
  if (open.length < 2 || !open.every(isMarked)) return undefined;
  const bodies = open.map((section) => bodyOf(document, section));
  return rearranged(document, new Map(), bodies, openSection(document).marker);
}

function unlessConflicted(like: Document, text: string): Document | undefined {
  try {
    return reparse(like, text);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** From the oldest. */
export function newestSections({ sections, isOldestFirst }: Document): Section[] {
  return isOldestFirst ? sections.slice(-NEWEST_RELEASES) : sections.slice(0, NEWEST_RELEASES).reverse();
}

/** The newest first. */
function openSections(document: Document): Section[] {
  const { unreleased, moreUnreleased } = document;
  return newestSections(document)
    .filter((own) => own === unreleased || moreUnreleased.includes(own))
    .reverse();
}

/** The releases that show signs of such a merge, and all newer ones. */
function tangledReleases(document: Document): Section[] {
  const [sections, open] = [newestSections(document), openSections(document)];
  const lost = rememberedBy(openSection(document).marker);
  for (const section of open) for (const { hash } of entriesOf(bodyOf(document, section))) lost.delete(hash);
  const hasLost = [...lost].some((hash) => !/^[#~]/.test(hash));
  const strays = strayMarkers(document).map(({ text }) => text);
  const lowest = open.length > 0 ? sections.indexOf(open.at(-1)!) : Infinity;
  const isRelease = (section: Section): boolean => section.name !== undefined && !document.planned.includes(section);
  // Until a section has its tag, a person may well move an entry into it.
  const holdsLost = (section: Section): boolean =>
    hasLost &&
    entriesOf(bodyOf(document, section)).some(({ hash, isItem }) => isItem && lost.has(hash)) &&
    tagsBySection(document).has(section);
  const hasStray = ({ body, tail }: Section): boolean => strays.some((comment) => (body + tail).includes(comment));
  const first = sections.findIndex(
    (own, index) => isRelease(own) && (index > lowest || hasStray(own) || holdsLost(own)),
  );
  return first < 0 ? [] : sections.slice(first).filter(isRelease);
}

/** Gives each release the body that it had before the merge. All else in these sections is unreleased. */
function untangle(document: Document, before: ReadonlyMap<Section, Group>): string {
  const { marker } = openSection(document);
  const open = openSections(document);
  const sections = newestSections(document).filter((section) => before.has(section) || open.includes(section));
  const bodies = new Map(sections.reverse().map((section) => [section, withLooseLines(document, section)]));
  const found = [...bodies.values()].flatMap(entriesOf);
  const wanted = [...before.values()].flatMap(entriesOf);
  const inReleases = [...before.keys()].flatMap((section) => entriesOf(bodies.get(section)!));
  const olds = pairByKeys([...inReleases, ...without(found, inReleases)], wanted, ({ hash }) => [hash]);
  const remembered = rememberedBy(marker);
  const unknown = without(inReleases, olds.keys()).filter(({ hash }) => !remembered.has(hash));
  const edits = pairAlike(unknown, without(wanted, olds.values()));
  const wordings = new Map([...olds, ...edits].map(([entry, old]) => [old, entry]));

  const released = new Set(wanted.flatMap(({ hash, isItem }) => (isItem ? hash : [])));
  const isLeft = (entry: Entry): boolean => !olds.has(entry) && !edits.has(entry) && !released.has(entry.hash);
  const left = [...bodies].map(([section, body]) =>
    filterBody(withoutBare(body, before.get(section), remembered), isLeft, true),
  );
  const reworded = (body: Group): Group =>
    mapEntries(body, (old) => [{ ...old, text: (wordings.get(old) ?? old).text }]);
  const restored = new Map([...before].map(([section, body]) => [section, reworded(body)]));
  // What has gone back to a release must not look like an entry that a person has reworded.
  const tokens = marker.bodies.map((own) => own.filter(({ hash }) => !released.has(hash)));
  return rearranged(document, restored, left, { ...marker, bodies: tokens });
}

/** The lines right under a marker had no sub-heading, whichever one git has put above them. */
function withLooseLines(document: Document, section: Section): Group {
  const { markup } = document;
  const markers = markup.hasGreedyComments ? [] : markup.scan(section.body).filter(({ text }) => isMarker(text));
  const pieces = markers.map(({ end }, index) => section.body.slice(end, markers[index + 1]?.start));
  const hashes = new Set(pieces.flatMap((piece) => parseBody(piece, markup).entries.map(({ hash }) => hash)));
  const body = bodyOf(document, section);
  const loose = new Set(body.groups.flatMap(entriesOf).filter(({ hash }) => hashes.has(hash)));
  const rest = filterBody(body, (entry) => !loose.has(entry), true);
  return { ...rest, entries: [...rest.entries, ...loose] };
}

/** Without the empty sub-headings that are the release's or ours. */
function withoutBare(body: Group, release: Group | undefined, remembered: ReadonlySet<string>): Group {
  const known = new Set(release?.groups.map(({ key }) => key));
  const isKnown = ({ key }: Group): boolean => known.has(key) || remembered.has(`#${key}`);
  return { ...body, groups: body.groups.filter((group) => !isEmpty(group) || !isKnown(group)) };
}

/** Moves the items with these fingerprints from the releases to the unreleased section. */
export function withItemsUnreleased(document: Document, items: ReadonlyMap<Section, ReadonlySet<string>>): string {
  const left = openSections(document).map((section) => bodyOf(document, section));
  const bodies = new Map<Section, Group>();
  for (const [section, hashes] of items) {
    const body = bodyOf(document, section);
    bodies.set(
      section,
      filterBody(body, ({ hash }) => !hashes.has(hash), true),
    );
    left.push(filterBody(body, ({ hash }) => hashes.has(hash), false));
  }
  return rearranged(document, bodies, left, openSection(document).marker);
}

/** The file with these bodies in its releases, and one unreleased section above the newest of them. */
function rearranged(
  document: Document,
  bodies: ReadonlyMap<Section, Group>,
  unreleased: readonly Group[],
  marker: Marker,
): string {
  const { markup, releases, isOldestFirst } = document;
  const { lineEnd } = markup;
  const open = openSections(document);
  const body = bodyText(unreleased.reduce(joinBodies, EMPTY_BODY), lineEnd);
  const written = withLineEnd(open[0]?.head ?? "", lineEnd);
  const head = written || (body && unreleasedHead(releases.at(-1)?.title, markup));
  const ownHead = written ? marker.head : markup.scan(head).map(({ text }) => fingerprint(text));
  const [first = [], ...others] = marker.bodies;
  const markers = [
    { ...marker, head: ownHead, bodies: [first] },
    ...others.map((own) => ({ ...NO_MARKER, bodies: [own] })),
  ];
  const instead = (at: Section, text: string): SectionChange => ({ at, place: "instead", text });
  return printDocument(document, [
    ...open.map((section) => instead(section, "")),
    ...[...bodies].map(([section, own]) =>
      instead(section, withLineEnd(section.head, lineEnd) + bodyText(own, lineEnd)),
    ),
    {
      at: releases.at(-1),
      place: isOldestFirst ? "below" : "above",
      text: head && markedSection(head, markers, body, markup),
    },
  ]);
}
