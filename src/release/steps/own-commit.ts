import { existsSync } from "node:fs";
import type { RawCommit, Tag } from "../../git/history";
import { indexHolds, withIndex } from "../../git/staging";
import { shellWord } from "../../support/quote";
import { gitPlaceOf, type Project } from "../../project/project";
import { firstLine } from "../../support/text";
import { type Progress, progressPath } from "./progress";
import type { Leftover } from "./step";

/** Telling the release's commit from those that hooks and people made meanwhile. */

/** The commit that git has just made. A hook may have reworded it, or added one of its own. */
export async function newCommit(project: Project, progress: Progress): Promise<RawCommit | undefined> {
  const commits = await commitsSince(project, progress);
  return commits.find((commit) => hasReleaseSummary(commit, progress)) ?? commits[0];
}

/** A release that was stopped may not have learned of its commit, which is then told by its message and its tree. */
export async function ownCommit(project: Project, progress: Progress): Promise<RawCommit | undefined> {
  const commits = await commitsSince(project, progress);
  if (progress.commit !== undefined) return commits.find(({ id }) => id === progress.commit);
  const index = progressPath(project, "index");
  const commit = commits.find((candidate) => hasReleaseSummary(candidate, progress));
  return commit && existsSync(index) && (await indexHolds(withIndex(gitPlaceOf(project), index), commit.id))
    ? commit
    : undefined;
}

export function keptCommit({ id }: RawCommit, reason: string, { tags }: Progress, kept: readonly Tag[]): Leftover {
  const short = id.slice(0, 12);
  const keptNames = new Set(kept.map(({ name }) => name));
  const missing = tags.filter(({ name }) => !keptNames.has(name)).map(({ name }) => shellWord(name));
  const commands = missing.map((name) => `git tag -m ${name} ${name} ${short}`).join(" && ");
  const withTags = kept.length > 0 ? ` with ${[...keptNames].join(", ")}` : "";
  return {
    what: `its commit ${short}${withTags}, because ${reason}`,
    remedy: `${commands && `to finish the release, run "${commands}"; `}to drop it, run "git revert ${short}"`,
  };
}

export function shortRef(ref: string): string {
  return ref.replace(/^refs\/(?:heads\/|remotes\/|tags\/)?/, "");
}

/** The commits that the branch has gained since the release began, the oldest first. */
async function commitsSince({ history }: Project, { base, ref }: Progress): Promise<RawCommit[]> {
  const [tip] = await history.lookUp([ref]);
  if (!tip || tip.id === base) return [];
  if (tip.parents[0] === base) return [tip];
  const commits: RawCommit[] = [];
  for await (const batch of history.commits({ revisions: [ref, `^${base}`], firstParent: true }))
    commits.push(...batch);
  return commits.reverse();
}

function hasReleaseSummary({ message }: RawCommit, { commitMessage }: Progress): boolean {
  return message.includes(firstLine(commitMessage));
}
