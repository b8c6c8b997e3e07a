import { compareTagNames } from "../../version/version";
import type { Document, Section } from "../document";
import {
  bodyText,
  EMPTY_BODY,
  entriesOf,
  type Entry,
  type Group,
  isEmpty,
  isStandingLine,
  mapEntries,
} from "../document/body";
import {
  claimOf,
  fingerprint,
  isMarker,
  markedSection,
  type Marker,
  NO_MARKER,
  rememberedBy,
  type Token,
} from "../document/marker";
import { bodyOf, openSection } from "../document/open";
import { nameKey } from "../document/titles";
import type { Markup } from "../formats";
import { endOfContent, withLineEnd } from "../formats/text";
import { wordsOf } from "../match/pairing";
import type { Versions } from "./hunks";
import {
  Clash,
  type EntryRules,
  interleave,
  keyed,
  mapVersions,
  mergeBodies,
  mergeLines,
  oneSided,
  PLAIN_ENTRIES,
  type Side,
  UNRELEASED_LINK,
} from "./lists";

/** One version of the file. Each of its sections ends in a blank line, so that any may follow any other. */
interface Parts {
  readonly document: Document;
  readonly preamble: string;
  /** By name, from the oldest. */
  readonly sections: ReadonlyMap<string, { readonly section: Section; readonly tail: string; readonly text: string }>;
  readonly marker: Marker;
}

interface SectionParts {
  readonly head: string;
  readonly body: Group;
  readonly tail: string;
}

const UNRELEASED_KEY = " 1";
const NO_PARTS: SectionParts = { head: "", body: EMPTY_BODY, tail: "" };

/**
 * Merges two versions of a changelog section by section, so that a line stays under the heading that it was written
 * under. Generated lines of both sides are kept, with both markers, for the update that follows to make anew.
 */
export function mergeVersions(documents: Versions<Document>): string {
  const { markup } = documents.ours;
  const parts = mapVersions(documents, partsOf);
  const wordings = new Map<string, Entry>();
  const unreleased = mergeUnreleased(parts, wordings, markup);
  const sections = sectionOrder(parts).map((key) =>
    key === UNRELEASED_KEY ? unreleased : mergeRelease(parts, key, wordings, markup.lineEnd),
  );
  const isOldestFirst = documents.ours.isOldestFirst || documents.theirs.isOldestFirst;
  const preamble = mergeLines(mapVersions(parts, (own) => own.preamble));
  const text = preamble + (isOldestFirst ? sections : sections.reverse()).join("");
  const closing = mergeLines(mapVersions(documents, ({ closing }) => closing));
  const merged = text.slice(0, endOfContent(text, text.length)) + closing;
  refuseLoss(
    mapVersions(documents, (document) => document.text),
    merged,
  );
  return merged;
}

function partsOf(document: Document): Parts {
  const { preamble, sections, unreleased, isOldestFirst } = document;
  const { lineEnd } = document.markup;
  const list = sections.map((section) => {
    const tail = section === sections.at(-1) ? lineEnd : section.tail;
    return { section, tail, text: withLineEnd(section.head + section.body, lineEnd) + tail };
  });
  const nameOf = (section: Section): string =>
    section === unreleased ? "" : nameKey(section.name ?? section.title.text);
  return {
    document,
    preamble: sections.length > 0 || preamble === "" ? preamble : withLineEnd(preamble, lineEnd) + lineEnd,
    sections: keyed(isOldestFirst ? list : list.reverse(), ({ section }) => nameOf(section)),
    marker: openSection(document).marker,
  };
}

/** Where the sides have changed the file's structure in ways that do not fit, a new word may have found no place. */
function refuseLoss({ base, ours, theirs }: Versions, merged: string): void {
  const old = new Set(base.split("\n"));
  const newLinesIn = (text: string): string[] => text.split("\n").filter((line) => !old.has(line));
  const kept = new Set(newLinesIn(merged).flatMap(wordsOf));
  let oldWords: ReadonlySet<string> | undefined;
  const isLost = (word: string): boolean =>
    !kept.has(word) && !/^\d+$|^unreleased$/.test(word) && !(oldWords ??= new Set(wordsOf(base))).has(word);
  const written = [ours, theirs].flatMap(newLinesIn).filter((line) => !isMarker(line) && !UNRELEASED_LINK.test(line));
  const lost = written.find((line) => wordsOf(line).some(isLost));
  if (lost !== undefined) throw new Clash(lost);
}

/** From the oldest. Releases that the two sides have made since they parted go by their versions. */
function sectionOrder({ ours, theirs }: Versions<Parts>): string[] {
  const nameOf = (key: string): string | undefined =>
    (ours.sections.get(key) ?? theirs.sections.get(key))!.section.name;
  const byVersion = (a: string, b: string): number => {
    const [first, second] = [nameOf(a), nameOf(b)];
    return first && second ? compareTagNames(first, second) : Number(!first) - Number(!second);
  };
  return interleave([...ours.sections.keys()], [...theirs.sections.keys()], (own, others) =>
    own.length > 0 && others.length > 0 ? [...own, ...others].sort(byVersion) : [...own, ...others],
  );
}

function read(parts: Versions<Parts>, key: string): Versions<SectionParts> {
  return mapVersions(parts, ({ document, sections }) => {
    const { section, tail = "" } = sections.get(key) ?? {};
    return section
      ? { head: withLineEnd(section.head, document.markup.lineEnd), body: bodyOf(document, section), tail }
      : NO_PARTS;
  });
}

