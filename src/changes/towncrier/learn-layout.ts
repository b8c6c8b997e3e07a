import { escapeRegExp } from "../../support/text";
import { formatted, type TowncrierConfig } from "./config";
import { type Heading, type Layout, MONTHS } from "./layout";

/** A line of a changelog that begins one of its parts. */
interface Part {
  readonly kind: "title" | "section" | "type" | "entry";
  readonly index: number;
  readonly heading?: Heading;
}

const UNDERLINE = /^([-=~^+*#"'`_.:])\1{2,}$/;
const VERSION = /(?<!\w|\d\.)(v?)(\d+(?:\.\d+)+(?:[-.]?(?:alpha|beta|a|b|rc|dev|post)\.?\d+)*)/;
const ISO_DATE = /\d{4}-\d\d-\d\d/;
const MONTH = `(?:${MONTHS.map((month) => month.slice(0, 3)).join("|")})[a-z]*`;
const NAMED_DATE = new RegExp(String.raw`\b(?:${MONTH}\.? \d\d?\w{0,2}|\d\d?\w{0,2} ${MONTH}),? \d{4}`);
const MOST_LINES = 2000;

/** For a template of the project's own: the usual layout, but for what the newest releases in the file do otherwise. */
export function learnLayout(config: TowncrierConfig, usual: Layout, changelog: string): Layout {
  const lines = newestLines(config, changelog);
  const parts = partsOf(lines, config);
  const first = (kind: Part["kind"], ...after: Part["kind"][]): Part | undefined =>
    parts.find(
      (part, place) => part.kind === kind && (after.length === 0 || after.includes(parts[place - 1]?.kind as never)),
    );
  const gapAbove = (part: Part | undefined): number | undefined => {
    if (!part) return undefined;
    const top = hasOverline(lines, part.index) ? part.index - 1 : part.index;
    return top - 1 - lines.findLastIndex((line, index) => index < top && line.trim() !== "");
  };
  const entries = parts.filter(({ kind }) => kind === "entry").map(({ index }) => entryAt(lines, index));
  const [title, entry] = [first("title"), first("entry", "type")];
  return {
    title: title ? learnTitle(config, usual, lines, title.index) : usual.title,
    section: first("section")?.heading ?? usual.section,
    type: first("type", "title")?.heading ?? usual.type,
    innerType: first("type", "section")?.heading ?? usual.innerType,
    bullet: (entry && /^. +/.exec(lines[entry.index]!)?.[0]) ?? usual.bullet,
    issues: learnIssues(config, entries) ?? usual.issues,
    gaps: {
      title: gapAbove(first("type", "title") ?? first("section", "title")) ?? usual.gaps.title,
      heading: gapAbove(entry) ?? usual.gaps.heading,
      entry: gapAbove(first("entry", "entry")) ?? usual.gaps.entry,
      type: gapAbove(first("type", "entry")) ?? usual.gaps.type,
      release: gapAbove(first("title", "entry")) || usual.gaps.release,
    },
  };
}

export function newestTitle(config: TowncrierConfig, changelog: string): string | undefined {
  const lines = newestLines(config, changelog);
  return lines[partsOf(lines, config).find(({ kind }) => kind === "title")?.index ?? -1];
}

function newestLines({ startString }: TowncrierConfig, changelog: string): string[] {
  const start = changelog.indexOf(startString);
  return changelog.slice(start < 0 ? 0 : start + startString.length).split("\n", MOST_LINES);
}

function partsOf(lines: readonly string[], { sections, types }: TowncrierConfig): Part[] {
  const names = { section: sections.map(({ name }) => name), type: types.map(({ heading }) => heading) };
  return lines.flatMap((line, index): Part | [] => {
    const [, before, name = "", after] = /^(#+ |\*+(?! )|\.\. rubric:: )?(.*?)([*:]{0,3})$/.exec(line) ?? [];
    const kind = (["section", "type"] as const).find(
      (each) => name !== "" && [name, name + after].some((text) => names[each].includes(text)),
    );
    if (kind)
      return {
        kind,
        index,
        heading: { before, after: names[kind].includes(name) ? after : "", ...rulesAround(lines, index) },
      };
    if (/^[-*+] /.test(line)) return { kind: "entry", index };
    return VERSION.test(line) && (/^#+ /.test(line) || UNDERLINE.test(lines[index + 1] ?? ""))
      ? { kind: "title", index }
      : [];
  });
}

function learnTitle(config: TowncrierConfig, usual: Layout, lines: readonly string[], index: number): Layout["title"] {
  if (config.titleFormat && config.isMarkdown) return usual.title;
  const learned = lines[index]!.replace(/[{}]/g, "$&$&")
    .replace(ISO_DATE, "{project_date}")
    .replace(NAMED_DATE, (date) =>
      date.replace(/(\d+)(?:st|nd|rd|th)?|[A-Z][a-z]+/g, (word, digits?: string) => {
        if (digits === undefined) return word.length > 3 || word === "May" ? "{month}" : "{mon}";
        return digits.length === 4 ? "{year}" : digits.startsWith("0") ? "{dd}" : "{day}";
      }),
    );
  // Another version in a title is the one that a link compares it with.
  const own = VERSION.exec(learned)?.[2];
  const placeOf = (_: string, v: string, version: string): string => v + (version === own ? "{version}" : "{previous}");
  const format = config.titleFormat || learned.replace(new RegExp(VERSION, "g"), placeOf);
  return { ...rulesAround(lines, index), format };
}

function hasOverline(lines: readonly string[], index: number): boolean {
  return UNDERLINE.test(lines[index + 1] ?? "") && lines[index - 1] === lines[index + 1];
}

function rulesAround(lines: readonly string[], index: number): Heading {
  return { underline: UNDERLINE.exec(lines[index + 1] ?? "")?.[1], hasOverline: hasOverline(lines, index) };
}

function entryAt(lines: readonly string[], index: number): string {
  const end = lines.findIndex((line, below) => below > index && /^\S/.test(line));
  return lines
    .slice(index, end < 0 ? undefined : end)
    .join("\n")
    .replace(/^. +/, "")
    .trimEnd();
}

/** The first entry that cites issues, at its start or its end, shows how. */
function learnIssues(config: TowncrierConfig, entries: readonly string[]): Layout["issues"] | undefined {
  const issue = escapeRegExp(formatted(config.issueFormat ?? "#{issue}", { issue: "\0" }, config.at));
  const one = issue.replaceAll("\0", String.raw`[\w.-]*\d`);
  const list = `${one}(?:(?<separator>,? |,?\\n +)${one})*`;
  const atStart = new RegExp(`^(?<open>[([]?)${list}(?<close>[)\\]]?(?::| -+)? )`);
  const atEnd = new RegExp(`(?<open>(?<!\\s)\\s{1,20}[([]?)${list}(?<close>[)\\]]?\\.?)$`);
  const found = entries.flatMap((entry) => {
    const match = atStart.exec(entry) ?? atEnd.exec(entry);
    return match
      ? { ...(match.groups as { open: string; close: string; separator?: string }), lead: match.index === 0 }
      : [];
  });
  if (!found[0]) return undefined;
  const { open, close, lead } = found[0];
  return {
    open,
    close,
    separator: found.find(({ separator }) => separator)?.separator ?? ", ",
    lead: lead || undefined,
  };
}
