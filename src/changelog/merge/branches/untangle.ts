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
} from "../body";
import { unreleasedHead } from "../draft";
import { parseSection } from "../labels";
import { fingerprint, markedSection, NO_MARKER, rememberedBy } from "../marker";
import { strayMarkers } from "../open-section";
import type { Heading, Outline } from "../outline";
import { pairAlike, pairByKeys, without } from "../pairing";
import { endOfContent, scan } from "../scan";
import { numberKey } from "../titles";
import { type Parts, partsOf, type Section } from "./parts";

/**
 * Git merges lines, and knows no sections. Where one branch has made a release, the other's unreleased lines land in
 * that release, or the release's own under an unreleased heading.
 */

/** How many releases a branch is taken to have missed at most. */
export const NEWEST_RELEASES = 50;

/** The newest sections, which may be tangled. Finding them takes no time, however long the file is. */
export function newestParts(outline: Outline, lineEnd: string): Parts {
  const { headings, isOldestFirst } = outline;
  const newest = isOldestFirst ? headings.slice(-NEWEST_RELEASES) : headings.slice(0, NEWEST_RELEASES);
  return partsOf(outline, lineEnd, newest);
}

/** The keys of the releases that show signs of such a merge, and of all newer ones. */
export function tangledReleases(outline: Outline, parts: Parts): string[] {
  const sections = [...parts.sections];
  const open = sections.filter(([, { heading }]) => isOpen(outline, heading));
  const lost = rememberedBy(parts.marker);
  for (const [, section] of open) for (const { hash } of entriesOf(section.read().body)) lost.delete(hash);
  const hasLost = [...lost].some((hash) => !hash.startsWith("#"));
  const strays = strayMarkers(outline).map(({ start, end }) => outline.text.slice(start, end));
  const lowest = open[0] && sections.indexOf(open[0]);
  const planned = new Set(outline.planned);
  const isRelease = ({ heading }: Section): boolean => heading.name !== undefined && !planned.has(heading);
  // Until a section has its tag, a person may well move an entry into it.
  const holdsLost = ({ heading, read }: Section): boolean =>
    hasLost &&
    entriesOf(read().body).some(({ hash, isItem }) => isItem && lost.has(hash)) &&
    isTagged(outline, heading);
  const hasStray = ({ text }: Section): boolean => strays.some((comment) => text.includes(comment));
  const first = sections.findIndex(
    ([, section], index) =>
      isRelease(section) && (index > (lowest ?? Infinity) || hasStray(section) || holdsLost(section)),
  );
  return first < 0 ? [] : sections.slice(first).flatMap(([key, section]) => (isRelease(section) ? key : []));
}

function isTagged({ rules }: Outline, { name }: Heading): boolean {
  const number = numberKey(name!);
  return [...rules.names].some((tag) => numberKey(tag) === number);
}

function isOpen({ unreleased, moreUnreleased }: Outline, heading: Heading): boolean {
  return heading === unreleased || moreUnreleased.includes(heading);
}

/** Gives each release the body that it had before the merge, by its key. All else in these sections is unreleased. */
export function untangle(outline: Outline, parts: Parts, before: ReadonlyMap<string, Group>, lineEnd: string): string {
  const sections = [...parts.sections].filter(([key, { heading }]) => before.has(key) || isOpen(outline, heading));
  const bodies = new Map(sections.reverse().map(([key, section]) => [key, bodyOf(section, lineEnd)]));
  const found = [...bodies.values()].flatMap(entriesOf);
  const wanted = [...before.values()].flatMap(entriesOf);
  const inReleases = [...before.keys()].flatMap((key) => entriesOf(bodies.get(key)!));
  const olds = pairByKeys([...inReleases, ...without(found, inReleases)], wanted, ({ hash }) => [hash]);
  const remembered = rememberedBy(parts.marker);
  const unknown = without(inReleases, olds.keys()).filter(({ hash }) => !remembered.has(hash));
  const edits = pairAlike(unknown, without(wanted, olds.values()));
  const wordings = new Map([...olds, ...edits].map(([entry, old]) => [old, entry]));

  const released = new Set(wanted.flatMap(({ hash, isItem }) => (isItem ? hash : [])));
  const isLeft = (entry: Entry): boolean => !olds.has(entry) && !edits.has(entry) && !released.has(entry.hash);
  const left = [...bodies].map(([key, body]) =>
    filterBody(withoutBare(body, before.get(key), remembered), isLeft, true),
  );
  const restored = [...before].map(([key, body]) => {
    return [key, mapEntries(body, (old) => [{ ...old, text: (wordings.get(old) ?? old).text }])] as const;
  });
  // What has gone back to a release must not look like an entry that a person has reworded.
  const tokens = parts.marker.bodies.map((own) => own.filter(({ hash }) => !released.has(hash)));
  return rearranged(
    outline,
    { ...parts, marker: { ...parts.marker, bodies: tokens } },
    new Map(restored),
    left,
    lineEnd,
  );
}

