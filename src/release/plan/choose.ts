import { isNoticed, levelOfChanges, type PendingChange } from "../../changes/change";
import { BASE_SETTINGS, BUMP_LEVELS, type BumpLevel, type BumpRules } from "../../config/settings";
import { releasedVersion } from "../../project/package-tags";
import { type Notice, UserError } from "../../support/errors";
import { nextCalendarCore } from "../../version/calver";
import { releaseOf } from "../../version/development";
import { type Advance, firstVersion, nextVersion, type Series } from "../../version/next-version";
import { stageOf } from "../../version/prerelease";
import type { VersionTag } from "../../version/series";
import { compareNumbers, compareVersions, parseVersion, type Version, versionText } from "../../version/version";
import type { PackageState } from "../snapshot";
import type { ReleaseRequest } from "./model";
import { doubtfulChanges, lateChanges, preparedFor, unlistedNotices } from "./prepared";

/** The next version of one package, before it has a tag. */
export interface Choice {
  /** Absent if nothing calls for one. */
  readonly version: Version | undefined;
  readonly level?: BumpLevel;
  readonly reason: string;
  readonly base?: VersionTag;
  readonly manifestVersion?: string;
  readonly warnings?: readonly Notice[];
}

/** A prepared version stands, unless later changes call for a higher one. */
export function chooseVersion(state: PackageState, request: ReleaseRequest, series: Series): Choice {
  const prepared = preparedFor(state, request);
  if (!prepared) return fromChanges(state, request, series);
  const own = { ...request, pre: request.pre ?? (stageOf(prepared.version.prerelease) || undefined) };
  const doubtful = doubtfulChanges(state.changes, prepared);
  const late = fromChanges({ ...state, changes: [...lateChanges(state.changes, prepared), ...doubtful] }, own, series);
  const { base, version } = late;
  if (base && version && compareNumbers(version, prepared.version) > 0) return fromChanges(state, own, series);
  const raised = base ? prepared.version.numbers.findIndex((number, at) => number !== base.version.numbers[at]) : -1;
  return {
    version: { ...prepared.version, prefix: (base?.version ?? version)!.prefix },
    level: raised < 0 ? undefined : BUMP_LEVELS[raised],
    reason: `${prepared.commit.id.slice(0, 7)} has prepared it`,
    base,
    manifestVersion: late.manifestVersion,
    warnings: unlistedNotices(doubtful, prepared),
  };
}

/** The newest change that names a version. */
export function askedFor(changes: readonly PendingChange[], rules: BumpRules): PendingChange | undefined {
  return rules.raisesLatestTag ? undefined : changes.find(({ releaseAs }) => releaseAs !== undefined);
}

function fromChanges(state: PackageState, request: ReleaseRequest, series: Series): Choice {
  const { base = state.highest, highest, latest } = state;
  if (request.version === "stable" && request.pre !== undefined)
    throw new UserError("a stable release is no pre-release", { hint: "leave out --pre, or say auto" });
  if (!base && latest) {
    const message = `the next version cannot be worked out, because the latest tag "${latest.version}" is no semantic version`;
    throw new UserError(message, {
      hint: "name the version yourself, or choose the tags that count with --tag-pattern",
    });
  }
  const choice = base ? chooseAfter(base, state, request, series) : chooseFirst(state, request, series);
  const order = highest && highest !== base ? compareVersions(choice.version ?? base!.version, highest.version) : 1;
  const goesBack = choice.version ? order <= 0 : order < 0;
  return fromFooter(goesBack ? chooseAfter(highest!, state, request, series) : choice, state, request, series);
}

function askedLevel({ version }: ReleaseRequest, rules: BumpRules): BumpLevel | undefined {
  return BUMP_LEVELS.find((level) => level === version) ?? (version === "auto" ? rules.level : undefined);
}

function chooseAfter(base: VersionTag, { changes }: PackageState, request: ReleaseRequest, series: Series): Choice {
  const { rules } = series;
  const promotes = request.version === "stable";
  if (promotes && base.version.prerelease === "") return { version: undefined, reason: "", base };
  const asked = askedLevel(request, rules);
  const level = asked ?? levelOfChanges(changes, base.version, rules);
  const isMinorUpkeep = !changes.some(isNoticed);
  const advance: Advance = { level, isAsked: asked !== undefined, pre: request.pre, promotes, isMinorUpkeep };
  const version = nextVersion(base.version, advance, series);
  const calledFor = level ? `the commits call for a ${level} release` : `it follows ${base.name}`;
  const leavesZero = !asked && !rules.calver && base.version.numbers[0] === 0 && version?.numbers[0] === 1;
  const warnings = leavesZero ? [leavingZero(base, version)] : [];
  return { version, level, reason: asked ? "it was asked for" : calledFor, base, warnings };
}

function leavingZero(base: VersionTag, version: Version): Notice {
  return {
    message: `a breaking change takes ${base.name} to ${versionText(version)}, which ends the 0.x versions`,
    hint: "to stay below 1.0.0, set breaking_always_bump_major = false in [bump]",
  };
}

function chooseFirst({ pkg, manifestVersions, major }: PackageState, request: ReleaseRequest, series: Series): Choice {
  const { initialTag, hasInitialTag, calver } = series.rules;
  const isSet = hasInitialTag || initialTag !== BASE_SETTINGS.bump.initialTag;
  const initial = parseVersion(
    calver && !isSet ? nextCalendarCore(calver, series.now, undefined, "patch") : initialTag,
  );
  const manifest =
    isSet || calver ? undefined : releasedVersion(releaseOf(manifestVersions[0] ?? "") ?? manifestVersions[0]);
  // The ecosystems that have manifests all put a v before a tag's number.
  const version = manifest ? { ...manifest, prefix: "v" } : (initial ?? asWritten(initialTag));
  const prefix = pkg.tagPrefix !== "" || !pkg.isRepository ? pkg.tagPrefix : major && !isSet ? "v" : version.prefix;
  return {
    version: { ...firstVersion(version, stageAskedFor(request), series), prefix },
    reason: manifest ? "its manifest has it" : "it is the first",
    manifestVersion: manifest && versionText(manifest),
  };
}

function stageAskedFor({ pre, version }: ReleaseRequest): Advance {
  return { level: undefined, pre, promotes: version === "stable" };
}

/** `initial_tag` may be any name. */
function asWritten(tag: string): Version {
  return { prefix: "", core: tag, numbers: [], prerelease: "", ending: "", build: "" };
}

/** A `Release-As:` footer outranks the changes' levels, but not what the command asks for. */
function fromFooter(choice: Choice, { changes }: PackageState, request: ReleaseRequest, series: Series): Choice {
  const footer = askedLevel(request, series.rules) ? undefined : askedFor(changes, series.rules);
  if (!footer) return choice;
  const { base } = choice;
  const named = parseVersion(footer.releaseAs!);
  const source = `"Release-As: ${footer.releaseAs}"${footer.commit ? ` in ${footer.commit.id.slice(0, 7)}` : ""}`;
  const prefix = (base ?? choice).version!.prefix;
  const version = named && { ...firstVersion(named, stageAskedFor(request), series), prefix };
  if (version && (!base || compareVersions(version, base.version) > 0))
    return { version, base, reason: `${source} names it` };
  const message = `${source} is passed over, because it is ${version ? `not higher than ${base!.name}` : "no version"}`;
  return { ...choice, warnings: [...(choice.warnings ?? []), { message }] };
}
