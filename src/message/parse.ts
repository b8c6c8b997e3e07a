import { firstLine } from "../support/text";
import { parseConventional, parseConventionalLiterally } from "./conventional";
import { parseJournal } from "./journal";
import { DEFAULT_GRAMMAR, type Grammar, type Message, NONE } from "./model";

/** Reads a commit message. One that fits no allowed grammar gives `undefined`. */
export function parseMessage(text: string, grammar: Grammar = DEFAULT_GRAMMAR): Message | undefined {
  const { convention, reading } = grammar;
  const conventional = reading === "literal" ? parseConventionalLiterally : parseConventional;
  if (convention === "journal") return parseJournal(text, grammar);
  const message = conventional(text);
  if (convention === "conventional") return message;
  // `Added: a thing` fits both, and means the category.
  return message && !grammar.categories.includes(message.kind) ? message : (parseJournal(text, grammar) ?? message);
}

const CATEGORY_OF_TYPE = new Map([
  ["feat", "Added"],
  ["feature", "Added"],
  ["fix", "Fixed"],
  ["perf", "Improved"],
  ["remove", "Removed"],
]);

/** The journal category of a message in either grammar. */
export function categoryOf({ grammar, kind }: Message): string {
  return grammar === "journal" ? kind : (CATEGORY_OF_TYPE.get(kind.toLowerCase()) ?? "Changed");
}

/** What the `BREAKING CHANGE` footers say. */
export function breakingNotes({ footers }: Message): string[] {
  return footers.filter(({ breaking, value }) => breaking && value !== "").map(({ value }) => value);
}

/** A message in neither grammar, for the configurations that list those too. */
export function plainMessage(text: string): Message {
  const description = firstLine(text);
  return {
    grammar: "plain",
    kind: "",
    scope: undefined,
    ticket: undefined,
    description,
    tags: NONE,
    breaking: false,
    body: text.slice(description.length).trim() || undefined,
    footers: NONE,
  };
}
