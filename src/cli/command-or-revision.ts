import { resolve } from "node:path";
import { areRevisions } from "../index";
import { UserError } from "../support/errors";
import { nearest } from "../support/nearest";
import { type Invocation, parseArguments } from "./arguments";
import { COMMANDS, type Flags } from "./options";
import { placeOf } from "./place";
import type { Terminal } from "./terminal";

/** The first word of a command line is a command or a revision. Only the repository can tell which was meant. */

/** What people try, by habit from other tools, and what does that job here. */
const GUESSES: Readonly<Record<string, readonly string[]>> = {
  setup: ["init", "install", "hooks", "config"],
  "setup --uninstall": ["uninstall"],
  "release auto": ["bump", "tag"],
  verify: ["lint", "check", "validate"],
  update: ["write", "sync"],
  explain: ["why"],
  show: ["notes"],
  "--bumped-version": ["next"],
  "--version": ["version"],
  "--all": ["log", "changelog", "generate", "print"],
};

/** The command line as one that prints a range, if it is valid as that and the repository has its revisions. */
export async function asRange(argv: readonly string[], terminal: Terminal): Promise<Invocation | undefined> {
  try {
    const invocation = parseArguments(argv, terminal.surroundings.env, { hasCommand: false });
    const { args, flags } = invocation;
    return !flags.help && (await existHere(args, flags, terminal)) ? invocation : undefined;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** The error for a word that looks like an attempt at a command, and is no revision either. */
export async function wrongCommand(word: string, flags: Flags, terminal: Terminal): Promise<UserError | undefined> {
  const meant = meantCommand(word);
  if (meant === undefined || (await existHere([word], flags, terminal))) return undefined;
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

function existHere(revisions: readonly string[], flags: Flags, terminal: Terminal): Promise<boolean> {
  const place = placeOf(flags, terminal);
  return areRevisions(revisions, {
    ...place,
    cwd: resolve(place.cwd, flags.repository?.[0] ?? "."),
    reader: flags.reader,
  });
}
