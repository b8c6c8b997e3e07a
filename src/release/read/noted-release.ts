import { readSections } from "../../changelog";
import { manifestFiles } from "../../manifest";
import { releasePleaseFields } from "../../manifest/version-files";
import { releasedVersion } from "../../project/package-tags";
import type { Project } from "../../project/project";
import type { VersionTag } from "../../version/series";
import { compareVersions, versionText } from "../../version/version";
import { ancestorsOf, commitOfManifestVersion, type Line } from "./line";
import { readUntagged } from "./untagged";

/** A revision after which there is no commit to learn from. */
export const NO_PLACE = "HEAD";

/**
 * The last release, where a file tells of it and no tag does: the package gets no tags, or release-please has noted its
 * version. It stands on the commit that made it. If none did, it has no place in the history.
 */
export async function findNotedRelease(project: Project, line: Line): Promise<VersionTag | undefined> {
  const { pkg, base } = line;
  const isTagged = pkg.rules?.isTagged !== false;
  const manifest = isTagged ? await notedManifest(project, line) : line.manifest;
  const noted = releasedVersion(manifest?.version);
  if (!noted || (base && compareVersions(noted, base.version) <= 0)) return undefined;
  const version = { ...noted, prefix: base?.version.prefix ?? (pkg.tagPrefix || "v") };
  const on = (target: string): VersionTag => ({
    name: version.prefix + versionText(version),
    target,
    object: undefined,
    version,
  });

  const { prepared } = await readUntagged(project, { ...line, manifest }, { tags: [], latest: undefined });
  if (prepared && compareVersions(prepared.version, version) === 0) {
    const known = ancestorsOf(prepared.commit.id, line);
    const hasMovedOn = [...line.commits.values()].some(({ id, parents }) => parents.length === 1 && !known.has(id));
    // Such a release only waits for its tag.
    return isTagged && (base || !hasMovedOn) ? undefined : on(prepared.commit.id);
  }
  // A version that came with the file, or that the changelog does not know, was set by hand.
  const commit = await commitOfManifestVersion(project.history, { ...line, manifest });
  const [parent] = commit?.parents ?? [];
  const isRaise = parent !== undefined && !!(await project.history.committedFile(manifest!.versionField!.file, parent));
  const isTitled = async (): Promise<boolean> =>
    (await readSections(project, pkg)).textOf(versionText(version)) !== undefined;
  if (commit && (isTagged ? isRaise && (await isTitled()) : isRaise || (await isTitled()))) return on(commit.id);
  return isTagged ? on(NO_PLACE) : undefined;
}

async function notedManifest({ files }: Project, { pkg }: Line): Promise<Line["manifest"]> {
  const version = pkg.rules?.notedVersion;
  for (const versionField of version === undefined ? [] : releasePleaseFields(pkg.path)) {
    if (await manifestFiles(files).read(versionField.file)) return { version, file: versionField.file, versionField };
  }
  return undefined;
}
