import compareSemver from "semver/functions/compare";
import { remembering } from "../support/lazily";
import { compareText } from "../support/text";

/** The version in a tag such as `v1.2.3`, `@scope/pkg@1.2.3-rc.1` or `2.0.0b1`. Its parts are kept as they are written. */
export interface Version {
  readonly prefix: string;
  /** The numbers with their dots. */
  readonly core: string;
  readonly numbers: readonly number[];
  /** With what sets it apart: `-beta.1`, `-0`, `b1` or `.dev1`. */
  readonly prerelease: string;
  /** What follows a stable version's numbers: `.post1`, `.Final`, or the letter of `3.3a`. */
  readonly ending: string;
  readonly build: string;
}

const PYTHON_PRERELEASE = String.raw`[._]?(?:(?:alpha|beta|rc|preview|pre|dev)(?:[._]?\d+)?|(?:a|b|c|cr|m)\d+)(?:\.dev\d+)?`;
const SUFFIXES = String.raw`(-[\da-z][\da-z.-]*|${PYTHON_PRERELEASE})?(\.post\d+|\.(?:final|release|ga)|[a-z])?(\+[\da-z.-]+)?`;
/** The longer forms come first, because a name such as `log4j-1.2-api` may have a short one in it. */
const FORMS = [
  String.raw`(|.*?\D(?<!\d\.))(\d{1,15}(?:\.\d{1,15}){2,})`,
  String.raw`(|.*?\D(?<!\d\.))(\d{1,15}\.\d{1,15})`,
  String.raw`(v)(\d{1,15})`,
].map((form) => new RegExp(`^${form}${SUFFIXES}$`, "i"));

/** It only says that a version is stable. */
export const STABLE_ENDING = /\.(?:final|release|ga)$/i;

const STAGE_NAMES: Readonly<Record<string, string>> = { a: "alpha", b: "beta", c: "rc", cr: "rc" };

/** Every step of a run asks for the version of every tag. The bound is for a process that lives long. */
const MOST_REMEMBERED = 100_000;

export const parseVersion: (tag: string) => Version | undefined = remembering(readVersion, MOST_REMEMBERED);

function readVersion(tag: string): Version | undefined {
  for (const form of FORMS) {
    const [, prefix = "", core, prerelease = "", ending = "", build = ""] = form.exec(tag) ?? [];
    if (core !== undefined) return { prefix, core, numbers: core.split(".").map(Number), prerelease, ending, build };
  }
  return undefined;
}

/** Without the prefix. */
export function versionText({ core, prerelease, ending, build }: Version): string {
  return core + prerelease + ending + build;
}

export function withCore(version: Version, core: string): Version {
  return { ...version, core, numbers: core.split(".").map(Number) };
}

/** `v1.2.3` as a heading shows it: `1.2.3`. */
export function withoutV(tag: string): string {
  return tag.replace(/^v(?=\d)/, "");
}

/** Semantic Versioning's precedence, for any count of numbers. Prefixes and build data do not count. */
export function compareVersions(a: Version, b: Version): number {
  return compareNumbers(a, b) || comparePrereleases(a.prerelease, b.prerelease) || compareNaturally(a.ending, b.ending);
}

export function compareNumbers({ numbers: a }: Version, { numbers: b }: Version): number {
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const difference = (a[index] ?? 0) - (b[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

function comparePrereleases(a: string, b: string): number {
  if (a === b || a === "" || b === "") return Number(a === "") - Number(b === "");
  const asSemver = (prerelease: string): string => `0.0.0-${identifiersOf(prerelease).join(".").slice(0, 200) || "0"}`;
  return compareSemver(asSemver(a), asSemver(b), { loose: true });
}

/** The same for every spelling: `-beta.1`, `-beta01` and `b1` all give `beta` and `1`. */
export function identifiersOf(prerelease: string): string[] {
  const words = prerelease.toLowerCase().match(/[a-z]+|\d+/g) ?? [];
  const identifiers = words.map((word) => STAGE_NAMES[word] ?? word.replace(/^0+(?=\d)/, ""));
  // Python's development releases come before its alphas, and a number comes before any word.
  return !prerelease.startsWith("-") && identifiers[0] === "dev" ? ["0", ...identifiers] : identifiers;
}

/** Orders any tag names: those with no number, then all others by their numbers. */
export function compareTagNames(a: string, b: string): number {
  const [first, second] = [looseVersion(a), looseVersion(b)];
  if (!first || !second) return Number(!!first) - Number(!!second) || compareNaturally(a, b);
  // Of `v1` and `v1.0.0`, the full version says more.
  return compareVersions(first, second) || first.numbers.length - second.numbers.length || compareNaturally(a, b);
}

function looseVersion(tag: string): Version | undefined {
  const version = parseVersion(tag);
  const match = version ? undefined : /(\d{1,15}(?:\.\d{1,15})*)(?:-?([A-Za-z].*))?/.exec(tag);
  if (!match) return version;
  const [, core = "", prerelease = ""] = match;
  return { prefix: "", core, numbers: core.split(".").map(Number), prerelease, ending: "", build: "" };
}

/** Runs of digits compare by their value. */
function compareNaturally(a: string, b: string): number {
  const [left, right] = [a.split(/(\d+)/), b.split(/(\d+)/)];
  for (let index = 0; index < Math.min(left.length, right.length); index++) {
    const isNumber = index % 2 === 1;
    const order = isNumber ? Number(left[index]) - Number(right[index]) : compareText(left[index]!, right[index]!);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}
