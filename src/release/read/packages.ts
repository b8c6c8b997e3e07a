import { changelogFiles } from "../../changelog";
import { changesFromCommits } from "../../changes/from-commits";
import { underRules } from "../../changes/package-rules";
import { readScopedElsewhere } from "../../changes/scopes";
import { patched, type SettingsPatch } from "../../config/settings";
import { isOneTip, type Tag } from "../../git/history";
import { highestContained } from "../../history/containment";
import type { Release } from "../../history/model";
import { readHistory } from "../../history/read";
import type { Selection } from "../../history/selection";
import { tipsOf } from "../../history/timeline";
import { readManifest } from "../../manifest";
import { bumpRulesOf, type Package } from "../../project/package";
import { listPackages } from "../../project/packages";
import type { Project } from "../../project/project";
import { sortRepositoryTags } from "../../project/repository-tags";
import { unlessUserError } from "../../support/errors";
import { remembering } from "../../support/lazily";
import { nameInPrefix, type VersionTag, versionTags, withoutFloating } from "../../version/series";
import { isCounted, matchingTags } from "../../version/tags";
import { compareVersions, parseVersion } from "../../version/version";
import type { PackageState } from "../snapshot";
import { ancestorsOf, commitsSince, type Line } from "./line";
import { findNotedRelease, NO_PLACE } from "./noted-release";
import { findMovedTag, mergedHotfixes } from "./placed-tags";
import { readUntagged } from "./untagged";

/** What a reading of the packages is for. */
interface Purpose {
  readonly selection: Selection;
  readonly isRelease: boolean;
}

/** A package's version tags, once those that stand off the branch have their place on it. */
interface PlacedTags {
  readonly own: readonly VersionTag[];
  readonly foreign: readonly VersionTag[];
  readonly moved: readonly VersionTag[];
  /** Those that end a release of this line. */
  readonly ending: readonly VersionTag[];
  /** The ids of the commits that only the others have released. */
  readonly hotfixes?: ReadonlySet<string>;
  /** The last release, where only a file tells of it. */
  readonly noted?: VersionTag;
  /** Absent where only the tags have a say. */
  readonly line?: Line;
}

/** What a changelog hides still counts for the version, and every version tag ends a release. */
const NOTHING_HIDDEN: SettingsPatch = {
  tags: { exclude: "", prereleases: "separate" },
  commits: { housekeepingTypes: [], ignoredTags: [], excludedTags: { value: [] }, submodules: false },
};

/** Reads where each package stands. Of the selection, only what picks commits counts. */
export async function readPackageStates(
  project: Project,
  packages: readonly Package[],
  selection: Selection,
  isRelease: boolean,
): Promise<PackageState[]> {
  const states = await readStates(project, packages, { selection, isRelease });
  if (states.length !== 1) return states;
  const state = (await readPastPackageTag(project, states[0]!, { selection, isRelease })) ?? states[0]!;
  return [{ ...state, laterStable: await readLaterStable(project, state, selection) }];
}

/** Even where the latest tag leads, that of a package must not take the repository below its own version. */
async function readPastPackageTag(
  project: Project,
  { pkg, base }: PackageState,
  purpose: Purpose,
): Promise<PackageState | undefined> {
  const { selection } = purpose;
  const { tags, commits } = project.settings;
  const isNarrowed = !!tags.pattern || commits.includePaths.value.length > 0 || !!selection.paths?.length;
  if (!base || !followsLatestTag(project, pkg) || isNarrowed || nameInPrefix(base.version) === "") return undefined;
  const { own } = await sortRepositoryTags(project, await project.history.tags());
  if (own.some(({ name }) => name === base.name)) return undefined;
  const [highest] = await highestContained(project.history, tipsOfSelection(selection), [own]);
  if (!highest || compareVersions(highest.version, base.version) <= 0) return undefined;
  const [state] = await readStates(project, [{ ...pkg, tags: own }], purpose);
  return { ...state!, pkg };
}

