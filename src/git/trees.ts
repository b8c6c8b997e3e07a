import { lstatSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { gitBytes, GitFailure, gitLines, type GitPlace, gitText } from "./process";
import { createIndex, setEntries, stageFiles, withIndex } from "./staging";
import { gitPaths } from "./write";

/** Work on commits that leaves the user's checkout alone. */

/** The mode and the object of a file, if there is one. */
export type Entry = string | undefined;

export interface Sides<Side> {
  readonly base: Side;
  readonly ours: Side;
  readonly theirs: Side;
}

/** Gives `work` a checkout of a commit in a temporary folder, which has the name of the user's own. No hook runs. */
export function withCheckoutOf<Result>(
  place: GitPlace,
  commit: string,
  work: (root: string) => Promise<Result>,
): Promise<Result> {
  return withScratch(async (scratch) => {
    const root = join(scratch, basename(place.cwd));
    const noHooks = ["-c", `core.hooksPath=${join(scratch, "no-hooks")}`];
    await gitText(place, [...noHooks, "worktree", "add", "--quiet", "--detach", root, commit]);
    try {
      return await work(root);
    } finally {
      // Git would refuse to remove one that a command has filled with submodules.
      rmSync(root, { recursive: true, force: true, maxRetries: 3 });
      await gitText(place, ["worktree", "remove", "--force", root]);
    }
  });
}

/** The mode and the object of each of these files that a commit has. */
export async function entriesAt(
  place: GitPlace,
  commit: string,
  paths: ReadonlySet<string>,
): Promise<Map<string, string>> {
  const listing = await gitText(place, ["ls-tree", "-r", "-z", "--full-tree", commit]);
  const entries = [...listing.matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g)].filter(([, , , path]) => paths.has(path!));
  return new Map(entries.map(([, mode, object, path]) => [path!, `${mode} ${object}`]));
}

/** The tree of a commit with these entries set, or removed where they have no content. */
export function treeWith(place: GitPlace, commit: string, contents: ReadonlyMap<string, Entry>): Promise<string> {
  return withIndexOf(place, commit, async (apart) => {
    await setEntries(apart, contents);
    return storeIndex(apart);
  });
}

export async function storeIndex(place: GitPlace): Promise<string> {
  return (await gitLines(place, ["write-tree"]))[0]!;
}

/** The files of a tree, and these besides, as they are on disk now. */
export function storeWorkTree(place: GitPlace, tree: string, more: readonly string[]): Promise<string> {
  return withIndexOf(place, tree, async (apart) => {
    await gitText(apart, ["add", "--update"]);
    await stageFiles(
      apart,
      more.filter((path) => lstatSync(join(place.cwd, path), { throwIfNoEntry: false })),
    );
    return storeIndex(apart);
  });
}

/** Writes these files as a tree has them, and deletes those with no content. */
export function restoreEntries(place: GitPlace, tree: string, contents: ReadonlyMap<string, Entry>): Promise<void> {
  return withIndexOf(place, tree, async (apart) => {
    for (const [path, content] of contents) if (content === undefined) rmSync(join(place.cwd, path), { force: true });
    const input = [...contents].map(([path, content]) => (content === undefined ? "" : `${path}\0`)).join("");
    await gitText(apart, ["checkout-index", "--force", "-z", "--stdin"], { input });
  });
}

export interface NewCommit {
  readonly tree: string;
  readonly parents: readonly string[];
  readonly message: string;
  readonly isSigned?: boolean;
}

/** A commit that is on no branch. */
export async function storeCommit(place: GitPlace, { tree, parents, message, isSigned }: NewCommit): Promise<string> {
  const args = ["commit-tree", ...(isSigned ? ["--gpg-sign"] : []), ...parents.flatMap((id) => ["-p", id]), tree];
  return (await gitLines(place, args, { input: message }))[0]!;
}

/** Only `git commit` obeys this by itself. */
export function signsCommits(config: ReadonlyMap<string, string>): boolean {
  return /^(?:true|yes|on|1)$/i.test(config.get("commit.gpgsign") ?? "");
}

export function storeBytes(place: GitPlace, bytes: Uint8Array): Promise<string> {
  return withScratch(async (scratch) => {
    writeFileSync(join(scratch, "bytes"), bytes);
    return (await gitLines(place, ["hash-object", "-w", "--no-filters", "--", join(scratch, "bytes")]))[0]!;
  });
}

export async function mergeBase(place: GitPlace, a: string, b: string): Promise<string | undefined> {
  return (await gitLines(place, ["merge-base", a, b], { emptyStatus: 1 }))[0];
}

/** Merges three states of a file, and gives `null` for a conflict. `otherwise` gets the texts that git cannot merge. */
export async function mergeEntries(
  place: GitPlace,
  { base, ours, theirs }: Sides<Entry>,
  otherwise?: (sides: Sides<Buffer>) => Promise<Buffer | undefined>,
): Promise<Entry | null> {
  if (ours === base || ours === theirs) return theirs;
  if (theirs === base) return ours;
  if (!ours?.startsWith("100") || !theirs?.startsWith("100")) return null;
  const sides = {
    base: await bytesOf(place, base),
    ours: await bytesOf(place, ours),
    theirs: await bytesOf(place, theirs),
  };
  const bytes = (await mergeLines(place, sides)) ?? (await otherwise?.(sides));
  const modeOf = (entry: Entry): string | undefined => entry?.split(" ")[0];
  return bytes ? `${modeOf(modeOf(ours) === modeOf(base) ? theirs : ours)} ${await storeBytes(place, bytes)}` : null;
}

export async function bytesOf(place: GitPlace, entry: Entry): Promise<Buffer> {
  return entry === undefined ? Buffer.alloc(0) : gitBytes(place, ["cat-file", "blob", entry.split(" ")[1]!]);
}

/** Git's merge of a file's lines. Nothing, if they conflict or the file is not text. */
export function mergeLines(place: GitPlace, sides: Sides<Uint8Array>): Promise<Buffer | undefined> {
  return withScratch(async (scratch) => {
    const paths = (["ours", "base", "theirs"] as const).map((side) => {
      writeFileSync(join(scratch, side), sides[side]);
      return join(scratch, side);
    });
    return gitBytes(place, ["merge-file", "--stdout", "--quiet", ...paths]).catch((error: unknown) => {
      if (error instanceof GitFailure) return undefined;
      throw error;
    });
  });
}

/** `work` gets an index of its own, which git wants on the same disk as the real one. */
async function withIndexOf<Result>(
  place: GitPlace,
  tree: string,
  work: (apart: GitPlace) => Promise<Result>,
): Promise<Result> {
  const [index] = await gitPaths(place, [`journal-index-${process.pid}`]);
  try {
    await createIndex(place, tree, index!);
    return await work(withIndex(place, index!));
  } finally {
    rmSync(index!, { force: true });
  }
}

async function withScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "git-journal-")));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
