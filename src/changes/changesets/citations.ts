import { commonest } from "../../support/collections";
import type { ChangesetsConfig } from "./config";

/** Where a change file came from. */
export interface Provenance {
  readonly commit?: string;
  readonly pullRequest?: number;
  readonly users?: readonly string[];
}

/** How a changelog cites that. */
export interface CitationStyle {
  readonly before: Citation;
  /** At the end of an entry's first line. */
  readonly after: Citation;
  /** Whether a blank line parts the entries. */
  readonly isSpaced: boolean;
  /** Whether lines such as `pr: 12` in a change file correct what is cited. */
  readonly takesCorrections: boolean;
  /** Updated dependencies get a line for each change file, or one line for all. `commit` cites one there. */
  readonly dependencies: { readonly lines: "each" | "one"; readonly commit: string | undefined };
}

/** Each part holds `{pull}`, `{short}`, `{commit}` or `{user}`, and is left out where that is not known. */
export interface Citation {
  readonly open: string;
  readonly parts: readonly string[];
  readonly close: string;
}

const NONE: Citation = { open: "", parts: [], close: "" };
const GIT_MODULES = ["@changesets/cli/changelog", "@changesets/changelog-git"];
const GIT_STYLE: CitationStyle = {
  before: { open: "", parts: ["{short}:"], close: " " },
  after: NONE,
  isSpaced: false,
  takesCorrections: false,
  dependencies: { lines: "each", commit: "{short}" },
};

/** The style of a module that comes with changesets. */
export function knownStyle(
  { module, repository }: NonNullable<ChangesetsConfig["changelog"]>,
  server = "https://github.com",
): CitationStyle | undefined {
  if (GIT_MODULES.includes(module)) return GIT_STYLE;
  if (module !== "@changesets/changelog-github" || !repository) return undefined;
  const commit = `[\`{short}\`](${server}/${repository}/commit/{commit})`;
  const parts = [`[#{pull}](${server}/${repository}/pull/{pull})`, commit, `Thanks [@{user}](${server}/{user})!`];
  return {
    before: { open: "", parts, close: " - " },
    after: NONE,
    isSpaced: true,
    takesCorrections: true,
    dependencies: { lines: "one", commit },
  };
}

export function cite({ open, parts, close }: Citation, provenance: Provenance): string {
  const filled = parts.flatMap((part) => fill(part, provenance) ?? []);
  return filled.length === 0 ? "" : open + filled.join(" ").replace(/,$/, "") + close;
}

export function fill(part: string, { commit, pullRequest, users = [] }: Provenance): string | undefined {
  const values: Record<string, unknown> = { commit, short: commit?.slice(0, 7), pull: pullRequest, user: users[0] };
  if ([...part.matchAll(/\{(\w+)\}/g)].some(([, name]) => values[name!] === undefined)) return undefined;
  return part
    .replace(/\{(commit|short|pull)\}/g, (_, name: string) => String(values[name]))
    .replace(/\[@?\{user\}\]\([^)]*\)|@\{user\}/, (mention) =>
      users.map((user) => mention.replaceAll("{user}", () => user)).join(", "),
    );
}

export function citesUsers({ before, after }: CitationStyle): boolean {
  return [...before.parts, ...after.parts].some((part) => part.includes("{user}"));
}

const MOST_SAMPLES = 20;
const MOST_THANKS = 300;
const LONGEST_SAMPLE = 1000;
const MARK = /\{(?:pull|short|user)\}/;
/** Words that lead to a citation, and belong to it. */
const JOINING_WORD = /^[\W_]*(?:thanks|to|by|in|via|from|pr)?[\W_]*$/i;

