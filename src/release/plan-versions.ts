import { BASE_SETTINGS, BUMP_LEVELS, type BumpLevel, type BumpRules, type Settings } from "../config/settings";
import { impactOf, isNoticeable } from "../message/impact";
import type { Package } from "../project/package";
import { releasedVersion } from "../project/package-tags";
import { type Notice, UserError } from "../support/errors";
import { nextCalendarCore } from "../version/calver";
import { firstVersion, nextVersion, type Series, type Step } from "../version/next-version";
import type { VersionTag } from "../version/series";
import { compareVersions, parseVersion, type Version, versionText } from "../version/version";
import { isDue } from "./due";
import { levelOfCommits } from "./level";
import { refuseWhereOnlyPackagesAreTagged } from "./monorepo-guard";
import { givenTag, newTag, taggedVersion, withSharedTags } from "./new-tag";
import type { PackageState } from "./package-state";
import type { PlannedRelease, ReleasePlan, ReleaseRequest, TaggedVersion } from "./plan";
import { versionInFooter } from "./release-as";
import { versionWarnings } from "./version-warnings";

export interface PlanContext {
  readonly settings: Settings;
  readonly host: { readonly now: number };
}

/** The next version of one package, before it has a tag. */
interface Choice {
  readonly version: Version | undefined;
  readonly level?: BumpLevel;
  readonly reason: string;
  readonly base?: VersionTag;
  readonly manifestVersion?: string;
  readonly warnings?: readonly Notice[];
}

export const VERSION_KEYWORDS: readonly string[] = ["auto", ...BUMP_LEVELS, "stable"];

/** The one place that decides versions and tags. It reads nothing, and plans no file yet. */
export function planVersions(
  context: PlanContext,
  states: readonly PackageState[],
  request: ReleaseRequest,
): ReleasePlan {
  const tagged = states.length > 1 ? packageOfGivenTag(states, request) : undefined;
  const plans = states.map((state) => {
    if (!tagged) return planPackage(context, state, request);
    return state === tagged ? planPackage(context, state, { ...request, onlyDue: false }) : leftAsItIs(state);
  });
  const current = plans[0]?.unchanged?.[0]?.current;
  if (request.version === "stable" && !request.onlyDue && plans.length === 1 && current) {
    throw new UserError(`${current.tag} is no pre-release, so there is nothing to make stable`, { hint: 'say "auto"' });
  }
  return {
    releases: withSharedTags(plans.flatMap(({ releases = [] }) => releases)),
    unchanged: plans.flatMap(({ unchanged = [] }) => unchanged),
    edits: [],
    warnings: plans.flatMap(({ warnings = [] }) => warnings),
  };
}

export function bumpRulesOf({ bump }: Settings, pkg: Package): BumpRules {
  return { ...bump, ...pkg.bump };
}

/** A tag with a name in it is one package's. */
function packageOfGivenTag(states: readonly PackageState[], { version }: ReleaseRequest): PackageState | undefined {
  const prefix = parseVersion(version)?.prefix ?? "";
  if (/^v?$/i.test(prefix)) return undefined;
  const [state, another] = states.filter(
    ({ pkg, base }) => base?.version.prefix === prefix || pkg.tagPrefix === prefix,
  );
  if (state && !another) return state;
  throw new UserError(`several packages cannot share the tag ${version}`, { hint: "pick one with --package" });
}

function leftAsItIs(state: PackageState): Partial<ReleasePlan> {
  return { unchanged: [{ pkg: state.pkg, current: previousOf(state) }] };
}

function planPackage(
  { settings, host }: PlanContext,
  state: PackageState,
  request: ReleaseRequest,
): Partial<ReleasePlan> {
  const { pkg } = state;
  const waits = request.onlyDue && !isPackageDue(state, request, bumpRulesOf(settings, pkg));
  if (!isKeyword(request.version, state)) {
    if (/^\d/.test(request.version)) refuseWhereOnlyPackagesAreTagged(state);
    const { tag, warnings } = givenTag(settings, state, request, VERSION_KEYWORDS);
    const release = {
      pkg,
      previous: previousOf(state),
      ...taggedVersion(tag),
      level: undefined,
      reason: "it was asked for",
    };
    return waits ? leftAsItIs(state) : { releases: [release], warnings };
  }
  refuseWhereOnlyPackagesAreTagged(state);
  if (waits) return leftAsItIs(state);
  const series = { rules: bumpRulesOf(settings, pkg), taken: state.tags.map(({ version }) => version), now: host.now };
  const { version, level, reason, base, manifestVersion, warnings } = choose(state, request, series);
  const previous = base && taggedVersion(base.name);
  if (!version) return { unchanged: [{ pkg, current: previous }], warnings };
  const tag = newTag(settings, pkg, version, base !== undefined);
  const release: PlannedRelease = { pkg, previous, version: versionText(version), tag, level, reason, manifestVersion };
  return { releases: [release], warnings: [...(warnings ?? []), ...versionWarnings(version, state)] };
}

