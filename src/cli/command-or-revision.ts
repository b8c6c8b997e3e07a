import { resolve } from "node:path";
import { openHistory } from "../git/open";
import { UserError } from "../support/errors";
import { nearest } from "../support/nearest";
import { type Invocation, parseArguments } from "./arguments";
import { repositoryFolder } from "./folder";
import { COMMANDS, type Flags } from "./options";
import type { Surroundings } from "./surroundings";

/** The first word of a command line is a command or a revision. Only the repository can tell which was meant. */

/** What people try, by habit from other tools, and what does that job here. */
const GUESSES: Readonly<Record<string, readonly string[]>> = {
  setup: ["init", "install", "hooks", "config"],
  "setup --uninstall": ["uninstall"],
  "release auto": ["bump", "tag", "publish"],
  verify: ["lint", "check", "validate"],
  update: ["write", "sync"],
  explain: ["why"],
  show: ["notes"],
  "--bumped-version": ["next"],
  "--version": ["version"],
  "--all": ["log", "changelog", "generate", "print"],
};

/** The command line as one that prints a range, if it is valid as that and the repository has its revisions. */
export async function asRange(argv: readonly string[], surroundings: Surroundings): Promise<Invocation | undefined> {
  try {
    const invocation = parseArguments(argv, surroundings.env, { hasCommand: false });
    const { args, flags } = invocation;
    return !flags.help && (await areRevisions(args, flags, surroundings)) ? invocation : undefined;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** The error for a word that looks like an attempt at a command, and is no revision either. */
export async function wrongCommand(
  word: string,
  flags: Flags,
  surroundings: Surroundings,
): Promise<UserError | undefined> {
  const meant = meantCommand(word);
  if (meant === undefined || (await areRevisions([word], flags, surroundings))) return undefined;
  return new UserError(`"${word}" is neither a command nor a revision`, { hint: commandHint(word) });
}

export function commandHint(word: string): string {
  const meant = meantCommand(word);
  return meant === undefined ? '"git journal help" lists the commands' : `did you mean "git journal ${meant}"?`;
}

function meantCommand(word: string): string | undefined {
  if (!/^[A-Za-z]+$/.test(word)) return undefined;
  const guessed = Object.keys(GUESSES).find((command) => GUESSES[command]!.includes(word));
  const names = COMMANDS.map(({ name }) => name).filter(Boolean);
  return guessed ?? nearest(word, names);
}

async function areRevisions(revisions: readonly string[], flags: Flags, surroundings: Surroundings): Promise<boolean> {
  const cwd = resolve(repositoryFolder(flags, surroundings), flags.repository?.[0] ?? ".");
  try {
    const history = await openHistory({ cwd, env: surroundings.env, untrusted: flags.untrusted }, flags.reader);
    // Reading the first commit is what checks a range.
    for await (const batch of history.commits({ revisions, limit: 1 })) if (batch.length > 0) break;
    return true;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}
