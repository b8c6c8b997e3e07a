import type { Sections } from "../../changelog";
import type { History, RawCommit } from "../../git/history";
import type { Manifest } from "../../manifest";
import { decodeManifest } from "../../manifest/files";
import { isSameVersion } from "../../manifest/spelling";
import { versionsReleasedBy } from "../../message/release-summary";
import type { Package } from "../../project/package";
import { unlessUserError } from "../../support/errors";
import type { SourceFile } from "../../support/read-file";
import { nameInPrefix, namesOf, type VersionTag } from "../../version/series";
import { parseVersion, type Version, versionText } from "../../version/version";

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
export async function commitOfManifestVersion(history: History, line: Line): Promise<RawCommit | undefined> {
  const { versionField: field, version } = line.manifest ?? {};
  const holds = (source: SourceFile): boolean => field!.find(source).some(({ value }) => value === version);
  return field && commitThatBrought(history, line, field.file, holds);
}

/** The oldest of the commits that make a file pass the test. */
export async function commitThatBrought(
  history: History,
  { commits }: Line,
  file: string,
  test: (source: SourceFile) => boolean,
): Promise<RawCommit | undefined> {
  const own = [...commits.values()];
  const touched = await history.changedPaths(own, { under: [file] });
  const passesAt = async (revision: string | undefined): Promise<boolean> => {
    const source = await sourceAt(history, file, revision);
    try {
      return !!source && test(source);
    } catch (error) {
      return unlessUserError(error) ?? false;
    }
  };
  for (const commit of own.filter((_, index) => touched[index]!.length > 0).reverse()) {
    if ((await passesAt(commit.id)) && !(await passesAt(commit.parents[0]))) return commit;
  }
  return undefined;
}

/** A file that is no text tells nothing. */
export async function sourceAt(
  history: History,
  file: string,
  revision: string | undefined,
): Promise<SourceFile | undefined> {
  const bytes = revision === undefined ? undefined : await history.committedFile(file, revision);
  try {
    return bytes && decodeManifest(bytes, file);
  } catch (error) {
    return unlessUserError(error);
  }
}

/** The ids of a commit and of its ancestors, as far as the line has them or names them as parents. */
export function ancestorsOf(id: string, { commits }: Pick<Line, "commits">): Set<string> {
  const ids = new Set([id]);
  for (const each of ids) for (const parent of commits.get(each)?.parents ?? []) ids.add(parent);
  return ids;
}

/** A title may have the whole tag. */
export function isNewestTitle({ versions: [title = ""] }: Sections, version: Version): boolean {
  const titled = parseVersion(title);
  return !!titled && isSameVersion(versionText(titled), versionText(version));
}
