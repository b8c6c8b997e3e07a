import { mapSpans, scanLines, signedHeading } from "./lines";
import type { Format } from "./model";

/** Emphasis around a word, a tag, and the target of a link. */
const MARKUP = /(?<![^\s(])([*_+])(?=\S+\1(?!\w))|<(?=\/?[a-z])|\{(?=[^{}]*\}\[)|\\/gi;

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
      text: (line) =>
        mapSpans(line, escaped, (code) => (/^\w+$/.test(code) ? `+${code}+` : `<tt>${escaped(code)}</tt>`)),
      link: (words, url) => `{${words}}[${url}]`,
      code: (lines) => lines.map((line) => `  ${line}`.trimEnd()),
    },
  }),
};

function escaped(text: string): string {
  return text.replace(MARKUP, "\\$&");
}
