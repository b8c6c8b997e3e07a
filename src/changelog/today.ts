import { escapeRegExp } from "../support/text";
import { MARKER_LINES } from "./document/marker";

const LONGEST_LINE = 5000;

/** Whether two texts differ only where the new one has one of these dates, and the old one another of its form. */
export function differsByDateAlone(stored: string, current: string, dates: readonly string[]): boolean {
  // A marker follows the lines that it lists.
  const [old, now] = [stored, current].map((text) => text.replace(MARKER_LINES, "").split("\n")) as [
    string[],
    string[],
  ];
  const today = new RegExp(
    `(${dates
      .toSorted((a, b) => b.length - a.length)
      .map(escapeRegExp)
      .join("|")})`,
    "i",
  );
  // Some formats pad a day or an hour with a space.
  const anyDate = (date: string): string =>
    date
      .split(/( *[\p{L}\d]+)/u)
      .map((part, index) => (index % 2 === 1 ? String.raw` *[\p{L}\d]+` : escapeRegExp(part)))
      .join("");
  const isRedated = (line: string, before: string): boolean => {
    const parts = line.split(today).map((part, index) => (index % 2 === 1 ? anyDate(part) : escapeRegExp(part)));
    return parts.length > 1 && line.length < LONGEST_LINE && new RegExp(`^${parts.join("")}$`, "u").test(before);
  };
  return old.length === now.length && now.every((line, index) => line === old[index] || isRedated(line, old[index]!));
}
