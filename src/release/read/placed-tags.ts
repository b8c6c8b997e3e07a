import { readSections } from "../../changelog";
import type { RawCommit } from "../../git/history";
import { isSameVersion } from "../../manifest/spelling";
import type { Package } from "../../project/package";
import type { Project } from "../../project/project";
import { escapeRegExp } from "../../support/text";
import type { VersionTag } from "../../version/series";
import { compareVersions, versionText } from "../../version/version";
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
 * The highest release of another branch that was squashed or rebased into this one, on the commit that brought it. Only
 * this branch can show that: one that was cut just before a release has all its changes too, and is an older line.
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
  const standIn = async ({ version }: VersionTag): Promise<RawCommit | undefined> => {
    const copy = named.findLast((each) => compareVersions(each.version, version) === 0)?.commit;
    const own = versionText(version);
    if (copy) return copy;
    if (isSameVersion(manifest?.version ?? "", own)) return commitOfManifestVersion(history, line);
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
