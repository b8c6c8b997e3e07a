import type { KeyPath } from "../config/syntax/table";
import type { SourceFile } from "../support/read-file";

/** A stretch of a file's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly value: string;
}

/** A place in a file. It can be looked up in any state of that file: on disk, in `HEAD`, at a tag. */
export interface Field {
  /** From the root. */
  readonly file: string;
  find(source: SourceFile): Span[];
}

/** A field whose spans carry the values to write. It is applied to the file on disk and to the one in `HEAD` alike. */
export type Rewrite = Field;

/** JSON, TOML or YAML. Both functions refuse a file that does not parse, with its line. */
export interface Format {
  data(source: SourceFile): unknown;
  /** The string at a path, as it is written between its quotes. */
  find(source: SourceFile, path: KeyPath): Span[];
}

export function fieldAt(format: Format, file: string, ...path: KeyPath): Field {
  return { file, find: (source) => format.find(source, path) };
}

export function spanAt(start: number, value: string): Span {
  return { start, end: start + value.length, value };
}

/** The first group of each match in a stretch of text. The pattern needs the flags `d` and `g`. */
export function groupsIn({ start, value }: Span, pattern: RegExp): Span[] {
  return [...value.matchAll(pattern)].map((match) => spanAt(start + match.indices![1]![0], match[1]!));
}

/** The part of a field that a pattern's group takes. */
export function partOf(field: Field, pattern: RegExp): Field {
  return { file: field.file, find: (source) => field.find(source).flatMap((span) => groupsIn(span, pattern)) };
}

export function wholeFile(file: string): Field {
  return { file, find: ({ text }) => [spanAt(0, text)] };
}
