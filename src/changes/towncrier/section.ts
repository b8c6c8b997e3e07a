import { groupBy } from "../../support/collections";
import { compareText, isoDate } from "../../support/text";
import { formatted, type FragmentType, type TowncrierConfig } from "./config";
import type { Fragment } from "./fragments";
import { type Heading, type Layout, MONTHS } from "./layout";

export type TitleValues = Readonly<Record<string, string>>;

interface Entry {
  readonly text: string;
  readonly issues: readonly string[];
}

const WIDTH = 79;

/** What titles and file names can hold. Only a learned title has more than the first three. */
export function titleValues(name: string, version: string, previous: string, now: number): TitleValues {
  const date = new Date(now * 1000);
  const month = MONTHS[date.getUTCMonth()]!;
  const day = String(date.getUTCDate());
  return {
    name,
    version,
    project_date: isoDate(now),
    previous,
    month,
    mon: month.slice(0, 3),
    day,
    dd: day.padStart(2, "0"),
    year: String(date.getUTCFullYear()),
  };
}

/** A release's section, which ends in one line end. */
export function printTowncrierSection(
  fragments: readonly Fragment[],
  config: TowncrierConfig,
  layout: Layout,
  values: TitleValues,
  notes?: string,
): string {
  const { gaps, title, subtitle, closing } = layout;
  const sections = config.sections.flatMap(({ name }) => {
    const own = fragments.filter(({ section }) => section === name);
    // A template of the project's own is taken to pass over an empty section, as most do.
    if (own.length === 0 && config.template !== undefined && (fragments.length > 0 || name !== "")) return [];
    const types = config.types.flatMap((type) => printType(type, own, config, layout, name !== "") ?? []);
    const body = types.join(gap(gaps.type)) || "No significant changes.";
    const heading = printHeading(name, layout.section) + gap(gaps.heading);
    return name === "" ? body : heading + body;
  });
  const body = sections.join(gap(config.isMarkdown && !config.template ? 2 : gaps.type));
  const opensWithSection = !config.isMarkdown && !config.template && config.sections[0]?.name !== "";
  const opening = title && printHeading(formatted(title.format, values, config.at), title);
  const text = config.wraps ? body.split("\n").map(wrapped).join("\n") : body;
  const lead = notes ? gap(1) + notes + gap(1) : gap(opensWithSection ? 0 : gaps.title);
  const below = subtitle ? gap(subtitle.gap) + formatted(subtitle.format, values, config.at) : "";
  const end = closing ? gap(closing.gap) + closing.text : "";
  return `${opening === undefined ? "" : opening + below + lead}${text}${end}\n`;
}

function gap(blankLines: number): string {
  return "\n".repeat(blankLines + 1);
}

function printHeading(text: string, { before = "", after = "", underline, hasOverline }: Heading): string {
  const line = before + text + after;
  const rule = underline?.repeat([...line].length);
  return [hasOverline && rule, line, rule].filter(Boolean).join("\n");
}

function printType(
  type: FragmentType,
  fragments: readonly Fragment[],
  config: TowncrierConfig,
  layout: Layout,
  isInSection: boolean,
): string | undefined {
  const entries = entriesOf(type, fragments, config);
  if (entries.length === 0) return undefined;
  const cite = (issue: string): string =>
    formatted(
      layout.issues.format ?? config.issueFormat ?? (/^\d+$/.test(issue) ? "#{issue}" : "{issue}"),
      { issue },
      config.at,
    );
  const cited = [...new Set(entries.flatMap(({ issues }) => issues))].sort(compareIssues).map(cite);
  // In Markdown, an issue's format may be the definition of a link. The entry then has its label.
  const hasDefinitions = config.isMarkdown && cited[0]?.includes("]: ");
  const label = (issue: string): string => (config.isMarkdown ? cite(issue).split(": ")[0]! : cite(issue));
  const lines = entries.map(({ text, issues }) => printEntry(text, issues.map(label), config, layout));
  const heading = printHeading(type.heading, isInSection ? layout.innerType : layout.type);
  const definitions = hasDefinitions ? gap(1) + cited.join("\n") : "";
  return heading + gap(layout.gaps.heading) + lines.join(gap(layout.gaps.entry)) + definitions;
}

/** Fragments with one text are one entry. Those with issues come first. */
function entriesOf({ key, showsText }: FragmentType, fragments: readonly Fragment[], config: TowncrierConfig): Entry[] {
  const textOf = ({ text, issue }: Fragment): string =>
    !showsText && issue !== undefined ? "" : config.hasAllBullets ? text.trim() : text.trimEnd();
  const own = fragments.filter(({ type }) => type === key);
  const entries = [...groupBy(own, textOf)].map(([text, alike]) => ({
    text,
    issues: alike.flatMap(({ issue }) => issue ?? []).sort(compareIssues),
  }));
  const sortedText = ({ text, issues }: Entry): string => (issues.length > 0 ? "" : text);
  const rank = ({ text }: Entry): number =>
    config.hasAllBullets ? 0 : text === "" ? -1 : ["- ", "* ", "#. ", ""].findIndex((start) => text.startsWith(start));
  return entries.sort(
    (a, b) => rank(a) - rank(b) || compareText(sortedText(a), sortedText(b)) || compareLists(a.issues, b.issues),
  );
}

function printEntry(written: string, issues: readonly string[], config: TowncrierConfig, layout: Layout): string {
  const { open, separator, close, lead } = layout.issues;
  const bullet = config.hasAllBullets || !config.template ? layout.bullet : "";
  const text = config.hasAllBullets ? written.replace(/\n(?=.*\S)/g, `\n${" ".repeat(bullet.length)}`) : written;
  const list = issues.join(separator);
  if (list === "" || text === "") return bullet + text + list;
  if (lead) return bullet + open + list + close + text;
  const endsInList = config.isMarkdown && !config.template && /\n {2}[-*] /.test(text);
  return bullet + text + (endsInList ? "\n\n  (" : open) + list + close;
}

/** Words first, then those with a number such as `gh-4`, then plain numbers. */
function compareIssues(a: string, b: string): number {
  const rank = (issue: string): number => (/^\d+$/.test(issue) ? 2 : /\d/.test(issue) ? 1 : 0);
  const number = (issue: string): number => Number(/\d+/.exec(issue)?.[0] ?? -1);
  return rank(a) - rank(b) || compareText(a.replace(/\d+/, ""), b.replace(/\d+/, "")) || number(a) - number(b);
}

function compareLists(a: readonly string[], b: readonly string[]): number {
  const orders = a.slice(0, b.length).map((issue, index) => compareIssues(issue, b[index]!));
  return orders.find(Boolean) ?? a.length - b.length;
}

/** No word is broken. */
function wrapped(line: string): string {
  const lines: string[] = [];
  for (const [, space, word] of line.matchAll(/([ \t]*)([^ \t]+)/g)) {
    const longer = (lines.at(-1) ?? "") + space! + word!;
    if (lines.length === 0 || [...longer].length <= WIDTH) lines[Math.max(0, lines.length - 1)] = longer;
    else lines.push(`  ${word}`);
  }
  return lines.join("\n");
}
