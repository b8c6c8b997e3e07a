import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathsInRepository } from "../changelog";
import type { GitPlace } from "../git/process";
import { changedFiles, ignoredFiles, indexEntries, type IndexEntry } from "../git/staging";
import type { Project } from "../project/project";
import { UserError } from "../support/errors";
import { requireTrust } from "../support/host";
import type { FileEdit } from "./plan";

/** What is asked of the repository before a release writes anything. */

/** A file that a release writes, commits, or both. */
export interface ReleaseFile extends FileEdit {
  /** From the root: the file, and its target if it is a symbolic link. */
  readonly paths: readonly string[];
  readonly isCommitted: boolean;
  /** Whether the index has changes to it. */
  readonly isStaged: boolean;
}

/** How git marks an operation in progress: with a file, or with a ref, which need not be one. */
const OPERATION_FILES = { MERGE_HEAD: "merge", "rebase-merge": "rebase", "rebase-apply": "rebase" };
const OPERATION_REFS = { CHERRY_PICK_HEAD: "cherry-pick", REVERT_HEAD: "revert" };

export function gitPlaceOf({ files, host }: Project): GitPlace {
  return { cwd: files.root, env: host.env };
}

export function sameBytes(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a && b ? Buffer.compare(a, b) === 0 : a === b;
}

export function requireReleaseTrust({ host }: Project): void {
  requireTrust(host, "make a release, which runs git's hooks", "add --dry-run");
}

export async function refuseBusyRepository({ history }: Project): Promise<void> {
  if (!history.workTree) throw new UserError("a bare repository cannot make a release", { hint: "use a clone of it" });
  const refusal = (operation: string): UserError =>
    new UserError(`a ${operation} is in progress`, { hint: "finish or abort it first" });
  for (const [name, operation] of Object.entries(OPERATION_FILES))
    if (existsSync(join(history.gitDir, name))) throw refusal(operation);
  for (const [name, operation] of Object.entries(OPERATION_REFS))
    if ((await history.lookUp([name])).length > 0) throw refusal(operation);
}

/** The edits that change the work tree or the commit. One that git could not commit without a loss is refused. */
export async function releaseFiles(project: Project, edits: readonly FileEdit[]): Promise<ReleaseFile[]> {
  if (edits.length === 0) return [];
  const place = gitPlaceOf(project);
  const [index, statuses] = await Promise.all([indexEntries(place), changedFiles(place)]);
  const files = edits.map((edit): ReleaseFile => {
    const paths = pathsInRepository(project, edit.path);
    const isCommitted = edit.changelogOf !== undefined || paths.some((path) => index.has(path));
    // A clean file differs from git's copy only by its line ends or filters, which staging it applies.
    const committed = paths.some((path) => statuses.has(path)) ? edit.committed : undefined;
    return {
      ...edit,
      committed,
      paths,
      isCommitted,
      isStaged: paths.some((path) => /^\S/.test(statuses.get(path) ?? "")),
    };
  });
  const committed = files.filter(({ isCommitted }) => isCommitted);
  const untracked = committed.flatMap(({ paths }) => paths).filter((path) => !index.has(path));
  const ignored = new Set(await ignoredFiles(place, untracked));
  for (const file of committed) refuseUncommittable(file, index, statuses, ignored);
  const isUncommitted = (path: string): boolean => statuses.has(path) || !index.has(path);
  return files.filter(
    ({ before, after, paths, isCommitted }) => !sameBytes(before, after) || (isCommitted && paths.some(isUncommitted)),
  );
}

function refuseUncommittable(
  { file, paths, changelogOf, staged }: ReleaseFile,
  index: ReadonlyMap<string, IndexEntry>,
  statuses: ReadonlyMap<string, string>,
  ignored: ReadonlySet<string>,
): void {
  const noun = changelogOf ? "changelog" : "file";
  const refusal = (message: string, hint: string): UserError => new UserError(message, { at: { file }, hint });
  if (paths.length === 0) throw refusal(`the ${noun} is outside the repository`, "move it inside");
  for (const path of paths) {
    const status = statuses.get(path) ?? "";
    if (ignored.has(path)) throw refusal(`git ignores the ${noun}`, "take it out of .gitignore");
    if (status.includes("D")) throw refusal(`the ${noun} has been deleted`, "restore it, or commit the deletion");
    if (!staged && /^[A-Z]{2}$/.test(status)) {
      throw refusal(`the staged ${noun} differs from the one on disk, and would be lost`, "stage it, or unstage it");
    }
    if (index.get(path)?.isOverlooked) {
      const hint = 'add it to the sparse checkout, or run "git update-index --no-assume-unchanged" on it';
      throw refusal(`git is told to overlook the ${noun}, so the release would not be in the commit`, hint);
    }
  }
}
