import { escapeRegExp, firstLine, withUnixLineEnds } from "../../support/text";
import type { Line } from "../cleanup";
import { choiceHint, type Fault, fault, type MessageRules, quoted } from "../fault";
import { fenceEnd, withoutQuotations } from "../fences";
import { isTrailer } from "../footers";
import { type Footer, footer, type Grammar, type Message, NONE } from "../model";
import { suggestCategory, suggestType } from "../suggestions";
import { extractTags, readLead, typeWordOf } from "../tags";
import { type MessageGrammar, PLACEHOLDER, type ReleaseNaming } from "./grammar";

export const LIST_ITEM = /^([ \t]*)[-*][ \t]+(?=\S)/;
const FOOTER = /^(BREAKING CHANGE|[\w-]+):[ \t]+(\S.*)$/;
/** What is surely a footer even with prose around it, unlike `Note: …`. */
const TRAILER = /^(?:BREAKING CHANGE|Changelog|\w+-[\w-]+):[ \t]+\S|^\w+:[ \t]+#\d/;
const BREAKING_NOTE = /^(BREAKING[ -]CHANGE):(?:\s|$)/;

const FIX_CATEGORIES = ["Fixed", "Improved"];

export const journal: MessageGrammar = {
  isEnabled: ({ convention }) => convention !== "conventional",
  parse(text, settings) {
    const message = parseJournal(text, settings);
    const isVerb =
      message && settings.guessesCategories && !firstLine(text).includes(settings.delimiters.join(message.kind));
    return isVerb ? undefined : message;
  },
  impactOf: ({ kind, breaking }, _text, { majorCategories, minorCategories }) => ({
    breaking: breaking || majorCategories.includes(kind),
    kind: minorCategories.includes(kind) ? "feature" : FIX_CATEGORIES.includes(kind) ? "fix" : "other",
    word: kind,
  }),
  // A category is there for what users should read.
  isNews: () => true,
  scopeOf: ({ scope }) => scope,
  check(lines, text, rules) {
    const message = journal.isEnabled(rules.grammar) ? parseJournal(text, rules.grammar) : undefined;
    if (message) return { message, faults: [] };
    return rules.allowsPlain ? undefined : { faults: [categoryFault(lines[0]!, rules)] };
  },
  releaseWordings,
  dependencyUpdate: (settings, name, version) =>
    `${settings.delimiters.join(neutralCategory(settings))} the dependency ${name} to ${version}`,
  changeOfLevel(settings, level, text) {
    const usual = { major: "Changed", minor: "Added", patch: "Fixed" }[level];
    return `${settings.delimiters.join(settings.categories.includes(usual) ? usual : neutralCategory(settings))} ${text}`;
  },
  draft: ({ grammar: { categories } }) => ({
    opening: `${categories[0]}`,
    showsTicket: true,
    bodyExamples: categories.map((category) => `- ${category} ${PLACEHOLDER}`),
    advice: [],
  }),
  isConvention: true,
  hasCategories: true,
  hasTypes: false,
};

const categoryPatterns = new WeakMap<Grammar, RegExp>();

/** Splits a text that opens with a category, with or without its delimiters. */
export function readCategory(text: string, grammar: Grammar): { category: string; rest: string } | undefined {
  let pattern = categoryPatterns.get(grammar);
  if (!pattern) {
    const [open, close] = grammar.delimiters.map(escapeRegExp);
    const names = grammar.categories.toSorted((a, b) => b.length - a.length).map(escapeRegExp);
    const end = `${close ? `${close}:?\\s*|` : ""}:?\\s+`;
    pattern = new RegExp(`^(?:${open})?(${names.join("|") || "(?!)"})(?:${end})(?=\\S)`);
    categoryPatterns.set(grammar, pattern);
  }
  const match = pattern.exec(text);
  return match ? { category: match[1]!, rest: text.slice(match[0].length) } : undefined;
}

/** An entry is no sentence, so it loses a final full stop. An ellipsis stays. */
export function withoutFullStop(text: string): string {
  return text.endsWith(".") && !text.endsWith("..") ? text.slice(0, -1) : text;
}

export function parseJournal(message: string, grammar: Grammar): Message | undefined {
  const whole = withUnixLineEnds(message).trim();
  const lead = readLead(whole);
  // Where both grammars are allowed, most messages end here, before they are cut into lines.
  if (!readCategory(whole.slice(lead.end).trimStart(), grammar)) return undefined;
  const lines = whole.split("\n");
  let summaryEnd = 1;
  while (summaryEnd < lines.length && continuesSummary(lines, summaryEnd)) summaryEnd++;
  const summary = lines.slice(0, summaryEnd).map((line) => line.trim());
  const opening = readCategory(summary.join(" ").slice(lead.end), grammar);
  if (!opening) return undefined;
  const { text, tags } = extractTags(opening.rest);
  if (text === "") return undefined;
  const { body, footers } = summaryEnd < lines.length ? liftFooters(lines.slice(summaryEnd), grammar) : NO_BODY;
  return {
    grammar: "journal",
    kind: opening.category,
    scope: undefined,
    ticket: lead.ticket,
    description: withoutFullStop(text),
    tags: lead.tags.length > 0 ? [...lead.tags, ...tags] : tags,
    breaking: footers.some(({ breaking }) => breaking),
    body,
    footers,
  };
}

