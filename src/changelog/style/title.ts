import type { TitleStyle } from "../../render/file-style/model";
import { isPatchRelease, versionIn } from "../../render/file-style/title";
import { escapeRegExp } from "../../support/text";
import type { Document, Section } from "../document";
import { ROW_OF_SIGNS } from "../formats/lines";
import { DATE, datePattern } from "./dates";
import type { Family } from "./families";
import { type Sample, withMarkdownLinks } from "./samples";

const TITLES_TO_SEARCH = 200;
const MOST_WORDS_BELOW = 4;
const YANKED =
  /(?:\s[-–—])?\s*[*_]*(?:\\?[[(][*_]*(?:yanked|withdrawn|retracted)[*_]*\\?[\])]|[,;]? ?\b(?:yanked|withdrawn|retracted)\b)[*_]*/gi;
/** Another package's, with its name. It is not known what that will be next. */
const OTHER_VERSION = /(?:[\w@./-]*\p{L}[ @-])?v?\d+(?:\.\d+)+[\w.+-]*/gu;
const COMPARISON = /^(.*\/compare\/)[^?#]+?(\.{2,3})[^?#]+$/;
/** A link's address, an HTML tag or a placeholder: none of them is a word of the title. */
const NOT_WORDS = /(\]\([^()\s]*\)|<[^<>]*>|\{\w+\})/;