/** The lines right under a marker had no sub-heading, whichever one git has put above them. */
function bodyOf({ text, read }: Section, lineEnd: string): Group {
  const pieces = text.split(/^<!-- git-journal:.*/m).slice(1);
  const hashes = new Set(pieces.flatMap((piece) => parseSection(piece, lineEnd).entries.map(({ hash }) => hash)));
  const { body } = read();
  const loose = body.groups.flatMap(entriesOf).filter(({ hash }) => hashes.has(hash));
  const taken = new Set(loose);
  const rest = filterBody(body, (entry) => !taken.has(entry), true);
  return { ...rest, entries: [...rest.entries, ...loose] };
}

/** Without the empty sub-headings that are the release's or ours. */
function withoutBare(body: Group, release: Group | undefined, remembered: ReadonlySet<string>): Group {
  const known = new Set(release?.groups.map(({ key }) => key));
  const isKnown = ({ key }: Group): boolean => known.has(key) || remembered.has(`#${key}`);
  return { ...body, groups: body.groups.filter((group) => !isEmpty(group) || !isKnown(group)) };
}

/** Moves the items with these fingerprints from the releases, by their keys, to the unreleased section. */
export function withItemsUnreleased(
  outline: Outline,
  parts: Parts,
  items: ReadonlyMap<string, ReadonlySet<string>>,
  lineEnd: string,
): string {
  const sections = [...parts.sections].reverse();
  const left = sections.flatMap(([, section]) => (isOpen(outline, section.heading) ? section.read().body : []));
  const bodies = new Map<string, Group>();
  for (const [key, hashes] of items) {
    const { body } = parts.sections.get(key)!.read();
    bodies.set(
      key,
      filterBody(body, ({ hash }) => !hashes.has(hash), true),
    );
    left.push(filterBody(body, ({ hash }) => hashes.has(hash), false));
  }
  return rearranged(outline, parts, bodies, left, lineEnd);
}

/** The file with these bodies in its releases, and one unreleased section above the newest of them. */
function rearranged(
  outline: Outline,
  { preamble, sections, closing, marker }: Parts,
  bodies: ReadonlyMap<string, Group>,
  unreleased: readonly Group[],
  lineEnd: string,
): string {
  const all = [...sections];
  const open = all.findLast(([, { heading }]) => isOpen(outline, heading))?.[1].read();
  const closed = all.filter(([, { heading }]) => !isOpen(outline, heading));
  const texts = closed.map(([key, section]) => {
    if (!bodies.has(key)) return section.text;
    const { head, tail } = section.read();
    return head + bodyText(bodies.get(key)!, lineEnd) + (tail || lineEnd);
  });
  const body = bodyText(unreleased.reduce(joinBodies, EMPTY_BODY), lineEnd);
  const head = open?.head || (body && unreleasedHead(outline.releases.at(-1)?.landmark, lineEnd));
  const ownHead = open?.head ? marker.head : scan(head).map(({ text }) => fingerprint(text));
  const [first = [], ...others] = marker.bodies;
  const markers = [
    { ...marker, head: ownHead, bodies: [first] },
    ...others.map((tokens) => ({ ...NO_MARKER, bodies: [tokens] })),
  ];
  const section = head && markedSection(head, markers, body, lineEnd) + (open?.tail || lineEnd);
  texts.splice(closed.length - outline.planned.length, 0, section);
  const text = preamble + (outline.isOldestFirst ? texts : texts.reverse()).join("");
  return text.slice(0, endOfContent(text, text.length)) + closing;
}
