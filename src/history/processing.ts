import type { CommitParser, LinkParser, Processing, ProcessingStep } from "../config/processing";
import type { RawCommit } from "../git/history";
import { grammarOf } from "../message/grammars";
import { plainMessage } from "../message/grammars/plain";
import { type Grammar, NONE } from "../message/model";
import { parseMessage } from "../message/parse";
import type { Regex } from "../regex";
import { UserError } from "../support/errors";
import { firstLine, plural } from "../support/text";
import type { Change, Link, Omission } from "./model";

/** What the steps need from outside. */
export interface Processor {
  readonly rules: Processing;
  readonly grammar: Grammar;
  /** Those of the rules, after one that skips the commit if it is on a list. */
  parsersFor(commit: RawCommit): readonly CommitParser[];
  preprocess(text: string, commit: RawCommit): string | Omission;
  /** The value at a dotted path of the commit, as templates see it. */
  fieldOf(change: Change, path: string): unknown;
}

/** An entry on its way through the steps. */
type Pending = { -readonly [Key in keyof Change]: Change[Key] };
type Treatment = (pending: Pending, processor: Processor) => Omission | undefined;
type Match = readonly [pattern: Regex, text: string];

/** Stands for a message that no step has parsed, until the entry is finished. */
const UNPARSED = plainMessage("");
const STEPS: Readonly<Record<Exclude<ProcessingStep, "split_commits">, Treatment>> = {
  commit_preprocessors: preprocess,
  conventional_commits: parse,
  commit_parsers: classify,
  link_parsers: findLinks,
};
const MAX_LISTED = 10;

/** The entries of one commit, or what left the last of them out. */
export function processCommit(commit: RawCommit, text: string, processor: Processor): Change | Change[] | Omission {
  const { order, splitsLines } = processor.rules;
  const whole: Pending = {
    commit,
    text: tidied(text),
    message: UNPARSED,
    group: undefined,
    scope: undefined,
    defaultScope: undefined,
    links: NONE,
  };
  const omission = order ? undefined : wholePass(whole, processor);
  return omission ?? (order || splitsLines ? inSteps(whole, processor) : finished(whole));
}

/** For a configuration that orders the steps itself, or makes an entry of each line. */
function inSteps(whole: Pending, processor: Processor): Change[] | Omission {
  const { order, splitsLines } = processor.rules;
  const { commit } = whole;
  let omission: Omission | undefined;
  let drafts = [whole];
  const apply = (step: Treatment): void => {
    drafts = drafts.filter((pending) => {
      const objection = step(pending, processor);
      omission = objection ?? omission;
      return !objection;
    });
  };
  for (const step of order ?? (["split_commits"] as const)) {
    if (step !== "split_commits") apply(STEPS[step]);
    else if (splitsLines) drafts = drafts.flatMap(linesOf);
  }
  if (!order) apply(wholePass);
  return drafts.length > 0 ? drafts.map(finished) : (omission ?? { commit, cause: "rule", reason: "it has no text" });
}

function wholePass(pending: Pending, processor: Processor): Omission | undefined {
  return (
    preprocess(pending, processor) ??
    parse(pending, processor) ??
    classify(pending, processor) ??
    findLinks(pending, processor)
  );
}

function finished(pending: Pending): Change {
  if (pending.message === UNPARSED) pending.message = plainMessage(pending.text);
  return pending;
}

/** A message as git-cliff gets it from libgit2. */
export function tidied(text: string): string {
  return (text.startsWith("\n") ? text.replace(/^\n+/, "") : text).trimEnd();
}

/** As in git-cliff, a line keeps what the whole commit was given until a step gives it something of its own. */
function linesOf(pending: Pending): Pending[] {
  return pending.text.split(/\r?\n/).flatMap((text) => (text === "" ? [] : { ...pending, text, links: NONE }));
}

function preprocess(pending: Pending, processor: Processor): Omission | undefined {
  if (processor.rules.preprocessors.length === 0) return undefined;
  const result = processor.preprocess(pending.text, pending.commit);
  if (typeof result !== "string") return result;
  pending.text = result;
  return undefined;
}

function parse(pending: Pending, { rules, grammar }: Processor): Omission | undefined {
  if (!rules.parsesMessages) return undefined;
  const message = parseMessage(pending.text, grammar);
  if (message) pending.message = message;
  else if (rules.dropsUnparsed && !rules.refusesUnparsed && !rules.splitsLines) {
    const reason = "it is not a Conventional Commit, and filter_unconventional is on";
    return { commit: pending.commit, cause: "unparsed", reason, at: rules.dropsUnparsed.at };
  } else if (rules.shortensUnparsed) {
    pending.text = firstLine(pending.text);
    pending.message = parseMessage(pending.text, grammar) ?? pending.message;
  }
  return undefined;
}

