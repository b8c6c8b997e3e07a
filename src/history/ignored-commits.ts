import type { Located } from "../config/settings";
import type { RawCommit } from "../git/history";
import { hasSkipFooter } from "../message/footers";
import { revertedSummary } from "../message/generated";
import { isReleaseMessage } from "../message/release-summary";
import type { Project } from "../project/project";
import { groupBy } from "../support/collections";
import { decodeStored } from "../support/encoding";
import { SIZE_LIMITS } from "../support/read-file";
import { firstLine } from "../support/text";
import { commitsOnlyChanging } from "./path-filter";

export const BLAME_IGNORE_FILE = ".git-blame-ignore-revs";

/** The commit ids in a file at the root, one a line, if there is such a file. Its comments may be in any encoding. */
export async function readIdList(
  { files }: Pick<Project, "files">,
  path: string,
): Promise<Located<string>[] | undefined> {
  const [bytes, file] = [await files.bytes(path, SIZE_LIMITS.configuration), files.name(path)];
  if (!bytes) return undefined;
  return decodeStored(bytes, file)
    .text.split("\n")
    .flatMap((line, index) => {
      const value = /^\s*([\da-f]{4,})\s*(?:#|$)/i.exec(line)?.[1]!.toLowerCase();
      return value === undefined ? [] : { value, at: { file, line: index + 1 } };
    });
}

/** Gives the first of these ids, perhaps shortened, that names a commit. */
export function idFinder(ids: readonly Located<string>[]): (commit: RawCommit) => Located<string> | undefined {
  const given = ids.filter(({ value }) => value !== "");
  if (given.length === 0) return () => undefined;
  const shortest = given.reduce((length, { value }) => Math.min(length, value.length), Infinity);
  const byStart = groupBy(given, ({ value }) => value.slice(0, shortest).toLowerCase());
  return ({ id }) => byStart.get(id.slice(0, shortest))?.find(({ value }) => id.startsWith(value.toLowerCase()));
}

/** The commits that count as not being there: those that only keep a changelog, and those that blame passes over. */
export async function findChangelogOnlyCommits(
  project: Project,
  commits: readonly RawCommit[],
  changelogFiles: readonly string[] | undefined,
): Promise<Set<RawCommit>> {
  const { history, settings } = project;
  const upkeep = await commitsOnlyChanging(history, commits, changelogFiles, isReleaseCommit);
  const ids = settings.commits.readsIgnoreFiles ? await readIdList(project, BLAME_IGNORE_FILE) : undefined;
  if (!ids?.length) return upkeep;
  const listed = commits.filter(idFinder(ids));
  return new Set([...upkeep, ...listed, ...(await commitsOnlyChanging(history, commits, [BLAME_IGNORE_FILE]))]);
}

/** It keeps the changelog, and changes the manifests too. So does the commit that withdraws it. A learned wording has our footer. */
function isReleaseCommit({ message }: RawCommit): boolean {
  return isReleaseMessage(revertedSummary(firstLine(message)) ?? message) || hasSkipFooter(message);
}
