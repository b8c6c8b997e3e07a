import type { Tag } from "../../git/history";
import { groupBy } from "../../support/collections";
import { locate, type Location, UserError } from "../../support/errors";
import { lazily } from "../../support/lazily";
import { type Landmark, type Markup, markupOf } from "../formats";
import { endOfContent, startOfContent, withLineEnd } from "../formats/text";
import { cut, type Frame, frameOf, type Section } from "./cut";
import { arrange, type Arrangement, headingsAmong } from "./headings";
import { isMarker, readMarkers } from "./marker";
import { nameKey, releaseFinder, type TitleRules } from "./titles";

export type { Section } from "./cut";

/** A changelog, cut into its sections. The preamble, each section's head, body and tail, and the closing are its text. */
export interface Document extends Arrangement<Section> {
  /** As messages show it. */
  readonly file: string;
  readonly text: string;
  readonly markup: Markup;
  readonly preamble: string;
  /** In the order of the file. */
  readonly sections: readonly Section[];
  /** What follows the last section, such as link definitions. */
  readonly closing: string;
  readonly landmarks: readonly Landmark[];
  /** Our comments. There is one, in the unreleased section, unless a merge or a person has left others. */
  readonly markers: readonly Landmark[];
  /** The tags that its titles may name. */
  readonly tags: readonly Tag[];
  readonly rules: TitleRules;
  /** The section of a tag's release. */
  find(tag: string): Section | undefined;
}

export interface ParseOptions {
  readonly tags?: readonly Tag[];
  /** A name that is about to be a tag. */
  readonly upcoming?: string;
  /** The default is the one that the file's name and text show. */
  readonly markup?: Markup;
}

/** A text that goes beside a section or in its place. With no section, it goes below the preamble. */
export interface SectionChange {
  readonly at: Section | undefined;
  readonly place: "above" | "instead" | "below";
  /** Nothing in the place of a section removes it. */
  readonly text: string;
}

export function parseDocument(file: string, text: string, options: ParseOptions = {}): Document {
  const { tags = [], upcoming, markup = markupOf(file, text) } = options;
  if (text.includes("\r") && !text.includes("\n")) {
    throw new UserError("the file's lines end in a lone carriage return", {
      at: { file },
      hint: "save it with LF or CRLF",
    });
  }
  const names = new Set(tags.map(({ name }) => nameKey(name)));
  if (upcoming !== undefined && !/\d\.\d/.test(upcoming)) names.add(nameKey(upcoming));
  return reparse({ file, markup, tags, rules: { names, leadIns: new Set() } }, text);
}

/** Another text of the same file, or the same text once it is known what a layout writes around its entries. */
export function reparse(
  like: Pick<Document, "file" | "markup" | "tags" | "rules"> & Partial<Document>,
  text: string,
  frame?: Frame,
): Document {
  const { file, markup, tags, rules } = like;
  const landmarks = text === like.text ? like.landmarks! : markup.scan(text);
  const conflict = landmarks.find(({ kind }) => kind === "conflict");
  if (conflict?.text.startsWith("<")) {
    throw new UserError("the file has a merge conflict", { at: placeOf({ file, text }, conflict), hint: "resolve it" });
  }
  const markers = landmarks.filter(({ kind, text: line }) => kind === "comment" && isMarker(line));
  const headings = frame && text === like.text ? like.sections! : headingsAmong(landmarks, markers, rules);
  const marker = readMarkers(markers.map(({ start, end }) => text.slice(start, end)));
  const parts = cut({ text, markup, landmarks }, headings, frameOf(marker, frame));
  const arranged = arrange(parts.sections, landmarks, markers);
  const finder = lazily(() => releaseFinder(arranged.releases, rules, tags));
  const find = (tag: string): Section | undefined => finder()(tag);
  return { file, text, markup, tags, rules, landmarks, markers, ...parts, ...arranged, find };
}

/** The text, with `gap` between sections that have become neighbours. All that is not changed keeps its bytes. */
export function printDocument(
  { preamble, sections, closing, markup: { lineEnd } }: Document,
  changes: readonly SectionChange[] = [],
  gap = lineEnd,
): string {
  const bySection = groupBy(changes, ({ at }) => at);
  const joined = (texts: readonly string[]): string =>
    texts.reduce((all, own) => withLineEnd(all, lineEnd) + gap + own);
  const setApart = (rest: string): string => (/^\S/.test(rest) ? lineEnd + rest : rest);
  let text = preamble;
  const first = bySection.get(undefined)?.map((change) => change.text);
  if (first) return (text && withLineEnd(text, lineEnd) + lineEnd) + joined(first) + setApart(closing);
  for (const [index, section] of sections.entries()) {
    const { head, body, tail } = section;
    const next = sections[index + 1];
    const rest = next ? tail : closing;
    const own = bySection.get(section) ?? [];
    const textsAt = (place: SectionChange["place"]): string[] =>
      own.flatMap((change) => (change.place === place ? change.text : []));
    const [instead = head + body] = textsAt("instead");
    const texts = own.length === 0 ? [instead] : [...textsAt("above"), instead, ...textsAt("below")].filter(Boolean);
    if (texts.length > 0) {
      const hasNewEnd = section.name === undefined ? own.length > 0 : texts.at(-1) !== instead;
      text += joined(texts) + (!hasNewEnd ? rest : rest === "" && next ? lineEnd : setApart(rest));
    } else if (next || rest.trim() !== "") text += rest.slice(startOfContent(rest, 0));
    else text = text.slice(0, endOfContent(text, text.length)) + rest;
  }
  return sections.length === 0 ? text + closing : text;
}

export function placeOf({ file, text }: Pick<Document, "file" | "text">, { start }: { start: number }): Location {
  return locate(file, text, start);
}

const sectionTags = new WeakMap<Document, ReadonlyMap<Section | undefined, Tag>>();

/** The tag of each of the file's releases that has one. */
export function tagsBySection(document: Document): ReadonlyMap<Section | undefined, Tag> {
  if (!sectionTags.has(document)) {
    const tags = new Map(document.tags.map((tag) => [document.find(tag.name), tag]));
    tags.delete(undefined);
    sectionTags.set(document, tags);
  }
  return sectionTags.get(document)!;
}
