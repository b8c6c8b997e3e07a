import { fail } from "../fault";
import { spend } from "../limits";
import { replaceEach } from "../text";
import { formatOffset, type Zone } from "./timezone";

export interface Instant {
  readonly seconds: number;
  readonly nanoseconds: number;
}

interface Moment extends Instant {
  readonly zone: Zone;
  readonly offset: number;
  /** Its UTC fields are the wall clock of the zone. */
  readonly wall: Date;
}

const DAY = 86_400_000;
const MONTHS = "January February March April May June July August September October November December".split(" ");
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const SPECIFIER = /%[-_0]?(?:\.?[369]?f|:{0,3}z|[^])?/g;
const PADDINGS: Record<string, string> = { "-": "", _: " ", "0": "0" };

const daysFromMonday = (date: Date): number => (date.getUTCDay() + 6) % 7;
const hour12 = (date: Date): number => date.getUTCHours() % 12 || 12;
const yearOfCentury = (date: Date): number => ((date.getUTCFullYear() % 100) + 100) % 100;
/** An ISO week belongs to the year of its Thursday. */
const thursday = (date: Date): Date => new Date(date.getTime() + (3 - daysFromMonday(date)) * DAY);

function daysIntoYear(date: Date): number {
  return Math.round((date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY);
}

/** Each with its width and its usual padding. */
const NUMBERS: Record<string, [width: number, padding: string, read: (wall: Date, instant: Instant) => number]> = {
  Y: [4, "0", (date) => date.getUTCFullYear()],
  C: [2, "0", (date) => Math.floor(date.getUTCFullYear() / 100)],
  y: [2, "0", yearOfCentury],
  q: [1, "", (date) => Math.floor(date.getUTCMonth() / 3) + 1],
  m: [2, "0", (date) => date.getUTCMonth() + 1],
  d: [2, "0", (date) => date.getUTCDate()],
  e: [2, " ", (date) => date.getUTCDate()],
  w: [1, "", (date) => date.getUTCDay()],
  u: [1, "", (date) => daysFromMonday(date) + 1],
  U: [2, "0", (date) => Math.floor((daysIntoYear(date) + 7 - date.getUTCDay()) / 7)],
  W: [2, "0", (date) => Math.floor((daysIntoYear(date) + 7 - daysFromMonday(date)) / 7)],
  G: [4, "0", (date) => thursday(date).getUTCFullYear()],
  g: [2, "0", (date) => yearOfCentury(thursday(date))],
  V: [2, "0", (date) => Math.floor(daysIntoYear(thursday(date)) / 7) + 1],
  j: [3, "0", (date) => daysIntoYear(date) + 1],
  H: [2, "0", (date) => date.getUTCHours()],
  k: [2, " ", (date) => date.getUTCHours()],
  I: [2, "0", hour12],
  l: [2, " ", hour12],
  M: [2, "0", (date) => date.getUTCMinutes()],
  S: [2, "0", (date) => date.getUTCSeconds()],
  f: [9, "0", (_, { nanoseconds }) => nanoseconds],
  s: [9, "", (_, { seconds }) => seconds],
};

const SHORTHANDS: Record<string, string> = {
  h: "%b",
  D: "%m/%d/%y",
  x: "%m/%d/%y",
  F: "%Y-%m-%d",
  v: "%e-%b-%Y",
  R: "%H:%M",
  T: "%H:%M:%S",
  X: "%H:%M:%S",
  r: "%I:%M:%S %p",
  c: "%a %b %e %H:%M:%S %Y",
  "+": "%Y-%m-%dT%H:%M:%S%.f%:z",
};

const nineDigits = ({ nanoseconds }: Moment): string => String(nanoseconds).padStart(9, "0");

const TEXTS: Record<string, (moment: Moment) => string> = {
  B: ({ wall }) => MONTHS[wall.getUTCMonth()]!,
  b: ({ wall }) => MONTHS[wall.getUTCMonth()]!.slice(0, 3),
  A: ({ wall }) => WEEKDAYS[wall.getUTCDay()]!,
  a: ({ wall }) => WEEKDAYS[wall.getUTCDay()]!.slice(0, 3),
  p: ({ wall }) => (wall.getUTCHours() < 12 ? "AM" : "PM"),
  P: ({ wall }) => (wall.getUTCHours() < 12 ? "am" : "pm"),
  ".f": (moment) => (moment.nanoseconds === 0 ? "" : `.${nineDigits(moment).replace(/(?:000)+$/, "")}`),
  Z: ({ zone, seconds }) => zone.abbreviationAt(seconds),
  z: ({ offset }) => formatOffset(offset, 2, ""),
  ":z": ({ offset }) => formatOffset(offset, 2),
  "::z": ({ offset }) => formatOffset(offset, 3),
  ":::z": ({ offset }) => formatOffset(offset, 1),
  t: () => "\t",
  n: () => "\n",
  "%": () => "%",
};

function pad(number: number, width: number, padding: string): string {
  // A year, the one field of width 4, carries its sign once it is longer.
  const sign = number < 0 ? "-" : width === 4 && number > 9999 ? "+" : "";
  const digits = String(Math.abs(number));
  return padding === "0" ? sign + digits.padStart(width, "0") : (sign + digits).padStart(width + sign.length, padding);
}

function expand(specifier: string, moment: Moment): string {
  const padding = PADDINGS[specifier.charAt(1)];
  const name = specifier.slice(padding === undefined ? 1 : 2);
  const numeric = NUMBERS[name];
  if (numeric) return pad(numeric[2](moment.wall, moment), numeric[0], padding ?? numeric[1]);
  if (padding === undefined) {
    if (TEXTS[name]) return TEXTS[name](moment);
    if (SHORTHANDS[name]) return SHORTHANDS[name].replace(SPECIFIER, (inner) => expand(inner, moment));
    const fraction = /^(\.?)([369])f$/.exec(name);
    if (fraction) return fraction[1] + nineDigits(moment).slice(0, Number(fraction[2]));
  }
  fail(`"${specifier}" is no date format`, undefined, "write %% for a percent sign");
}

/** Formats as Rust's chrono does. */
export function strftime(format: string, { seconds, nanoseconds }: Instant, zone: Zone): string {
  spend(40);
  const offset = zone.offsetAt(seconds);
  const moment = { seconds, nanoseconds, zone, offset, wall: new Date((seconds + offset) * 1000) };
  return replaceEach(format, SPECIFIER, (specifier) => expand(specifier, moment));
}