/** `samples` are the releases from the newest, and there is at least one. */
export function readTitleStyle(document: Document, samples: readonly Sample[], family: Family): TitleStyle {
  const [newest, previous] = samples as [Sample, Sample?];
  const isFirstRelease = document.releases[0] === newest.section;
  const own = titlePattern(document, newest, previous);
  const pattern = isFirstRelease && !document.markup.writer && family.comparison === "title" ? withLink(own) : own;
  const underline = underlineOf(document, newest.section);
  const firstBelow = isFirstRelease && family.comparison === "below" ? "\n[compare changes]({releaseUrl})" : undefined;
  const { minor, patch } = underline ? { minor: pattern, patch: pattern } : byLevel(document, newest, pattern, family);
  const name = /\[v?\{version\}\](?!\()/.test(minor) ? "[Unreleased]" : "Unreleased";
  return {
    minor,
    patch,
    unreleased: underline
      ? name
      : document.markup.heading(name, /^#+/.exec(minor)?.[0].length ?? (newest.section.title.level || 2)),
    underline,
    above: anchorOf(document, newest.section),
    below: lineBelow(newest, previous) ?? firstBelow,
    date: datePattern(samples.flatMap((sample) => dateIn(sample) ?? [])),
  };
}

/** What stays the same in the titles of one author or tool, whatever the level. */
export function titleShape(title: string, { name }: Section): string {
  const pattern = patternOf(withoutMarks(title).replace(/<\/?small>/g, ""), name!);
  return pattern.match(/\[|\]\(|\{version\}|\(?\{date\}/g)?.join("") ?? "";
}

export function dateIn({ section, title: words, firstLine }: Sample): string | undefined {
  const title = withoutVersion(words.replace(/\]\([^()\s]*\)/g, "]"), section.name!);
  return (DATE.exec(title) ?? DATE.exec(firstLine?.text.slice(0, 200) ?? ""))?.[0];
}

function linesOf({ text }: Document, { title }: Section): string[] {
  return text.slice(title.start, title.end).trimEnd().split(/\s*\n/);
}

/** That a release was taken back says nothing of the next one. */
function withoutMarks(title: string): string {
  return title.replace(YANKED, "").replace(/~~|<\/?(?:del|s|strike)>/g, "");
}

/** Words after the version are a release's own, such as its nickname, unless the title before has them too. */
function titlePattern(document: Document, { section }: Sample, previous: Sample | undefined): string {
  const line = linesOf(document, section).find((own) => !ROW_OF_SIGNS.test(own))!;
  const pattern = patternOf(withMarkdownLinks(document, withoutMarks(line)), section.name!, !previous);
  const usual = previous ? patternOf(previous.title, previous.section.name!) : "Released released on";
  const usualWords = new Set(usual.match(/[\p{L}\d\p{So}]+/gu));
  const start = pattern.indexOf("{version}");
  const parts = pattern.slice(start).split(NOT_WORDS);
  const kept = parts.map((part, index) =>
    index % 2 === 1
      ? part
      : part.replace(OTHER_VERSION, "\0").replace(/[\p{L}\d\p{So}]+/gu, (word) => (usualWords.has(word) ? word : "\0")),
  );
  const rest = kept.join("");
  return (
    pattern.slice(0, start).replace(/v?\d+(?:\.\d+)+\S*? ?\/ ?/, "") + (rest.includes("\0") ? withoutGaps(rest) : rest)
  );
}

/** Drops what a `\0` stands for, with the brackets, quotes and dashes that only it needed. */
function withoutGaps(text: string): string {
  return text
    .replace(/\0(?:[^(){}[\]<>]*\0)?(?:[!?.]|\ufe0f)*/g, "\0")
    .replace(/\[\0\]\([^()\s]*\)/g, "\0")
    .replace(/\(\0\)|\[\0\]|"\0"|“\0”|'\0'|`\0`|\*+\0\*+|_\0_/g, "\0")
    .replace(/[ ,:|/@–—-]*\0/g, "");
}

function patternOf(line: string, name: string, isFirstRelease = false): string {
  const parts = line.split(/(?<=\]\()([^()\s]*)(?=\))/);
  const patterns = parts.map((part, index) =>
    index % 2 === 1 ? addressPattern(part, name, isFirstRelease) : withoutVersion(part, name).replace(DATE, "{date}"),
  );
  return patterns.join("");
}

function withoutVersion(text: string, name: string): string {
  return text.replace(new RegExp(`(?<![\\d.])${escapeRegExp(versionIn(name))}(?!\\d)`, "g"), "{version}");
}

/** A first release has nothing to be compared with, so its link says nothing of the next one's. */
function addressPattern(address: string, name: string, isFirstRelease: boolean): string {
  const [, comparison, dots] = COMPARISON.exec(address) ?? [];
  if (comparison) return `${comparison}{previous}${dots}{tag}`;
  const site = /^(.*)\/releases\/tag\//.exec(address)?.[1];
  if (site) return isFirstRelease ? `${site}/compare/{previous}...{tag}` : `${site}/releases/tag/{tag}`;
  const pattern = withoutVersion(address, name);
  return pattern !== address && !/\d\.\d+\.\d|\d{4}/.test(pattern) ? pattern : "{releaseUrl}";
}

function withLink(pattern: string): string {
  return pattern.includes("[") ? pattern : pattern.replace(/v?\{version\}/, "[$&]({releaseUrl})");
}

function underlineOf(document: Document, section: Section): TitleStyle["underline"] {
  const [line, title, above] = linesOf(document, section).reverse();
  if (title === undefined) return undefined;
  return {
    sign: line!.trim()[0]!,
    length: line!.length === title.length ? undefined : line!.length,
    isAboveToo: !!above,
  };
}

/** Patch releases are a level deeper if the file has them so, as long as it has titled releases in this way. */
function byLevel(
  document: Document,
  { section, title, groups }: Sample,
  pattern: string,
  family: Family,
): Pick<TitleStyle, "minor" | "patch"> {
  const { level } = section.title;
  const isPatch = isPatchRelease(section.name!);
  const older = document.releases.slice(-TITLES_TO_SEARCH).reverse();
  const position = older.findIndex(({ name }) => isPatchRelease(name!) !== isPatch);
  const other = older[position];
  const sameKindBefore = older.slice(position).find(({ name }) => isPatchRelease(name!) === isPatch);
  const hasMoved = sameKindBefore !== undefined && sameKindBefore.title.level !== level;
  const isKin =
    other && (other === document.releases[0] || titleShape(other.title.text, other) === titleShape(title, section));
  // With nothing to compare, a title at the top level, or at that of its own groups, gives the tool away.
  const isOdd = isPatch ? groups[0]?.pattern.startsWith(`${"#".repeat(level)} `) : level === 1;
  const guess = family.comparison === "title" && isOdd ? level + (isPatch ? -1 : 1) : level;
  const otherLevel = isKin && !hasMoved ? other.title.level : guess;
  const isOneStep = otherLevel > 0 && otherLevel === level + (isPatch ? -1 : 1);
  const moved = isOneStep ? pattern.replace(/^#+/, "#".repeat(otherLevel)) : pattern;
  if (isPatch) return { patch: pattern, minor: moved.replace(/<\/?small>/g, "") };
  const isSmall = isKin && other.title.text.startsWith("<small>") && !pattern.includes("<small>");
  return { minor: pattern, patch: isSmall ? moved.replace(/(?<=^#+ ).*/, "<small>$&</small>") : moved };
}

function anchorOf({ landmarks, markup }: Document, { index, title, name }: Section): string | undefined {
  const above = landmarks[index - 1];
  if (!above || !markup.anchor?.test(above.text) || />.*\w.*</.test(above.text)) return undefined;
  const pattern = withoutVersion(above.text, name!);
  return pattern === above.text ? undefined : pattern + (above.end === title.start ? "" : "\n");
}

/** A line with the release's date or link, which is short or has been there before. */
function lineBelow(newest: Sample, previous: Sample | undefined): string | undefined {
  const [own, before] = [newest, previous].map(
    (sample) => sample?.firstLine && patternOf(sample.firstLine.text.slice(0, 500), sample.section.name!),
  );
  const pattern = own?.replace(/(?<!\]\(\S*)https?:\/\/[^\s<>]+\/compare\/[^\s<>]+/, (address) =>
    addressPattern(address, newest.section.name!, false),
  );
  if (!pattern || !/\{(?:date|previous)\}/.test(pattern)) return undefined;
  const words = pattern.replace(/https?:\S+|\{\w+\}/g, "").match(/\p{L}+/gu) ?? [];
  // A comparison may be named by its two tags.
  const line = pattern.replace(/(?<=\[`?)[^[\]\s]+?(\.{2,3})[^[\]\s`]*\{version\}/, "{previous}$1{tag}");
  return words.length <= MOST_WORDS_BELOW || own === before ? "\n".repeat(newest.firstLine!.gap) + line : undefined;
}
