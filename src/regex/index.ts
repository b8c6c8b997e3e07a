import { remembering } from "../support/lazily";
import { type Engine, nextOffset, type RegexMatch } from "./engine";
import { capturesDifferNatively } from "./native";
import { parsePattern, type Pattern } from "./parse";
import { engineSelector, openingCheck } from "./select";
import { essence } from "./tree";

export type { RegexMatch };

/** A pattern with the syntax and meaning of Rust's `regex` crate. Offsets are those of JavaScript strings. */
export interface Regex {
  readonly source: string;
  test(text: string): boolean;
  matches(text: string, limit?: number): RegexMatch[];
  /** In `replacement`, `$1`, `$name` and `${name}` stand for groups, and `$$` for a dollar sign. */
  replaceAll(text: string, replacement: string): string;
  replaceFirst(text: string, replacement: string): string;
  split(text: string): string[];
}

// Templates can build patterns from commit text, so the cache needs a bound.
const MAX_CACHED = 1_000;

/** Throws a UserError that names the cause and its position in the pattern. */
export const compileRegex: (pattern: string) => Regex = remembering(createRegex, MAX_CACHED);

function createRegex(source: string): Regex {
  const { root, groupNames } = parsePattern(source);
  const sought = essence(root);
  const [tester, mayMatch] = [engineSelector(sought, 0, true), openingCheck(sought)];
  const finder = engineSelector(root, groupNames.length, !capturesDifferNatively(root));
  const test = (text: string): boolean => mayMatch(text) && tester(text).test(text);
  // Most texts hold no match, and the test is the cheaper way to learn that.
  const find = (text: string, limit: number): RegexMatch[] =>
    test(text) ? findMatches(finder(text), text, limit) : [];
  return {
    source,
    test,
    matches: (text, limit = Infinity) => find(text, limit),
    replaceAll: (text, replacement) => replace(text, find(text, Infinity), replacement, groupNames),
    replaceFirst: (text, replacement) => replace(text, find(text, 1), replacement, groupNames),
    split(text) {
      const matches = find(text, Infinity);
      const pieces = matches.map((match, index) => text.slice(matches[index - 1]?.end ?? 0, match.start));
      return [...pieces, text.slice(matches.at(-1)?.end ?? 0)];
    },
  };
}

function findMatches(engine: Engine, text: string, limit: number): RegexMatch[] {
  const matches: RegexMatch[] = [];
  for (let from = 0; from <= text.length && matches.length < limit;) {
    const match = engine.find(text, from);
    if (match === undefined) break;
    // Unlike JavaScript, Rust passes over an empty match that touches the match before it.
    if (match.end !== matches.at(-1)?.end) matches.push(match);
    from = match.text === "" ? nextOffset(text, match.end) : match.end;
  }
  return matches;
}

function replace(text: string, matches: RegexMatch[], replacement: string, names: Pattern["groupNames"]): string {
  if (matches.length === 0) return text;
  const parts = parseReplacement(replacement, names);
  let result = "";
  let copied = 0;
  for (const { start, end, groups } of matches) {
    result += text.slice(copied, start);
    for (const part of parts) result += typeof part === "string" ? part : (groups[part] ?? "");
    copied = end;
  }
  return result + text.slice(copied);
}

/** Literal texts and group numbers. A name runs as far as it can, so `$1x` is the unknown, empty group `1x`. */
function parseReplacement(replacement: string, names: Pattern["groupNames"]): (string | number)[] {
  // Looking for braces only up to the last "}" keeps a run of unclosed "${" linear.
  const braced = replacement.lastIndexOf("}");
  const reference = /\$(?:\$|\w+|\{)/g;
  const parts: (string | number)[] = [];
  let copied = 0;
  for (let found; (found = reference.exec(replacement));) {
    let name = found[0].slice(1);
    if (name === "{") {
      if (found.index > braced) continue;
      name = replacement.slice(reference.lastIndex, replacement.indexOf("}", found.index));
      reference.lastIndex += name.length + 1;
    }
    const group = /^\+?\d+$/.test(name) ? Number(name) : names.indexOf(name);
    parts.push(replacement.slice(copied, found.index), found[0] === "$$" ? "$" : group);
    copied = reference.lastIndex;
  }
  return [...parts, replacement.slice(copied)];
}
