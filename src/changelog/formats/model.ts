import type { Writer } from "../../render/file-style/model";
import type { Stretch } from "./text";

/** One markup language. */
export interface Format {
  readonly name: string;
  readonly extensions: readonly string[];
  /** In some languages a heading's level depends on the headings before it, so the whole file is needed. */
  markupOf(text: string): Omit<Markup, "lineEnd">;
}

/** A language as one file uses it. It reads and writes any part of that file. */
export interface Markup {
  readonly lineEnd: string;
  scan(text: string): Landmark[];
  /** With no line end after it. */
  heading(words: string, level: number): string;
  /** Matches a line that gives the heading below it an address. */
  readonly anchor?: RegExp;
  /** Absent where nothing can be hidden from the reader. */
  comment?(words: string): string;
  /** Whether a comment would take in an indented list below it. */
  readonly hasGreedyComments?: boolean;
  /** A line with its links as Markdown spells them, which is how a style holds them. */
  withMarkdownLinks?(line: string): string;
  /** Absent for Markdown, which the renderers write by themselves. */
  readonly writer?: Writer;
}

/** Whatever starts at the margin and is no list item. `unclosed` opens a code block or comment that never ends. */
export interface Landmark extends Stretch {
  readonly kind: "heading" | "line" | "rule" | "definition" | "comment" | "code" | "unclosed" | "conflict";
  /** Its first line, or a heading's words. */
  readonly text: string;
  /** Of a heading; 0 for all else. */
  readonly level: number;
}

/** Git makes its marks longer where `conflict-marker-size` says so. */
export const CONFLICT = /^(?:<{7,}|>{7,}) /;
