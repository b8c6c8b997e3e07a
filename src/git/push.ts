import { spawn } from "node:child_process";
import { gitLines, type GitPlace } from "./process";
import { gitProgram } from "./program";
import { runGit, type WritingPlace } from "./write";

/** What git knows of remotes, and the commands that reach one. */

/** The remote-tracking branch that a branch follows, and how many of its commits the branch lacked at the last fetch. */
export async function upstreamOf(place: GitPlace, ref: string): Promise<{ name: string; behind: number } | undefined> {
  const [line = ""] = await gitLines(place, ["for-each-ref", "--format=%(upstream:short) %(upstream:track)", ref]);
  const [name] = line.split(" ");
  return name ? { name, behind: Number(/behind (\d+)/.exec(line)?.[1] ?? 0) } : undefined;
}

export function remoteNames(config: ReadonlyMap<string, string>): string[] {
  return [...new Set([...config.keys()].flatMap((key) => /^remote\.(.+)\.(?:push)?url$/.exec(key)?.[1] ?? []))];
}

/** Where a remote is read from, and every place to which a push goes. */
export async function remoteUrls(place: GitPlace, remote: string): Promise<string[]> {
  const [[fetchUrl], pushUrls] = await Promise.all([
    gitLines(place, ["remote", "get-url", "--", remote]),
    gitLines(place, ["remote", "get-url", "--push", "--all", "--", remote]),
  ]);
  return [...new Set([fetchUrl!, ...pushUrls])];
}

/** As git reads it: a colon before the first slash names a host, unless it follows a drive letter. */
export function isFolderUrl(url: string): boolean {
  return /^(?:file:\/\/\/|[A-Za-z]:[\\/]|(?![\\/]{2})[^:]*(?:$|\/))/.test(url);
}

/** The branches, the tags and our own refs that a remote has now, or nothing if it cannot be asked. Git may ask for a password. */
export function listRemote(
  { cwd, env, signal }: WritingPlace,
  remote: string,
): Promise<Map<string, string> | undefined> {
  const args = ["ls-remote", "--", remote, "refs/heads/*", "refs/tags/*", "refs/git-journal/*"];
  const child = spawn(gitProgram(env), args, { cwd, env, signal, stdio: ["ignore", "pipe", 2] });
  let output = "";
  child.stdout!.setEncoding("utf8").on("data", (text: string) => (output += text));
  return new Promise((done) => {
    child.on("error", () => done(undefined));
    child.on("close", (status) => {
      const refs = [...output.matchAll(/^(\w+)\t(.+)$/gm)].map(([, object, ref]) => [ref!, object!] as const);
      done(status === 0 ? new Map(refs) : undefined);
    });
  });
}

/** The commit of a tag, in what `listRemote` gave. */
export function peeledIn(refs: ReadonlyMap<string, string>, tag: string): string | undefined {
  return refs.get(`refs/tags/${tag}^{}`) ?? refs.get(`refs/tags/${tag}`);
}

export function tagsIn(refs: ReadonlyMap<string, string>): string[] {
  return [...refs.keys()].flatMap((ref) => /^refs\/tags\/([^^]+)$/.exec(ref)?.[1] ?? []);
}

/** The remote takes all of these, or none. A lease, `ref:id`, lets a ref be overwritten while it is at that id. */
export function pushAtomically(
  place: WritingPlace,
  remote: string,
  refspecs: readonly string[],
  { leases = [], skipsHooks }: { readonly leases?: readonly string[]; readonly skipsHooks?: boolean } = {},
): Promise<boolean> {
  const flags = ["--quiet", "--atomic", "--no-follow-tags", ...leases.map((lease) => `--force-with-lease=${lease}`)];
  return runGit(place, ["push", ...flags, ...(skipsHooks ? ["--no-verify"] : []), "--", remote, ...refspecs]);
}

/** Brings the commits of a branch, and moves no ref. */
export function fetchCommits(place: WritingPlace, remote: string, ref: string): Promise<boolean> {
  return runGit(place, ["fetch", "--quiet", "--no-tags", "--no-recurse-submodules", "--refmap=", "--", remote, ref]);
}