function classify(pending: Pending, processor: Processor): Omission | undefined {
  const { protectsBreaking, dropsUnmatched } = processor.rules;
  const { commit } = pending;
  const text = pending.text.trim();
  // Fields are those of the commit before any parser of this pass has changed it.
  let before: Change | undefined;
  for (const parser of processor.parsersFor(commit)) {
    if (parser.message?.test(text) === false) continue;
    const matches = matchesOf(parser, before ?? pending, processor);
    if (typeof matches === "string") return { commit, cause: "rule", reason: matches, at: parser.at };
    if (!matches) continue;
    if (parser.skip && !(protectsBreaking && pending.message.breaking)) {
      return { commit, cause: "rule", reason: parser.reason ?? "a rule of commit_parsers skips it", at: parser.at };
    }
    const addsOnly = parser.continues || before !== undefined || matches.length === 0;
    if (parser.continues) before ??= { ...pending };
    pending.group = expand(parser.group, matches) ?? (addsOnly ? pending.group : undefined);
    pending.scope = expand(parser.scope, matches) ?? (addsOnly ? pending.scope : undefined);
    pending.defaultScope = parser.defaultScope ?? (addsOnly ? pending.defaultScope : undefined);
    if (!parser.continues) return undefined;
  }
  if (before || !dropsUnmatched) return undefined;
  const reason = "no rule of commit_parsers matches it, and filter_commits is on";
  return { commit, cause: "rule", reason, at: dropsUnmatched.at };
}

/** What each pattern matched if all conditions hold, or why the parser cannot be applied. */
function matchesOf(parser: CommitParser, change: Change, processor: Processor): Match[] | string | undefined {
  const { id, message, body, footer, field } = parser;
  if (id !== undefined && (id === "" || !change.commit.id.startsWith(id))) return undefined;
  const matches: Match[] = message ? [[message, change.text]] : [];
  const finds = (pattern: Regex, texts: readonly string[]): boolean => {
    const text = texts.find((candidate) => pattern.test(candidate.trim()));
    return text !== undefined && matches.push([pattern, text]) > 0;
  };
  if (body && !finds(body, [change.message.body ?? ""])) return undefined;
  const footers = footer && change.message.footers.map(({ token, separator, value }) => token + separator + value);
  if (footer && !finds(footer, footers!)) return undefined;
  if (field) {
    const value = field.path === "body" ? (change.message.body ?? {}) : processor.fieldOf(change, field.path);
    if (value === undefined) return undefined;
    const isScalar = (item: unknown): boolean => item === null || typeof item !== "object";
    if (!Array.isArray(value) && !isScalar(value)) return `its field "${field.path}" holds no text for a rule to match`;
    if (!finds(field.pattern, [value].flat().filter(isScalar).map(String))) return undefined;
  }
  return id !== undefined || matches.length > 0 ? matches : undefined;
}

/** Fills in `$1` and the like. Each pattern is run again on the matched text alone, as git-cliff does. */
function expand(value: string | undefined, matches: readonly Match[]): string | undefined {
  if (value === undefined) return undefined;
  for (const [pattern, text] of matches) {
    // Without captures or assertions on the surroundings, that gives the value itself.
    if (!value.includes("$") && !looksAround(pattern)) continue;
    for (const match of pattern.matches(text)) value = pattern.replaceFirst(match.text, value);
  }
  return value;
}

function looksAround({ source }: Regex): boolean {
  return source.includes("\\b") || source.includes("\\B");
}

function findLinks(pending: Pending, { rules: { linkParsers } }: Processor): undefined {
  if (linkParsers.length > 0) pending.links = [...pending.links!, ...linkParsers.flatMap(linksIn(pending.text))];
}

function linksIn(message: string): (parser: LinkParser) => Link[] {
  return ({ pattern, href, text }) =>
    pattern.matches(message).map((match) => ({
      text: text === undefined ? match.text : pattern.replaceFirst(match.text, text),
      href: pattern.replaceFirst(match.text, href),
    }));
}

/** Applies `require_conventional` and `fail_on_unmatched_commit`. */
export function checkChanges(changes: readonly Change[], { refusesUnparsed, refusesUnmatched }: Processing): void {
  const refuse = (faulty: readonly Change[], fault: string, key: string, at: Omission["at"]): void => {
    if (faulty.length === 0) return;
    const lines = faulty
      .slice(0, MAX_LISTED)
      .map(({ commit, text }) => `\n  ${commit.id.slice(0, 7)} ${firstLine(text)}`);
    const list = lines.join("") + (faulty.length > MAX_LISTED ? "\n  …" : "");
    throw new UserError(`${key} is on, and found ${plural(faulty.length, "commit")} ${fault}:${list}`, {
      at,
      hint: "add a rule to commit_parsers that groups or skips such commits",
    });
  };
  if (refusesUnparsed) {
    const faulty = changes.filter(({ message }) => !grammarOf(message).isConvention);
    refuse(faulty, "not in the conventional form", "require_conventional", refusesUnparsed.at);
  }
  if (refusesUnmatched) {
    const faulty = changes.filter(({ group }) => group === undefined);
    refuse(faulty, "that no rule gives a group", "fail_on_unmatched_commit", refusesUnmatched.at);
  }
}
