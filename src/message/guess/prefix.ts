import { emojiAt, splitNames } from "../tags";
import type { Guess } from "./kinds";
import { guessFromGitmoji, guessFromLabel, isBreakingMark } from "./labels";
import { guessFromVerb } from "./verbs";

/** All that stands before the sentence of a plain summary. */
export interface Prefix {
  readonly areas: string[];
  readonly tags: string[];
  ticket?: string;
  /** From the first mark that names a type. */
  label?: Guess;
  breaking: boolean;
  sentence: string;
}

/** Reads one mark at the start of the sentence into the prefix, and gives its length. */
type MarkReader = (prefix: Prefix) => number | undefined;

const MOST_MARKS = 8;
const GITMOJI_CODE = /^:([a-z0-9_+-]+):/;
const BRACKETS = /^\[([^[\]]{1,40})\](?!\()(!)?:?/;
const TICKET = /^\(?((?!(?:UTF|UCS|SHA|ISO|RFC|CVE|PEP|AES|HTTP)-)(?:[A-Z][A-Z0-9_]+|gh|bpo)-\d+)\)?[:,]?(?=\s|$)/;
const AREA =
  /^([Bb]reaking [Cc]hanges?|BREAKING CHANGES?|`[^`]{1,60}`|[\w@.][\w@./*+-]{0,59}(?:, ?[\w@./*+-]{1,60}){0,4})(?:\(([^()]{1,60})\))?(!)?:(?=\s)/;

const readGitmoji: MarkReader = (prefix) => {
  const code = GITMOJI_CODE.exec(prefix.sentence);
  const gitmoji = code?.[1] ?? emojiAt(prefix.sentence, 0)?.trimEnd();
  if (gitmoji === undefined) return undefined;
  if (code) prefix.tags.push(gitmoji);
  prefix.breaking ||= gitmoji === "boom" || isBreakingMark(gitmoji);
  prefix.label ??= guessFromGitmoji(gitmoji);
  return (code?.[0] ?? gitmoji).length;
};

const readTicket: MarkReader = (prefix) => {
  const [whole, ticket] = TICKET.exec(prefix.sentence) ?? [];
  prefix.ticket ??= ticket;
  return whole?.length;
};

const readBrackets: MarkReader = (prefix) => {
  const [whole, name = "", mark] = BRACKETS.exec(prefix.sentence) ?? [];
  // A reference stays in the sentence, where it is linked.
  if (whole === undefined || /^#\d+$/.test(name)) return undefined;
  if (TICKET.test(name)) prefix.ticket ??= name;
  else addName(prefix, name.trim());
  prefix.breaking ||= mark !== undefined;
  return whole.length;
};

const readArea: MarkReader = (prefix) => {
  const [whole, name = "", scope, mark] = AREA.exec(prefix.sentence) ?? [];
  if (whole === undefined) return undefined;
  addName(prefix, name);
  if (scope !== undefined) prefix.areas.push(scope);
  prefix.breaking ||= mark !== undefined;
  return whole.length;
};

/** A conventional summary that lacks its colon: "fix(cart) round once". */
const readScopedType: MarkReader = (prefix) => {
  const [whole, name = "", scope = ""] = /^([a-z]{2,10})\(([^()]{1,60})\)(?= \w)/i.exec(prefix.sentence) ?? [];
  if (whole === undefined || !guessFromLabel(name)) return undefined;
  addName(prefix, name);
  prefix.areas.push(scope);
  return whole.length;
};

/** Two words are an area only before a verb: "version settings: allow a default", but not "Fix typo: add a comma". */
const readLongArea: MarkReader = (prefix) => {
  const [whole, name = ""] = /^([\w.-]{1,30} [\w.-]{1,30}): /.exec(prefix.sentence) ?? [];
  if (whole === undefined) return undefined;
  const opensWithVerb = (text: string): boolean => guessFromVerb(text.slice(0, 40).toLowerCase()) !== undefined;
  if (/\d/.test(name) || opensWithVerb(name) || !opensWithVerb(prefix.sentence.slice(whole.length))) return undefined;
  addName(prefix, name);
  return whole.length;
};

/** A forge makes the title "Fix/empty cart" of a branch's name. */
const readBranchFolder: MarkReader = (prefix) => {
  const [whole, name = ""] =
    /^(feat|feature|fix|bugfix|hotfix|chore)\/(?!(?<=fix\/)(?:improve|update|add))/i.exec(prefix.sentence) ?? [];
  if (whole !== undefined) addName(prefix, name);
  return whole?.length;
};

const READERS = [readGitmoji, readTicket, readBrackets, readArea, readScopedType, readLongArea, readBranchFolder];

function addName(prefix: Prefix, name: string): void {
  const label = guessFromLabel(name);
  if (isBreakingMark(name)) prefix.breaking = true;
  // A second label tells where the change is: "[Fix] build: find the compiler".
  else if (label && (!prefix.label || prefix.label.kind === label.kind)) prefix.label ??= label;
  else if (name !== "") prefix.areas.push(name);
}

export function readPrefix(summary: string): Prefix {
  const prefix: Prefix = { areas: [], tags: [], breaking: false, sentence: summary };
  for (let count = 0; count < MOST_MARKS; count++) {
    let length: number | undefined;
    for (const read of READERS) length ??= read(prefix);
    if (length === undefined) break;
    prefix.sentence = prefix.sentence.slice(length).replace(/^\s*(?:[-–—:]\s+)?/, "");
  }
  prefix.tags.push(...prefix.areas.flatMap(splitNames));
  return prefix;
}
