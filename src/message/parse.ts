import { grammarOf, GRAMMARS } from "./grammars";
import { withoutLookAlikes } from "./look-alikes";
import { DEFAULT_GRAMMAR, type Grammar, type Message } from "./model";

const IN_ORDER = Object.values(GRAMMARS);

/** The literal reading takes every character as it is, as the tools that it stands for do. */
export function asRead(text: string, { reading }: Grammar): string {
  return reading === "literal" ? text : withoutLookAlikes(text);
}

/** Reads a commit message. One that fits no allowed grammar gives `undefined`. */
export function parseMessage(typed: string, grammar: Grammar = DEFAULT_GRAMMAR): Message | undefined {
  const text = asRead(typed, grammar);
  for (const candidate of IN_ORDER) {
    const message = candidate.isEnabled(grammar) ? candidate.parse(text, grammar) : undefined;
    if (message) return message;
  }
  return undefined;
}

const CATEGORY_OF_TYPE = new Map([
  ["feat", "Added"],
  ["feature", "Added"],
  ["fix", "Fixed"],
  ["perf", "Improved"],
  ["remove", "Removed"],
]);

/** The journal category of a message in either grammar. */
export function categoryOf(message: Message): string {
  const { kind } = message;
  return grammarOf(message).hasCategories ? kind : (CATEGORY_OF_TYPE.get(kind.toLowerCase()) ?? "Changed");
}

/** Trailers with no token of their own, which stay in the value of the footer above them. */
const CLOSING_LINE =
  /^(?:(?:PR )?(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?) (?:\S*#\d+|https?:\S+|[A-Z]+-\d+)\.?|Related work items: #.*)?$/i;

/** What the `BREAKING CHANGE` footers say. */
export function breakingNotes({ footers }: Message): string[] {
  return footers.flatMap(({ breaking, value }) => (breaking && withoutClosingLines(value)) || []);
}

function withoutClosingLines(note: string): string {
  const lines = note.split("\n");
  return lines.slice(0, lines.findLastIndex((line) => !CLOSING_LINE.test(line)) + 1).join("\n");
}
