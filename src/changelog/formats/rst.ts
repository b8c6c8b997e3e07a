import { type Block, mapSpans, ROW_OF_SIGNS, scanLines, underlinesOf, withFittingRows } from "./lines";
import type { Format } from "./model";

const TARGET = /^\.\. _`?([^`:\n]+)`?: +(https?:\S+)/gm;
const LINK = /`([^`<>]+?)(?:\s+<([^<>`\s]+)>)?`__?(?!\w)|(?<![^\s(])(\w[\w.-]*)_(?![^\s),.])/g;
/** Inline markup, a name that `_` would make a reference, and the `::` that announces a literal block. */
const MARKUP = /[\\*`|]|_(?![\p{L}\d])|(?<=:):(?=\s*$)/gu;
/** What could open a list, a field, an option, a comment or a table. */
const BLOCK_START = /^(?:[^\p{L}\d\\`]|\w+[.)](?:\s|$))/u;

export const RST: Format = {
  name: "reStructuredText",
  extensions: ["rst", "rest"],
  markupOf(text) {
    const { headingAt, heading } = underlinesOf(text);
    const targets = new Map(Array.from(text.matchAll(TARGET), ([, name, url]) => [name!.toLowerCase(), url!]));
    // Two links with one text and different addresses are an error, unless they are anonymous.
    const ending = />`_(?!_)/.test(text) && !text.includes(">`__") ? "_" : "__";
    return {
      scan: (part) =>
        scanLines(part, (lines, index) => explicitAt(lines, index) ?? headingAt(lines, index) ?? ruleAt(lines, index)),
      heading,
      anchor: /^\.\. _[^:]+:$/,
      comment: (words) => `.. ${words}`,
      hasGreedyComments: true,
      withMarkdownLinks: (line) =>
        line.replace(LINK, (whole, phrase?: string, inline?: string, word?: string) => {
          const url = inline ?? targets.get((phrase ?? word)!.toLowerCase());
          return url === undefined ? whole : `[${phrase ?? word}](${url})`;
        }),
      writer: {
        strong: "**",
        text: escaped,
        link: (words, url) => `\`${words.replaceAll("`", "")} <${url}>\`${ending}`,
        code: (lines) => ["::", "", ...lines.map((line) => `  ${line}`.trimEnd())],
        heading: withFittingRows,
      },
    };
  },
};

function escaped(line: string): string {
  const text = mapSpans(
    line,
    (plain) => plain.replace(MARKUP, "\\$&"),
    (code) => `\`\`${code}\`\``,
  );
  // A row of backslashes would be a rule, and an escaped space is nothing.
  if (ROW_OF_SIGNS.test(text)) return `\\ ${text}`;
  return BLOCK_START.test(text) ? `\\${text}` : text;
}

/** A target, a directive or a comment, with all that is indented below it. */
function explicitAt(lines: readonly string[], index: number): Block | undefined {
  const line = lines[index]!;
  if (!/^\.\.(?: |$)/.test(line)) return undefined;
  if (line.startsWith(".. _")) return { kind: line.endsWith(":") ? "line" : "definition", count: 1 };
  let count = 1;
  // What a person adds below our marker is an entry all the same.
  for (let next = index + 1; !line.includes("git-journal:") && /^(?:\s|$)/.test(lines[next] ?? "."); next++) {
    if (lines[next] !== "") count = next - index + 1;
  }
  return { kind: /^\.\. \S+::/.test(line) ? "code" : "comment", count };
}

function ruleAt(lines: readonly string[], index: number): Block | undefined {
  return lines[index]!.length > 3 && ROW_OF_SIGNS.test(lines[index]!) ? { kind: "rule", count: 1 } : undefined;
}
