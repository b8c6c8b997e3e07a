import { MONTHS, WEEKDAYS } from "../../render/file-style/pattern";

const longOrShort = (names: readonly string[]): string =>
  names.map((name) => `${name.slice(0, 3)}(?:${name.slice(3)})?`).join("|");
const MONTH = `(?:${longOrShort(MONTHS)}|Sept)`;
const WEEKDAY = `(?:${longOrShort(WEEKDAYS)})`;
const DAY = String.raw`\d\d?(?:st|nd|rd|th)?`;
const FORMS = [
  String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?`,
  String.raw`\d\d?[-/.]\d\d?[-/.]\d{4}`,
  String.raw`${MONTH}\.?[ -]${DAY},?[ -]\d{4}`,
  String.raw`${DAY}\.?(?: of)?[ -]${MONTH}\.?,?[ -]\d{4}`,
  String.raw`\d{4}[ -]${MONTH}[ -]${DAY}`,
  String.raw`${MONTH},? \d{4}`,
  String.raw`\d{4} ?年 ?\d\d? ?月 ?\d\d? ?日`,
];

export const DATE = new RegExp(String.raw`(?<![\w.])(?:${WEEKDAY},? )?(?:${FORMS.join("|")})(?!\d)`);

const ISO_DATE = "{YYYY}-{MM}-{DD}";

/**
 * The pattern of the first date. Where it could have several, as `May` and `02/03/2024` do, the older dates decide.
 */
export function datePattern(dates: readonly string[]): string {
  const [newest, ...older] = new Set(dates);
  let fitting = newest === undefined ? [] : patternsOf(newest);
  for (const date of older) {
    if (fitting.length <= 1) break;
    const own = patternsOf(date);
    const shared = fitting.filter((pattern) => own.includes(pattern));
    if (shared.length > 0) fitting = shared;
  }
  return fitting[0] ?? ISO_DATE;
}

/** The likeliest first. */
function patternsOf(date: string): string[] {
  const parts = date.split(/(\d+|[A-Za-z]+)/);
  const hasName = new RegExp(MONTH).test(date);
  const isYearFirst = /^\D*\d{4}/.test(date);
  const roles = hasName ? ["D"] : isYearFirst ? ["MD"] : date.includes("/") ? ["MD", "DM"] : ["DM", "MD"];
  return roles.flatMap((order) => {
    const left = [...order];
    const choices = parts.map((part) =>
      /^\d\d?$/.test(part) ? numberChoices(part, left.shift()!, hasName) : wordChoices(part),
    );
    return choices.reduce((heads, tails) => heads.flatMap((head) => tails.map((tail) => head + tail)));
  });
}

function numberChoices(digits: string, role: string, isBesideName: boolean): string[] {
  const [padded, bare] = [`{${role}${role}}`, `{${role}}`];
  if (role === "M" && Number(digits) > 12) return [];
  if (digits.length === 1) return [bare];
  if (digits.startsWith("0")) return [padded];
  return isBesideName ? [bare, padded] : [padded, bare];
}

function wordChoices(part: string): string[] {
  if (/^\d{4}$/.test(part)) return ["{YYYY}"];
  if (/^(?:st|nd|rd|th)$/.test(part)) return ["{th}"];
  if (!/^[A-Z]/.test(part)) return [part];
  if (WEEKDAYS.some((name) => name.startsWith(part))) return [WEEKDAYS.includes(part) ? "{Weekday}" : "{Wkd}"];
  return part === "May" ? ["{Month}", "{Mon}"] : [MONTHS.includes(part) ? "{Month}" : "{Mon}"];
}
