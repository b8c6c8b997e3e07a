import type { Tag } from "../../git/history";
import { groupBy } from "../../support/collections";
import { lazily, remembering } from "../../support/lazily";
import { parseVersion } from "../../version/version";
import type { Landmark } from "../formats";
import { DATE as ANY_DATE } from "../style/dates";
import { isUnreleasedAbroad } from "./languages";

/** What a heading says of a release. */
export interface Title {
  /** The version as it is written. The unreleased section has none. */
  readonly name: string | undefined;
  /** `1.2.0 - 2024-05-17` can be nothing else; `Node 18.2 support` is a release only where it stands like one. */
  readonly isCertain: boolean;
  /** The version of something that is released along with it, as in `1.2.0 / 0.6.0`. */
  readonly second?: string;
}

/** What it takes to tell a release's title from other lines. */
export interface TitleRules {
  /** The repository's tags, by `nameKey`. */
  readonly names: ReadonlySet<string>;
  /** What a template puts before the version where that is out of the ordinary, by `leadInKey`. */
  readonly leadIns: ReadonlySet<string>;
}

const LONGEST_TITLE = 1000;
const VERSION = /^(?:\S*?[A-Za-z@/_-])?\d+(?:\.\d+)+(?:[-+_~.]?[0-9A-Za-z][\w.+-]*)?$|^[vV]\d+$/;
const SERIES = /\.[xX]$/;
const DATE = /^(?:\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[./-]\d\d?[./-]\d{4})$/;
const DOTTED_DATE = /^\d{4}\.\d\d\.\d\d$/;
const FILLER = /^(?:version|ver\.?|v\.?|released?|tag|on|yanked)$/i;
const COMPARISON = /^(?:to|from|since|with|than|before|after)$/i;
const UNRELEASED =
  /^(?:(?:unreleased|upcoming|pending|next|not (?:yet )?released|(?:in )?dev(?:elopment)?|in progress)(?: changes| release| version)?|latest changes|tb[ad]|wip|vnext|\$next|v?x\.[xy]\.[xz]|trunk|main|master|head)(?: tb[ad])?$/i;
/** As R packages title it, after their name. */
const IN_DEVELOPMENT = /\(development version\)$/i;
/** What stands for the date of a release that is yet to come. */
export const NO_DATE_YET =
  /\b(?:tb[adc]|planned|upcoming|unreleased|not (?:yet )?released|in (?:development|progress)|wip|releasedate|yyyy-mm-dd)\b|(?<=\()(?:next|head|dev(?:elopment)?(?: version)?)(?=\))|\b\d{2}[\dx?]{2}-[\dx?]{2}-(?:xx|\?\?)/i;
/** Nearly every title of a long file has one of these forms, which need no closer look. */
const USUAL = /^\[?(v?\d+\.\d+\.\d+)\]?(?: - \d{4}-\d\d-\d\d| \(\d{4}-\d\d-\d\d\):?)?$/;

export function readTitle({ kind, text }: Landmark, rules: TitleRules): Title | undefined {
  if ((kind !== "heading" && kind !== "line") || text.length > LONGEST_TITLE) return undefined;
  if (kind === "line" && (text.startsWith("\\") || text.includes("\\."))) return undefined;
  const usual = kind === "heading" ? USUAL.exec(text) : null;
  if (usual) return { name: usual[1], isCertain: true };
  if (kind === "line" && !/\d\.\d/.test(text) && rules.leadIns.size === 0) return undefined;
  const words = wordsOf(text);
  const isTag = (word: string): boolean => rules.names.has(nameKey(word));
  const isAside = (word: string): boolean => FILLER.test(word) || DATE.test(word) || !/[\p{L}\d]/u.test(word);
  const namesRelease = (word: string, index: number): boolean =>
    DATE.test(word) || !/\d/.test(word)
      ? index === 0 && isTag(word)
      : isTag(word) || (VERSION.test(word) && !SERIES.test(word));
  const candidates = [...words.keys()].filter((index) => namesRelease(words[index]!, index));
  // `2024.05.17` is a date if a version follows it.
  const position =
    candidates.find((index) => !DOTTED_DATE.test(words[index]!) || isTag(words[index]!)) ?? candidates[0] ?? -1;
  if (position < 0 && kind === "heading" && IN_DEVELOPMENT.test(text)) return { name: undefined, isCertain: true };
  if (position < 0) return withoutVersion(kind, words, isAside, rules);
  const [before, name, after] = [words.slice(0, position), words[position]!, words.slice(position + 1)];
  if (rules.leadIns.has(leadInKey(kind, before))) return { name, isCertain: true };
  if (kind === "line")
    return [...before, ...after].every((word) => word === name || isAside(word))
      ? { name, isCertain: false }
      : undefined;
  if (COMPARISON.test(before.at(-1) ?? "")) return undefined;
  const standsAlone = /\d/.test(name) ? after.slice(0, 1).every(isAside) : after.some((word) => DATE.test(word));
  const second = words[candidates.find((index) => index > position) ?? -1];
  return { name, second, isCertain: before.every(isAside) && (standsAlone || after[0] === second) };
}

/** Whether a release's title says that it is yet to come, as `2.0.0 - TBD` does. */
export function isPlanned(text: string): boolean {
  const words = wordsOf(text);
  const rest = [...words.filter((word) => !VERSION.test(word)), ...(text.match(/(?<!\])\([\w ]+\)/g) ?? [])];
  return !words.some((word) => DATE.test(word)) && NO_DATE_YET.test(rest.join(" "));
}

