import { lstatSync } from "node:fs";
import { join } from "node:path";
import type { GitPlace } from "../../git/process";
import { differingEntries, setEntries, untrackedFiles } from "../../git/staging";
import {
  entriesAt,
  type Entry,
  mergeEntries,
  restoreEntries,
  storeBytes,
  storeIndex,
  storeWorkTree,
} from "../../git/trees";
import { gitPlaceOf, type Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { readBytes } from "../../support/read-file";
import { commandsOf, describeCommands } from "../commands";
import { runAtRoot } from "./check";
import type { ReleaseFile } from "./files";
import { type Progress, saveProgress } from "./progress";
import type { Leftover, PreparedEntry, Run, Step } from "./step";

/**
 * Runs the `prepare` commands. What they did is told from the user's own work by storing the tracked files and the
 * index as trees, before and after.
 */
export const prepare: Step = {
  name: "prepare",
  describe: ({ project }) => describeCommands(project, "prepare"),
  run: runAndCompare,
  undo,
};

interface Trees {
  readonly disk: string;
  readonly index: string;
}

async function runAndCompare(run: Run): Promise<void> {
  const { project } = run;
  if (commandsOf(project, "prepare").length === 0) return;
  const place = gitPlaceOf(project);
  const own = run.files.flatMap(({ paths, isCommitted }) => (isCommitted ? paths : []));
  const untracked = new Map((await untrackedFiles(place)).map((path) => [path, stampOf(place, path)]));
  const index = await storeIndex(place);
  const before = { index, disk: await storeWorkTree(place, index, own) };
  note(run, { before: before.disk });
  let after: Trees;
  try {
    await runAtRoot(run, "prepare");
  } finally {
    after = await takeStock(run, before, own, untracked);
  }
  if ((await project.history.lookUp(["HEAD"]))[0]?.id !== run.plan.base) {
    throw new UserError("a prepare command has made a commit", {
      hint: "let it only change files: the release commits them",
    });
  }
  run.prepared = await entriesFor(run, before, after);
  // The commit's step still looks after a file that is all ours, since a hook may reformat it.
  run.files = run.files.flatMap((file) => {
    if (!run.prepared!.has(file.paths.at(-1)!)) return file;
    const bytes = file.committed || file.staged ? undefined : readBytes(file.path, Infinity);
    return bytes ? { ...file, after: bytes, isClean: false } : [];
  });
}

/** Notes what the commands changed, also if they failed, and gives the user's index back. */
async function takeStock(
  run: Run,
  before: Trees,
  own: readonly string[],
  untracked: ReadonlyMap<string, string>,
): Promise<Trees> {
  const { project } = run;
  const place = gitPlaceOf(project);
  const index = await storeIndex(place);
  const staged = [...(await differingEntries(place, before.index, index)).keys()];
  await setEntries(place, await differingEntries(place, index, before.index));
  // "git add -A" also takes the files that the user had lying around.
  const isUsers = (path: string): boolean => !own.includes(path) && untracked.get(path) === stampOf(place, path);
  for (const file of staged.filter(isUsers)) {
    const message = "a prepare command staged this untracked file without changing it, so it stays out of the commit";
    project.host.report.warn({ message, at: { file: project.files.name(file) } });
  }
  const disk = await storeWorkTree(
    place,
    before.disk,
    staged.filter((path) => !isUsers(path)),
  );
  // Git has no copy of what such a file held, so it is not taken away either.
  const kept = staged.filter((path) => untracked.has(path) && !own.includes(path));
  note(run, { before: before.disk, after: disk, kept });
  return { index, disk };
}

/** What the commit and the index get of each file that changed: the commands' part alone, where the user has edits too. */
async function entriesFor(run: Run, before: Trees, after: Trees): Promise<Map<string, PreparedEntry>> {
  const { project, plan } = run;
  const place = gitPlaceOf(project);
  const changed = await differingEntries(place, before.disk, after.disk);
  const paths = new Set(changed.keys());
  const [head, disk, index] = await Promise.all(
    [plan.base, before.disk, before.index].map((tree) => entriesAt(place, tree, paths)),
  );
  const entries = new Map<string, PreparedEntry>();
  for (const [path, theirs] of changed) {
    const base = disk!.get(path);
    const file = run.files.find(({ paths: own }) => own.at(-1) === path);
    const stored = async (bytes: ReleaseFile["committed"]): Promise<Entry> =>
      bytes ? `${base!.split(" ")[0]} ${await storeBytes(place, bytes)}` : base;
    const inCommit = file ? await stored(file.committed) : head!.get(path);
    const inIndex = !file ? index!.get(path) : file.staged || file.isStaged ? await stored(file.staged) : inCommit;
    const [committed, staged] = [
      await mergeEntries(place, { base, ours: inCommit, theirs }),
      await mergeEntries(place, { base, ours: inIndex, theirs }),
    ];
    if (committed === null || staged === null) {
      throw new UserError("a prepare command changes lines that you have edited and not committed", {
        at: { file: project.files.name(path) },
        hint: "commit or stash your edits, and run the command again",
      });
    }
    entries.set(path, { committed, staged });
  }
  // As after "git rm --cached".
  for (const [path, content] of await differingEntries(place, before.index, after.index))
    if (content === undefined) entries.set(path, { committed: undefined, staged: undefined });
  return entries;
}

async function undo(project: Project, { base, prepared }: Progress): Promise<Leftover | undefined> {
  if (!prepared) return undefined;
  const { before, after, kept = [] } = prepared;
  if (after === undefined) {
    const message = "the release was killed during a prepare command, and what that had changed by then stays";
    return void project.host.report.warn({ message, hint: `"git diff ${before.slice(0, 12)}" shows it` });
  }
  const place = gitPlaceOf(project);
  const now = await storeWorkTree(place, after, [...(await differingEntries(place, after, before)).keys()]);
  const [old, editedSince, stillChanged, committedByOthers] = await Promise.all([
    differingEntries(place, after, before),
    differingEntries(place, after, now),
    differingEntries(place, before, now),
    differingEntries(place, base, "HEAD"),
  ]);
  const open = [...old].filter(([path]) => stillChanged.has(path) && !kept.includes(path));
  const isLeft = ([path]: (typeof open)[number]): boolean => editedSince.has(path) || committedByOthers.has(path);
  await restoreEntries(place, before, new Map(open.filter((entry) => !isLeft(entry))));
  const left = open.filter(isLeft).map(([path]) => project.files.name(path));
  for (const [path] of [...old].filter(([each]) => kept.includes(each))) {
    const message = "a prepare command has written to this untracked file, and git has no copy of what it held";
    project.host.report.warn({ message, at: { file: project.files.name(path) } });
  }
  if (left.length > 0) {
    const message = `what the prepare commands did to ${left.join(", ")} stays, since something else has changed that too`;
    project.host.report.warn({ message });
  }
  return undefined;
}

function note(run: Run, prepared: Progress["prepared"]): void {
  run.progress = { ...run.progress, prepared };
  saveProgress(run.project, run.progress);
}

function stampOf({ cwd }: GitPlace, path: string): string {
  const stats = lstatSync(join(cwd, path), { bigint: true, throwIfNoEntry: false });
  return `${stats?.ino} ${stats?.mtimeNs} ${stats?.size}`;
}
