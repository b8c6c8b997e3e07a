import { changelogFiles } from "../changelog";
import { patched, type SettingsPatch } from "../config/settings";
import type { Tag } from "../git/history";
import { highestContained } from "../history/containment";
import type { Release } from "../history/model";
import { readHistory } from "../history/read";
import type { Selection } from "../history/selection";
import { tipsOf } from "../history/timeline";
import { readManifest } from "../manifest";
import type { Package } from "../project/package";
import { listPackages } from "../project/packages";
import type { Project } from "../project/project";
import { sortRepositoryTags } from "../project/repository-tags";
import { unlessUserError } from "../support/errors";
import { nameInPrefix, type VersionTag, versionTags, withoutFloating } from "../version/series";
import { isCounted, matchingTags } from "../version/tags";
import { compareVersions, parseVersion } from "../version/version";
import type { PackageState } from "./package-state";
import { readScopedElsewhere } from "./scopes";

/** What a changelog hides still counts for the version, and every version tag ends a release. */
const NOTHING_HIDDEN: SettingsPatch = {
  tags: { exclude: "", prereleases: "separate" },
  commits: { housekeepingTypes: [], ignoredTags: [], excludedTags: { value: [] }, submodules: false },
};

/** Reads where each package stands. Of the selection, only what picks commits counts. */
export async function readPackageStates(
  project: Project,
  packages: readonly Package[],
  selection: Selection = {},
): Promise<PackageState[]> {
  const states = await readStates(project, packages, selection);
  if (states.length !== 1) return states;
  const state = (await readPastPackageTag(project, states[0]!, selection)) ?? states[0]!;
  return [{ ...state, laterStable: await readLaterStable(project, state, selection) }];
}

/** Even where the latest tag leads, that of a package must not take the repository below its own version. */
async function readPastPackageTag(
  project: Project,
  { pkg, base }: PackageState,
  selection: Selection,
): Promise<PackageState | undefined> {
  const { tags, commits } = project.settings;
  const isNarrowed = !!tags.pattern || commits.includePaths.value.length > 0 || !!selection.paths?.length;
  if (!base || !followsLatestTag(project, pkg) || isNarrowed || nameInPrefix(base.version) === "") return undefined;
  const { own } = await sortRepositoryTags(project, await project.history.tags());
  if (own.some(({ name }) => name === base.name)) return undefined;
  const [highest] = await highestContained(project.history, tipsOfSelection(selection), [own]);
  if (!highest || compareVersions(highest.version, base.version) <= 0) return undefined;
  const [state] = await readStates(project, [{ ...pkg, tags: own }], selection);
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
  const revisions = [...tipsOfSelection(selection), `^${base.target}`];
  for await (const batch of history.commits({ revisions, firstParent: true })) {
    const tagged = batch.find(({ id }) => stableAt.has(id));
    if (tagged) return stableAt.get(tagged.id);
  }
  return undefined;
}

function tipsOfSelection({ revisions }: Selection): string[] {
  return revisions?.length ? tipsOf(revisions) : ["HEAD"];
}

async function readStates(
  project: Project,
  packages: readonly Package[],
  selection: Selection,
): Promise<PackageState[]> {
  const series = await Promise.all(packages.map((pkg) => readSeries(project, pkg)));
  // Where a package has no version tag, its other tags are its releases.
  const withSeries = packages.map((pkg, index) =>
    series[index]!.own.length > 0 ? { ...pkg, tags: series[index]!.own } : pkg,
  );
  const unreleased = await readUnreleased(project, packages, withSeries, selection);

  const lines = packages.map((pkg, index) => lineOf(project, pkg, series[index]!.own, unreleased[index]!));
  const counted = lines.map((tags) => tags.filter(({ name }) => isCounted(name, project.settings.tags)));
  const highest = await highestContained(project.history, tipsOfSelection(selection), [...counted, ...lines]);

  const scopedElsewhere = await readScopedElsewhere(project, packages, unreleased);

  const states: PackageState[] = [];
  for (const [index, pkg] of packages.entries()) {
    const latest = followsLatestTag(project, pkg) ? unreleased[index]!.previous : undefined;
    const base = lines[index]!.find(({ name }) => name === latest?.version) ?? highest[index];
    states.push({
      pkg,
      unreleased: unreleased[index]!,
      scopedElsewhere: scopedElsewhere[index],
      tags: lines[index]!,
      foreignTags: series[index]!.foreign,
      base,
      highest: highest[packages.length + index],
      manifestVersions: await readManifestVersions(project, pkg, base, series[index]!.foreign),
    });
  }
  return states;
}

function followsLatestTag({ settings }: Project, pkg: Package): boolean {
  return !!pkg.isRepository && !!settings.bump.raisesLatestTag;
}

async function readSeries(
  project: Project,
  pkg: Package,
): Promise<{ own: readonly VersionTag[]; foreign: readonly VersionTag[] }> {
  if (!pkg.isRepository || followsLatestTag(project, pkg))
    return { own: withoutFloating(versionTags(pkg.tags)), foreign: [] };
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
