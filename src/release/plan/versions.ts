import { BUMP_LEVELS, type BumpRules } from "../../config/settings";
import { bumpRulesOf, type Package } from "../../project/package";
import { type Notice, UserError } from "../../support/errors";
import type { VersionTag } from "../../version/series";
import { compareVersions, parseVersion, type Version, versionText } from "../../version/version";
import type { PackageState, Snapshot } from "../snapshot";
import { askedFor, chooseVersion } from "./choose";
import { refuseMissingTags } from "./missing-tags";
import type { PlannedRelease, ReleasePlan, ReleaseRequest, TaggedVersion } from "./model";
import { checkMajor, inOwnSeries } from "./modules";
import { refuseWhereOnlyPackagesAreTagged } from "./monorepo-guard";
import { givenTag, newTag, taggedVersion, withSharedTags } from "./new-tag";
import { doubtsAbout, rivalNotice, rivalOf } from "./other-releases";
import { awaitsItsTag, preparedFor } from "./prepared";

export const VERSION_KEYWORDS: readonly string[] = ["auto", ...BUMP_LEVELS, "stable"];

/** The version and the tag of each package, by its own changes. */
export function planVersions(snapshot: Snapshot, request: ReleaseRequest): ReleasePlan {
  const { packages } = snapshot;
  const tagged = packages.length > 1 ? packageOfGivenTag(packages, request) : undefined;
  const plans = packages.map((state) => {
    const version = chosenFor(state, request);
    if (version !== undefined) return planPackage(snapshot, state, { version });
    if (snapshot.companions?.has(state.pkg) && state !== tagged) return leftAsItIs(state);
    if (!tagged) return planPackage(snapshot, state, request);
    return state === tagged ? planPackage(snapshot, state, { ...request, onlyDue: false }) : leftAsItIs(state);
  });
  const current = plans[0]?.unchanged?.[0]?.current;
  if (
    request.version === "stable" &&
    !request.onlyDue &&
    plans.length - (snapshot.companions?.size ?? 0) === 1 &&
    current
  ) {
    throw new UserError(`${current.tag} is no pre-release, so there is nothing to make stable`, { hint: 'say "auto"' });
  }
  return {
    releases: withSharedTags(
      plans.flatMap(({ releases = [] }, index) => releases.map((release) => withHotfixes(release, packages[index]!))),
    ),
    unchanged: plans.flatMap(({ unchanged = [] }) => unchanged),
    edits: [],
    warnings: plans.flatMap(({ warnings = [] }) => warnings),
  };
}

/** The changelog has them under their own release, but whoever follows this line gets them only now. */
function withHotfixes(release: PlannedRelease, { changes }: PackageState): PlannedRelease {
  const messages = changes.filter(({ isHotfix, isDue }) => isHotfix && isDue).map(({ text }) => text);
  return messages.length > 0 ? { ...release, messages } : release;
}

/** A choice that a release has overtaken since is void. */
function chosenFor({ pkg, base }: PackageState, { versions }: ReleaseRequest): string | undefined {
  const chosen = versions?.get(pkg.name);
  const version = parseVersion(chosen ?? "");
  return version && base && compareVersions(version, base.version) <= 0 ? undefined : chosen;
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

function tagging({ rules }: Package): Pick<PlannedRelease, "isTagged"> {
  return rules?.isTagged === false ? { isTagged: false } : {};
}

function leftAsItIs(state: PackageState): Partial<ReleasePlan> {
  return { unchanged: [{ pkg: state.pkg, current: previousOf(state) }] };
}

function planPackage(snapshot: Snapshot, state: PackageState, request: ReleaseRequest): Partial<ReleasePlan> {
  const { settings, now } = snapshot;
  const { pkg } = state;
  const rules = bumpRulesOf(settings, pkg);
  const waits = request.onlyDue && !isDue(state, request, rules);
  if (!isKeyword(request.version, state)) {
    if (/^\d/.test(request.version)) refuseWhereOnlyPackagesAreTagged(state);
    const { tag, warnings } = givenTag(settings, state, request, VERSION_KEYWORDS);
    const given = parseVersion(tag);
    const release = {
      pkg,
      previous: previousOf(state, given),
      ...taggedVersion(tag, pkg),
      ...tagging(pkg),
      level: undefined,
    };
    warnings.push(...(given ? checkMajor(given, state, false) : []));
    return waits ? leftAsItIs(state) : { releases: [{ ...release, reason: "it was asked for" }], warnings };
  }
  refuseWhereOnlyPackagesAreTagged(state);
  if (waits) return leftAsItIs(state);
  const series = { rules, taken: state.tags.map(({ version }) => version), now };
  const {
    version,
    level,
    reason,
    base,
    manifestVersion,
    warnings = [],
  } = inOwnSeries(chooseVersion(state, request, series), state);
  refuseMissingTags(version, state);
  const previous = base && taggedVersion(base.name, pkg);
  if (!version) return { unchanged: [{ pkg, current: previous }], warnings };
  const tag = newTag(settings, pkg, version, base !== undefined);
  const release: PlannedRelease = { pkg, previous, version: versionText(version), tag, level, reason, manifestVersion };
  return {
    releases: [{ ...release, ...tagging(pkg) }],
    warnings: [
      ...warnings,
      ...checkRival(version, state, snapshot),
      ...doubtsAbout(version, state),
      ...checkMajor(version, state, snapshot.isRelease && request.version === "auto"),
    ],
  };
}

/** A pre-release is due to be made stable with no new commit. */
function isDue(state: PackageState, request: ReleaseRequest, rules: BumpRules): boolean {
  const { pkg, base, changes } = state;
  if (pkg.isReleased === false) return false;
  if (request.version === "stable" && base?.version.prerelease) return true;
  const prepared = isKeyword(request.version, state) ? preparedFor(state, request) : state.prepared;
  if (prepared && awaitsItsTag(state, prepared)) return true;
  const named = parseVersion(askedFor(changes, rules)?.releaseAs ?? "");
  return changes.some(({ isDue }) => isDue) || (!!named && (!base || compareVersions(named, base.version) > 0));
}

/** Where releases are named with words, `stable` is one. */
function isKeyword(word: string, { base, latest }: PackageState): boolean {
  return VERSION_KEYWORDS.includes(word) && (word !== "stable" || !!base || !latest);
}

/** A version that is given below an old, higher tag goes on from the latest release. */
function previousOf({ pkg, base, latest, tags, commits }: PackageState, given?: Version): TaggedVersion | undefined {
  const isBelow = (tag: VersionTag): boolean => !!given && compareVersions(tag.version, given) < 0;
  const isLatest = ({ target }: VersionTag): boolean => commits.some(({ parents }) => parents.includes(target));
  const resumed = given && base && !isBelow(base) && !isLatest(base) ? tags.filter(isBelow).find(isLatest) : undefined;
  const name = (resumed ?? base)?.name ?? latest?.version;
  return name === undefined ? undefined : taggedVersion(name, pkg);
}

/** A taken tag is refused later, with any other. */
function checkRival(version: Version, state: PackageState, { isRelease }: Snapshot): Notice[] {
  const rival = rivalOf(version, state);
  if (!rival) return [];
  const notice = rivalNotice(version, rival);
  if (isRelease && compareVersions(rival.version, version) !== 0) throw new UserError(notice.message, notice);
  return [notice];
}