/** `wordings` are those that one side gave entries which the other has released meanwhile. */
function mergeRelease(
  parts: Versions<Parts>,
  key: string,
  wordings: ReadonlyMap<string, Entry>,
  lineEnd: string,
): string {
  const texts = mapVersions(parts, ({ sections }) => sections.get(key)?.text);
  const plain = oneSided(texts);
  const isUnchanged = texts.ours === texts.base && texts.theirs === texts.base;
  if (plain && (isUnchanged || wordings.size === 0 || plain.text === undefined)) return plain.text ?? "";
  const own = read(parts, key);
  if (texts.base !== undefined && (texts.ours === undefined || texts.theirs === undefined))
    throw new Clash(own.base.head);
  const merged = mergeBodies(
    mapVersions(own, ({ body }) => body),
    PLAIN_ENTRIES,
  );
  if (plain && !entriesOf(merged).some(({ hash }) => wordings.has(hash))) return plain.text!;
  const body = mapEntries(merged, (entry) => [{ ...entry, text: (wordings.get(entry.hash) ?? entry).text }]);
  return mergeHeads(own) + bodyText(body, lineEnd) + mergeTails(own);
}

/** Two runs on different days give titles that differ in the date alone. */
function mergeHeads(sections: Versions<SectionParts>): string {
  const heads = mapVersions(sections, ({ head }) => head);
  const { ours, theirs } = heads;
  if (ours === "" || theirs === "") return ours + theirs;
  const plain = oneSided(heads);
  if (plain) return plain.text!;
  const shapeOf = (head: string): string => fingerprint(head.replace(/\d+/g, "0"));
  if (shapeOf(ours) === shapeOf(theirs)) return ours;
  throw new Clash(heads.base || ours);
}

function mergeTails(sections: Versions<SectionParts>): string {
  const tails = mapVersions(sections, ({ tail }) => tail);
  return sections.ours === NO_PARTS || sections.theirs === NO_PARTS ? tails.ours + tails.theirs : mergeLines(tails);
}

function mergeUnreleased(parts: Versions<Parts>, releasedWordings: Map<string, Entry>, markup: Markup): string {
  const own = read(parts, UNRELEASED_KEY);
  const claims: Token[] = [];
  const body = mergeBodies(
    mapVersions(own, (section) => section.body),
    unreleasedRules(parts, own.base.body, releasedWordings, claims),
  );
  const isRemoved = own.base !== NO_PARTS && (own.ours === NO_PARTS || own.theirs === NO_PARTS);
  if (isEmpty(body) && (isRemoved || own.ours === own.theirs)) return "";
  const markers = (["ours", "theirs"] as const).map((side) => withoutRemoved(parts[side].marker, own[side].body, body));
  const all = [...markers, { ...NO_MARKER, claims }];
  return markedSection(mergeOpenHeads(own, markers), all, bodyText(body, markup.lineEnd), markup) + mergeTails(own);
}

/** A heading that a person wrote wins over ours. */
function mergeOpenHeads(own: Versions<SectionParts>, [ours, theirs]: readonly Marker[]): string {
  if (own.ours.head === "" || own.theirs.head === "") return own.ours.head + own.theirs.head;
  if (theirs!.head.length > 0 && own.ours.head !== own.base.head) return own.ours.head;
  return ours!.head.length > 0 && own.theirs.head !== own.base.head ? own.theirs.head : mergeHeads(own);
}

function unreleasedRules(
  parts: Versions<Parts>,
  base: Group,
  releasedWordings: Map<string, Entry>,
  claims: Token[],
): EntryRules {
  const remembered = mapVersions(parts, ({ marker }) => rememberedBy(marker));
  const keysOf = new Map(parts.base.marker.bodies.flat().map(({ hash, keys }) => [hash, keys]));
  const claimedKeys = new Map(parts.base.marker.claims.map(({ hash, keys }) => [hash, keys]));
  const wasUnreleased = new Set(entriesOf(base).map(({ hash }) => hash));
  const released = { ours: newInReleases(parts.ours, parts.base), theirs: newInReleases(parts.theirs, parts.base) };
  const isReleased = ({ hash }: Entry, side: Side): boolean => wasUnreleased.has(hash) && released[side].has(hash);
  return {
    isGenerated: ({ hash }) => remembered.base.has(hash) || remembered.ours.has(hash) || remembered.theirs.has(hash),
    // A generated entry that has left the side's marker was removed by an update.
    mayBeReworded: (entry, side) =>
      !isReleased(entry, side) &&
      !isStandingLine(entry) &&
      (!remembered.base.has(entry.hash) || remembered[side].has(entry.hash)),
    isReleased,
    onReworded(old, wording) {
      if (isReleased(old, "ours") || isReleased(old, "theirs")) releasedWordings.set(old.hash, wording);
      const keys = keysOf.get(old.hash) ?? claimedKeys.get(claimOf(old.hash)) ?? [];
      if (keys.length > 0) claims.push({ hash: claimOf(wording.hash), keys });
    },
  };
}

/** The fingerprints in the releases that a side has added or changed. */
function newInReleases(side: Parts, base: Parts): Set<string> {
  const changed = [...side.sections].filter(
    ([key, { text }]) => key !== UNRELEASED_KEY && base.sections.get(key)?.text !== text,
  );
  return new Set(
    changed.flatMap(([, { section }]) => entriesOf(bodyOf(side.document, section)).map(({ hash }) => hash)),
  );
}

/** An entry that the merge has taken out must not look like one that a person has reworded. */
function withoutRemoved(marker: Marker, before: Group, after: Group): Marker {
  const removed = new Set(entriesOf(before).map(({ hash }) => hash));
  for (const { hash } of entriesOf(after)) removed.delete(hash);
  return { ...marker, bodies: marker.bodies.map((tokens) => tokens.filter(({ hash }) => !removed.has(hash))) };
}