/** For a module of the project's own: the style that most of the newest entries in these changelogs have. */
export function learnStyle(changelogs: readonly string[]): CitationStyle {
  const entries = changelogs.flatMap((text) =>
    [...text.matchAll(/^[-*] (?!Updated dependencies|\S+@\d\S*$)(.+)\n(\n?)(?=([-*] )?)/gm)].slice(0, MOST_SAMPLES),
  );
  const lines = entries.map(([, line]) => line!).filter(({ length }) => length <= LONGEST_SAMPLE);
  if (lines.length === 0) return GIT_STYLE;
  const neighbours = entries.filter(([, , , next]) => next);
  const update = changelogs.map((text) => /^[-*] Updated dependencies.*/m.exec(text)?.[0]).find(Boolean);
  const samples = lines.map((line) => generalize(line).split(" "));
  const [before, after] = [commonest(samples.map(leading)), commonest(samples.map(trailing))];
  const commit = /\[`?\{short\}`?\]\([^)]*\)|\{short\}/.exec(generalize(update ?? before.parts.join(" ")))?.[0];
  return {
    before,
    after,
    isSpaced: neighbours.filter(([, , gap]) => gap).length * 2 > neighbours.length,
    takesCorrections: [...before.parts, ...after.parts].some((part) => part.includes("{pull}")),
    dependencies: { lines: update?.endsWith(":") || !commit ? "one" : "each", commit },
  };
}

function generalize(line: string): string {
  return line
    .replace(/\[#(\d+)\]\(([^)\s]*\/)\1\)/g, "[#{pull}]($2{pull})")
    .replace(/\[(`?)([\da-f]{7})[\da-f]*\1\]\(([^)\s]*\/)\2[\da-f]*\)/g, "[$1{short}$1]($3{commit})")
    .replace(/\[(@?)([\w-]+)\]\((https:\/\/[^/\s]+\/)\2\)/g, "[$1{user}]($3{user})")
    .replace(/(?<![\w/])#\d+\b/g, "#{pull}")
    .replace(/(?<![\w/])(?=[a-f]*\d)[\da-f]{7,12}(?![\w/])/g, "{short}")
    .replace(/(?<![\w`])@[\w-]+(?![\w/@`-])/g, "@{user}");
}

/** How many words at the start of a list are marks or words that join them, up to the last mark. */
function citedLength(words: readonly string[]): number {
  const end = words.findIndex((word) => !MARK.test(word) && !JOINING_WORD.test(word));
  return words.slice(0, end < 0 ? undefined : end).findLastIndex((word) => MARK.test(word)) + 1;
}

function leading(words: readonly string[]): Citation {
  const length = citedLength(words);
  if (length === 0) return NONE;
  const joiner = /^[-–—:]$/.test(words[length] ?? "") ? ` ${words[length]} ` : " ";
  return citationOf(words.slice(0, length), "", joiner);
}

function trailing(words: readonly string[]): Citation {
  let start = words.length - citedLength(words.toReversed());
  if (start === words.length || start === 0) return NONE;
  while (start > 1 && /^\W*(?:by|thanks)$|^[-–—]$/i.test(words[start - 1]!)) start--;
  return citationOf(words.slice(start), " ", "");
}

function citationOf(words: readonly string[], open: string, close: string): Citation {
  const text = words.join(" ");
  const isEnclosed = /^\([^()]*\)$/.test(text.replace(/\]\([^()]*\)/g, "]"));
  const inner = isEnclosed ? text.slice(1, -1) : text;
  const parts = inner.split(/(?<=\{(?:pull|short|user)\}\S*) /);
  return isEnclosed ? { open: `${open}(`, parts, close: `)${close}` } : { open, parts, close };
}

/** The commits that these changelogs cite, each with the one user who is thanked for it. */
export function thankedFor(changelogs: readonly string[]): Map<string, string> {
  const lines = changelogs.flatMap((text) => [
    ...text.matchAll(/\/commit\/([\da-f]{40})\) Thanks \[@([\w-]+)\]\([^)]*\)!/g),
  ]);
  return new Map(lines.slice(0, MOST_THANKS).map(([, commit, user]) => [commit!, user!]));
}
