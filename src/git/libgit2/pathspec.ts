// Git's pathspecs. libgit2 has its own kind, with no magic and no current folder.
import { isAbsolute, posix, sep } from "node:path";
import { UserError } from "../../support/errors";
import { escapeRegExp } from "../../support/text";
import type { PathScope, RepositoryPlace } from "../history";
import { wayDown } from "./place";
import type { Difference } from "./trees";

export type PathFilter = (difference: Difference) => boolean;

const MAGIC = ["top", "exclude", "literal", "glob", "icase"];
const CLASSES: Record<string, string> = {
  alnum: "a-zA-Z0-9",
  alpha: "a-zA-Z",
  blank: " \\t",
  digit: "0-9",
  lower: "a-z",
  punct: "!-/:-@[-`{-~",
  space: "\\s",
  upper: "A-Z",
  xdigit: "0-9a-fA-F",
};

export function compileScope(place: RepositoryPlace, scope: PathScope = {}): PathFilter {
  const pathspecs = scope.under?.map((path) => `:(top,literal)${path}`) ?? scope.pathspecs ?? [];
  const included: PathFilter[] = [];
  const excluded: PathFilter[] = [];
  for (const pathspec of pathspecs) {
    const { magic, pattern } = splitMagic(pathspec);
    const fromRoot = magic.includes("top") ? pattern : rootPattern(place, pattern);
    (magic.includes("exclude") ? excluded : included).push(compilePattern(fromRoot, magic, place.prefix));
  }
  return (difference) =>
    (included.length === 0 || included.some((matches) => matches(difference))) &&
    !excluded.some((matches) => matches(difference));
}

function splitMagic(pathspec: string): { magic: string[]; pattern: string } {
  const [start = "", words, signs = ""] = /^:(?:\(([^)]*)\)|([/!^]*):?)/.exec(pathspec) ?? [];
  const magic = words?.split(",").filter(Boolean) ?? [...signs].map((sign) => (sign === "/" ? "top" : "exclude"));
  const unknown = magic.find((word) => !MAGIC.includes(word));
  if (unknown === undefined && pathspec !== "") return { magic, pattern: pathspec.slice(start.length) };
  throw new UserError(`the libgit2 reader cannot use the path "${pathspec}"`, {
    hint: `name a file or a folder; the magic words that it knows are ${MAGIC.join(", ")}`,
  });
}

function rootPattern({ workTree, prefix }: RepositoryPlace, pattern: string): string {
  const joined = isAbsolute(pattern) ? workTree && wayDown(workTree, pattern) : prefix + pattern.replaceAll(sep, "/");
  const path = joined === undefined ? ".." : posix.normalize(joined);
  if (/^\.\.(?:\/|$)/.test(path)) throw new UserError(`the path "${pattern}" is outside the repository`);
  return path.replace(/^\.(?:\/|$)/, "");
}

function compilePattern(pattern: string, magic: readonly string[], prefix: string): PathFilter {
  if (pattern === "") return () => true;
  // The current folder is never a pattern, whatever its name holds.
  const fixed = pattern.startsWith(prefix) && !magic.includes("top") ? prefix : "";
  const choices = [escapeRegExp(pattern) + (pattern.endsWith("/") ? ".*" : "(?:/.*)?")];
  if (!magic.includes("literal")) {
    choices.push(escapeRegExp(fixed) + translateWildcards(pattern.slice(fixed.length), magic.includes("glob")));
  }
  const regex = new RegExp(`^(?:${choices.join("|")})$`, magic.includes("icase") ? "si" : "s");
  return ({ path, before, after }) =>
    regex.test(path) || (`${path}/` === pattern && (after ?? before)?.kind === "submodule");
}

/** Only with the `glob` magic does a wildcard stop at a slash. */
export function translateWildcards(pattern: string, stopsAtSlash: boolean): string {
  const any = stopsAtSlash ? "[^/]" : ".";
  const token = /((?<=^|\/)\*{2,}(?:\/|$))|\*+|\[[!^]?\]?(?:\[:\w+:\]|\\.|[^\]])*\]|\\?./gs;
  return pattern.replace(token, (text, anyDepth) => {
    if (anyDepth) return !text.endsWith("/") ? ".*" : stopsAtSlash ? "(?:.*/)?" : ".*/";
    if (text.startsWith("*")) return `${any}*`;
    if (text === "?") return any;
    return text.length > 2 ? `(?=${any})${translateSet(text.slice(1, -1))}` : escapeRegExp(text.at(-1)!);
  });
}

function translateSet(body: string): string {
  const isNegated = /^[!^]/.test(body);
  const members = body
    .slice(Number(isNegated))
    .replace(/\[:(\w+):\]|\\?(.)(?:-\\?(.))?/gs, (_, name, low, high = low) => {
      if (name) return CLASSES[name] ?? "";
      return `${escapeUnit(low)}-${escapeUnit(high < low ? low : high)}`;
    });
  return `[${isNegated ? "^" : ""}${members}]`;
}

function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