/** What a title says besides its version and its date, such as the release's name. */
export function ownWordsOf(text: string): string[] {
  const words = wordsOf(text.replace(new RegExp(NO_DATE_YET, "gi"), " "));
  return words.filter((word) => /\p{L}/u.test(word) && !VERSION.test(word) && !FILLER.test(word));
}

function withoutVersion(
  kind: Landmark["kind"],
  words: readonly string[],
  isAside: (word: string) => boolean,
  rules: TitleRules,
): Title | undefined {
  const telling = words.filter((word) => /^released$/i.test(word) || !isAside(word));
  const position = words.findIndex((word) => /^unreleased$/i.test(word));
  const isLearned = position >= 0 && rules.leadIns.has(leadInKey(kind, words.slice(0, position)));
  const name = telling.join(" ");
  if (isLearned || (kind === "heading" && (/^unreleased(?: changes)?$/i.test(name) || isUnreleasedAbroad(name))))
    return { name: undefined, isCertain: true };
  if (kind !== "heading") return undefined;
  if (position >= 0 || UNRELEASED.test(name)) return { name: undefined, isCertain: false };
  // A dated name is a release whose tag is gone, or yet to come.
  const isDated = telling.length === 1 && words.some((word) => DATE.test(word));
  return isDated ? { name: telling[0], isCertain: false } : undefined;
}

/** The words of a title, without its links, HTML, emphasis and brackets. Any date is one word. */
export function wordsOf(text: string): string[] {
  return text
    .replace(ANY_DATE, (date) => (/\p{L}/u.test(date) ? "2000-01-01" : date))
    .replace(/\]\([^()\s]*\)|\]\[[^[\]]*\]|(?<!\\)<\/?[a-z!][^<>]*>|https?:\/\/[^\s[]*(?=\[)|~~/g, " ")
    .replace(/\\(?=\W|_)/g, "")
    .split(/[\s[\]{}():,*`（）]+|(?<=\d\.\d+)\/(?=v?\d+\.\d)/)
    .map((word) => word.replace(/^_{1,3}|_{1,3}$|(?<=\w)[.!]$/g, ""))
    .filter(Boolean);
}

/** Dates and other numbers before the version differ from one release to the next. */
export function leadInKey(kind: Landmark["kind"], words: readonly string[]): string {
  return `${kind} ${words.join(" ").replace(/\d+/g, "0")}`;
}

/** A tag and the heading that leaves out its `v` are the same name. */
export function nameKey(name: string): string {
  const word = /[(),`]|^_|[_!]$/.test(name) ? (wordsOf(name)[0] ?? name) : name;
  return word.replace(/^[vV](?=\d)/, "");
}

/** The version without any prefix, such that `Version 1.2` and `app-v1.2.0` agree. */
export function numberKey(name: string): string {
  const [, numbers, rest] = /(\d+(?:\.\d+)+|(?<=^[vV]?)\d+$)(.*)/.exec(name) ?? [];
  if (numbers === undefined) return name;
  const parts = numbers.split(".");
  while (parts.length > 1 && parts.at(-1) === "0") parts.pop();
  return parts.join(".") + rest!.toLowerCase().replace(/[-._~]/g, "");
}

/** Finds the item that a tag stands for: by its name, or else by its number among names that are no other tag's. */
export function finderOf<Item extends { readonly name: string | undefined }>(
  items: readonly Item[],
  { names }: TitleRules,
): (tag: string) => Item | undefined {
  const byName = new Map<string, Item>();
  const byNumber = new Map<string, Item>();
  for (const item of items.toReversed()) {
    if (item.name === undefined) continue;
    const key = nameKey(item.name);
    byName.set(key, item);
    if (!names.has(key)) byNumber.set(numberKey(key), item);
  }
  // Each step of an update asks for every tag.
  const byNumberOf = remembering((tag: string) => byNumber.get(numberKey(tag)));
  return (tag) => byName.get(nameKey(tag)) ?? (byNumber.size > 0 ? byNumberOf(tag) : undefined);
}

/** A file may know a release by another tag of the same commit, unless that is another version of the same line. */
export function releaseFinder<Item extends Pick<Title, "name">>(
  releases: readonly Item[],
  rules: TitleRules,
  tags: readonly Tag[],
): (tag: string) => Item | undefined {
  const find = finderOf(releases, rules);
  const targets = lazily(() => new Map(tags.map(({ name, target }) => [name, target])));
  // Of a commit's listed tags with one prefix, only the first can be an alias.
  const listedAt = lazily(() => {
    const lines = groupBy(
      tags.filter(({ name }) => find(name)),
      ({ name, target }) => `${target} ${parseVersion(name)?.prefix}`,
    );
    return groupBy(
      [...lines.values()].map(([first]) => first!),
      ({ target }) => target,
    );
  });
  const isAlias = (a: string, b: string): boolean =>
    !parseVersion(a) || parseVersion(a)!.prefix !== parseVersion(b)?.prefix;
  return (name) => {
    const own = find(name);
    if (own || releases.length === 0) return own;
    const alias = listedAt()
      .get(targets().get(name) ?? "")
      ?.find((other) => isAlias(name, other.name));
    return alias && find(alias.name);
  };
}
