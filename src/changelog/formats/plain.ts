import { groupBy } from "../../support/collections";
import { type Block, scanLines, underlinesOf, withFittingRows } from "./lines";
import type { Format } from "./model";

/** A few words and a version, and no sentence after them. An outline such as GNU's `NEWS` has a star before its titles. */
const TITLE =
  /^(\* (?=.*\b(?:release|version|changes)\b)|)(?![-*+•] )(\S.{0,40}?[ ([])??v?\d+\.\d.{0,80}$(?<![a-z]\.)/i;
const COMPARISON = /\b(?:since|from|to|than|with|under|licen[cs]e)\b/i;
/** Debian's changelogs need more than a title and entries. */
const STANZA = /; *urgency=/;
const UNRELEASED = /^(?:\* )?[^\w\s]*(?:unreleased|upcoming|next|head|tb[ad])\b.{0,20}$(?<!\.)/i;

/** Text such as `NEWS`. Its titles are underlined, or else they are the lines that open alike and go on with a version. */
export const PLAIN: Format = {
  name: "plain text",
  extensions: ["txt", "text", ""],
  markupOf(text) {
    const underlines = underlinesOf(text);
    const underlined = scanLines(text, underlines.headingAt).filter(({ kind }) => kind === "heading");
    const hasUnderlines = underlined.some(({ text: title }) => /\d\.\d/.test(title));
    const usual = hasUnderlines ? undefined : usualOpening(text);
    const level = Math.max(2, ...underlined.slice(0, 50).map((heading) => heading.level + 1));
    const isOutline = !!usual?.startsWith("* ");
    const headingFor = (words: string, own: number): string =>
      isOutline ? `${own > level ? "**" : "*"} ${words}` : own > level ? `${words}:` : words;
    const titleAt = (lines: readonly string[], index: number): Block | undefined => {
      const line = lines[index]!;
      if (isOutline && line.startsWith("** "))
        return { kind: "heading", count: 1, level: level + 1, text: line.slice(3) };
      const opening = openingOf(line);
      const isTitle =
        opening === undefined
          ? UNRELEASED.test(line) && (!lines[index - 1] || /^unreleased$/i.test(line))
          : opening === (usual ?? "");
      return isTitle && !hasUnderlines ? { kind: "heading", count: 1, level } : undefined;
    };
    const ruleAt = (line: string): Block | undefined =>
      /^([-=_*])\1{3,}$/.test(line) ? { kind: "rule", count: 1 } : undefined;
    return {
      scan: (part) =>
        scanLines(
          part,
          (lines, index) => underlines.headingAt(lines, index) ?? titleAt(lines, index) ?? ruleAt(lines[index]!),
        ),
      heading: (words, own) => (hasUnderlines ? underlines.heading(words, own) : headingFor(words, own)),
      writer: {
        strong: "",
        text: (line) => line,
        link: (words) => words,
        code: (lines) => lines.map((line) => `  ${line}`.trimEnd()),
        heading: withFittingRows,
        noteIndent: "  ",
      },
    };
  },
};

/** What stands before the version, whatever its numbers. */
function openingOf(line: string): string | undefined {
  const [, star, words = ""] = TITLE.exec(line) ?? [];
  return star === undefined || STANZA.test(line) || COMPARISON.test(words)
    ? undefined
    : (star + words).replace(/\d+/g, "0").toLowerCase();
}

/** The first that is about as common as any. */
function usualOpening(text: string): string | undefined {
  const openings = text.split("\n").flatMap((line) => openingOf(line.trimEnd()) ?? []);
  const counts = [...groupBy(openings, (opening) => opening)].map(([opening, { length }]) => ({ opening, length }));
  const most = counts.reduce((highest, { length }) => Math.max(highest, length), 0);
  return counts.find(({ length }) => length * 2 > most || length > 3)?.opening;
}
