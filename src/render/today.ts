import { compileTemplate, dateFilter, type Filter } from "../tera";

/** The clock of a template, which notes each way in which the template has spelled today's date. */
export interface Clock {
  readonly options: { readonly now: () => number; readonly filters: Readonly<Record<string, Filter>> };
  readonly spellings: Set<string>;
}

export function clockAt(now: number, filters: Readonly<Record<string, Filter>>): Clock {
  const plain = compileTemplate("{{ now() }}|{{ now(utc=true) }}", { origin: { file: "" }, now: () => now * 1000 });
  const spellings = new Set([String(now), ...plain.render({}).split("|")]);
  const date: Filter = (value, args) => {
    const text = (filters.date ?? dateFilter)(value, args);
    const seconds = typeof value === "string" ? Date.parse(value) / 1000 : Number(value);
    if (seconds === now && typeof text === "string" && text.trim() !== "") spellings.add(text.trim());
    return text;
  };
  return { options: { now: () => now * 1000, filters: { ...filters, date } }, spellings };
}
