import { UserError } from "../support/errors";
import { remembering } from "../support/lazily";
import { classSource } from "./glob";
import { compileRegex } from "./index";

/**
 * Globs as package managers read them. A regular expression would try each way to share a name among the stars, which
 * for `*a*a*a…b` never ends. Here each part gives, once, the offsets at which it can end.
 */
type Part = (path: string) => (start: number) => readonly number[];

const TOKEN = /\\.|[@?*+!]\(|\*\*\/|\/\*\*$|\*+|\[(?:[!^].|[^!^])[^\]]*\]|\{-?\d{1,3}\.\.-?\d{1,3}\}|./gsu;
const LONGEST_PATTERN = 1000;

/** `*`, `**`, `?`, `[a-z]`, `{a,b}`, `{1..3}` and `@(a|b)` with its kin. A wildcard passes over names that open with a dot. */
export function compileShellGlob(pattern: string): (path: string) => boolean {
  if (pattern.length > LONGEST_PATTERN) {
    throw new UserError(`the pattern "${pattern.slice(0, 40)}…" has more than ${LONGEST_PATTERN} characters`, {
      hint: "write it as several patterns",
    });
  }
  const whole = readSequence(pattern.match(TOKEN) ?? []);
  return (path) => path === pattern || whole(path)(0).includes(path.length);
}

/** The folders before the first wildcard, and the rest. */
export function splitShellGlob(pattern: string): { base: string; glob: string } {
  const names = pattern.split("/");
  const first = names.findIndex((name) => /[*?[{]|[@+!]\(/.test(name));
  return first < 0
    ? { base: pattern, glob: "" }
    : { base: names.slice(0, first).join("/"), glob: names.slice(first).join("/") };
}

function readSequence(tokens: readonly string[]): Part {
  const parts: Part[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const group = choicesAt(tokens, index);
    parts.push(group ? groupOf(tokens[index]![0]!, group.choices.map(readSequence)) : partOf(tokens[index]!));
    index = group?.end ?? index;
  }
  return (path) => {
    const steps = parts.map((part) => part(path));
    return remembering((start) => steps.reduce((starts, step) => [...new Set(starts.flatMap(step))], [start]));
  };
}

/** A bracket that is never closed is plain text, and so are braces with no comma. */
function choicesAt(tokens: readonly string[], start: number): { choices: string[][]; end: number } | undefined {
  const opens = (token: string): boolean => token === "{" || /^[@?*+!]\($/.test(token);
  if (!opens(tokens[start]!)) return undefined;
  const [separator, closer] = tokens[start] === "{" ? ",}" : "|)";
  const choices: string[][] = [[]];
  for (let end = start + 1, depth = 0; end < tokens.length; end++) {
    const token = tokens[end]!;
    if (depth === 0 && token === closer) return closer === ")" || choices.length > 1 ? { choices, end } : undefined;
    if (depth === 0 && token === separator) choices.push([]);
    else choices.at(-1)!.push(token);
    if (opens(token)) depth++;
    else if (depth > 0 && (token === ")" || token === "}")) depth--;
  }
  return undefined;
}

function groupOf(mark: string, choices: readonly Part[]): Part {
  return (path) => {
    const steps = choices.map((choice) => choice(path));
    const once = (start: number): number[] => steps.flatMap((step) => step(start));
    return remembering((start) => {
      const ends = new Set(once(start));
      if (mark === "!") return endsInName(path, start).filter((end) => !ends.has(end));
      if (mark === "?" || mark === "*") ends.add(start);
      if (mark === "+" || mark === "*") for (const end of ends) for (const next of once(end)) ends.add(next);
      return [...ends];
    });
  };
}

function partOf(token: string): Part {
  if (token === "/**") return (path) => (start) => [start, ...(path[start] === "/" ? endsBelow(path, start + 1) : [])];
  if (token === "**/") {
    return (path) => (start) =>
      isNameStart(path, start)
        ? [start, ...endsBelow(path, start).filter((end) => path[end - 1] === "/")]
        : endsInName(path, start).flatMap((end) => (path[end] === "/" ? end + 1 : []));
  }
  if (token === "**") return (path) => (start) => (isNameStart(path, start) ? endsBelow : endsInName)(path, start);
  if (/^\*+$/.test(token)) return (path) => (start) => endsInName(path, start);
  if (token === "?") return oneCharacter((character, isFirst) => !(isFirst && character === "."));
  if (/^\[./.test(token)) return oneCharacter(compileRegex(classSource(token.replace(/^\[\^/, "[!"))).test);
  const [from, to] = (/^\{(.+)\.\.(.+)\}$/.exec(token) ?? [])
    .slice(1)
    .map(Number)
    .sort((a, b) => a - b);
  const texts = to === undefined ? [token.replace(/^\\(?=.)/, "")] : span(from!, to).map(String);
  return (path) => (start) => texts.flatMap((text) => (path.startsWith(text, start) ? start + text.length : []));
}

function oneCharacter(fits: (character: string, isFirst: boolean) => boolean): Part {
  return (path) => (start) => {
    const [character] = path.slice(start, start + 2);
    return character && character !== "/" && fits(character, isNameStart(path, start))
      ? [start + character.length]
      : [];
  };
}

function isNameStart(path: string, offset: number): boolean {
  return offset === 0 || path[offset - 1] === "/";
}

function endsInName(path: string, start: number): number[] {
  if (isNameStart(path, start) && (path[start] ?? ".") === ".") return [];
  return span(start, `${path}/`.indexOf("/", start));
}

/** Up to the first name that opens with a dot. */
function endsBelow(path: string, start: number): number[] {
  return span(start, Math.min(`/${path}/.`.indexOf("/.", start), path.length));
}

function span(from: number, to: number): number[] {
  return Array.from({ length: to - from + 1 }, (_, index) => from + index);
}
