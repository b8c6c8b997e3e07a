import { readSections } from "../../changelog";
import type { History, RawCommit } from "../../git/history";
import { isSameVersion } from "../../manifest/spelling";
import { isReleaseMessage } from "../../message/release-summary";
import type { Package } from "../../project/package";
import type { Project } from "../../project/project";
import { escapeRegExp } from "../../support/text";
import { releaseOf } from "../../version/development";
import type { VersionTag } from "../../version/series";
import { compareNumbers, compareVersions, parseVersion, versionText } from "../../version/version";
import {
  ancestorsOf,
  commitOfManifestVersion,
  commitThatBrought,
  isNewestTitle,
  type Line,
  releaseCommits,
} from "./line";

/** Tags that do not stand where ancestry alone would find the last release. */

/**
 * The highest release of another branch that was squashed or rebased into this one, or that its manifest has gone past, on
 * the commit that stands for it. Only this branch can show that: one that was cut just before a release has all its changes
 * too, and is an older line.
 */
export async function findMovedTag(
  project: Project,
  line: Line,
  tags: readonly VersionTag[],
): Promise<VersionTag | undefined> {
  const { history } = project;
  const { pkg, base, manifest } = line;
  const higher = tags.filter(({ version }) => !base || compareVersions(version, base.version) > 0);
  if (higher.length === 0) return undefined;
  const named = releaseCommits(line);
  const sections = await readSections(project, pkg);
  const current = parseVersion(releaseOf(manifest?.version ?? "") ?? manifest?.version ?? "");
  const standIn = async ({ version, target }: VersionTag): Promise<RawCommit | undefined> => {
    const copy = named.findLast((each) => compareVersions(each.version, version) === 0)?.commit;
    const own = versionText(version);
    if (copy) return copy;
    if (isSameVersion(manifest?.version ?? "", own)) return commitOfManifestVersion(history, line);
    const fork = current && compareNumbers(current, version) > 0 ? await forkOf(history, target, line) : undefined;
    if (fork) return fork;
    if (sections.path === undefined || !isNewestTitle(sections, version)) return undefined;
    const mention = new RegExp(`(?<![\\d.])${escapeRegExp(own)}(?![.-]?\\w)`);
    return commitThatBrought(history, line, sections.path, ({ text }) => mention.test(text));
  };
  for (const tag of higher.sort((a, b) => compareVersions(b.version, a.version))) {
    const commit = await standIn(tag);
    if (commit) return { ...tag, target: commit.id };
  }
  return undefined;
}

/** Some projects leave each release's commit beside the branch. */
async function forkOf(history: History, target: string, { commits }: Line): Promise<RawCommit | undefined> {
  const [own] = await history.lookUp([target]);
  return own?.parents.length === 1 && isReleaseMessage(own.message) ? commits.get(own.parents[0]!) : undefined;
}

export function withMovedTags(pkg: Package, moved: readonly VersionTag[]): Package {
  if (moved.length === 0) return pkg;
  return { ...pkg, tags: [...pkg.tags.filter((tag) => !moved.some(({ name }) => name === tag.name)), ...moved] };
}

/** The releases of an older line that were merged since the base. No release of this line has their changes yet. */
export function mergedHotfixes(line: Line, tags: readonly VersionTag[]): VersionTag[] {
  const { base, commits } = line;
  const isHotfix = ({ target, version }: VersionTag): boolean =>
    commits.has(target) && compareVersions(version, base!.version) < 0 && !ancestorsOf(target, line).has(base!.target);
  return base ? tags.filter(isHotfix) : [];
}