/** A pre-release is due to be made stable with no new commit. */
function isPackageDue({ pkg, base, unreleased }: PackageState, { version }: ReleaseRequest, rules: BumpRules): boolean {
  return pkg.isReleased !== false && ((version === "stable" && !!base?.version.prerelease) || isDue(unreleased, rules));
}

/** Where releases are named with words, `stable` is one. */
function isKeyword(word: string, { base, unreleased }: PackageState): boolean {
  return VERSION_KEYWORDS.includes(word) && (word !== "stable" || !!base || !unreleased.previous);
}

function previousOf({ base, unreleased }: PackageState): TaggedVersion | undefined {
  const name = base?.name ?? unreleased.previous?.version;
  return name === undefined ? undefined : taggedVersion(name);
}

function choose(state: PackageState, request: ReleaseRequest, series: Series): Choice {
  const { base = state.highest, highest, unreleased } = state;
  if (request.version === "stable" && request.pre !== undefined)
    throw new UserError("a stable release is no pre-release", { hint: "leave out --pre, or say auto" });
  if (!base && unreleased.previous) {
    const message = `the next version cannot be worked out, because the latest tag "${unreleased.previous.version}" is no semantic version`;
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

function chooseAfter(
  base: VersionTag,
  { unreleased, scopedElsewhere }: PackageState,
  request: ReleaseRequest,
  series: Series,
): Choice {
  const { rules } = series;
  const promotes = request.version === "stable";
  if (promotes && base.version.prerelease === "") return { version: undefined, reason: "", base };
  const asked = askedLevel(request, rules);
  const level = asked ?? levelOfCommits(unreleased, base.version, rules, scopedElsewhere);
  const isMinorUpkeep = !unreleased.changes.some(({ message, text }) => isNoticeable(impactOf(message, text, rules)));
  const step: Step = { level, isAsked: asked !== undefined, pre: request.pre, promotes, isMinorUpkeep };
  const version = nextVersion(base.version, step, series);
  const reason = asked
    ? "it was asked for"
    : level
      ? `the commits call for a ${level} release`
      : `it follows ${base.name}`;
  const leavesZero = !asked && !rules.calver && base.version.numbers[0] === 0 && version?.numbers[0] === 1;
  return { version, level, reason, base, warnings: leavesZero ? [leavingZero(base, version)] : [] };
}

function leavingZero(base: VersionTag, version: Version): Notice {
  return {
    message: `a breaking change takes ${base.name} to ${versionText(version)}, which ends the 0.x versions`,
    hint: "to stay below 1.0.0, set breaking_always_bump_major = false in [bump]",
  };
}

function chooseFirst({ pkg, manifestVersions }: PackageState, request: ReleaseRequest, series: Series): Choice {
  const { initialTag, hasInitialTag, calver } = series.rules;
  const isSet = hasInitialTag || initialTag !== BASE_SETTINGS.bump.initialTag;
  const initial = parseVersion(
    calver && !isSet ? nextCalendarCore(calver, series.now, undefined, "patch") : initialTag,
  );
  const manifest = isSet || calver ? undefined : releasedVersion(manifestVersions[0]);
  // The ecosystems that have manifests all put a v before a tag's number.
  const version = manifest ? { ...manifest, prefix: "v" } : (initial ?? asWritten(initialTag));
  const prefix = pkg.tagPrefix !== "" || !pkg.isRepository ? pkg.tagPrefix : version.prefix;
  const step = { level: undefined, pre: request.pre, promotes: request.version === "stable" };
  return {
    version: { ...firstVersion(version, step, series), prefix },
    reason: manifest ? "its manifest has it" : "it is the first",
    manifestVersion: manifest && versionText(manifest),
  };
}

/** `initial_tag` may be any name. */
function asWritten(tag: string): Version {
  return { prefix: "", core: tag, numbers: [], prerelease: "", ending: "", build: "" };
}

/** A `Release-As:` footer outranks the commits' levels, but not what the command asks for. */
function fromFooter(
  choice: Choice,
  { unreleased, scopedElsewhere }: PackageState,
  request: ReleaseRequest,
  series: Series,
): Choice {
  const footer =
    askedLevel(request, series.rules) || series.rules.raisesLatestTag ? undefined : versionInFooter(unreleased);
  if (!footer || scopedElsewhere?.has(footer.commit.id)) return choice;
  const { base } = choice;
  const named = parseVersion(footer.version);
  const source = `"Release-As: ${footer.version}" in ${footer.commit.id.slice(0, 7)}`;
  const step = { level: undefined, pre: request.pre, promotes: request.version === "stable" };
  const version = named && { ...firstVersion(named, step, series), prefix: (base ?? choice).version!.prefix };
  if (version && (!base || compareVersions(version, base.version) > 0))
    return { version, base, reason: `${source} names it` };
  const message = `${source} is passed over, because it is ${version ? `not higher than ${base!.name}` : "no version"}`;
  return { ...choice, warnings: [...(choice.warnings ?? []), { message }] };
}
