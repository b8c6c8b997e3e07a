import { existsSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { fingerprint, pathsInRepository } from "../../changelog";
import { changedFiles, ignoredFiles, indexEntries, type IndexEntry } from "../../git/staging";
import { isInOtherRepository, normalizeFolder } from "../../manifest/folders";
import { gitPlaceOf, type Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { requireTrust } from "../../support/host";
import { lazily } from "../../support/lazily";
import { changesFile, type FileEdit } from "../plan/model";

/** What is asked of the repository before a release writes anything. */

/** A file that a release writes, commits, or both. */
export interface ReleaseFile extends FileEdit {
  /** From the root: the file, and its target if it is a symbolic link. */
  readonly paths: readonly string[];
  readonly isCommitted: boolean;
  /** Whether the index has changes to it. */
  readonly isStaged: boolean;
  /** Whether git tracks it, and it has no uncommitted change. */
  readonly isClean: boolean;
}

export interface WorkTree {
  /** Those of the index as it is now. */
  entries(): Promise<Map<string, IndexEntry>>;
  /** As they were when first asked for. */
  statuses(): Promise<Map<string, string>>;
}

/** How git marks an operation in progress: with a file, or with a ref, which need not be one. */
const OPERATION_FILES = { MERGE_HEAD: "merge", "rebase-merge": "rebase", "rebase-apply": "rebase" };
const OPERATION_REFS = { CHERRY_PICK_HEAD: "cherry-pick", REVERT_HEAD: "revert" };

export function readWorkTree(project: Project): WorkTree {
  const place = gitPlaceOf(project);
  const index = project.host.env.GIT_INDEX_FILE ?? join(project.history.gitDir, "index");
  let known: { stamp: string; entries: Promise<Map<string, IndexEntry>> } | undefined;
  const entries = (): Promise<Map<string, IndexEntry>> => {
    // Git never changes an index in place.
    const stats = statSync(index, { bigint: true, throwIfNoEntry: false });
    const stamp = `${stats?.ino} ${stats?.mtimeNs} ${stats?.size}`;
    if (!stats || known?.stamp !== stamp) known = { stamp, entries: indexEntries(place) };
    return known.entries;
  };
  return { entries, statuses: lazily(() => changedFiles(place)) };
}

/** Whether two versions of a file differ only in what formatters change. */
export function differsInFormatAlone(a: Uint8Array | undefined, b: Uint8Array): boolean {
  const essence = (bytes: Uint8Array): string => fingerprint(new TextDecoder().decode(bytes));
  return a !== undefined && essence(a) === essence(b);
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
export async function releaseFiles(
  project: Project,
  edits: readonly FileEdit[],
  workTree = readWorkTree(project),
): Promise<ReleaseFile[]> {
  if (edits.length === 0) return [];
  const place = gitPlaceOf(project);
  const [index, statuses] = await Promise.all([workTree.entries(), workTree.statuses()]);
  const files = edits.map((edit): ReleaseFile => {
    const paths = pathsInRepository(project, edit.path).slice(0, edit.isDeleted ? 1 : undefined);
    const isCommitted = edit.changelogOf !== undefined || edit.isAdded || paths.some((path) => index.has(path));
    // A clean file differs from git's copy only by its line ends or filters, which staging it applies.
    const committed = paths.some((path) => statuses.has(path)) ? edit.committed : undefined;
    return {
      ...edit,
      committed,
      paths,
      isCommitted,
      isClean: paths.every((path) => index.has(path) && !statuses.has(path)),
      isStaged: paths.some((path) => /^\S/.test(statuses.get(path) ?? "")),
    };
  });
  const committed = files.filter(({ isCommitted }) => isCommitted);
  const untracked = committed.flatMap(({ paths }) => paths).filter((path) => !index.has(path));
  for (const file of files) refuseInSubmodule(project, file);
  const ignored = new Set(await ignoredFiles(place, untracked));
  for (const file of committed) refuseUncommittable(file, index, statuses, ignored);
  return files.filter((file) => changesFile(file) || (file.isCommitted && !file.isClean));
}

function refuseInSubmodule({ files }: Project, { file, paths, isClean }: ReleaseFile): void {
  if (isClean || !paths.some((path) => isInOtherRepository(files.root, normalizeFolder(posix.dirname(path))))) return;
  throw new UserError("the file lies in a submodule, so a commit here cannot change it", {
    at: { file },
    hint: "make that release in the submodule's own repository",
  });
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
