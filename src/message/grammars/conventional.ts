import { firstLine, withUnixLineEnds } from "../../support/text";
import type { MessageRules } from "../fault";
import { splitFooters, splitFootersLiterally } from "../footers";
import { hasBreakingMark } from "../guess/labels";
import { withoutLookAlikes } from "../look-alikes";
import { type Footer, type Grammar, type Message, NONE } from "../model";
import { suggestCategory } from "../suggestions";
import { readLead, splitNames, typeWordOf } from "../tags";
import { conventionalFaults } from "./conventional-faults";
import type { Impact, MessageGrammar, ReleaseNaming } from "./grammar";
import { journal, parseJournal } from "./journal";

/** The types that the specification and its Angular origin name. */
export const COMMON_TYPES = "feat fix perf refactor docs style test build ci chore revert".split(" ");

/** Other words that projects use as types, and that the presets have a place for. */
const FURTHER_TYPES = "feature bugfix hotfix security deprecate remove deps doc tests release wip workflow".split(" ");
const FIX_TYPES = ["fix", "bugfix", "hotfix", "security", "perf", "revert"];

export const conventional: MessageGrammar = {
  isEnabled: ({ convention }) => convention !== "journal",
  parse(text, settings) {
    const message = settings.reading === "literal" ? parseConventionalLiterally(text) : parseConventional(text);
    if (message && settings.listsPlain && !isKnownType(message.kind, settings)) return undefined;
    // `Added: a thing` fits both grammars, and means the category.
    const isCategory = message && settings.convention === "both" && settings.categories.includes(message.kind);
    if (!message || (isCategory && parseJournal(text, settings))) return undefined;
    return settings.listsPlain && hasBreakingMark(firstLine(text)) ? { ...message, breaking: true } : message;
  },
  impactOf: ({ kind, breaking }) => ({ breaking, kind: impactOfType(kind.toLowerCase()), word: kind }),
  isNews: () => false,
  scopeOf: ({ scope }) => scope,
  furtherChanges,
  check(lines, text, rules) {
    if (
      !isMeant(withoutLookAlikes(lines[0]!.text), rules) ||
      (journal.isEnabled(rules.grammar) && parseJournal(text, rules.grammar))
    )
      return undefined;
    return { message: parseConventional(text), faults: conventionalFaults(lines, rules) };
  },
  releaseWordings,
  dependencyUpdate: (_settings, name, version) => `fix(deps): update ${name} to ${version}`,
  changeOfLevel: (_settings, level, text) => `${{ major: "feat!", minor: "feat", patch: "fix" }[level]}: ${text}`,
  draft: ({ types, requireScope }) => ({
    opening: `${types[0] ?? "feat"}${requireScope ? "()" : ""}:`,
    showsTicket: false,
    bodyExamples: [],
    advice: ['Mark a breaking change with "!" before the colon, or a "BREAKING CHANGE: " footer'],
  }),
  isConvention: true,
  hasCategories: false,
  hasTypes: true,
};

/** Where plain messages are read, any other word before a colon is an area: `parser: fix tabs`. */
export function isKnownType(word: string, { isOwnType }: Grammar): boolean {
  const type = word.toLowerCase();
  return COMMON_TYPES.includes(type) || FURTHER_TYPES.includes(type) || (isOwnType?.(type) ?? false);
}

function impactOfType(type: string): Impact["kind"] {
  if (type === "feat" || type === "feature") return "feature";
  return FIX_TYPES.includes(type) ? "fix" : "other";
}

const SUMMARY = /([A-Za-z][A-Za-z0-9-]*)(?:\(([^()\n]*)\))?(!)?:([ \t]*)(\S[^\n]*)/y;

/**
 * Conventional Commits 1.0.0, and the slips that leave the meaning clear: a ticket or emoji first, an empty scope,
 * no space after a common type's colon, no blank line before the body.
 */
