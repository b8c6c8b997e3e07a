import { existsSync } from "node:fs";
import { join } from "node:path";
import { GitMissingError, NoRepositoryError } from "../git/failures";
import type { RepositoryPlace } from "../git/history";
import type { GitConfig } from "../message/cleanup";
import { UserError } from "../support/errors";
import { type Environment, type Host, isInHook } from "../support/host";
import { readBytes, SIZE_LIMITS } from "../support/read-file";

/** What a hook can learn of the commit that is being made. Starting git is its largest cost, so that is put off. */

export type GitFolders = Pick<RepositoryPlace, "workTree" | "gitDir">;

/** A message can be checked with no repository, and with no git. */
export async function findFolders(host: Host): Promise<GitFolders | undefined> {
  const gitDir = join(host.cwd, ".git");
  if (!host.env.GIT_DIR && !host.env.GIT_WORK_TREE) {
    const config = readBytes(join(gitDir, "config"), SIZE_LIMITS.document)?.toString();
    if (config?.includes("bare = false") && !/^\s*worktree\s*=/im.test(config)) return { workTree: host.cwd, gitDir };
  }
  if (!existsSync(host.cwd)) throw new UserError(`${host.cwd} does not exist`, { hint: "check the path" });
  return (await import("../git/place")).findRepository(host).catch(withoutRepository);
}

export async function readConfig(host: Host): Promise<GitConfig> {
  return (await (await import("../git/place")).readGitConfig(host).catch(withoutRepository)) ?? new Map();
}

function withoutRepository(error: unknown): undefined {
  if (error instanceof NoRepositoryError || error instanceof GitMissingError) return undefined;
  throw error;
}

/** Git tells a hook that no editor opens by setting this one. */
export function skipsEditor(env: Environment): boolean {
  return isInHook(env) && env.GIT_EDITOR === ":";
}

export function isMerging({ gitDir }: GitFolders): boolean {
  return existsSync(join(gitDir, "MERGE_HEAD"));
}

/** The revisions whose message git may be carrying over, in a cherry-pick or a rebase. */
export async function replayedRevisions({ gitDir }: GitFolders, host: Host): Promise<string[]> {
  const has = (name: string): boolean => existsSync(join(gitDir, name));
  if (has("rebase-merge") || has("rebase-apply")) return ["CHERRY_PICK_HEAD", "REBASE_HEAD", "HEAD"];
  // In a reftable, a ref is no file.
  const isPicking = has("reftable")
    ? (await (await import("../git/write")).objectOf(host, "CHERRY_PICK_HEAD")) !== undefined
    : has("CHERRY_PICK_HEAD");
  return isPicking ? ["CHERRY_PICK_HEAD"] : [];
}
