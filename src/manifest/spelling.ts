import valid from "semver/functions/valid";

const PARTS = /^v?(\d+(?:\.\d+)*)([^+]*)/i;
const PYTHON_SUFFIX =
  /^(?:[-_.]?(alpha|a|beta|b|preview|pre|rc|c)[-_.]?(\d*))?(?:[-_.]?post[-_.]?(\d*))?(?:[-_.]?dev[-_.]?(\d*))?$/i;
/** What `--snapshot` puts after the numbers, with the time of its commit. */
const THROWAWAY = /^-[\w-]+\.(\d{14})\.g[\da-f]+$/;
const PYTHON_PHASES: Readonly<Record<string, string>> = { alpha: "a", a: "a", beta: "b", b: "b" };

function split(version: string): { numbers: number[]; suffix: string } | undefined {
  const [, numbers, suffix = ""] = PARTS.exec(version) ?? [];
  return numbers === undefined ? undefined : { numbers: numbers.split(".").map(Number), suffix };
}

/** As npm and Cargo need it: `2024.06` is `2024.6.0`, and `2.0.0b1` is `2.0.0-b1`. Four numbers have no such form. */
export function semverSpelling(version: string): string | undefined {
  const parts = split(version);
  if (!parts || parts.numbers.length > 3) return undefined;
  const [major, minor = 0, patch = 0] = parts.numbers;
  // A post-release would turn into a pre-release, and so be lower than the version before it.
  if (/^\.post/.test(parts.suffix)) return undefined;
  return valid(`${major}.${minor}.${patch}${parts.suffix.replace(/^[-.]?(?=.)/, "-")}`) ?? undefined;
}

/** The normal form of PEP 440: `1.1.0-beta.0` is `1.1.0b0`. It has no place for other words, such as `canary`. */
export function pythonSpelling(version: string): string | undefined {
  const parts = split(version);
  // Python would read the pre-release `1.1.0-0` as one after 1.1.0.
  const suffix = parts && PYTHON_SUFFIX.exec(parts.suffix.replace(/^-(?=\d+$)/, ".dev").replace(THROWAWAY, ".dev$1"));
  if (!suffix) return undefined;
  const [, phase, number, post, dev] = suffix;
  return [
    parts.numbers.join("."),
    phase === undefined ? "" : (PYTHON_PHASES[phase.toLowerCase()] ?? "rc") + Number(number),
    post === undefined ? "" : `.post${Number(post)}`,
    dev === undefined ? "" : `.dev${Number(dev)}`,
  ].join("");
}

/** Whatever their spelling: `v1.1-beta.0`, `1.1.0b0` and `1.1.0-beta.0+5` are one version. */
export function isSameVersion(a: string, b: string): boolean {
  return canonical(a) === canonical(b);
}

function canonical(version: string): string {
  const parts = split(pythonSpelling(version) ?? version);
  return parts ? parts.numbers.join(".").replace(/(?:\.0)+$/, "") + parts.suffix : version;
}
