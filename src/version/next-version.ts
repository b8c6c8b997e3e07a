import increment from "semver/functions/inc";
import type { BumpLevel, BumpRules } from "../config/settings";
import { UserError } from "../support/errors";
import { nextCalendarCore } from "./calver";
import { countedUp, firstPrerelease, isPythonSpelling, isStage, pastTaken } from "./prerelease";
import { compareVersions, type Version, versionText, withCore } from "./version";

/** The way from one version to the next. */
export interface Advance {
  /** Absent if no commit calls for a release. */
  readonly level: BumpLevel | undefined;
  /** Whether the level was named, and not read from the commits. That ends a pre-release. */
  readonly isAsked?: boolean;
  /** The stage of a pre-release to start or continue. */
  readonly pre?: string;
  /** Whether a pre-release becomes stable. */
  readonly promotes?: boolean;
  /** Whether the commits hold no feature, fix or breaking change. */
  readonly isMinorUpkeep?: boolean;
}

export interface Series {
  readonly rules: BumpRules;
  /** The versions of the package's tags, on any branch. */
  readonly taken: readonly Version[];
  /** Seconds since 1970. */
  readonly now: number;
}

/** The version after `base`, or `undefined` if nothing calls for one. */
export function nextVersion(base: Version, advance: Advance, series: Series): Version | undefined {
  const { level, pre, promotes, isAsked } = advance;
  const changesStage = base.prerelease !== "" && (promotes || (pre !== undefined && !isStage(base.prerelease, pre)));
  if (!level && !changesStage) return undefined;
  const isPlain = pre === undefined && !promotes;
  if (isPlain && series.rules.raisesLatestTag && !series.rules.calver) return raisedLiterally(base, advance);
  if (isPlain && !isAsked && advance.isMinorUpkeep && base.ending.startsWith(".post"))
    return { ...base, ending: countedUp(base.ending), build: "" };

  const stable = stableAfter(base, advance, series);
  const isPrerelease = pre !== undefined || (base.prerelease !== "" && !promotes && !isAsked);
  const next = isPrerelease ? prereleaseOf(stable, base, pre, series) : stable;
  if (compareVersions(next, base) > 0) return next;
  throw new UserError(`${versionText(next)} would not be higher than ${versionText(base)}, which this branch has`, {
    hint: isPrerelease ? "name a later stage with --pre, or a higher level" : "give the version yourself",
  });
}

/** A first version as a pre-release or a stable one, as is asked. */
export function firstVersion(version: Version, { pre, promotes }: Advance, series: Series): Version {
  if (promotes) return { ...version, prerelease: "" };
  return pre === undefined || isStage(version.prerelease, pre) ? version : started(version, pre, series);
}

function stableAfter(base: Version, { level = "patch", isAsked }: Advance, { rules, now, taken }: Series): Version {
  const ending = /^\.(?!post)/.test(base.ending) ? base.ending : "";
  const stable = { ...base, prerelease: "", ending, build: "" };
  if (rules.calver) return withCore(stable, nextCalendarCore(rules.calver, now, base, level));
  const hasPatches = isAsked || taken.some(({ numbers }) => numbers.length > 2);
  return withCore(stable, raisedCore(base, level, hasPatches));
}

/** Of four numbers, the last three are major, minor and patch. Where two are the habit, a fix raises the second. */
function raisedCore({ core, numbers, prerelease }: Version, level: BumpLevel, hasPatches: boolean): string {
  if (numbers.join(".") !== core) {
    throw new UserError(`the next version cannot be worked out, because "${core}" is no semantic version`, {
      hint: 'for a calendar version, set calver in [bump], such as "YYYY.0M.MICRO"; or name the version yourself',
    });
  }
  const isTooShort = numbers.length === 1 || (numbers.length === 2 && level === "patch" && !hasPatches);
  const part = !isTooShort ? level : numbers.length === 1 ? "major" : "minor";
  const [major = 0, minor = 0, patch = 0] = numbers.slice(-3);
  const raised = increment(`${major}.${minor}.${patch}${prerelease && "-0"}`, part)!.split(".");
  while (raised.length > numbers.length && raised.at(-1) === "0") raised.pop();
  return [...numbers.slice(0, -3), ...raised].join(".");
}

function prereleaseOf(stable: Version, base: Version, pre: string | undefined, series: Series): Version {
  if (base.prerelease === "") return started(stable, pre, series);
  const continues = stable.core === base.core && (pre === undefined || isStage(base.prerelease, pre));
  const prerelease = continues ? countedUp(base.prerelease) : firstPrerelease(pre, base.prerelease);
  return pastTaken({ ...stable, prerelease, ending: "" }, series.taken);
}

/** Python's tools take no other spelling than their own, so a series that has used it goes on with it. */
function started(version: Version, pre: string | undefined, { taken }: Series): Version {
  const latest = taken
    .filter(({ prerelease }) => prerelease !== "")
    .sort(compareVersions)
    .at(-1)?.prerelease;
  const prerelease = firstPrerelease(pre, latest && isPythonSpelling(latest) ? latest : undefined);
  return pastTaken({ ...version, prerelease, ending: "" }, taken);
}

/** git-cliff's arithmetic: a named level always raises its number, and otherwise a pre-release only counts up. */
function raisedLiterally(base: Version, { level = "patch", isAsked }: Advance): Version {
  if (base.prerelease && !isAsked) {
    const isCounted = !base.prerelease.startsWith("-") || /\.\d+$/.test(base.prerelease);
    return { ...base, prerelease: isCounted ? countedUp(base.prerelease) : `${base.prerelease}.1` };
  }
  const stable = { ...base, prerelease: "", ending: "" };
  return withCore(stable, raisedCore(stable, level, true));
}
