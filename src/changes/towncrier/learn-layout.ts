import { commonest } from "../../support/collections";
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
const LONGEST_CITATION = 1000;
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
  const lineAbove = (part: Part | undefined): Part | undefined =>
    part && { kind: "entry", index: part.index - (hasOverline(lines, part.index) ? 2 : 1) - gapAbove(part)! };
  const [below, last] = [
    lineAbove(first("type", "title") ?? first("section", "title")),
    lineAbove(first("title", "entry")),
  ];
  const dated =
    below &&
    below.index !== title?.index &&
    /^\W*(?:released?(?: on)?:? )?\{[^]*\}\W*$/i.test(withDateMarks(lines[below.index]!))
      ? below
      : undefined;
  const rule = last && UNDERLINE.test(lines[last.index]!) && gapAbove(last) ? last : undefined;
  return {
    title: title ? learnTitle(config, usual, lines, title.index) : usual.title,
    subtitle: dated && { format: withDateMarks(lines[dated.index]!), gap: gapAbove(dated)! },
    closing: rule && { text: lines[rule.index]!, gap: gapAbove(rule)! },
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
  const learned = withDateMarks(lines[index]!);
  // Another version in a title is the one that a link compares it with.
  const own = VERSION.exec(learned)?.[2];
  const placeOf = (_: string, v: string, version: string): string => v + (version === own ? "{version}" : "{previous}");
  const format = config.titleFormat || learned.replace(new RegExp(VERSION, "g"), placeOf);
  return { ...rulesAround(lines, index), format };
}

function withDateMarks(line: string): string {
  const markOf = (word: string, digits?: string): string => {
    if (digits === undefined) return word.length > 3 || word === "May" ? "{month}" : "{mon}";
    return digits.length === 4 ? "{year}" : digits.startsWith("0") ? "{dd}" : "{day}";
  };
  return line
    .replace(/[{}]/g, "$&$&")
    .replace(ISO_DATE, "{project_date}")
    .replace(NAMED_DATE, (date) => date.replace(/(\d+)(?:st|nd|rd|th)?|[A-Z][a-z]+/g, markOf));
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

/** As most entries have it, at their start or their end. */
function learnIssues(config: TowncrierConfig, entries: readonly string[]): Layout["issues"] | undefined {
  const roles = entries.flatMap((entry) => /(:[\w-]+:`#?)\d+`\W*$/.exec(entry.slice(-LONGEST_CITATION))?.[1] ?? []);
  const own = config.issueFormat ?? "#{issue}";
  // A bare number is left for the template to mark up.
  const format = roles.length > 0 && /^#?\{issue\}$/.test(own) ? `${commonest(roles)}{issue}\`` : undefined;
  const one = escapeRegExp(formatted(format ?? own, { issue: "\0" }, config.at)).replaceAll("\0", String.raw`[\w-]*\d`);
  const list = `${one}(?:(?<separator>,? |,?\\n +)${one})*`;
  const label = String.raw`\n\n +[^\n]{1,80}:\**\s+`;
  const atStart = new RegExp(`^(?<open>[([]?)${list}(?<close>[)\\]]?(?::| -+)? )`);
  const atEnd = new RegExp(`(?<open>${label}|(?<!\\s)\\s+[([]?)${list}(?<close>[)\\]]?\\.?)$`);
  const found = entries.flatMap((entry) => {
    const leading = atStart.exec(entry);
    const groups = (leading ?? atEnd.exec(entry.slice(-LONGEST_CITATION)))?.groups;
    return groups
      ? ({
          open: groups.open!,
          close: groups.close!,
          lead: leading ? true : undefined,
          separator: groups.separator,
        } as const)
      : [];
  });
  if (found.length === 0) return undefined;
  const around = commonest(found.map(({ open, close, lead }) => ({ open, close, lead })));
  return { ...around, format, separator: found.find(({ separator }) => separator)?.separator ?? ", " };
}
