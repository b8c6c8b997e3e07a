/* eslint-disable-next-line @typescript-eslint/triple-slash-reference -- no import can reach an ambient module */
/// <reference path="./toml-internals.d.ts" />
import { compile } from "toml/lib/compiler";
import { parse, type TomlValue } from "toml/lib/parser";
import { errorMessage, locate, type Location, UserError } from "../../support/errors";
import type { SourceFile } from "../../support/read-file";
import type { Document, KeyPath } from "./table";

const NO_BREAK_SPACES = "\xa0\u2007\u202f\ufeff";
const MOST_KEY_PARTS = 500;
const ODD_SPACE = /^[\xa0\u2000-\u200b\u202f\u205f\u3000\ufeff]/;

export interface TomlDocument extends Document {
  /** Where the value at a path begins. */
  valueOffset(path: KeyPath): number | undefined;
}

interface Offsets {
  readonly keys: ReadonlyMap<string, number>;
  readonly values: ReadonlyMap<string, number>;
}

export function parseToml({ file, text }: SourceFile): TomlDocument {
  try {
    const statements = parse(text);
    refuseLongKeys(statements);
    let offsets: Offsets | undefined;
    const locateKey = (path: KeyPath): Location => {
      if (path.length === 0) return { file };
      const offset = (offsets ??= indexOffsets(statements)).keys.get(pathKey(path));
      return offset === undefined ? locateKey(path.slice(0, -1)) : locate(file, text, offset);
    };
    const valueOffset = (path: KeyPath): number | undefined =>
      (offsets ??= indexOffsets(statements)).values.get(pathKey(path));
    return { data: compile(statements, text), text, locate: locateKey, valueOffset };
  } catch (error) {
    throw syntaxError(error, file, text);
  }
}

/** The parser limits how deep values nest, but not keys, and compiling one takes the square of its length. */
function refuseLongKeys(values: readonly TomlValue[]): void {
  for (const { type, key = [], value, offset } of values) {
    const path = type === "ObjectPath" || type === "ArrayPath" ? (value as string[]) : key;
    if (path.length > MOST_KEY_PARTS) {
      throw Object.assign(new Error(`a key has more than ${MOST_KEY_PARTS} parts`), {
        location: { start: { offset } },
      });
    }
    if (key.length > 0) refuseLongKeys([value as TomlValue]);
    else if (type === "Array" || type === "InlineTable") refuseLongKeys(value as TomlValue[]);
  }
}

function syntaxError(error: unknown, file: string, text: string): UserError {
  const fault = error as {
    line?: number;
    column?: number;
    found?: string | null;
    location?: { start: { offset: number } };
  };
  const at = fault.location
    ? locate(file, text, fault.location.start.offset)
    : { file, line: fault.line, column: fault.column, excerpt: text.split("\n")[(fault.line ?? 0) - 1] };
  const space = ODD_SPACE.exec(at.excerpt?.slice((at.column ?? 1) - 1) ?? "")?.[0];
  if (space !== undefined) {
    const code = space.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    const kind = NO_BREAK_SPACES.includes(space) ? "a no-break space" : "an unusual space";
    const hint = "replace it with an ordinary space; text that is copied from a web page often has more";
    return new UserError(`invalid TOML: ${kind} (U+${code}) outside a string`, { at, hint });
  }
  // The parser's list of every character that it would have taken helps nobody.
  const found =
    fault.found === null ? "end of file" : fault.found === "\n" ? "end of line" : JSON.stringify(fault.found);
  const cause = errorMessage(error).startsWith("Expected") ? `unexpected ${found}` : errorMessage(error);
  const hint = 'write each setting once as key = value, with strings in "quotes" and every bracket closed';
  return new UserError(`invalid TOML: ${cause}`, { at, hint });
}

function pathKey(path: KeyPath): string {
  return path.join("\0");
}

function indexOffsets(statements: readonly TomlValue[]): Offsets {
  const values = new Map<string, number>();
  const offsets = new Map<string, number>();
  const tableCounts = new Map<string, number>();
  const note = (path: KeyPath, offset: number): void => {
    if (path.length === 0 || offsets.has(pathKey(path))) return;
    offsets.set(pathKey(path), offset);
    note(path.slice(0, -1), offset);
  };
  const noteValue = (path: KeyPath, { type, value, offset }: TomlValue): void => {
    note(path, offset);
    values.set(pathKey(path), offset);
    if (type === "Array") (value as TomlValue[]).forEach((item, index) => noteValue([...path, index], item));
    if (type === "InlineTable") for (const entry of value as TomlValue[]) noteEntry(path, entry);
  };
  const noteEntry = (table: KeyPath, { key = [], value, offset }: TomlValue): void => {
    note([...table, ...key], offset);
    noteValue([...table, ...key], value as TomlValue);
  };
  let table: (string | number)[] = [];
  for (const statement of statements) {
    if (statement.type === "Assign") {
      noteEntry(table, statement);
      continue;
    }
    const keys = statement.value as string[];
    table = [];
    keys.forEach((key, index) => {
      const name = pathKey([...table, key]);
      if (statement.type === "ArrayPath" && index === keys.length - 1) {
        tableCounts.set(name, (tableCounts.get(name) ?? 0) + 1);
      }
      // A header that passes through an array of tables means its latest one.
      table.push(key, ...(tableCounts.has(name) ? [tableCounts.get(name)! - 1] : []));
    });
    note(table, statement.offset);
  }
  return { keys: offsets, values };
}
