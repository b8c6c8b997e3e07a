import { spawn } from "node:child_process";
import { resolve } from "node:path";
import { errorMessage, UserError } from "../support/errors";
import { gitLines, type GitPlace, gitText } from "./process";
import { gitProgram } from "./program";

/** The commands that change a repository. They run hooks and signing programs, whose words the user must see. */

export interface WritingPlace extends GitPlace {
  /** Ends the command that is running. */
  readonly signal?: AbortSignal;
  /** Told of each command's process, which outlives us if we are killed. */
  readonly onStart?: (pid: number) => void;
}

type Stream = "ignore" | "inherit" | 2;

/** Says whether git succeeded. It has ended by then, so that nothing changes the repository after a rollback. */
export function runGit(place: WritingPlace, args: readonly string[], stdin: Stream = "ignore"): Promise<boolean> {
  const { cwd, env, signal } = place;
  if (signal?.aborted) return Promise.resolve(false);
  const child = spawn(gitProgram(env), args, { cwd, env, stdio: [stdin, stdin === "inherit" ? stdin : 2, 2] });
  if (child.pid !== undefined) place.onStart?.(child.pid);
  const stop = (): void => void child.kill();
  signal?.addEventListener("abort", stop);
  return new Promise<boolean>((done, fail) => {
    child.on("error", (error) => fail(new UserError(`cannot run git: ${errorMessage(error)}`)));
    child.on("exit", (status) => done(status === 0 && !signal?.aborted));
  }).finally(() => signal?.removeEventListener("abort", stop));
}

/** Commits what is staged. The hooks run. */
export function createCommit(place: WritingPlace, messageFile: string): Promise<boolean> {
  return runGit(place, ["commit", "--quiet", `--file=${messageFile}`]);
}

/** Adds what is staged to the newest commit, which the hooks have already passed. */
export function amendCommit(place: WritingPlace): Promise<boolean> {
  return runGit(place, ["commit", "--quiet", "--amend", "--no-edit", "--no-verify"]);
}

/** `--annotate` would override `tag.forceSignAnnotated`, and the default clean-up would drop Markdown's headings. */
export function createTag(place: WritingPlace, name: string, commit: string, messageFile: string): Promise<boolean> {
  return runGit(place, ["tag", "--cleanup=whitespace", `--file=${messageFile}`, "--", name, commit]);
}

export async function objectOf(place: GitPlace, revision: string): Promise<string | undefined> {
  return (await gitLines(place, ["rev-parse", "--quiet", "--verify", revision], { emptyStatus: 1 }))[0];
}

/** The full names of the refs from which a commit can be reached. */
export function refsContaining(place: GitPlace, commit: string): Promise<string[]> {
  return gitLines(place, ["for-each-ref", "--format=%(refname)", `--contains=${commit}`]);
}

/** Where git keeps these files of its own, such as `index.lock`. */
export async function gitPaths(place: GitPlace, names: readonly string[]): Promise<string[]> {
  const paths = await gitLines(place, ["rev-parse", ...names.flatMap((name) => ["--git-path", name])]);
  return paths.map((path) => resolve(place.cwd, path));
}

export async function setRef(place: GitPlace, ref: string, to: string): Promise<void> {
  await gitText(place, ["update-ref", "-m", "git journal release", ref, to]);
}

/** Moves a ref back from `from` to `to`, or deletes it, unless something else has moved it since. */
export async function restoreRef(place: GitPlace, ref: string, from: string, to: string | undefined): Promise<void> {
  await gitText(place, ["update-ref", "-m", "git journal release: undo", ...(to ? [ref, to] : ["-d", ref]), from]);
}
