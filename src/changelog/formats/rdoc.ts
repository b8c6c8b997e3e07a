import { mapSpans, scanLines, signedHeading } from "./lines";
import type { Format } from "./model";

/** A word with signs of emphasis, a tag, a link, an image or a label. Only the first two have a meaning between `<tt>` and `</tt>`. */
const MARKUP = /[*+<[\]{}\\]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])|::$|(?:rdoc-\w+|link):|^:/;
/** What could open a heading, a list, a rule or a quote. */
const BLOCK_START = /^(?:[=>•-]|\w+\.$)/;

export const RDOC: Format = {
  name: "RDoc",
  extensions: ["rdoc"],
  markupOf: () => ({
    scan: (text) =>
      scanLines(text, (lines, index) =>
        /^-{3,}$/.test(lines[index]!) ? { kind: "rule", count: 1 } : signedHeading(lines[index]!),
      ),
    heading: (words, level) => `${"=".repeat(Math.min(6, level))} ${words}`,
    withMarkdownLinks: (line) => line.replace(/\{([^{}]+)\}\[([^\s[\]]+)\]/g, "[$1]($2)"),
    writer: {
      strong: "",
      text: (line) => mapSpans(line, escaped, code),
      link: (words, url) => `{${words}}[${url}]`,
      code: (lines) => lines.map((line) => `  ${line}`.trimEnd()),
    },
  }),
};

function escaped(text: string): string {
  return text.replace(/\S+/g, (word, at: number) =>
    MARKUP.test(word) || (at === 0 && BLOCK_START.test(word)) ? code(word) : word,
  );
}

function code(text: string): string {
  if (/^[a-z\d]\w*$/i.test(text)) return `+${text}+`;
  // A backslash does not protect the second of two equal signs.
  const pieces = text.split(/(?<=\*)(?=\*)|(?<=_)(?=_)|(?<=\+)(?=\+)/);
  return pieces.map((piece) => `<tt>${piece.replace(/[\\*+]|(?<![a-z\d])_|<(?=\/?[a-z])/gi, "\\$&")}</tt>`).join("");
}
