import type { Writer } from "./model";

export type Values = Readonly<Record<string, string | undefined>>;

const PLACEHOLDER = /\{(\w+)\}/g;
const LINK = /\[([^[\]]*)\]\(([^()\s]*)\)/g;

/** Fills in a pattern. A link whose address lacks a value becomes plain text. */
export function fill(pattern: string, values: Values, writer?: Writer): string {
  const linked = pattern.replace(LINK, (link, text: string, address: string) =>
    lacksValue(address, values) ? text : (writer?.link(text, address) ?? link),
  );
  return linked.replace(PLACEHOLDER, (whole, name: string) =>
    Object.hasOwn(values, name) ? (values[name] ?? "") : whole,
  );
}

export function lacksValue(pattern: string, values: Values): boolean {
  return [...pattern.matchAll(PLACEHOLDER)].some(([, name]) => Object.hasOwn(values, name!) && !values[name!]);
}

export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);

export const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

/** The values for a date's pattern, from `2024-06-01`. */
export function dateValues(isoDate: string): Values {
  const [year, month, day] = isoDate.split("-") as [string, string, string];
  const name = MONTHS[Number(month) - 1]!;
  const ending = day.startsWith("1") ? "th" : (["th", "st", "nd", "rd"][Number(day) % 10] ?? "th");
  const [M, D] = [String(Number(month)), String(Number(day))];
  const weekday = WEEKDAYS[new Date(isoDate).getUTCDay()];
  const names = { Month: name, Mon: name.slice(0, 3), Weekday: weekday, Wkd: weekday?.slice(0, 3) };
  return { YYYY: year, MM: month, M, DD: day, D, th: ending, ...names };
}