/** The newest stable release that this very branch has made since its base, where that is a pre-release. */
async function readLaterStable(
  { history }: Project,
  { base, tags }: PackageState,
  selection: Selection,
): Promise<VersionTag | undefined> {
  if (!base?.version.prerelease) return undefined;
  const stableAt = new Map(tags.filter(({ version }) => !version.prerelease).map((tag) => [tag.target, tag]));
  const commits = await commitsSince(history, tipsOfSelection(selection)[0]!, base.target);
  for (let [commit] = commits.values(); commit; commit = commits.get(commit.parents[0] ?? "")) {
    if (stableAt.has(commit.id)) return stableAt.get(commit.id);
  }
  return undefined;
}

function tipsOfSelection({ revisions }: Selection): string[] {
  return revisions?.length ? tipsOf(revisions) : ["HEAD"];
}

async function readStates(project: Project, packages: readonly Package[], purpose: Purpose): Promise<PackageState[]> {
  const { selection } = purpose;
  const series = await placeTags(project, packages, purpose);
  // Where a package has no version tag, its other tags are its releases.
  const withSeries = packages.map((pkg, index) =>
    series[index]!.own.length > 0 ? { ...pkg, tags: series[index]!.ending } : pkg,
  );
  const unreleased = await readUnreleased(project, packages, withSeries, selection);

  const lines = packages.map((pkg, index) => lineOf(project, pkg, series[index]!.own, unreleased[index]!));
  const counted = lines.map((tags) => countedOf(project, tags));
  const highest = await highestContained(project.history, tipsOfSelection(selection), [...counted, ...lines]);
  const scopedElsewhere = await readScopedElsewhere(project, packages, unreleased);

  const states: PackageState[] = [];
  for (const [index, pkg] of packages.entries()) {
    const { foreign, moved, line, hotfixes, noted } = series[index]!;
    const { previous: latest, commits } = unreleased[index]!;
    const tags = lines[index]!;
    const leading = followsLatestTag(project, pkg) ? tags.find(({ name }) => name === latest?.version) : undefined;
    const base = noted ?? leading ?? highest[index];
    const changes = changesFromCommits(unreleased[index]!, bumpRulesOf(project.settings, pkg), scopedElsewhere[index]);
    states.push({
      pkg,
      changes: underRules(
        changes.map((change) => (hotfixes?.has(change.commit!.id) ? { ...change, isHotfix: true } : change)),
        pkg.rules,
      ),
      commits,
      latest,
      tags,
      movedTags: moved,
      foreignTags: foreign,
      base,
      highest: noted ?? highest[packages.length + index],
      manifestVersions: await readManifestVersions(project, pkg, base, foreign),
      major: line?.manifest?.major,
      ...(line && !noted && (await readUntagged(project, line, { tags, latest }))),
    });
  }
  return states;
}

async function placeTags(
  project: Project,
  packages: readonly Package[],
  { selection, isRelease }: Purpose,
): Promise<PlacedTags[]> {
  const { history } = project;
  const series = await Promise.all(packages.map((pkg) => readSeries(project, pkg)));
  const { revisions = [] } = selection;
  const tip = revisions[0] ?? "HEAD";
  // git-cliff goes by the tags alone, and the files on disk say nothing of a range or of another branch.
  const looksFurther = (pkg: Package): boolean =>
    isRelease ||
    (!followsLatestTag(project, pkg) && isOneTip(revisions.length > 0 ? revisions : [tip]) && tip === "HEAD");
  const counted = series.map(({ own }, index) => (looksFurther(packages[index]!) ? countedOf(project, own) : []));
  const bases = await highestContained(history, [tip], counted);
  const since = remembering((target: string | undefined) => commitsSince(history, tip, target));
  const placed: PlacedTags[] = [];
  for (const [index, pkg] of packages.entries()) {
    const { own, foreign } = series[index]!;
    if (!looksFurther(pkg)) {
      placed.push({ own, foreign, moved: [], ending: own });
      continue;
    }
    const manifest = await readManifest(project.files, pkg.path).catch(unlessUserError);
    const lineAfter = async (base: VersionTag | undefined): Promise<Line> => ({
      pkg,
      base,
      manifest,
      commits: await since(base?.target),
    });
    const found = await lineAfter(bases[index]);
    const elsewhere = followsLatestTag(project, pkg) ? undefined : await findMovedTag(project, found, counted[index]!);
    const noted = elsewhere ? undefined : await findNotedRelease(project, found);
    const moved = noted && noted.target !== NO_PLACE ? noted : elsewhere;
    const line = moved ? await lineAfter(moved) : found;
    const tags = moved ? [...own.filter(({ name }) => name !== moved.name), moved] : own;
    const merged = followsLatestTag(project, pkg) ? [] : mergedHotfixes(line, tags);
    const hotfixes = new Set(merged.flatMap(({ target }) => [...ancestorsOf(target, line)]));
    const ending = tags.filter((tag) => !merged.includes(tag));
    placed.push({ own: tags, foreign, moved: moved ? [moved] : [], ending, hotfixes, line, noted });
  }
  return placed;
}

