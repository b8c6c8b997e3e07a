import type { Line } from "./cleanup";
import type { Grammar } from "./model";

/** What a message is held to. */
export interface MessageRules {
  readonly grammar: Grammar;
  /** The changelog reads messages by patterns of its own, so no grammar holds. */
  readonly isFreeForm?: boolean;
  readonly types: readonly string[];
  /** Whether other types pass too, unless they are evidently a slip for one of `types`. */
  readonly allowsOtherTypes: boolean;
  readonly scopes?: readonly string[];
  readonly requireScope: boolean;
  readonly requireTicket: boolean | readonly string[];
  readonly maxSummaryLength?: number;
  /** The section template's tags, and its file. */
  readonly tags?: { readonly names: readonly string[]; readonly file: string };
}

export interface Fault {
  /** A stable name, for programs. */
  readonly rule: string;
  readonly message: string;
  readonly hint: string;
  readonly line: number;
  readonly column: number;
  readonly excerpt: string;
}

const LONGEST_QUOTE = 60;

export function fault(rule: string, line: Line, offset: number, message: string, hint: string): Fault {
  return { rule, message, hint, line: line.number, column: Math.max(offset, 0) + 1, excerpt: line.text };
}

export function quoted(word: string): string {
  return `"${word.length > LONGEST_QUOTE ? `${word.slice(0, LONGEST_QUOTE)}…` : word}"`;
}

/** `did you mean "api"? The scopes are: api, cli` */
export function choiceHint(suggestion: string | undefined, what: string, allowed: readonly string[]): string {
  return `${suggestion === undefined ? "the" : `did you mean ${quoted(suggestion)}? The`} ${what} are: ${allowed.join(", ")}`;
}
