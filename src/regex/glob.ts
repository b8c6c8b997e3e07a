import { UserError } from "../support/errors";
import { compileRegex } from "./index";

/** A run of stars, a `?`, a class, an unclosed `[`, or literal text. The first member of a class may be `]`. */
const TOKEN = /\*+|\?|\[(?:!.|[^!])[^\]]*\]|\[|[^*?[]+/gsu;

/**
 * Matches whole paths as git-cliff's `--include-path` does. Unlike in a shell, `*` and `?` also match `/` and a
 * leading dot, and braces and backslashes are plain characters.
 */
export function compileGlob(pattern: string): (path: string) => boolean {
  const glob = normalize(pattern);
  let source = "";
  for (const { 0: token, index } of glob.matchAll(TOKEN)) {
    const end = index + token.length;
    if (token === "[") fail(pattern, `"[" is never closed`, "write [[] for a literal bracket");
    if (token.startsWith("***")) fail(pattern, "it has more than two stars in a row", "use * or **");
    if (token === "**") {
      if ((glob[index - 1] ?? "/") !== "/" || (glob[end] ?? "/") !== "/") {
        fail(pattern, "** must be a whole path component", "write it as in src/**/*.ts, or use a single *");
      }
      source += end === glob.length ? ".*" : "(?:.*/)?";
    } else if (token === "*") source += ".*";
    else if (token === "?") source += ".";
    else if (token.startsWith("[")) source += classSource(token);
    // The slash after ** belongs to it.
    else source += escape(glob.endsWith("**", index) ? token.slice(1) : token);
  }
  // Any rest will do after a last star, so there is no need to read it.
  return compileRegex(`(?s)^${source}${source.endsWith(".*") ? "" : "$"}`).test;
}

/** The deepest directory that holds every match, with no slash at its end, or "" for the whole repository. */
export function globRoot(pattern: string): string {
  const directories = normalize(pattern).split("/").slice(0, -1);
  // git refuses or rewrites a pathspec with an empty, "." or ".." component.
  const end = directories.findIndex((name) => /[*?[]|^\.{0,2}$/.test(name));
  return directories.slice(0, end < 0 ? undefined : end).join("/");
}

function normalize(pattern: string): string {
  return (pattern.endsWith("/") ? `${pattern}**` : pattern).replace(/^\.\//, "");
}

export function classSource(token: string): string {
  const negated = token[1] === "!";
  const members = token
    .slice(negated ? 2 : 1, -1)
    .replace(/(.)(?:-(.))?/gsu, (_, from: string, to: string = from) =>
      from.codePointAt(0)! > to.codePointAt(0)! ? "" : `${escape(from)}-${escape(to)}`,
    );
  // A range that runs backwards holds nothing.
  if (members === "") return negated ? "." : String.raw`[^\s\S]`;
  return `[${negated ? "^" : ""}${members}]`;
}

function escape(text: string): string {
  return text.replace(/[\\.+*?()|[\]{}^$&~:-]/g, "\\$&");
}

function fail(pattern: string, cause: string, hint: string): never {
  throw new UserError(`invalid path pattern "${pattern}": ${cause}`, { hint });
}
