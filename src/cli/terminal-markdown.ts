import { outsideCodeSpans } from "../support/code-spans";
import { painter, paintHeading, type Terminal } from "./terminal";

/** Shows a changelog in Markdown as a terminal best can: with short links to click, and red only for what breaks. */

const DEFINITION = /^\[((?:\\.|[^\]\\])+)\]: (\S+)$/;
const HEADING = /^(#{1,6}) /;
const FENCE = /^ *(`{3,}|~{3,})[^`]*$/;
const LABEL = String.raw`\[((?:\\.|[^[\]\\]){1,300})\]`;
/** An escaped mark, a link or a label, or a bare address. */
const INLINE = new RegExp(
  String.raw`\\([!-/:-@[-\x60{-~])|${LABEL}(?:\(([^\s()]+)\))?|<(https?://[^\s<>]+)>|(https?://[^\s<>]*[^\s<>.,;:)*])`,
  "g",
);
const BOLD = /(?<!\\)\*\*(?=\S)((?:\\.|[^*\\])+)\*\*/g;
const LONGEST_ADDRESS = 40;

type Targets = ReadonlyMap<string, string>;

export function printMarkdown(markdown: string, terminal: Terminal): void {
  terminal.print(terminal.isStyled() ? forTerminal(markdown) : markdown);
}

export function forTerminal(markdown: string): string {
  const lines = markdown.split("\n");
  const isCode = codeLines(lines);
  const definitions = lines.map((line, index) => (isCode[index] ? null : DEFINITION.exec(line)));
  const targets = new Map(definitions.flatMap((match) => (match ? [[match[1]!, match[2]!] as const] : [])));
  const shown = lines.flatMap((line, index) =>
    definitions[index] ? [] : isCode[index] ? line : styled(line, targets),
  );
  return `${shown.join("\n").trimEnd()}\n`;
}

function codeLines(lines: readonly string[]): boolean[] {
  let open: string | undefined;
  return lines.map((line) => {
    const fence = FENCE.exec(line)?.[1];
    const wasOpen = open !== undefined;
    if (open === undefined) open = fence;
    else if (fence?.startsWith(open)) open = undefined;
    return wasOpen || open !== undefined;
  });
}

function styled(line: string, targets: Targets): string {
  const text = outsideCodeSpans(line, (plain) => withLinks(plain, targets));
  const level = HEADING.exec(line)?.[1]?.length;
  if (level === undefined) return text;
  return painter("bold")(level < 3 ? painter("green")(text) : paintHeading(text));
}

function withLinks(text: string, targets: Targets): string {
  const parts = text.split(BOLD).map((part) =>
    part.replace(INLINE, (whole, mark?: string, label?: string, target?: string, angled?: string, bare?: string) => {
      if (mark !== undefined) return mark;
      const address = angled ?? bare;
      if (address !== undefined) return link(shortened(address), address);
      const destination = target ?? targets.get(label!);
      return destination === undefined ? unescaped(whole) : link(unescaped(label!), destination);
    }),
  );
  // Splitting at a pattern puts what its group matched at the odd places.
  return parts.map((part, index) => (index % 2 === 1 ? painter("bold")(part) : part)).join("");
}

function unescaped(text: string): string {
  return text.replace(/\\([^\w\s])/g, "$1");
}

/** `github.com/…/pull/12` */
function shortened(address: string): string {
  const [host, ...path] = address.replace(/^https?:\/\/(?:[^/@]*@)?/, "").split("/");
  return address.length > LONGEST_ADDRESS && path.length > 2 ? [host, "…", ...path.slice(-2)].join("/") : address;
}

/** OSC 8, which takes only printable ASCII. A terminal that does not know it shows the label alone. */
function link(label: string, target: string): string {
  if (!/^https?:\/\//.test(target)) return target.startsWith("#") ? label : `${label} (${target})`;
  const address = target.replace(/[^!-~]+/g, (text) => Buffer.from(text).toString("hex").replace(/../g, "%$&"));
  return `\x1b]8;;${address}\x1b\\${painter("underline")(label)}\x1b]8;;\x1b\\`;
}
