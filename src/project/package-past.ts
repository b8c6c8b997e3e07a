import { mainManifest, type Manifest, manifestFiles, manifestsIn } from "../manifest";
import { isSameVersion } from "../manifest/spelling";
import { unlessUserError } from "../support/errors";
import { byPackageName, highestOf, nameInPrefix, namesOf, type VersionTag, versionTags } from "../version/series";
import { versionText } from "../version/version";
import type { DeclaredPackage } from "./declared-packages";
import type { Package } from "./package";
import { releasedVersion } from "./package-tags";
import type { Project } from "./project";

/**
 * Names and versions alone can mislead where a package has no tag of its name. Its manifest at a tag tells whether it had
 * another name then, or did not exist yet.
 */
export async function checkedAgainstPast(
  project: Project,
  packages: readonly Package[],
  declared: readonly DeclaredPackage[],
): Promise<Package[]> {
  const isInDoubt = ({ path, version, tags, tagPattern }: Package): boolean =>
    path !== "" && !tagPattern && !!releasedVersion(version) && versionTags(tags).every(isPlain);
  if (!packages.some(isInDoubt)) return [...packages];
  const claimed = new Set(declared.flatMap(namesOf));
  const named = [...byPackageName(versionTags(await project.history.tags()))].filter(([name]) => name !== "");
  const unclaimed = named.filter(([name]) => !claimed.has(name));
  const hasNamedTags = unclaimed.length < named.length;
  const check = async (pkg: Package): Promise<Package> => {
    const hasItsVersion = ({ version }: VersionTag): boolean => isSameVersion(versionText(version), pkg.version!);
    for (const [formerName, tags] of unclaimed) {
      const last = highestOf(tags)!;
      const then = hasItsVersion(last) ? await manifestAt(project, last, pkg.path) : undefined;
      if (then?.name && namesOf({ name: then.name, path: "" }).includes(formerName))
        return { ...pkg, tags, formerName };
    }
    const plain = hasNamedTags ? versionTags(pkg.tags).find(hasItsVersion) : undefined;
    return !plain || (await existedAt(project, plain, pkg)) ? pkg : { ...pkg, tags: [] };
  };
  return Promise.all(packages.map((pkg) => (isInDoubt(pkg) ? check(pkg) : Promise.resolve(pkg))));
}

function isPlain({ version }: VersionTag): boolean {
  return nameInPrefix(version) === "";
}

/** In its folder, or at the root before the repository had several packages. */
async function existedAt(project: Project, tag: VersionTag, { path, name }: Package): Promise<boolean> {
  return !!(await manifestAt(project, tag, path)) || (await manifestAt(project, tag, ""))?.name === name;
}

async function manifestAt({ files, history }: Project, tag: VersionTag, folder: string): Promise<Manifest | undefined> {
  const then = manifestFiles(files, (path) => history.committedFile(path, tag.target));
  return mainManifest((await manifestsIn(then, folder).catch(unlessUserError)) ?? []);
}
