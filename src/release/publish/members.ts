import { mainManifest, manifestFiles, manifestsIn } from "../../manifest";
import { declarePackages } from "../../project/declared-packages";
import type { Package } from "../../project/package";
import type { Project } from "../../project/project";
import { unlessUserError } from "../../support/errors";
import { compareVersions, parseVersion } from "../../version/version";
import type { Member } from "./order";

export interface NamedMember extends Member {
  readonly name: string;
}

export async function memberOf(
  { files }: Project,
  { name, path }: Pick<Package, "name" | "path">,
): Promise<NamedMember> {
  // With --no-manifests, one that cannot be read stops nothing.
  const manifests = (await manifestsIn(manifestFiles(files), path).catch(unlessUserError)) ?? [];
  return { path, manifests, name: name || (mainManifest(manifests)?.name ?? "") };
}

/** The packages that a release is of. One of the whole repository is of all that have its version, or else of the root. */
export async function membersOf(project: Project, pkg: Package, version: string): Promise<NamedMember[]> {
  const own = await memberOf(project, pkg);
  if (!pkg.isRepository) return [own];
  const hasVersion = (spelled: string | undefined): boolean => {
    const [a, b] = [parseVersion(spelled ?? ""), parseVersion(version)];
    return a && b ? compareVersions(a, b) === 0 : spelled === version;
  };
  const declared = (await declarePackages(project)).filter((each) => each.path !== "" && hasVersion(each.version));
  const members = await Promise.all(declared.map((each) => memberOf(project, each)));
  return members.length === 0 || hasVersion(mainManifest(own.manifests)?.version) ? [...members, own] : members;
}
