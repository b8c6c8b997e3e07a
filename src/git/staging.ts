import { gitBytes, gitLines, type GitPlace, gitText } from "./process";

/** Reading and changing an index. Paths are from the root, and go through standard input, since they may be many. */

export interface IndexEntry {
  /** The mode and the object, such as `100644 3b18e5…`. */
  readonly content: string;
  /** Whether git is told not to look at the file: `assume-unchanged`, or outside a sparse checkout. */
  readonly isOverlooked: boolean;
}

const REGULAR_FILE = "100644";
/** Until it is refreshed, git's plumbing takes an entry that was set for a changed file. */
const REFRESH = ["-q", "--unmerged", "--refresh"];
/** Well below the shortest limit for a command line, which is that of Windows. */
const MOST_ARGUMENT_TEXT = 16_000;

/** The same repository with another index. The hooks of a commit see that one too. */
export function withIndex<Place extends GitPlace>(place: Place, index: string): Place {
  return { ...place, env: { ...place.env, GIT_INDEX_FILE: index } };
}

/** Writes an index that holds a commit. It keeps what the real one knows of the work tree, so no file is read again. */
export async function createIndex(place: GitPlace, commit: string, index: string): Promise<void> {
  await gitText(place, ["read-tree", "--reset", "-i", `--index-output=${index}`, commit]);
}

export async function indexEntries(place: GitPlace): Promise<Map<string, IndexEntry>> {
  const lines = await records(place, ["ls-files", "--stage", "-v", "-z"]);
  return new Map(
    lines.map((line) => {
      const tab = line.indexOf("\t");
      const [flag, mode, object] = line.slice(0, tab).split(" ");
      return [line.slice(tab + 1), { content: `${mode} ${object}`, isOverlooked: flag !== "H" && flag !== "M" }];
    }),
  );
}

/** Git's two letters for the index and the work tree, such as ` M`, for each tracked file that has changed. */
export async function changedFiles(place: GitPlace): Promise<Map<string, string>> {
  const args = ["status", "--porcelain", "-z", "--no-renames", "--untracked-files=no", "--ignore-submodules"];
  const lines = await records(place, ["--no-optional-locks", ...args]);
  return new Map(lines.map((line) => [line.slice(3), line.slice(0, 2)]));
}

/** Without those that git ignores. */
export function untrackedFiles(place: GitPlace): Promise<string[]> {
  return records(place, ["ls-files", "--others", "--exclude-standard", "-z"]);
}

export function stagedFile(place: GitPlace, path: string): Promise<Buffer> {
  return gitBytes(place, ["cat-file", "blob", `:0:${path}`]);
}

export async function ignoredFiles(place: GitPlace, paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const input = terminated(paths.map((path) => `./${path}`));
  const output = await gitText(place, ["check-ignore", "-z", "--stdin"], { input, emptyStatus: 1 });
  return splitRecords(output).map((path) => path.slice("./".length));
}

/** Stages these files as they are on disk, or their deletion. */
export async function stageFiles(place: GitPlace, paths: readonly string[]): Promise<void> {
  await gitText(place, ["update-index", "--add", "--remove", "-z", "--stdin"], { input: terminated(paths) });
}

/** Sets entries to a content, or removes those that get none. */
export async function setEntries(place: GitPlace, contents: ReadonlyMap<string, string | undefined>): Promise<void> {
  if (contents.size === 0) return;
  const inline = [...contents].map(([path, content]) => content && `${content.replace(" ", ",")},${path}`);
  if (inline.every(Boolean) && inline.join(" --cacheinfo ").length < MOST_ARGUMENT_TEXT) {
    const args = ["update-index", "--add", "--replace", ...inline.flatMap((entry) => ["--cacheinfo", entry!])];
    return void (await gitText(place, [...args, ...REFRESH], { emptyStatus: 1 }));
  }
  // An id of zeros, as long as this repository's ids are.
  const [head] = await gitLines(place, ["rev-parse", "--verify", "HEAD"]);
  const removal = `0 ${"0".repeat(head!.length)}`;
  const lines = [...contents].map(([path, content]) => `${content ?? removal}\t${path}`);
  await gitText(place, ["update-index", "-z", "--index-info"], { input: terminated(lines) });
  await gitText(place, ["update-index", ...REFRESH], { emptyStatus: 1 });
}

/** Stores a file, and gives the content of an entry with the mode of `like`. `as` is the path whose filters apply. */
export async function storeFile(place: GitPlace, file: string, like?: IndexEntry, as?: string): Promise<string> {
  const filters = as === undefined ? "--no-filters" : `--path=${as}`;
  const [object] = await gitLines(place, ["hash-object", "-w", filters, "--", file]);
  return `${like?.content.split(" ")[0] ?? REGULAR_FILE} ${object}`;
}

/** The paths that differ between two commits, each with its content in the second. */
export async function differingEntries(
  place: GitPlace,
  from: string,
  to: string,
): Promise<Map<string, string | undefined>> {
  const fields = await records(place, ["diff-tree", "-r", "-z", "--no-renames", from, to]);
  const contents = new Map<string, string | undefined>();
  for (let index = 0; index < fields.length; index += 2) {
    const [, mode, , object, status] = fields[index]!.split(" ");
    contents.set(fields[index + 1]!, status === "D" ? undefined : `${mode} ${object}`);
  }
  return contents;
}

export async function indexHolds(place: GitPlace, commit: string): Promise<boolean> {
  return (await records(place, ["diff-index", "--cached", "--name-only", "-z", commit, "--"])).length === 0;
}

async function records(place: GitPlace, args: readonly string[]): Promise<string[]> {
  return splitRecords(await gitText(place, args));
}

function splitRecords(output: string): string[] {
  return output.split("\0").slice(0, -1);
}

function terminated(lines: readonly string[]): string {
  return lines.map((line) => `${line}\0`).join("");
}
