import { readSections, type Sections } from "../../changelog";
import type { RawCommit } from "../../git/history";
import { isSameVersion } from "../../manifest/spelling";
import { splitPullRequest } from "../../message/generated";
import { releasedVersion } from "../../project/package-tags";
import type { Project } from "../../project/project";
import { lazily } from "../../support/lazily";
import { firstLine } from "../../support/text";
import { versionTags } from "../../version/series";
import { compareVersions, parseVersion, type Version, versionText } from "../../version/version";
import type { PackageState, PreparedRelease } from "../snapshot";
import { ancestorsOf, commitOfManifestVersion, type Line, releaseCommits } from "./line";

/** Releases that the files and the messages show, and the tags do not. */

const DEVELOPMENT = /dev|snapshot/i;

export async function readUntagged(
  project: Project,
  line: Line,
  { tags, latest }: Pick<PackageState, "tags" | "latest">,
): Promise<Pick<PackageState, "prepared" | "signOfMissingTags">> {
  const sections = lazily(() => readSections(project, line.pkg));
  const taken = (version: Version): boolean => tags.some((tag) => compareVersions(tag.version, version) === 0);
  const prepared = await readPrepared(project, line, sections, taken);
  const hasNone = !line.base && !latest && versionTags(await project.history.tags()).length === 0;
  return {
    prepared,
    signOfMissingTags: hasNone ? await signOfMissingTags(project, line, await sections()) : undefined,
  };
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
    return { version, commit, covered: coveredBy(commit, line, section), hasSection: section !== "" };
  };
  const isTitled = async (version: Version): Promise<boolean> =>
    isSameVersion((await sections()).versions[0] ?? "", versionText(version));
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

/** A rebase or a squash puts the commit on top of others that it never saw. */
function coveredBy(commit: RawCommit, line: Line, section: string): Set<string> {
  const isSquashed = splitPullRequest(firstLine(commit.message)) !== undefined;
  const wasSeen = (other: RawCommit): boolean => {
    if (!isSquashed) return other === commit || other.committer.time <= commit.author.time;
    const summary = firstLine(other.message);
    const marks = [other.id.slice(0, 7), /#\d+\b/.exec(summary)?.[0], summary.replace(/^\S+: | \(#\d+\)$/g, "")];
    return other === commit || marks.some((mark) => mark && section.toLowerCase().includes(mark.toLowerCase()));
  };
  return new Set(
    [...ancestorsOf(commit.id, line)].filter((id) => line.commits.has(id) && wasSeen(line.commits.get(id)!)),
  );
}

/** One untagged release may be a first one that is being prepared. */
async function signOfMissingTags(
  { history }: Project,
  line: Line,
  { versions }: Sections,
): Promise<string | undefined> {
  const config = [...(await history.config())];
  if (config.some(([key, value]) => /^remote\..+\.tagopt$/.test(key) && value === "--no-tags"))
    return "this clone was made without tags";
  if (versions.length > 1) return `the changelog has ${versions[0]} and ${versions[1]}`;
  const released = releaseCommits(line).filter(({ version }) => !DEVELOPMENT.test(version.prerelease));
  const [newest] = released;
  const isClone = config.some(([key]) => /^remote\..+\.url$/.test(key));
  if (!newest || !isClone) return undefined;
  const known = ancestorsOf(newest.commit.id, line);
  const hasMovedOn = [...line.commits.values()].some(({ id, parents }) => parents.length === 1 && !known.has(id));
  const isRepeated = released.some(({ version }) => compareVersions(version, newest.version) !== 0);
  return hasMovedOn || isRepeated
    ? `${newest.commit.id.slice(0, 7)} released ${versionText(newest.version)}`
    : undefined;
}
