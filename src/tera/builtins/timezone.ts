import { fail } from "../fault";
import { spend } from "../limits";

/** Both take seconds since 1970. */
export interface Zone {
  /** Seconds east of UTC. */
  offsetAt(seconds: number): number;
  abbreviationAt(seconds: number): string;
}

export const UTC: Zone = { offsetAt: () => 0, abbreviationAt: () => "UTC" };

/** The sign, then so many of hours, minutes and seconds. */
export function formatOffset(offset: number, fields: 1 | 2 | 3, separator = ":"): string {
  const size = fields === 2 ? Math.round(Math.abs(offset) / 60) * 60 : Math.abs(offset);
  const parts = [size / 3600, (size / 60) % 60, size % 60].map((part) => String(Math.floor(part)).padStart(2, "0"));
  return (offset < 0 ? "-" : "+") + parts.slice(0, fields).join(separator);
}

export function fixedZone(offset: number): Zone {
  return { offsetAt: () => offset, abbreviationAt: () => formatOffset(offset, 2) };
}

/** Intl knows an abbreviation only in the locales that use it. */
const LOCALES_WITH_ABBREVIATIONS: [RegExp, string][] = [
  [/^(?:Europe|Atlantic)\/|^(?:[CEW]ET|GB)$/, "en-GB"],
  [/^Australia\/|^Pacific\/Auckland$/, "en-AU"],
  [/^Africa\//, "en-ZA"],
  [/^Asia\/(?:Kolkata|Calcutta)$/, "en-IN"],
  [/^America\/St_Johns$/, "en-CA"],
];
/** The standard-time abbreviations that no English locale has. */
const ABBREVIATIONS: Record<string, string> = {
  "Asia/Tokyo+09": "JST",
  "Asia/Seoul+09": "KST",
  "Asia/Shanghai+08": "CST",
  "Asia/Taipei+08": "CST",
  "Asia/Hong_Kong+08": "HKT",
  "Asia/Manila+08": "PST",
  "Asia/Jakarta+07": "WIB",
  "Asia/Karachi+05": "PKT",
  "Asia/Jerusalem+02": "IST",
  "Asia/Jerusalem+03": "IDT",
  "Europe/Moscow+03": "MSK",
};

const STEPS_PER_INTL_CALL = 400;
const zones = new Map([
  ["UTC", UTC],
  ["GMT", { ...UTC, abbreviationAt: () => "GMT" }],
]);

export function namedZone(name: string): Zone {
  if (!zones.has(name)) zones.set(name, loadZone(name));
  return zones.get(name)!;
}

function loadZone(timeZone: string): Zone {
  const namer = (locale: string, timeZoneName: "short" | "longOffset"): ((seconds: number) => string) => {
    let format: Intl.DateTimeFormat;
    try {
      spend(20 * STEPS_PER_INTL_CALL);
      format = new Intl.DateTimeFormat(locale, { timeZone, timeZoneName });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      fail(`unknown time zone "${timeZone}"`, undefined, 'use a name such as "Europe/Berlin"');
    }
    return (seconds) => {
      spend(STEPS_PER_INTL_CALL);
      return format.formatToParts(seconds * 1000).find(({ type }) => type === "timeZoneName")!.value;
    };
  };
  const longOffset = namer("en-US", "longOffset");
  let shortName: typeof longOffset | undefined;
  const offsetAt = (seconds: number): number => {
    const text = longOffset(seconds);
    const [hours = 0, minutes = 0, rest = 0] = text.match(/\d+/g)?.map(Number) ?? [];
    return (text.includes("+") ? 1 : -1) * (hours * 3600 + minutes * 60 + rest);
  };
  return {
    offsetAt,
    abbreviationAt(seconds) {
      shortName ??= namer(LOCALES_WITH_ABBREVIATIONS.find(([area]) => area.test(timeZone))?.[1] ?? "en-US", "short");
      const name = shortName(seconds);
      if (/^[A-Z]+$/.test(name)) return name;
      const digits = formatOffset(offsetAt(seconds), 2, "").replace(/00$/, "");
      return ABBREVIATIONS[timeZone + digits] ?? digits;
    },
  };
}
