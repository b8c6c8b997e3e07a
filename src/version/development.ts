import { compareNumbers, compareVersions, parseVersion, type Version } from "./version";

/** What a project's files say between two releases: `1.1.0-SNAPSHOT`, `1.1.0.dev0`, `1.1.0-dev`, or R's `1.0.0.9000`. */
const DEVELOPMENT =
  /^(\d+\.\d.*?)((?:[-.](?:build|internal|ci))?[-.]snapshot|[-.+]?dev(?:[-.]?\d+)?|(?<=\.\d+\.\d+)\.9\d{3})$/i;

/** How a project gets from a release to the development version after it. */
export interface DevelopmentStep {
  /** Such as `-SNAPSHOT` or `.dev0`. */
  readonly ending: string;
  /** The index of the number that rises. None does from `1.5.0` to `1.5.0.9000`. */
  readonly raises?: number;
  /** How many numbers it has, if fewer than the release: `1.5-SNAPSHOT` after `1.4.0`. */
  readonly width?: number;
  /** After a pre-release it names the next one: `4.0.0-beta-3-SNAPSHOT`, or with new numbers `0.37b0.dev`. */
  readonly stage?: "next" | "same";
}

export function isDevelopment(written: string): boolean {
  return releaseOf(written) !== undefined;
}

/** `1.1.0` for `1.1.0-SNAPSHOT`. `0.0.0-dev` is no development version: it only holds a version's place. */
export function releaseOf(written: string): string | undefined {
  const release = DEVELOPMENT.exec(written)?.[1];
  return release === undefined || /^[0.]+$/.test(release) || !parseVersion(release) ? undefined : release;
}

function endingOf(development: string): string {
  return development.slice(releaseOf(development)!.length).replace(/^\.9\d{3}$/, ".9000");
}

export function stepBetween(released: Version, development: string): DevelopmentStep | undefined {
  const next = parseVersion(releaseOf(development) ?? "");
  if (!next || compareVersions(next, released) < 0) return undefined;
  const form = {
    ending: endingOf(development),
    ...(next.numbers.length < released.numbers.length && { width: next.numbers.length }),
  };
  const hasStages = next.prerelease !== "" && released.prerelease !== "";
  if (compareNumbers(next, released) > 0) {
    const raises = next.numbers.findIndex((number, index) => number !== (released.numbers[index] ?? 0));
    return { raises, ...form, ...(hasStages && { stage: "same" }) };
  }
  if (released.prerelease === "") return form;
  // After a pre-release, work on the same version goes on. That shows no step, so a stable release takes the least.
  return { raises: next.numbers.length - 1, ...form, ...(hasStages && { stage: "next" }) };
}

/** The development version that follows `released`, in the place of the one that it `replaced`. */
export function nextDevelopment(
  released: Version,
  replaced: string,
  { ending: usual, raises, width, stage }: DevelopmentStep,
): string {
  // Another file may spell it in another way.
  const kindOf = (ending: string): string => ending.replace(/.*(?=snapshot)|\d+/gi, "");
  const ending = kindOf(usual) === kindOf(endingOf(replaced)) ? usual : endingOf(replaced);
  const { prerelease } = released;
  const raised = prerelease === "" || stage === "same" ? raises : undefined;
  const length = width ?? Math.max(released.numbers.length, (raised ?? 0) + 1);
  const numbers = Array.from({ length }, (_, index) => {
    const number = released.numbers[index] ?? 0;
    return raised === undefined || index < raised ? number : index === raised ? number + 1 : 0;
  });
  const stages = { same: prerelease, next: prerelease.replace(/\d+$/, (number) => String(Number(number) + 1)) };
  return numbers.join(".") + (stage ? stages[stage] : "") + ending;
}