function countedOf({ settings }: Project, tags: readonly VersionTag[]): VersionTag[] {
  return tags.filter(({ name }) => isCounted(name, settings.tags));
}

function followsLatestTag({ settings }: Project, pkg: Package): boolean {
  return !!pkg.isRepository && !!settings.bump.raisesLatestTag;
}

async function readSeries(
  project: Project,
  pkg: Package,
): Promise<{ own: readonly VersionTag[]; foreign: readonly VersionTag[] }> {
  const suffix = pkg.rules?.tagSuffix;
  if (!pkg.isRepository || followsLatestTag(project, pkg) || suffix)
    return { own: withoutFloating(versionTags(pkg.tags, suffix)), foreign: [] };
  const tags: readonly Tag[] = matchingTags(await project.history.tags(), project.settings.tags);
  return sortRepositoryTags(project, tags, pkg.tagPrefix);
}

/** Where the latest tag leads, only the tags with its name are of the same line. */
function lineOf(
  project: Project,
  pkg: Package,
  tags: readonly VersionTag[],
  { previous }: Release,
): readonly VersionTag[] {
  const latest = previous && followsLatestTag(project, pkg) ? parseVersion(previous.version) : undefined;
  return latest ? tags.filter(({ version }) => nameInPrefix(version) === nameInPrefix(latest)) : tags;
}

async function readUnreleased(
  project: Project,
  packages: readonly Package[],
  withSeries: readonly Package[],
  { revisions, paths, messages, changelogFiles: named }: Selection,
): Promise<Release[]> {
  const unfiltered = patched(project.settings, NOTHING_HIDDEN);
  const settings = { ...unfiltered, commits: { ...unfiltered.commits, acceptTypes: undefined } };
  const countsEveryCommit = packages.some((pkg) => followsLatestTag(project, pkg));
  const passedOver = countsEveryCommit ? undefined : (named ?? (await changelogFiles(project, packages)));
  const selection = { revisions, paths, messages, releases: 0, changelogFiles: passedOver };
  const listingAll = withSeries.map((pkg) => ({ ...pkg, sections: undefined }));
  const changelogs = await readHistory({ ...project, settings }, { packages: listingAll, selection });
  return changelogs.map(({ releases }) => releases[0]!);
}

/** The package's own version first. They matter only for a first release, or beside other packages' tags. */
async function readManifestVersions(
  project: Project,
  pkg: Package,
  base: VersionTag | undefined,
  foreign: readonly VersionTag[],
): Promise<(string | undefined)[]> {
  if (!pkg.isRepository) return [pkg.version];
  if (followsLatestTag(project, pkg) || (base && foreign.length === 0)) return [];
  if (!base) return [(await readManifest(project.files, ""))?.version];
  const manifest = await readManifest(project.files, "").catch(unlessUserError);
  const members = (await listPackages(project).catch(unlessUserError)) ?? [];
  return [manifest, ...members].map((each) => (each?.isPrivate ? undefined : each?.version));
}
