import { posix } from "node:path";
import type { BumpLevel } from "../../config/settings";
import type { Impact } from "../../message/impact";
import { compileRegex } from "../../regex";
import { compileShellGlob } from "../../regex/shell-glob";
import { UserError } from "../../support/errors";
import { didYouMean } from "../../support/nearest";
import type { FragmentType, TowncrierConfig } from "./config";

/** What a fragment's name says: `12.feature.rst`, `12.feature.1`, `+any.bugfix`. */
export interface FragmentName {
  readonly type: string;
  /** An orphan has none. */
  readonly issue: string | undefined;
}

export interface Fragment extends FragmentName {
  readonly section: string;
  readonly text: string;
}

const NO_FRAGMENTS = [".gitignore", ".gitkeep", ".keep", "readme", "readme.md", "readme.rst"];

/** Whether a file among the fragments is known to be none. */
export function isIgnored(name: string, { ignored = [], template }: TowncrierConfig): boolean {
  if (template !== undefined && name === posix.basename(template)) return true;
  // With a letter before both, a wildcard also takes a name that opens with a dot.
  return [...NO_FRAGMENTS, ...ignored].some((glob) =>
    compileShellGlob(`x${glob.toLowerCase()}`)(`x${name.toLowerCase()}`),
  );
}

/** `file` is the name that messages show. */
export function parseFragmentName(name: string, config: TowncrierConfig, file: string): FragmentName | undefined {
  const { types, orphanPrefix, issuePattern } = config;
  const parts = name.split(".");
  const index = parts.findLastIndex((part, place) => place > 0 && types.some(({ key }) => key === part));
  if (index < 0) return undefined;
  const written = parts.slice(0, index).join(".").trim();
  const isOrphan = written === "" || (orphanPrefix !== "" && written.startsWith(orphanPrefix));
  const issue = isOrphan ? undefined : written.replace(/^0+(?=\d+$)/, "");
  if (issue !== undefined && issuePattern !== undefined && !compileRegex(`^(?:${issuePattern})$`).test(issue)) {
    const hint = `rename the file; a fragment with no issue begins with "${orphanPrefix}"`;
    throw new UserError(`"${issue}" does not match the issue_pattern ${issuePattern}`, { at: { file }, hint });
  }
  return { type: parts[index]!, issue };
}

/** For a file whose name has no type of the configuration's. */
export function unknownType(name: string, { types }: TowncrierConfig, file: string): UserError {
  const keys = types.map(({ key }) => key);
  const [, ...words] = name.split(".");
  const hint = words.map((word) => didYouMean(word, keys)).find(Boolean) ?? `the types are ${keys.join(", ")}`;
  return new UserError("the name of this file has no type of fragment", { at: { file }, hint });
}

export function impactOfType(type: FragmentType): Impact {
  const level = levelOfType(type);
  return { breaking: level === "major", kind: level === "minor" ? "feature" : "fix", word: type.key };
}

/** towncrier knows no levels, so the name of a type has to tell. */
export function levelOfType({ key, heading }: FragmentType): BumpLevel {
  if (
    /^(?:breaking|major|remov|incompat|backwards?[-_ ]incompat)/i.test(key) ||
    /^breaking|incompatible/i.test(heading)
  )
    return "major";
  return /^(?:feat|add|new|minor|enhance|improve|deprecat)/i.test(key) ? "minor" : "patch";
}
