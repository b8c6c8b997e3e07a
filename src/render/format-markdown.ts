import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { firstLine } from "../support/text";
import { joinRendered, type Rendered } from "./renderer";

/** `format = true`: parses the Markdown and writes it again in git-cliff's style. */

/** The link definitions that the text uses, by label. They move to its end. */
type Used = Map<string, string>;

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', nbsp: "\u00a0" };
const RULE_ENDS = { left: [":", "-"], right: ["-", ":"], center: [":", ":"], none: ["-", "-"] };

export function formatPieces(rendered: Rendered): Rendered {
  const source = joinRendered(rendered);
  const { links } = Lexer.lex(source);
  const whole = formatMarkdown(source, links);
  // A block can span pieces, so the whole is formatted, and then cut where each piece begins.
  let [cut, searchFrom] = [0, 0];
  const starts = [rendered.header, ...rendered.sections.map(({ text }) => text), rendered.footer].map((text) => {
    const opening = firstLine(formatMarkdown(text, links));
    const found = opening === "" ? -1 : whole.indexOf(opening, searchFrom);
    if (found >= 0) [cut, searchFrom] = [found, found + opening.length];
    return found < 0 ? undefined : cut;
  });
  const piece = (index: number): string =>
    index > 0 && starts[index] === undefined
      ? ""
      : whole.slice(
          index === 0 ? 0 : starts[index],
          starts.slice(index + 1).find((start) => start !== undefined),
        );
  return {
    header: piece(0),
    sections: rendered.sections.map(({ release }, index) => ({ release, text: piece(index + 1) })),
    footer: piece(starts.length - 1),
  };
}

function formatMarkdown(source: string, links: Lexer["tokens"]["links"]): string {
  const used: Used = new Map();
  const lexer = new Lexer();
  Object.assign(lexer.tokens.links, links);
  const definitions = (): string => [...used].map(([label, target]) => `\n[${label}]: ${target}`).join("");
  const body = blocks(lexer.lex(source), used, "\n\n");
  const text = used.size > 0 ? `${body}\n${definitions()}` : body;
  return source.endsWith("\n") && !text.endsWith("\n") ? `${text}\n` : text;
}

function blocks(tokens: readonly Token[], used: Used, gap: string): string {
  const shown = (tokens as MarkedToken[]).filter(({ type }) => type !== "space" && type !== "def");
  const texts = shown.map((token) => block(token, used));
  // Raw HTML ends its own line.
  return texts.map((text, index) => (index < texts.length - 1 ? text.replace(/\n$/, "") : text)).join(gap);
}

function block(token: MarkedToken, used: Used): string {
  switch (token.type) {
    case "heading":
      return `${"#".repeat(token.depth)} ${inline(token.tokens, used)}`;
    case "paragraph":
    case "text":
      return inline(token.tokens ?? [], used);
    case "list":
      return token.items.map((item) => listItem(item, token, used)).join(token.loose ? "\n\n" : "\n");
    case "blockquote":
      return `\n${blocks(token.tokens, used, "\n\n")}`.replace(/^/gm, " > ");
    case "code":
      return token.codeBlockStyle === "indented"
        ? `${token.text.trimEnd()}\n`.replace(/^/gm, "    ")
        : `\`\`\`\`${token.lang ?? ""}\n${token.text}\n\`\`\`\``;
    case "hr":
      return "---";
    case "table":
      return table(token, used);
    default:
      return `${token.raw.trimEnd()}\n`;
  }
}

function listItem({ tokens, task, checked }: Tokens.ListItem, list: Tokens.List, used: Used): string {
  const marker = list.ordered ? `${list.start}. ` : "- ";
  const content = blocks(tokens, used, list.loose ? "\n\n" : "\n").replaceAll("\n", `\n${" ".repeat(marker.length)}`);
  return marker + (task ? `[${checked ? "x" : " "}] ` : "") + content;
}

function table({ header, align, rows }: Tokens.Table, used: Used): string {
  const cellsOf = (row: readonly Tokens.TableCell[]): string[] => row.map(({ tokens }) => inline(tokens, used));
  const titles = cellsOf(header);
  const rule = titles.map((title, index) => {
    const [left, right] = RULE_ENDS[align[index] ?? "none"];
    const width = Math.max(title.length, 1 + Number(left === ":") + Number(right === ":"));
    return width === 1 ? "-" : left + "-".repeat(width - 2) + right;
  });
  return [titles, rule, ...rows.map(cellsOf)].map((cells) => `|${cells.join("|")}|`).join("\n");
}

function inline(tokens: readonly Token[], used: Used): string {
  return (tokens as MarkedToken[]).map((token, index) => span(token, index === 0, used)).join("");
}

function span(token: MarkedToken, isFirst: boolean, used: Used): string {
  switch (token.type) {
    case "em":
      return `*${inline(token.tokens, used)}*`;
    case "strong":
      return `**${inline(token.tokens, used)}**`;
    case "del":
      return `~~${inline(token.tokens, used)}~~`;
    case "br":
      return "  \n";
    case "link":
      return link(token, used);
    case "escape":
      return /[#\\_*<>`|[\]-]/.test(token.text) ? token.raw : token.text;
    case "text":
      return plainText(token.raw, isFirst);
    default:
      return token.raw;
  }
}

/** A mark that could have opened or closed something is escaped. */
function plainText(raw: string, isFirst: boolean): string {
  const escaped = raw
    .replace(/[ \t]*\n[ \t]*/g, "\n")
    .replace(
      /[[\]<`]|(?<! )\*|\*(?! )|(?<![\p{L}\p{N} ])_|_(?![\p{L}\p{N} ])|(?<=\S)_(?= )|(?<= )_(?=\S)|(?<=\n)[#>|]/gu,
      "\\$&",
    )
    .replace(/&(amp|lt|gt|quot|nbsp);/g, (_, name: string) => ENTITIES[name]!.replace(/[<>]/, "\\$&"));
  return isFirst ? escaped.replace(/^[#>|]/, "\\$&") : escaped;
}

function link({ raw, href, title, tokens }: Tokens.Link, used: Used): string {
  if (!raw.startsWith("[")) return raw;
  const target = (href.includes(" ") ? `<${href}>` : href) + (title ? ` "${title}"` : "");
  if (raw.endsWith(")")) return `[${inline(tokens, used)}](${target})`;
  used.set(/\[([^[\]]+)\](?:\[\])?$/.exec(raw)?.[1] ?? raw, target);
  return raw;
}