const NO_BODY = { body: undefined, footers: NONE };

function continuesSummary(lines: readonly string[], index: number): boolean {
  const line = lines[index]!;
  return line.trim() !== "" && !LIST_ITEM.test(line) && !TRAILER.test(line) && fenceEnd(lines, index) === undefined;
}

/** A paragraph made of `Key: value` lines is footers wherever it stands. Any other keeps its words. */
function liftFooters(lines: readonly string[], grammar: Grammar): Pick<Message, "body" | "footers"> {
  const unquoted = withoutQuotations(lines.join("\n")).split("\n");
  const kept: string[] = [];
  const footers: Footer[] = [];
  let paragraph: string[] = [];
  const endParagraph = (): void => {
    const allFooters = paragraph.every((line, index) => FOOTER.test(line) || (index > 0 && /^\s/.test(line)));
    for (const line of paragraph) {
      const match = allFooters || TRAILER.test(line) ? FOOTER.exec(line) : null;
      if (match) footers.push(footer(match[1]!, ":", match[2]!));
      else if (!allFooters) kept.push(line);
      else footers.push(continued(footers.pop()!, line));
    }
    paragraph = [];
  };
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!.trimEnd();
    const [opening, token] = BREAKING_NOTE.exec(unquoted[index]!) ?? [];
    if (opening !== undefined) {
      const end = noteEnd(unquoted, index, grammar);
      endParagraph();
      footers.push(footer(token!, ":", lines.slice(index, end).join("\n").slice(opening.length).trim()));
      index = end - 1;
      continue;
    }
    const isQuoted = unquoted[index]!.trim() === "";
    const last = fenceEnd(lines, index) ?? (isQuoted ? index : undefined);
    if (last === undefined) {
      paragraph.push(line);
      continue;
    }
    endParagraph();
    kept.push(lines.slice(index, last + 1).join("\n"));
    index = last;
  }
  endParagraph();
  return {
    body:
      kept
        .join("\n")
        .replace(/^\s*\n/, "")
        .trimEnd() || undefined,
    footers,
  };
}

/** A breaking note runs up to a trailer, or to a part of the body with a category or a tag, which may hide it. */
function noteEnd(lines: readonly string[], start: number, grammar: Grammar): number {
  let partStart: number | undefined;
  for (let index = start + 1; index < lines.length; index++) {
    const line = lines[index]!;
    const isItem = LIST_ITEM.test(line);
    if (isTrailer(line)) return index;
    if (isItem || lines[index - 1] === "") partStart = index;
    const hasCategory = isItem && readCategory(line.replace(LIST_ITEM, ""), grammar) !== undefined;
    if (partStart !== undefined && (hasCategory || extractTags(line).tags.length > 0)) return partStart;
  }
  return lines.length;
}

function continued(previous: Footer, line: string): Footer {
  return { ...previous, value: `${previous.value} ${line.trim()}` };
}

function categoryFault(summary: Line, { grammar, types }: MessageRules): Fault {
  const { categories, delimiters, convention } = grammar;
  const start = readLead(summary.text).end;
  const rest = summary.text.slice(start);
  const { 0: word = "", index = 0 } = /[^\s!-/:-@[-`{-~]+/.exec(rest) ?? {};
  const suggestion = suggestCategory(word, categories);
  if (categories.includes(word)) {
    const after = rest.slice(index + word.length).replace(delimiters[1], "");
    const hint = `write "${word} something" or "${delimiters.join(word)} something"`;
    return /^:?\s*(?::[^:]*:\s*)*$/.test(after)
      ? fault("description", summary, summary.text.length, "the description is missing", hint)
      : fault("form", summary, start, `the category ${quoted(word)} has the wrong marks around it`, hint);
  }
  const hints = [choiceHint(suggestion, "categories", categories)];
  if (convention === "both") {
    const type = suggestion === undefined ? suggestType(word, types) : undefined;
    hints.push(`or write "${type ?? "type"}: description" with one of: ${types.join(", ")}`);
  } else if (types.includes(typeWordOf(summary.text) ?? "")) {
    hints.push('to write Conventional Commits instead, set convention = "conventional" in .gitjournal.toml');
  }
  const message = `the summary does not begin with a category${convention === "both" ? " or a type" : ""}`;
  return fault("category", summary, start + index, message, hints.join("; "));
}

function neutralCategory({ categories }: Grammar): string | undefined {
  return categories.includes("Changed") ? "Changed" : categories[0];
}

function releaseWordings({ grammar, scopes, tags }: MessageRules, namings: readonly ReleaseNaming[]): string[] {
  const category = neutralCategory(grammar);
  const endings = ["", ...["release", ...(scopes ?? tags?.names ?? [])].map((scope) => ` :${scope}:`)];
  const best = namings[0]!;
  const phrases = [{ ...best, words: `the changelog for ${best.words}` }, ...namings, { words: "log", body: "" }];
  return phrases.flatMap(({ words, body }) => endings.map((end) => `${category} ${words}${end}${body}`));
}
