import { readSections } from "../../changelog";
import { differingEntries } from "../../git/staging";
import { manifestFiles, manifestsIn } from "../../manifest";
import type { Package } from "../../project/package";
import { gitPlaceOf, type Project } from "../../project/project";
import { compareVersions, parseVersion, type Version, versionText } from "../../version/version";
import { withProjectAt } from "../checkout";
import { allPackages } from "../publish/tagged";
import type { ProposedRelease, RequestRecord } from "./record";

/** The versions that people have written over those that we proposed. */

export interface EditedRelease extends ProposedRelease {
  /** Whether some of its files still have another version. */
  readonly isTorn?: boolean;
}

/** The record's releases as a commit has them. One whose files are all back at the last version is left out. */
export async function releasesAt(project: Project, record: RequestRecord, commit: string): Promise<EditedRelease[]> {
  const place = gitPlaceOf(project);
  const written = await differingEntries(place, record.base, record.generated);
  const since = await differingEntries(place, record.generated, commit);
  if (![...written.keys()].some((path) => since.has(path))) return [...record.releases];
  return withProjectAt(project, commit, async (there) => {
    const { whole, members } = await allPackages(there);
    const releases: EditedRelease[] = [];
    for (const release of record.releases) {
      const pkg = [whole, ...members].find(({ name }) => name === release.package);
      if (!pkg) continue;
      const folders = pkg.isRepository ? ["", ...members.map(({ path }) => path)] : [pkg.path];
      const found = [...(await titleOf(there, pkg, release, written)), ...(await inManifests(there, folders, written))];
      releases.push(...asEdited(release, found));
    }
    return releases;
  });
}

/** `found` has the version of each file that we gave the proposed one. */
export function asEdited(release: ProposedRelease, found: readonly string[]): EditedRelease[] {
  const [own, previous] = [parseVersion(release.version), parseVersion(release.previous ?? "")];
  const versions = found.flatMap((text) => parseVersion(text) ?? []);
  const isNew = (version: Version): boolean => !previous || compareVersions(version, previous) > 0;
  if (!own || versions.length === 0) return [release];
  if (!versions.some(isNew)) return [];
  const chosen = versions.find((version) => isNew(version) && compareVersions(version, own) !== 0);
  if (!chosen) return [release];
  const version = versionText(chosen);
  const tag = release.tag.slice(0, -release.version.length) + version;
  return [
    { ...release, version, tag, isChosen: true, isTorn: versions.some((each) => compareVersions(each, chosen) !== 0) },
  ];
}

async function titleOf(
  there: Project,
  pkg: Package,
  { tag, version, changelog }: ProposedRelease,
  written: ReadonlyMap<string, unknown>,
): Promise<string[]> {
  const sections = await readSections(there, { ...pkg, changelog: changelog ?? pkg.changelog });
  if (!written.has(changelog ?? "")) return [];
  return sections.textOf(tag) === undefined ? sections.versions.slice(0, 1) : [version];
}

async function inManifests(
  { files }: Project,
  folders: readonly string[],
  written: ReadonlyMap<string, unknown>,
): Promise<string[]> {
  const manifests = await Promise.all(folders.map((folder) => manifestsIn(manifestFiles(files), folder)));
  return manifests
    .flat()
    .flatMap(({ version, versionField }) => (written.has(versionField?.file ?? "") && version) || []);
}
