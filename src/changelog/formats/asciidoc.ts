import { type Block, mapSpans, scanLines, signedHeading, underlinesOf, withFittingRows } from "./lines";
import type { Format, Markup } from "./model";

const DELIMITER = /^(?:([-./+_*=])\1{3,}|```|\|===)/;
const LINK = /(?:link:)?((?:https?:\/\/|\{[\w-]+\})[^\s[\]]*)\[([^[\]]+?)\^?\]/g;
/** Signs of formatting, attributes, macros and references. Inside a word or before a number, `_` and `#` are none. */
const MARKUP =
  /[*`^~+{[\]\\]|(?<![\p{L}\d])_|_(?![\p{L}\d])|#(?!\d)|<(?=<)|\((?=\()|&(?=#?\w+;)|[:;](?=[:;](?:\s|$))/gu;
const BLOCK_START = /^(?:[^\p{L}\d`&]|\d+(?=\.\s)|[A-Z](?=[A-Z]+: ))/u;

export const ASCIIDOC: Format = {
  name: "AsciiDoc",
  extensions: ["adoc", "asciidoc"],
  markupOf: (text) => ({
    ...headingsOf(text),
    anchor: /^\[[[#][^\]]*\]\]?$/,
    comment: (words) => `// ${words}`,
    withMarkdownLinks: (line) => line.replace(LINK, "[$2]($1)"),
    writer: {
      strong: "*",
      text: (line) => mapSpans(line, escaped, codeSpan).replace(BLOCK_START, references),
      link: (words, url) => `${url.startsWith("http") ? "" : "link:"}${url}[${words}]`,
      code: (lines) => lines.filter((line) => line.trim() !== "").map((line) => `${codeSpan(line.trim())} +`),
      // After a blank line, an indented paragraph would be shown as code.
      hasTightItems: true,
      heading: withFittingRows,
    },
  }),
};

/** Older files underline their titles. */
function headingsOf(text: string): Pick<Markup, "scan" | "heading"> {
  const old = /^={1,6} \S/m.test(text) ? undefined : underlinesOf(text);
  const underlines = old?.isUsed ? old : undefined;
  return {
    scan: (part) => scanLines(part, (lines, index) => underlines?.headingAt(lines, index) ?? blockAt(lines, index)),
    heading: underlines?.heading ?? ((words, level) => `${"=".repeat(Math.min(6, level))} ${words}`),
  };
}

function blockAt(lines: readonly string[], index: number): Block | undefined {
  const line = lines[index]!;
  const delimiter = DELIMITER.exec(line)?.[0];
  if (delimiter !== undefined) {
    const end = lines.indexOf(delimiter, index + 1);
    if (end < 0) return { kind: "line", count: 1 };
    return { kind: line.startsWith("/") ? "comment" : "code", count: end - index + 1 };
  }
  if (line.startsWith("//")) return { kind: "comment", count: 1 };
  return /^(?:'''|---)$/.test(line) ? { kind: "rule", count: 1 } : signedHeading(line);
}

/** A backslash escapes only what would really be markup, so character references are the one way that always holds. */
function escaped(text: string): string {
  return text.replace(MARKUP, references);
}

function references(signs: string): string {
  return [...signs].map((sign) => `&#${sign.codePointAt(0)};`).join("");
}

function codeSpan(code: string): string {
  return `\`${escaped(code)}\``;
}
