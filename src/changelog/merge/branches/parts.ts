import { EMPTY_BODY, type Group } from "../body";
import { preambleEnd, sectionEnd, sectionStart } from "../extent";
import { type Marker, NO_MARKER } from "../marker";
import { boilerplateOf, markerOf, openSection, sectionBody, withLineEnd } from "../open-section";
import type { Heading, Outline } from "../outline";
import { nameKey } from "../titles";
import { keyed } from "./lists";

/** A changelog cut into its sections. Joined again, the parts are its text. */
export interface Parts {
  readonly preamble: string;
  /** From the oldest. */
  readonly sections: ReadonlyMap<string, Section>;
  readonly closing: string;
  readonly marker: Marker;
}

export interface Section {
  readonly heading: Heading;
  /** With all that stands between it and the next. */
  readonly text: string;
  read(): SectionParts;
}

export interface SectionParts {
  readonly head: string;
  readonly body: Group;
  readonly tail: string;
}

export const UNRELEASED_KEY = " 1";
export const NO_PARTS: SectionParts = { head: "", body: EMPTY_BODY, tail: "" };

/** A section is read only when asked for. Those that are not among `headings` count as preamble or closing. */
export function partsOf(outline: Outline, lineEnd: string, headings: readonly Heading[] = outline.headings): Parts {
  const { text, markers, isOldestFirst } = outline;
  const marker = markers.length > 0 ? markerOf(outline) : NO_MARKER;
  const boilerplate = boilerplateOf(marker);
  const starts = headings.map((heading) => sectionStart(outline, heading, boilerplate));
  const last = headings.at(-1);
  const end = last ? sectionEnd(outline, last, boilerplate) : preambleEnd(outline, boilerplate);
  const nameOf = (heading: Heading): string =>
    heading === outline.unreleased ? "" : nameKey(heading.name ?? heading.landmark.text);
  const sections = headings.map((heading, index): Section => {
    const [start, next] = [starts[index]!, starts[index + 1]];
    const read = (): SectionParts => {
      const tail = next === undefined ? lineEnd : text.slice(sectionEnd(outline, heading, boilerplate), next);
      if (heading === outline.unreleased) return { ...openSection(outline, marker, boilerplate, lineEnd), tail };
      const head = withLineEnd(text.slice(start, heading.landmark.end), lineEnd);
      return { head, body: sectionBody(outline, heading, boilerplate, lineEnd), tail };
    };
    const own = next === undefined ? withLineEnd(text.slice(start, end), lineEnd) + lineEnd : text.slice(start, next);
    return { heading, text: own, read };
  });
  return {
    preamble: last ? text.slice(0, starts[0]) : end === 0 ? "" : withLineEnd(text.slice(0, end), lineEnd) + lineEnd,
    sections: keyed(isOldestFirst ? sections : sections.reverse(), ({ heading }) => nameOf(heading)),
    closing: text.slice(end),
    marker,
  };
}
