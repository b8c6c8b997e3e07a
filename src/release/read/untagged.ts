import { readSections, type Sections } from "../../changelog";
import type { History, RawCommit } from "../../git/history";
import { isSameVersion } from "../../manifest/spelling";
import { releasedVersion } from "../../project/package-tags";
import type { Project } from "../../project/project";
import { lazily } from "../../support/lazily";
import { versionTags } from "../../version/series";
import { compareVersions, parseVersion, type Version, versionText } from "../../version/version";
import type { MissingTags, PackageState, PreparedRelease } from "../snapshot";
import { coverageOf } from "./coverage";
import { commitOfManifestVersion, isNewestTitle, type Line, releaseCommits, sourceAt } from "./line";

/** Releases that the files and the messages show, and the tags do not. */

const DEVELOPMENT = /dev|snapshot/i;

export async function readUntagged(
  project: Project,
  line: Line,
  { tags, latest }: Pick<PackageState, "tags" | "latest">,
): Promise<Pick<PackageState, "prepared" | "missingTags">> {
  const sections = lazily(() => readSections(project, line.pkg));
  const taken = (version: Version): boolean => tags.some((tag) => compareVersions(tag.version, version) === 0);
  const prepared = await readPrepared(project, line, sections, taken);
  const hasNone = !line.base && !latest && versionTags(await project.history.tags()).length === 0;
  const config = hasNone || prepared ? [...(await project.history.config())] : [];
  const fetchesNone = config.some(([key, value]) => /^remote\..+\.tagopt$/.test(key) && value === "--no-tags");
  const isClone = config.some(([key]) => /^remote\..+\.url$/.test(key));
  const missingTags: MissingTags = {
    areCertain: hasNone && fetchesNone,
    areLikely: fetchesNone || (hasNone && isClone),
    releases: hasNone ? releasesShown(line, await sections()) : [],
  };
  return { prepared, missingTags };
}

/** One witness could mean anything, so two must agree: a release's commit, the manifest, or the changelog. */
async function readPrepared(
  { history }: Project,
  line: Line,
  sections: () => Promise<Sections>,
  isTaken: (version: Version) => boolean,
): Promise<PreparedRelease | undefined> {
  const { base, manifest } = line;
  const isNew = (version: Version): boolean =>
    (!base || compareVersions(version, base.version) > 0) && !DEVELOPMENT.test(version.prerelease) && !isTaken(version);
  const preparedBy = async (commit: RawCommit, version: Version): Promise<PreparedRelease> => {
    const section = (await sections()).textOf(versionText(version)) ?? "";
    const entries = await linesAddedBy(history, commit, (await sections()).path);
    return { version, commit, ...coverageOf(commit, line, entries), hasSection: section !== "" };
  };
  const isTitled = async (version: Version): Promise<boolean> => isNewestTitle(await sections(), version);
  const isEmpty = async (commit: RawCommit): Promise<boolean> =>
    (await history.changedPaths([commit]))[0]!.length === 0;

  const [newest] = releaseCommits(line).filter(({ version }) => isNew(version));
  if (newest) {
    const { commit, version } = newest;
    const isInManifest = isSameVersion(manifest?.version ?? "", versionText(version));
    if (isInManifest || (await isTitled(version)) || (await isEmpty(commit))) return preparedBy(commit, version);
  }
  const version = base && releasedVersion(manifest?.version);
  if (!version || !isNew(version) || !(await isTitled(version))) return undefined;
  const commit = await commitOfManifestVersion(history, line);
  // The title has the tag's spelling, which a Python manifest has not.
  return commit && preparedBy(commit, parseVersion((await sections()).versions[0]!) ?? version);
}

async function linesAddedBy(history: History, { id, parents }: RawCommit, file: string | undefined): Promise<string[]> {
  if (file === undefined) return [];
  const [before, after] = await Promise.all([parents[0], id].map((revision) => sourceAt(history, file, revision)));
  const old = new Set(before?.text.split("\n"));
  return after?.text.split("\n").filter((line) => !old.has(line)) ?? [];
}

/** Each once, the highest first. */
function releasesShown(line: Line, { versions }: Sections): Version[] {
  const all = [
    ...versions.flatMap((title) => parseVersion(title) ?? []),
    ...releaseCommits(line).map(({ version }) => version),
  ];
  const sorted = all.filter(({ prerelease }) => !DEVELOPMENT.test(prerelease)).sort((a, b) => compareVersions(b, a));
  return sorted.filter((version, index) => index === 0 || compareVersions(version, sorted[index - 1]!) !== 0);
}