export function parseConventional(message: string): Message | undefined {
  const text = withUnixLineEnds(message).trim();
  // A type is in lower case nearly always, and then there is no lead to look for.
  const lead = /^[a-z]+[(!:]/.test(text) ? undefined : readLead(text);
  SUMMARY.lastIndex = lead?.end ?? 0;
  const summary = SUMMARY.exec(text);
  if (!summary || (summary[4] === "" && !COMMON_TYPES.includes(summary[1]!))) return undefined;
  const rest = SUMMARY.lastIndex === text.length ? undefined : splitFooters(text.slice(SUMMARY.lastIndex + 1));
  const scope = summary[2]?.trim() || undefined;
  const scopeTags = scope === undefined ? NONE : scope.includes(",") ? splitNames(scope) : [scope];
  return {
    grammar: "conventional",
    kind: summary[1]!,
    scope,
    ticket: lead?.ticket,
    description: summary[5]!.trimEnd(),
    tags: lead ? [...lead.tags, ...scopeTags] : scopeTags,
    breaking: summary[3] !== undefined || (rest?.footers.some(isBreaking) ?? false),
    body: rest?.body,
    footers: rest?.footers ?? NONE,
  };
}

const LITERAL_SUMMARY = /^([^\s():!]+)(?:\(([^()\r\n]+)\))?(!)?:\s*(\S[^\r\n]*)(?:$|\r?\n(?:$|\r?\n))/;

/**
 * The git-conventional crate's reading: any word is a type or a token, a colon needs no space after it (so a line
 * with a URL is a footer), and a body must follow a blank line.
 */
export function parseConventionalLiterally(text: string): Message | undefined {
  const summary = LITERAL_SUMMARY.exec(text);
  if (!summary) return undefined;
  const rest = summary[0].length === text.length ? undefined : splitFootersLiterally(text.slice(summary[0].length));
  if (rest?.footers.at(-1)?.value === "") return undefined;
  return {
    grammar: "conventional",
    kind: summary[1]!,
    scope: summary[2],
    ticket: undefined,
    description: summary[4]!,
    tags: summary[2] === undefined ? NONE : [summary[2]],
    breaking: summary[3] !== undefined || (rest?.footers.some(isBreaking) ?? false),
    body: rest?.body,
    footers: rest?.footers ?? NONE,
  };
}

function isBreaking({ breaking }: Footer): boolean {
  return breaking;
}

const CHANGE_PARAGRAPH = /^(?:feat|fix|perf|revert|docs|deps)(?:\([^()\n]*\))?: \S[^\n]*$/;

function furtherChanges(whole: string): { text: string; message: Message }[] {
  if (whole.includes("\n* ")) return [];
  const [summary, ...paragraphs] = whole.trim().split(/\n\s*\n/);
  return paragraphs.flatMap((text) => {
    const isChange = CHANGE_PARAGRAPH.test(text) && !/^\w+: (?:\S*#\d|https?:)/.test(text);
    const message = isChange && !summary!.startsWith(text) ? parseConventional(text) : undefined;
    return message ? { text, message } : [];
  });
}

/** Where other grammars pass too, the first word and what follows it tell which one the author was writing. */
function isMeant(summary: string, { grammar, types, allowsPlain }: MessageRules): boolean {
  if (grammar.convention === "journal") return false;
  // Any other word before a colon may be an area, as in `parser: accept tabs`.
  if (allowsPlain) return types.includes(typeWordOf(summary) ?? "");
  if (grammar.convention === "conventional") return true;
  const [, word = "", mark] = /^([\w-]+)(\(|!|\s*:)?/.exec(summary.slice(readLead(summary).end)) ?? [];
  if (mark === undefined) return types.includes(word);
  const isNearCategory = /^[A-Z]/.test(word) && suggestCategory(word, grammar.categories) !== undefined;
  return !isNearCategory || mark !== ":" || types.includes(word.toLowerCase());
}

function releaseWordings({ types, scopes = [] }: MessageRules, namings: readonly ReleaseNaming[]): string[] {
  const type = ["chore", "release", "build", "docs"].find((name) => types.includes(name)) ?? types[0] ?? "chore";
  // Other tools would read `feat(release)` as a feature, and commitlint exempts `chore(release): 1.2.0` as we do.
  const harmless = ["feat", "fix", "perf"].includes(type) ? ["chore(release)"] : [];
  const leads = [...harmless, `${type}(release)`, type, ...scopes.map((scope) => `${type}(${scope})`)];
  return namings.flatMap(({ words, body }) => leads.map((lead) => `${lead}: ${words}${body}`));
}
