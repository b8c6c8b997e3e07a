import { DATE } from "../changelog/style/dates";
import { type Span, spanAt } from "../manifest/fields";
import { countLeading, groupBy } from "../support/collections";
import { lazily, remembering } from "../support/lazily";
import { allMatches } from "../support/text";
import { WRITTEN_VERSION } from "../version/spellings";

/** Finds a line again in another state of its file, although its numbers and the lines around it have changed. */

export interface Token {
  readonly column: number;
  readonly text: string;
}

/** One state of a file. Most are only glanced at, so each part is worked out when it is first asked for. */
export interface Page {
  readonly text: string;
  readonly lines: readonly string[];
  tokens(line: number): readonly Token[];
  /** How often it has this very line. */
  count(text: string): number;
  /** Each line without its versions, dates, numbers and white space. */
  shapes(): readonly string[];
  withShape(shape: string): readonly number[];
  withSetting(setting: string): readonly number[];
}

const NUMBER = String.raw`${WRITTEN_VERSION}|\b0x[\da-f]+\b|(?<![a-z\d])\d+(?=[ul]?(?![a-z\d]))`;
const TOKEN = new RegExp(NUMBER, "gi");
/** Trying the names of the months everywhere is slow, and few lines have a year. */
const TOKEN_OR_DATE = new RegExp(`(?!\\d+\\.)${DATE.source}|${NUMBER}`, "gi");
const YEAR = /\b(?:19|20)\d\d\b/;
/** Lines further away than this decide only between lines that are otherwise alike. */
const [NEAR, FAR] = [3, 60];
const MOST_COMPARED = 200;

function patternFor(line: string): RegExp {
  return YEAR.test(line) ? TOKEN_OR_DATE : TOKEN;
}

export function tokensOf(line: string): Token[] {
  return allMatches(line, patternFor(line)).map((match) => ({ column: match.index, text: match[0] }));
}

export function shapeOf(line: string): string {
  return (/\d/.test(line) ? line.replace(patternFor(line), "\0") : line)
    .replace(/\s+|,$|[~^](?=\0)/g, "")
    .replaceAll("'", '"')
    .replace(/(?<=\0),"(?:dev|alpha|beta|rc|candidate|final)"/, "");
}

/** The states of a file share most lines, so whoever has several passes a `shape` that remembers. */
export function pageOf(text: string, shape = shapeOf): Page {
  const lines = text.split("\n");
  const shapes = lazily(() => lines.map((line) => shape(line)));
  const byShape = lazily(() => groupBy(lines.keys(), (line) => shapes()[line]!));
  const bySetting = lazily(() => groupBy(lines.keys(), (line) => settingOf(shapes(), line)));
  const byText = lazily(() => groupBy(lines, (line) => line));
  return {
    text,
    lines,
    tokens: remembering((line) => tokensOf(lines[line]!)),
    count: (line) => byText().get(line)?.length ?? 0,
    shapes,
    withShape: (wanted) => byShape().get(wanted) ?? [],
    withSetting: (wanted) => bySetting().get(wanted) ?? [],
  };
}

/** The same line in `to`: of those with its shape, the one with the most alike neighbours, if that is mutual. */
export function counterpart(from: Page, line: number, to: Page): number | undefined {
  if (from === to) return line;
  const found = likeliest(from, line, to);
  return found !== undefined && likeliest(to, found, from) === line ? found : undefined;
}

function likeliest(from: Page, line: number, to: Page): number | undefined {
  const [own, others] = [from.shapes(), to.shapes()];
  const all = to.withShape(own[line]!);
  if (all.length <= 1) return all[0];
  const likeness = (reach: number) => (other: number) => {
    let sum = 0;
    for (let distance = 1; distance <= reach; distance++) {
      if (own[line - distance] === others[other - distance]) sum += 1 / distance ** 2;
      if (own[line + distance] === others[other + distance]) sum += 0.9 / distance ** 2;
    }
    return sum;
  };
  const [peers, alike] = [from, to].map((page) => page.withSetting(settingOf(own, line))) as [number[], number[]];
  const rank = countLeading(peers, (peer) => peer < line);
  // Comparing each of a lock file's thousands of like lines with each other one would take minutes.
  if (alike.length > MOST_COMPARED) return alike.length === peers.length ? alike[rank] : undefined;
  const near = highest(alike.length > 0 ? alike : all, likeness(NEAR));
  const unchanged = highest(near, (other) => Number(to.lines[other] === from.lines[line]));
  return highest(highest(unchanged, likeness(FAR)), (other) => -Math.abs(other - (alike[rank] ?? line)))[0];
}

/** The shapes of a line and of the two next to it. */
function settingOf(shapes: readonly string[], line: number): string {
  return [shapes[line - 1], shapes[line], shapes[line + 1]].join("\n");
}

function highest(items: readonly number[], score: (item: number) => number): readonly number[] {
  if (items.length === 1) return items;
  const scores = items.map(score);
  const best = scores.reduce((a, b) => Math.max(a, b));
  return items.filter((_, index) => scores[index] === best);
}

/** What makes `to` of `from`, whose lines differ only in versions, as spans of another state of that file. */
export function carriedOver(from: string, to: string, onto: string): Span[] {
  const [source, target, edited] = [pageOf(from), pageOf(onto), to.split("\n")];
  const starts = lineStarts(target.lines);
  return source.lines.flatMap((old, line) => {
    const found = old === edited[line] ? undefined : counterpart(source, line, target);
    if (found === undefined) return [];
    const [text, wanted] = [target.lines[found]!, edited[line]!];
    const tokens = tokensOf(wanted);
    if (shapeOf(wanted) !== shapeOf(old))
      return { ...spanAt(starts[found]! + text.search(/\S/), text.trim()), value: wanted.trim() };
    return target.tokens(found).flatMap(({ column, text: written }, token) => {
      const value = tokens[token]!.text;
      return value === source.tokens(line)[token]!.text ? [] : { ...spanAt(starts[found]! + column, written), value };
    });
  });
}

export function lineStarts(lines: readonly string[]): number[] {
  let offset = 0;
  return lines.map((line) => (offset += line.length + 1) - line.length - 1);
}
