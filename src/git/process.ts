import { spawn } from "node:child_process";
import { errorCode, errorMessage, UserError } from "../support/errors";
import type { Host } from "../support/host";
import type { Bytes } from "../support/node-types";
import { GitMissingError, NoRepositoryError, unfetchedObject, unreadableObject, untrustedOwner } from "./failures";
import { gitProgram, outdatedGit } from "./program";

export type GitPlace = Pick<Host, "cwd" | "env" | "untrusted" | "mayFetch">;

export interface GitCall {
  /** Text, or pieces of it that are still to come. */
  readonly input?: string | { pipe(stdin: object): unknown };
  /** A non-zero exit status that means "none found" for this command. */
  readonly emptyStatus?: number;
  /** For a command that reports an unreadable object and still succeeds. */
  readonly failsOnError?: boolean;
}

const READING_ENVIRONMENT = {
  // Failures are recognised by their English text.
  LC_ALL: "C",
  LANGUAGE: "",
  // Otherwise git makes one system call a commit when it writes to a pipe.
  GIT_FLUSH: "0",
  GIT_TERMINAL_PROMPT: "0",
};

/** Runs a git command that only reads, and yields its output as it comes. Leaving the loop ends the command. */
export async function* streamGit(place: GitPlace, args: readonly string[], call: GitCall = {}): AsyncGenerator<Bytes> {
  const child = spawn(gitProgram(place.env), args, {
    cwd: place.cwd,
    env: { ...place.env, ...READING_ENVIRONMENT, ...(place.mayFetch?.() ? {} : { GIT_NO_LAZY_FETCH: "1" }) },
    windowsHide: true,
  });
  const ended = new Promise<number | Error | null>((resolve) => child.on("error", resolve).on("close", resolve));
  let complaint = "";
  child.stderr.on("data", (chunk: Buffer) => (complaint += chunk.toString()));
  // Git may fail before it has read its input; its exit status tells why.
  child.stdin.on("error", () => {});
  if (typeof call.input === "object") call.input.pipe(child.stdin);
  else child.stdin.end(call.input);
  try {
    yield* child.stdout;
    const status = await ended;
    if (errorCode(status) === "ENOENT") throw new GitMissingError();
    if (status instanceof Error) throw new UserError(`cannot run git: ${errorMessage(status)}`);
    const hasFailed =
      (status !== 0 && status !== call.emptyStatus) || (call.failsOnError && /^error: /m.test(complaint));
    if (hasFailed) throw await blameOldGit(place, args, explainFailure(place, args, complaint));
  } finally {
    child.kill();
  }
}

export async function gitBytes(place: GitPlace, args: readonly string[], call?: GitCall): Promise<Bytes> {
  const chunks: Buffer[] = [];
  for await (const chunk of streamGit(place, args, call)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

export async function gitText(place: GitPlace, args: readonly string[], call?: GitCall): Promise<string> {
  return (await gitBytes(place, args, call)).toString();
}

export async function gitLines(place: GitPlace, args: readonly string[], call?: GitCall): Promise<string[]> {
  return (await gitText(place, args, call)).split("\n").slice(0, -1);
}

/** Git's own refusal, where we know no better words for it. */
export class GitFailure extends UserError {}

/** An old git fails on options that it does not know. Asking its version only then spares every other run a process. */
async function blameOldGit(place: GitPlace, args: readonly string[], failure: UserError): Promise<UserError> {
  if (!(failure instanceof GitFailure) || args[0] === "--version") return failure;
  return outdatedGit(await gitText(place, ["--version"]).catch(() => "")) ?? failure;
}

function explainFailure(place: GitPlace, args: readonly string[], complaint: string): UserError {
  const untrusted = /(?:dubious ownership in repository at|unsafe repository \() ?'(.*)'/.exec(complaint);
  if (untrusted) return untrustedOwner(untrusted[1]!);
  if (complaint.includes("not a git repository")) return new NoRepositoryError(place.cwd);
  const lines = complaint.split("\n").filter((line) => /^(?:fatal|error): /.test(line));
  const cause = lines.map((line) => line.replace(/^\w+: /, "")).join("; ") || complaint.trim() || "it was stopped";
  if (/promisor remote|lazy fetching disabled/.test(complaint)) return unfetchedObject(!!place.mayFetch?.());
  const isCorrupt = /corrupt|unable to (?:read|unpack|parse)|could not (?:read|fetch|parse)|bad (?:tree|ref)|is empty/i;
  return isCorrupt.test(cause) ? unreadableObject(cause) : new GitFailure(`git ${args[0]} failed: ${cause}`);
}
