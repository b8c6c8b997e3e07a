import type { EntryStyle } from "../../render/file-style/model";
import { remembering } from "../../support/lazily";
import { compareText } from "../../support/text";
import type { Family } from "./families";
import { type EntryShape, LINKED_ENTRY, shapeOf, without } from "./references";
import { entriesIn, newestShown, type Sample, usuallyShown } from "./samples";

type Shapes = (sample: Sample) => readonly EntryShape[];

const DEFAULTS: EntryStyle = {
  bullet: "- ",
  scope: "{scope}: ",
  capitals: "as written",
  withPullRequest: "{text} ({pull})",
  withoutPullRequest: "{text}",
  pull: "#{number}",
  issue: "#{number}",
  commit: "{short}",
  shortLength: 7,
  order: "oldest",
};

const SCOPE =
  /^(?:([*_]{1,2})\(?[^*\s][^*]{0,40}?(?::\1|\1:|\)\1)|\([\w./@-]+\):?|`[^`]+`:|\[[\w./@-]+\]:?|[a-z][\w./@-]*:) +/;
const MENTIONS = /(?<=[)\d]), references (?=\[?[\w./-]*#\d)/;
/** Of each section. */
const ENTRIES_TO_READ = 40;
const STEPS_OF_A_SORTING = 4;
/** How many entries are read, how many it takes at least, and how many of them must agree. */
const RULE = { enough: 3, fewest: 2, share: 0.75 };
/** Where summaries are copied as they are, a few capitals in a row may be chance. */
const STRICT_RULE = { enough: 12, fewest: 3, share: 0.9 };

/** `label` matches what stands before the scope in a list whose entries name their group. */
export function readEntryStyle(
  { all, recent }: { readonly all: readonly Sample[]; readonly recent: readonly Sample[] },
  family: Family,
  label: RegExp | undefined,
): EntryStyle {
  const base = { ...DEFAULTS, ...family.entry };
  const shapesIn: Shapes = remembering((sample: Sample) =>
    entriesIn(sample)
      .slice(0, ENTRIES_TO_READ)
      .map(({ text }) => shapeOf(text)),
  );
  const textsIn = (sample: Sample): string[] =>
    shapesIn(sample).map(({ text }) => (label ? text.replace(label, "") : text));
  const released = recent.filter(({ section }) => section.name !== undefined);
  const scope = newestShown(all, (sample) => textsIn(sample).flatMap((text) => scopePattern(text, family) ?? []));
  return {
    ...base,
    bullet: newestShown(all, (sample) => entriesIn(sample).map(({ bullet }) => bullet)) ?? base.bullet,
    scope: scope ?? base.scope,
    capitals: capitalsOf(released, textsIn, family.isVerbatim ? STRICT_RULE : RULE) ?? base.capitals,
    order: readOrder(released, base),
    ...readLines(recent, shapesIn, base, family),
    ...readLinks(recent, shapesIn, base),
  };
}

/** Where a tool marks scopes, a plain `word: ` is a part of the summary. */
function scopePattern(text: string, family: Family): string | undefined {
  const found = SCOPE.exec(text)?.[0];
  if (!found || /breaking/i.test(found) || (family.entry.scope && !/^[*_(]/.test(found))) return undefined;
  return found.replace(/^([*_([`]*).*?([*_)\]`:]* +)$/, "$1{scope}$2");
}

/** One entry is no rule. Older sections are read only until there are a few. */
function capitalsOf(
  samples: readonly Sample[],
  textsIn: (sample: Sample) => string[],
  rule: typeof RULE,
): EntryStyle["capitals"] | undefined {
  const letters: string[] = [];
  for (const sample of samples) {
    if (letters.length >= rule.enough) break;
    const texts = textsIn(sample).map((text) => text.replace(/^[\p{So}\ufe0f ]+/u, "").replace(SCOPE, ""));
    letters.push(...texts.flatMap((text) => /^[\p{Lu}\p{Ll}]/u.exec(text)?.[0] ?? []));
  }
  if (letters.length < rule.fewest) return undefined;
  const share = letters.filter((letter) => /\p{Lu}/u.test(letter)).length / letters.length;
  if (share >= rule.share) return "upper";
  return 1 - share >= rule.share ? "lower" : "as written";
}

/** Scopes that never fall in the alphabet are sorted. Otherwise the numbers of pull requests tell the order. */
function readOrder(samples: readonly Sample[], { order }: EntryStyle): EntryStyle["order"] {
  const groups = samples.slice(0, 3).flatMap((sample) => sample.groups);
  const stepsOf = (keyOf: (text: string) => string | undefined): number[] =>
    groups.flatMap(({ items }) => {
      const keys = items.flatMap(({ text }) => keyOf(text) ?? []);
      return keys.slice(1).map((key, index) => compareText(key, keys[index]!));
    });
  if (order === "text") return order;
  const scopes = stepsOf((text) => SCOPE.exec(text)?.[0].replace(/\W/g, "").toLowerCase());
  if (!scopes.includes(-1) && scopes.filter(Boolean).length >= STEPS_OF_A_SORTING) return "scope";
  const numbers = stepsOf((text) => /#(\d+)/.exec(text)?.[1]!.padStart(10, "0"));
  const lead = numbers.reduce((sum, step) => sum + step, 0);
  if (Math.abs(lead) < Math.max(2, numbers.length / 3)) return order;
  return lead > 0 ? "oldest" : "newest";
}

/** Of a package's names, those that no entry has for a scope, if there are entries enough to tell. */
export function impliedScopes(samples: readonly Sample[], names: readonly string[]): string[] {
  const texts = samples.flatMap(entriesIn).map(({ text }) => text);
  const shown = new Set(texts.flatMap((text) => SCOPE.exec(text)?.[0].match(/[\w./@-]+/g) ?? []));
  return texts.length < RULE.enough ? [] : names.filter((name) => !shown.has(name));
}

/**
 * What stands before the issues that a body only names. Few entries have any, so a file that shows none is judged by its
 * looks: of the tools that leave one blank line under a title, with no formatter, today's all write them.
 */
export function readMentions(samples: readonly Sample[], entry: EntryStyle, belowTitle: number): string | undefined {
  const entries = samples.flatMap(entriesIn);
  const shown = entries.flatMap(({ text }) => MENTIONS.exec(text)?.[0] ?? [])[0];
  if (shown) return shown;
  // A formatter evens out the blank lines of every tool, and changes the bullet.
  return belowTitle === 1 && entry.bullet === "* " ? entry.mentions : undefined;
}

/** A line that the file has not had yet is the family's if the other one is, and else is made from that one. */
function readLines(
  samples: readonly Sample[],
  shapesIn: Shapes,
  base: EntryStyle,
  { isVerbatim }: Family,
): Pick<EntryStyle, "withPullRequest" | "withoutPullRequest"> {
  const usual = (fits: (line: string) => boolean): string | undefined => {
    const linesIn = (sample: Sample): string[] => {
      const lines = shapesIn(sample).map(({ line }) => (isVerbatim ? line.replace("{text}.", "{text}") : line));
      // What an entry fixes is an issue, and not its pull request.
      return lines.filter((line) => fits(line) && !/closes|fixes|resolves|references/i.test(line));
    };
    // An edit by hand may lose the commits, but does not add them.
    const lines = [usuallyShown(samples, linesIn), newestShown(samples, linesIn)];
    return lines.find((line) => line?.includes("{commit}")) ?? lines[0];
  };
  const linked = usual((line) => line.includes("{pull"));
  // Where entries name their commit, one that does not, or does so elsewhere, is not of their kind.
  const side = commitSide(linked ?? "");
  const bare = usual((line) => !line.includes("{pull") && (side === undefined || commitSide(line) === side));
  const fromBare = bare === base.withoutPullRequest ? undefined : bare?.replace("{text}", "{text} ({pull})");
  const fromLinked =
    linked === base.withPullRequest ? undefined : linked && without(linked.replace(LINKED_ENTRY, "{text}"), /\{pull\}/);
  return {
    withPullRequest: linked ?? fromBare ?? base.withPullRequest,
    withoutPullRequest: bare ?? fromLinked ?? base.withoutPullRequest,
  };
}

function commitSide(line: string): "before" | "after" | undefined {
  if (!line.includes("{commit}")) return undefined;
  return line.indexOf("{commit}") < line.indexOf("{text}") ? "before" : "after";
}

function readLinks(samples: readonly Sample[], shapesIn: Shapes, base: EntryStyle): Partial<EntryStyle> {
  const newest = (pick: (shape: EntryShape) => string | undefined): string | undefined =>
    newestShown(samples, (sample) => shapesIn(sample).flatMap((shape) => pick(shape) ?? []));
  const commit = newest(({ commit: own }) => own && commitPattern(own));
  const short = newest(({ commit: own }) => own?.match(/[0-9a-f]{7,40}/)?.[0].replace(/./g, "0"));
  // The addresses in the file win over the remote's, which may be a fork or absent.
  const site = /\((https?:[^()]+)\/commit\/\{\w+\}\)/.exec(commit ?? "")?.[1];
  const onSite = (pattern: string): string =>
    site ? pattern.replace("{issueUrl}", `${site}/issues/{number}`) : pattern;
  const isUnlinked = commit !== undefined && !commit.includes("](");
  const issue = newest(({ closes }) => numberPattern(closes?.issue));
  const usualPull = isUnlinked ? DEFAULTS.pull : onSite(base.pull);
  // A file that links only issues would link a pull request in that way too.
  const pull =
    newest(({ pull: own }) => numberPattern(own)) ?? (base.pull === DEFAULTS.pull && issue ? issue : usualPull);
  const opening = newest(({ closes }) => (/references/.test(closes?.opening ?? "") ? undefined : closes?.opening));
  const separator = newest(({ closes }) => closes?.separator) ?? base.closes?.separator ?? ", ";
  return {
    pull,
    issue: issue ?? (isUnlinked ? DEFAULTS.issue : onSite(base.issue)),
    definition: /^\[#\{number\}\](?:\[\])?$/.test(pull) ? definitionPattern(samples) : undefined,
    commit: commit ?? base.commit,
    shortLength: short?.length ?? base.shortLength,
    closes: opening === undefined ? base.closes : { opening, separator },
  };
}

/** A reference to another repository is no model for ours. */
function numberPattern(reference: string | undefined): string | undefined {
  if (reference === undefined || /^\[[\w.-]+\//.test(reference)) return undefined;
  const number = (/^(?!<?http)\D*(\d+)/.exec(reference) ?? /(\d+)>?$/.exec(reference))![1]!;
  const pattern = reference.replace(new RegExp(`(?<![\\w.])${number}(?![\\w.-]|/\\w+/)`, "g"), "{number}");
  // An address that does not end in the number leads somewhere else each time.
  return /\]\(/.test(pattern) && !/\{number\}\/?\)$/.test(pattern) ? undefined : pattern;
}

function commitPattern(reference: string): string {
  return reference.replace(/(?<![\w-])[0-9a-f]{7,40}(?![\w/-])/g, (id, position: number) =>
    id.length === 40 && position > 2 ? "{id}" : "{short}",
  );
}

function definitionPattern(samples: readonly Sample[]): string {
  const shown = newestShown(samples, ({ definitions }) =>
    definitions.flatMap((line) => {
      const address = /^\[#(\d+)\]: *(\S+\/)\1$/.exec(line)?.[2];
      return address === undefined ? [] : `[#{number}]: ${address}{number}`;
    }),
  );
  return shown ?? "[#{number}]: {pullUrl}";
}
