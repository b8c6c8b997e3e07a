import { groupBy } from "../../../support/collections";
import { type Spelling, spellingOf } from "../../../version/spellings";
import type { Version } from "../../../version/version";
import type { Packing, Spot } from "../../habits";
import { counterpart, type Page } from "../../lines";
import { pack, PACKINGS, unpack } from "../../packing";

/** The spots of a page that say one thing together. */
export interface Holder {
  readonly page: Page;
  readonly spots: readonly Spot[];
  readonly packing?: Packing;
}

interface Integer extends Spot {
  readonly value: number;
  /** Which of a version's numbers its line calls it. */
  readonly part: number | undefined;
}

const PARTS = [/major/i, /minor/i, /patch|micro|tiny|bugfix/i];
/** How many lines apart a version's numbers may be: with no names, and with them. */
const [MOST_APART, MOST_APART_IF_NAMED] = [1, 12];
/** A longer line is minified or data, and has any three numbers somewhere. */
export const LONGEST_WRITTEN_LINE = 500;

export function textIn({ page, spots, packing }: Holder): string {
  const texts = spots.map(({ line, token }) => page.tokens(line)[token]?.text ?? "");
  return (packing && unpack(texts[0]!, packing)) ?? texts.join(".");
}

export function lineOf({ page, spots }: Holder): string {
  return page.lines[spots[0]!.line]!;
}

export function keyOf({ spots }: Pick<Holder, "spots">): string {
  return `${spots[0]!.line}:${spots[0]!.token}`;
}

/** The same spots in another state of the file. */
export function traced(holder: Holder, page: Page | undefined): Holder | undefined {
  const lines = page && holder.spots.map(({ line }) => counterpart(holder.page, line, page));
  if (!lines || lines.includes(undefined)) return undefined;
  return { ...holder, page: page!, spots: holder.spots.map((spot, index) => ({ ...spot, line: lines[index]! })) };
}

/** Whatever says this version, or its first numbers. Most of them do so by chance. */
export function holdersOf(page: Page, version: Version, file: string): (Holder & { spelling: Spelling })[] {
  const [major = 0, minor = 0, patch = 0] = version.numbers;
  const packed = PACKINGS.map((packing) =>
    pack(version.numbers, packing, packing.radix === 16 ? "0x" : "")?.replace("0x", ""),
  );
  const inOneToken = new RegExp([String.raw`${major}\.0?${minor}`, ...packed.filter(Boolean)].join("|"), "i");
  const single = [...page.lines.keys()]
    .filter((line) => inOneToken.test(page.lines[line]!))
    .flatMap((line) =>
      page.tokens(line).flatMap(({ text }, token): Holder[] => {
        const holder = { page, spots: [{ line, token }] };
        if (!inOneToken.test(text)) return [];
        return text.includes(".") ? [holder] : PACKINGS.map((packing) => ({ ...holder, packing }));
      }),
    );
  const inSeveral = new RegExp(
    String.raw`major[^]{0,2000}?minor|(?<![\d.])${major}[^\d.]{1,200}${minor}[^\d.]{1,200}${patch}(?!\d)`,
    "i",
  );
  const integers = inSeveral.test(page.text) ? integersIn(page) : [];
  const groups = [...namedGroups(integers), ...runsOf(integers, version.numbers)];
  const spread = groups.map((group): Holder => ({ page, spots: group.map(({ line, token }) => ({ line, token })) }));
  const holders = [...single, ...spread].flatMap((holder) => {
    const spelling = spellingOf(textIn(holder), version, file);
    const isNumbersOnly = holder.packing !== undefined || holder.spots.length > 1;
    const width = holder.packing ? 3 : holder.spots.length;
    return spelling
      ? { ...holder, spelling: isNumbersOnly ? { width, stage: "none" as const, isBare: true } : spelling }
      : [];
  });
  return [...groupBy(holders, keyOf).values()].map(([first]) => first!);
}

function integersIn(page: Page): Integer[] {
  return page.lines.flatMap((text, line) =>
    (text.length > LONGEST_WRITTEN_LINE || !/\d/.test(text) ? [] : page.tokens(line)).flatMap((found, token, all) => {
      if (!/^\d+$/.test(found.text)) return [];
      return { line, token, value: Number(found.text), part: partIn(text.slice(all[token - 1]?.column, found.column)) };
    }),
  );
}

function partIn(lead: string): number | undefined {
  const part = PARTS.findLastIndex((name) => name.test(lead));
  return part < 0 ? undefined : part;
}

/** Each `MAJOR` with the `MINOR` and `PATCH` that are nearest to it. */
function namedGroups(integers: readonly Integer[]): Integer[][] {
  const named = integers.filter(({ part }) => part !== undefined);
  const nearest = (major: Integer, part: number): Integer | undefined => {
    // They usually follow it.
    const distance = ({ line }: Integer): number => (line < major.line ? (major.line - line) * 3 : line - major.line);
    const near = named.filter(
      (other) => other.part === part && Math.abs(other.line - major.line) <= MOST_APART_IF_NAMED,
    );
    return near.sort((a, b) => distance(a) - distance(b))[0];
  };
  return named.flatMap((major) => {
    const [minor, patch] = major.part === 0 ? [nearest(major, 1), nearest(major, 2)] : [];
    return minor ? [[major, minor, ...(patch ? [patch] : [])]] : [];
  });
}

/** `1,4,0`, `(1, 4, 0)`, or a number to a line. */
function runsOf(integers: readonly Integer[], numbers: readonly number[]): Integer[][] {
  const wanted = numbers.length > 2 ? numbers : [...numbers, 0];
  return integers.flatMap((first, start) => {
    const run = first.value === wanted[0] ? integers.slice(start, start + wanted.length) : [];
    const follows = (each: Integer, index: number): boolean =>
      each.value === wanted[index] && each.line - (run[index - 1] ?? each).line <= MOST_APART;
    return run.length === wanted.length && run.every(follows) ? [run] : [];
  });
}
