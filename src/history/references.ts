import { withoutQuotations } from "../message/fences";
import { NONE } from "../message/model";
import { allMatches, firstLine } from "../support/text";
import type { Change } from "./model";

/** An issue or a pull request, as a message names it. */
export interface Reference {
  /** GitLab's merge requests have a `!`. */
  readonly mark: "#" | "!";
  readonly number: number;
  /** Another one on the same forge: `owner/repo`. */
  readonly repository?: string;
  /** If it was written as the address of its page. */
  readonly url?: string;
}

export interface ChangeReferences {
  /** Without the `(#12)` at its end. */
  readonly description: string;
  readonly pullRequest?: Reference;
  readonly closes: readonly Reference[];
}

const REPOSITORY = String.raw`[\w.-]{1,100}(?:/[\w.-]{1,100}){1,8}`;
/** Six digits after a word for what is painted. */
const COLOUR = String.raw`(?=#\d{6}\b)(?<=(?:[Cc]olou?r|[Bb]ackground|[Ff]oreground|[Bb]order)[^(]{0,40})`;
/** No number opens with a zero, as the colour `#000080` does. */
export const REFERENCE = String.raw`(?!${COLOUR})(?<![\w&/#!\\]|[Cc]olou?r:? )(?:(?<![.-])${REPOSITORY})?[#!][1-9]\d{0,8}\b`;
const CLOSING_WORD = /\b(?:clos(?:e[sd]?|ing)|fix(?:e[sd]|ing)?|resolv(?:e[sd]?|ing)):? +(?:(?:issue|bug)s? )?/gi;
const ISSUE_URL = String.raw`https://[\w.-]{1,100}/(${REPOSITORY}?)(?:/-)?/issues/([1-9]\d{0,8})\b`;
const WHOLE_URL = new RegExp(`^${ISSUE_URL}`);
const LIST_ITEM = new RegExp(`(${REFERENCE}|${ISSUE_URL})(?:[ ,;&]+(?:and +)?)?`, "y");
const CLOSING_NUMBER = / \(([#!])([1-9]\d{0,14})\)$/;

export function referencesOf({ message, text, pullRequest: named, merged = NONE }: Change): ChangeReferences {
  const suffix = message.description.endsWith(")") ? CLOSING_NUMBER.exec(message.description) : null;
  const own = suffix ? { mark: suffix[1] as Reference["mark"], number: Number(suffix[2]) } : undefined;
  const pullRequest: Reference | undefined = named
    ? { mark: named.isMergeRequest ? "!" : "#", number: named.number }
    : own;
  const isRepeated = own !== undefined && own.number === pullRequest?.number;
  const description = isRepeated ? message.description.slice(0, suffix!.index).trimEnd() : message.description;
  // What the summary closes is linked where it stands.
  const closed = closedIn(text.slice(firstLine(text).length));
  for (const commit of merged) for (const reference of closedIn(commit.message)) closed.push(reference);
  if (closed.length === 0) return { description, pullRequest, closes: NONE };
  const others = [...new Set(closed)].filter((reference) => !pullRequest || reference !== referenceText(pullRequest));
  return { description, pullRequest, closes: others.map(parseReference) };
}

/** With the pull request that it is only a part of, if it names none itself. */
export function allReferencesOf(change: Change): ChangeReferences {
  const own = referencesOf(change);
  return own.pullRequest || !change.partOf ? own : referencesOf({ ...change, pullRequest: change.partOf });
}

/** Every reference that follows a closing word: `Fixes #1, #2 and acme/shop#3`. */
export function closedIn(text: string): string[] {
  if (!/[#!/][1-9]/.test(text)) return [];
  const found: string[] = [];
  for (const word of allMatches(withoutQuotations(text), CLOSING_WORD)) {
    LIST_ITEM.lastIndex = word.index + word[0].length;
    for (let item; (item = LIST_ITEM.exec(text));) found.push(item[1]!);
  }
  return found;
}

export function parseReference(text: string): Reference {
  const address = WHOLE_URL.exec(text);
  if (address) return { mark: "#", number: Number(address[2]), repository: address[1], url: address[0] };
  const at = text.search(/[#!]/);
  const reference = { mark: text[at] === "!" ? "!" : "#", number: Number(text.slice(at + 1)) } as const;
  return at === 0 ? reference : { ...reference, repository: text.slice(0, at) };
}

export function referenceText({ repository = "", mark, number }: Reference): string {
  return `${repository}${mark}${number}`;
}
