import type { Regex } from "../regex";
import { UserError } from "../support/errors";
import { didYouMean } from "../support/nearest";
import { parseVersion } from "./version";

export interface TagStyle {
  /** The prefix that a tag gets unless the pattern refuses it. */
  readonly prefix: string;
  readonly packageName: string;
  readonly pattern: Regex | undefined;
}

/** The tag for a version, or `undefined` if no usual spelling of it matches the pattern. */
export function tagFor(version: string, { prefix, packageName, pattern }: TagStyle): string | undefined {
  if (!pattern) return prefix + version;
  const named = packageName === "" ? [] : ["@", "-v", "-", "/v", "/", "@v"].map((separator) => packageName + separator);
  const literal = literalStart(pattern);
  const prefixes = [prefix, ...named, "v", "", literal, `${literal}v`, `${literal}-`, `${literal}-v`];
  return prefixes.map((each) => each + version).find((tag) => pattern.test(tag));
}

/** The text that a pattern such as `^app\-v[0-9]` opens with. */
function literalStart({ source }: Regex): string {
  return /^\^?((?:[A-Za-z@/_-]|\\[-./@]|\d(?![\d.\\]))*)/.exec(source)![1]!.replaceAll("\\", "");
}

/** What stands before the number of any tag, be it a version or not. */
export function prefixOf(tag: string): string | undefined {
  return parseVersion(tag)?.prefix ?? /^(?:.*?(?=\d+\.\d)|\D*(?=\d))/.exec(tag)?.[0];
}

/** Refuses what cannot be meant as the version after the tag `previous`. */
export function refuseMistyped(typed: string, previous: string | undefined, keywords: readonly string[]): void {
  const hasDigit = /\d/.test(typed);
  const slip = hasDigit ? undefined : didYouMean(typed, keywords);
  // Only a repository that names its releases with words takes a word.
  const isStrayWord = !hasDigit && /\d/.test(previous ?? "0");
  const version = parseVersion(typed);
  const before = previous === undefined ? undefined : parseVersion(previous);
  const hasStrayLetter =
    /^[a-z]$/i.test(version?.ending ?? "") && !/^[a-z]$/i.test(before?.ending ?? "") && /[ol]$/i.test(typed);
  const isBroken =
    /\d[.,]|[.,]\d/.test(typed) && (previous === undefined || !!before) && (!version || /\d,|^v?[ol]\./i.test(typed));
  if (!slip && !isStrayWord && !isBroken && !hasStrayLetter) return;
  throw new UserError(`"${typed}" is not a version`, {
    hint: slip ?? `say ${keywords.join(", ")} or a number such as 1.2.0`,
  });
}

/** What `git check-ref-format` refuses in the name of a tag, and what `git tag` refuses besides. */
const UNFIT = /^$|^-|^HEAD$|[\0- \x7f~^:?*[\\]|\.\.|@\{|(?:^|\/)[./]|\.lock(?:\/|$)|[./]$/;

export function isTagName(name: string): boolean {
  return !UNFIT.test(name);
}
