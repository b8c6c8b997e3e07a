import type { History, RawCommit } from "../../git/history";
import { isSameVersion } from "../../manifest/spelling";
import { versionsReleasedBy } from "../../message/release-summary";
import type { Package } from "../../project/package";
import type { VersionTag } from "../../version/series";
import { compareVersions, versionText } from "../../version/version";
import { ancestorsOf, commitOfManifestVersion, type Line, releaseCommits } from "./line";

/** Tags that do not stand where ancestry alone would find the last release. */

/**
 * The highest release of another branch that this one has all the same, on the commit that stands for it here: its branch
 * was squashed or rebased into this one, or holds nothing but the release's commit.
 */
export async function findMovedTag(
  history: History,
  line: Line,
  tags: readonly VersionTag[],
): Promise<VersionTag | undefined> {
  const { base, commits, manifest } = line;
  const higher = tags.filter(({ version }) => !base || compareVersions(version, base.version) > 0);
  if (higher.length === 0) return undefined;
  const named = releaseCommits(line);
  const tagged = new Map((await history.lookUp(higher.map(({ target }) => target))).map((each) => [each.id, each]));
  const standIn = async ({ version, target }: VersionTag): Promise<RawCommit | undefined> => {
    const own = tagged.get(target);
    const copy = named.findLast((each) => compareVersions(each.version, version) === 0)?.commit;
    if (!own || copy) return own && copy;
    const isInManifest = isSameVersion(manifest?.version ?? "", versionText(version));
    const isAlone = own.parents.length === 1 && versionsReleasedBy(own.message).length > 0;
    const parent = isAlone ? commits.get(own.parents[0]!) : undefined;
    return (isInManifest ? await commitOfManifestVersion(history, line) : undefined) ?? parent;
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
