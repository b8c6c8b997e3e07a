import { firstLine, withUnixLineEnds } from "../../support/text";
import { splitFooters } from "../footers";
import { revertedSummary } from "../generated";
import { type Guess, isUpkeep } from "../guess/kinds";
import { hasBreakingMark } from "../guess/labels";
import { type Prefix, readPrefix } from "../guess/prefix";
import { guessUpkeep } from "../guess/upkeep";
import { guessFromSubject, guessFromVerb, wordsOf } from "../guess/verbs";
import { type Message, NONE } from "../model";
import { readLead, splitNames } from "../tags";
import { conventional, parseConventionalLiterally } from "./conventional";
import type { MessageGrammar } from "./grammar";

/** Any message at all, with a guess at its type. */
export const plain: MessageGrammar = {
  isEnabled: ({ listsPlain }) => listsPlain === true,
  parse: parsePlain,
  impactOf(message, text, rules) {
    if (message.guess !== undefined) return { ...conventional.impactOf(message, text, rules), guess: message.guess };
    // Rules that show messages unparsed do not change what they call for.
    const parsed = parseConventionalLiterally(text);
    // A message with no type meets the patterns as a whole.
    return parsed ? conventional.impactOf(parsed, text, rules) : { breaking: false, kind: "other", word: text };
  },
  isNews(message, text, isNoticed) {
    if (message.guess !== undefined) return OTHER_CHANGES.includes(message.kind);
    // The configurations of other tools show such a message as it is, but "Fix the crash" is still a fix.
    const guessed = parseConventionalLiterally(text) ? undefined : parsePlain(text);
    return guessed !== undefined && isNoticed(guessed);
  },
  scopeOf: ({ scope }, text) => scope ?? parseConventionalLiterally(text)?.scope,
  opensWithVerb: ({ kind }) => kind !== "change",
  check(_lines, text) {
    // No rule needs a guess at its type.
    const message = plainMessage(text);
    const { ticket, end } = readLead(message.description);
    return {
      message: { ...message, ticket, description: message.description.slice(end) || message.description },
      faults: [],
    };
  },
  releaseWordings: (_rules, namings) => namings.map(({ words, body }) => `Release ${words}${body}`),
  isConvention: false,
  hasCategories: false,
  hasTypes: false,
};

/** What a message is guessed to be when it changes the product, and is neither a feature nor a fix. */
const OTHER_CHANGES = ["change", "remove", "deprecate"];

const CI_DIRECTIVE = / ?\[(?:skip[ -]ci|ci[ -]skip|no ci)\]/gi;
const WRAPPED_SUMMARY = /^.{50,}[^.!?:)\n]\n[a-z][^:\n]*(?:\n[a-z][^:\n]*)?(?=\n\n|$)/;
const CLOSING_TAGS = / :([\w+-]{1,40}(?:, ?[\w+-]{1,40}){0,8}):$/;
const ADVISORY = /\b(?:CVE-\d{4}-\d|GHSA-\w{4}-)/;
const VULNERABILITY =
  /\b(?:vulnerab|security (?:issue|hole|bug|flaw)|(?:xss|csrf|ssrf) (?:in|via|attack|injection)\b|redos|dos attack|denial.of.service|(?:command|sql|header|shell|crlf) injection|(?:path|directory) traversal (?:in|via|attack)|prototype pollution)/;
const SECURITY: Guess = { kind: "security", from: "the vulnerability that it names" };
/** Dependabot says so in the body. */
const DEVELOPMENT_ONLY: Guess = { kind: "chore", from: "its body, which names only development tools", isFirm: true };
const NO_VERB: Guess = { kind: "change", from: "its summary, which opens with no known verb" };

export function parsePlain(message: string): Message | undefined {
  const text = withUnixLineEnds(message).trim();
  if (text === "") return undefined;
  const lines = WRAPPED_SUMMARY.exec(text)?.[0] ?? firstLine(text);
  const summary = lines.replaceAll("\n", " ").replace(CI_DIRECTIVE, "").trim() || lines;
  const prefix = readPrefix(summary);
  const [closingTags = "", names = ""] = CLOSING_TAGS.exec(prefix.sentence) ?? [];
  const sentence = prefix.sentence.slice(0, prefix.sentence.length - closingTags.length).replace(/(?<=\w):$/, "");
  const { body, footers } = splitFooters(text.slice(lines.length + 1));
  const guess = guessKind(prefix, sentence, text);
  return {
    grammar: "plain",
    kind: guess.kind,
    scope: (sentence && prefix.areas.join("/")) || undefined,
    ticket: prefix.ticket,
    description: sentence || summary,
    tags: [...prefix.tags, ...splitNames(names)],
    breaking: prefix.breaking || hasBreakingMark(summary) || footers.some(({ breaking }) => breaking),
    body,
    footers,
    guess: guess.from,
    isFirmGuess: guess.isFirm,
  };
}

function guessKind({ label }: Prefix, sentence: string, text: string): Guess {
  if (isDevelopmentUpdate(text)) return DEVELOPMENT_ONLY;
  const undone = revertedSummary(sentence);
  if (undone !== undefined) return guessRevert(readPrefix(undone));
  const words = wordsOf(sentence);
  const upkeep = guessUpkeep(words);
  // "📝 Update release notes" is upkeep, but "[Fix] whitespace" is a fix.
  if (label?.isFirm) return label.kind === "docs" && upkeep?.isFirm ? upkeep : label;
  if (upkeep) return upkeep;
  const verb = guessFromVerb(words);
  // "⬆️ Add support for Python 3.14" is more than an update, and "♻️ Speed up the parser" more than a refactoring.
  // "🔥 Remove unused code" takes nothing from a user.
  const isTidying = label?.kind === "remove" && verb?.kind === "change";
  const saysMore = isTidying || verb?.kind === "perf" || /^\S+ support\b/.test(words);
  const worded = (saysMore ? verb : undefined) ?? label ?? verb ?? guessFromSubject(words) ?? NO_VERB;
  // The body of an update quotes the notes of another project, so only its summary counts.
  if (worded.kind === "deps" && (VULNERABILITY.test(words) || ADVISORY.test(sentence))) return SECURITY;
  const mayMend = worded.kind === "fix" || worded.kind === "change";
  return mayMend && (VULNERABILITY.test(words) || ADVISORY.test(text)) ? SECURITY : worded;
}

/** Undoing upkeep is upkeep. */
function guessRevert({ label, sentence }: Prefix): Guess {
  const original = label ?? guessUpkeep(wordsOf(sentence));
  return original && isUpkeep(original.kind) ? original : { kind: "revert", from: 'the verb "revert"' };
}

function isDevelopmentUpdate(text: string): boolean {
  return text.includes("dependency-type: direct:development") && !text.includes("dependency-type: direct:production");
}

/** A message that is shown as it was written, with no guess, for the configurations of other tools. */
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
