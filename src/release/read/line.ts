import type { History, RawCommit } from "../../git/history";
import type { Manifest } from "../../manifest";
import { versionsReleasedBy } from "../../message/release-summary";
import type { Package } from "../../project/package";
import { nameInPrefix, namesOf, type VersionTag } from "../../version/series";
import { parseVersion, type Version } from "../../version/version";

/** The commits since a package's last release, of all folders, and what they show of releases that have no tag here. */
export interface Line {
  readonly pkg: Package;
  readonly base: VersionTag | undefined;
  /** By id, the newest first. */
  readonly commits: ReadonlyMap<string, RawCommit>;
  readonly manifest: Pick<Manifest, "version" | "file" | "versionField" | "major"> | undefined;
}

export async function commitsSince(
  history: History,
  tip: string,
  base: string | undefined,
): Promise<Map<string, RawCommit>> {
  const commits = new Map<string, RawCommit>();
  for await (const batch of history.commits({ revisions: base === undefined ? [tip] : [tip, `^${base}`] }))
    for (const commit of batch) commits.set(commit.id, commit);
  return commits;
}

/** The commits whose message says that they release the package, the newest first. */
export function releaseCommits({ pkg, base, commits }: Line): { commit: RawCommit; version: Version }[] {
  const own = [...namesOf(pkg), nameInPrefix(base?.version ?? { prefix: pkg.tagPrefix })];
  const names = new Set(pkg.isRepository ? own : own.filter((name, index) => name !== "" || index === own.length - 1));
  return [...commits.values()].flatMap((commit) =>
    versionsReleasedBy(commit.message).flatMap((tag) => {
      const version = parseVersion(tag);
      return version && names.has(nameInPrefix(version)) ? { commit, version } : [];
    }),
  );
}

/** The oldest of the commits with which the manifest has the version that it has now. */
export async function commitOfManifestVersion(
  history: History,
  { manifest, commits }: Line,
): Promise<RawCommit | undefined> {
  const field = manifest?.versionField;
  if (!field) return undefined;
  const own = [...commits.values()];
  const touched = await history.changedPaths(own, { under: [field.file] });
  const holds = async (revision: string | undefined): Promise<boolean> => {
    const bytes = revision === undefined ? undefined : await history.committedFile(field.file, revision);
    try {
      const spans = bytes && field.find({ file: field.file, text: bytes.toString().replace(/^\ufeff|\r/g, "") });
      return spans?.some(({ value }) => value === manifest.version) ?? false;
    } catch {
      return false;
    }
  };
  for (const commit of own.filter((_, index) => touched[index]!.length > 0).reverse()) {
    if ((await holds(commit.id)) && !(await holds(commit.parents[0]))) return commit;
  }
  return undefined;
}

/** The ids of a commit and of its ancestors, as far as the line has them or names them as parents. */
export function ancestorsOf(id: string, { commits }: Pick<Line, "commits">): Set<string> {
  const ids = new Set([id]);
  for (const each of ids) for (const parent of commits.get(each)?.parents ?? []) ids.add(parent);
  return ids;
}
