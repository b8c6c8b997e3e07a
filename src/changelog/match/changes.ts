import { createHash } from "node:crypto";
import type { RawCommit } from "../../git/history";
import type { Change } from "../../history/model";
import { referencesOf, referenceText } from "../../history/references";
import { NONE } from "../../message/model";
import { groupBy } from "../../support/collections";
import { lazily, remembering } from "../../support/lazily";
import { firstLine } from "../../support/text";
import { wordsOf } from "./pairing";

/** Finds changes by what a line or the marker says of them. */
export interface ChangeIndex {
  /** Those whose commit id is in the text. */
  byId(text: string): readonly Change[];
  /** Those whose pull request the text names. */
  byNumber(text: string): readonly Change[];
  /** Those with the same author's date and summary. */
  byKey(key: string): readonly Change[];
  /** Those that the commit may have become: with another message, or squashed. */
  byPartOfKey(key: string): readonly Change[];
}

export const COMMIT_ID = /\b[0-9a-f]{7,64}\b/g;
const NUMBER =
  /(?<![\w/&-])\\?([#!]\d+)\b|(?:\bGH-|\bPR ?|\/pulls?\/|\/pull-requests\/|:(?:pr|pull|issue):`#?)(\d+)\b|\/merge_requests\/(\d+)\b/g;
const HALF_KEY = 4;

/** Names a change in a way that outlasts its commit id: one half for when it was written, and one for its summary. */
export function changeKey({ commit, text }: Change): string {
  return dateKey(commit) + summaryKey(firstLine(text));
}

function dateKey({ author }: RawCommit): string {
  return shortHash(`${author.time}`);
}

/** A forge adds the number when it squashes. */
function summaryKey(summary: string): string {
  return shortHash(wordsOf(summary.replace(/ \([#!]\d+\)\s*$/, "")).join(" "));
}

function shortHash(text: string): string {
  const number = createHash("sha256").update(text).digest().readUInt32BE();
  return (number % 36 ** HALF_KEY).toString(36).padStart(HALF_KEY, "0");
}

export function indexChanges(changes: readonly Change[]): ChangeIndex {
  const commitsOf = ({ commit, merged = [] }: Change): RawCommit[] => [commit, ...merged];
  const ids = lazyIndex(changes, (change) => commitsOf(change).map(({ id }) => id.slice(0, 7)));
  const numbers = lazyIndex(changes, (change) => {
    const { pullRequest } = referencesOf(change);
    return pullRequest ? [referenceText(pullRequest)] : [];
  });
  const keys = lazyIndex(changes, (change) => [changeKey(change)]);
  const dates = lazyIndex(changes, (change) => commitsOf(change).map(dateKey));
  const summaries = lazyIndex(changes, ({ text }) => [summaryKey(firstLine(text))]);
  const squashed = lazyIndex(changes, (change) => summariesIn(change).map(summaryKey));
  return {
    byId: (text) => ids(text.match(COMMIT_ID)?.map((id) => id.slice(0, 7)) ?? []),
    byNumber: (text) => numbers(numbersIn(text)),
    byKey: (key) => keys([key]),
    byPartOfKey: (key) => {
      const [date, summary] = [key.slice(0, HALF_KEY), key.slice(HALF_KEY)];
      return [...summaries([summary]), ...squashed([summary]), ...dates([date])];
    },
  };
}

/** A squash lists the summaries of its commits in its body, after a bullet or indented. */
function summariesIn({ commit, merged = [] }: Change): string[] {
  const listed = commit.message.match(/(?<=\n(?:[-*] | {4}))\S.*/g) ?? [];
  return [...listed, ...merged.map(({ message }) => firstLine(message))];
}

function numbersIn(text: string): string[] {
  // The address of "[other/repo#12](…/pull/12)" is not ours either.
  const own = text.replace(/\[[\w./-]{1,200}\w[#!]\d+\]\([^()\s]*\)/g, (link) => (link.startsWith("[PR") ? link : ""));
  return Array.from(own.matchAll(NUMBER), ([, marked, pull, merge]) => marked ?? (pull ? `#${pull}` : `!${merge}`));
}

/** The same keys give the same list, since all entries of a squash have one id and one number. */
function lazyIndex(
  changes: readonly Change[],
  keysOf: (change: Change) => readonly string[],
): (keys: readonly string[]) => readonly Change[] {
  const index = lazily(() => {
    const keyed = changes.flatMap((change) => keysOf(change).map((key) => ({ key, change })));
    return groupBy(keyed, ({ key }) => key);
  });
  const changesWith = remembering((known: string): readonly Change[] => {
    const found = known.split(" ").flatMap((key) => index().get(key) ?? []);
    return [...new Set(found.map(({ change }) => change))];
  });
  return (keys) => {
    const known = [...new Set(keys)].filter((key) => index().has(key));
    return known.length === 0 ? NONE : changesWith(known.join(" "));
  };
}
