import { version } from "../../package.json";
import { errorMessage, UserError } from "../support/errors";
import { commandNamed, firstArgument, type Invocation, parseArguments } from "./arguments";
import type { CommandName } from "./options";
import { overruledOptions } from "./options/overruled";
import type { Surroundings } from "./surroundings";
import { Terminal } from "./terminal";

/** A command gives its exit status. */
type Command = (invocation: Invocation, terminal: Terminal) => Promise<number>;

/** Loaded one at a time, so that a commit hook pays only for its own code. */
const COMMAND_MODULES: Readonly<Record<CommandName, () => Promise<{ run: Command }>>> = {
  "": () => import("./commands/print"),
  update: () => import("./commands/update"),
  release: () => import("./commands/release"),
  publish: () => import("./commands/publish"),
  add: () => import("./commands/add"),
  show: () => import("./commands/show"),
  explain: () => import("./commands/explain"),
  setup: () => import("./commands/setup"),
  prepare: () => import("./commands/prepare"),
  verify: () => import("./commands/verify"),
  completions: () => import("./commands/completions"),
  help: () => import("./commands/help"),
};

/** These win over a branch or tag of their name. Any other command yields, so that adding one breaks no script. */
const RESERVED_NAMES = ["", "update", "release", "explain", "setup", "prepare", "verify", "completions"];

export async function runCli(argv: readonly string[], surroundings: Surroundings): Promise<number> {
  const terminal = new Terminal(surroundings);
  let invocation: Invocation | undefined;
  try {
    invocation = (await rangeNamedLikeCommand(argv, terminal)) ?? parseArguments(argv, surroundings.env);
    return await runCommand(invocation, terminal);
  } catch (error) {
    if (!(error instanceof UserError)) terminal.error(unexpected(error, surroundings));
    else terminal.error((await mistypedCommand(argv, terminal, invocation)) ?? error);
    return 1;
  } finally {
    terminal.clearProgress();
  }
}

async function runCommand(invocation: Invocation, terminal: Terminal): Promise<number> {
  const { command, flags, shortFlags } = invocation;
  terminal.verbose = flags.verbose ?? false;
  if (flags.help) terminal.print((await import("./help")).helpText(command, !shortFlags.has("h")));
  else if (flags.version) terminal.print(`git-journal ${version}\n`);
  else {
    for (const notice of overruledOptions(flags)) terminal.warn(notice);
    return (await COMMAND_MODULES[command.name]()).run(invocation, terminal);
  }
  return 0;
}

async function rangeNamedLikeCommand(argv: readonly string[], terminal: Terminal): Promise<Invocation | undefined> {
  const word = firstArgument(argv);
  const name = word === undefined ? undefined : commandNamed(word)?.name;
  if (name === undefined || RESERVED_NAMES.includes(name)) return undefined;
  const range = await (await import("./command-or-revision")).asRange(argv, terminal);
  if (range) {
    const hint = `for the command, write "git journal --command ${name}"; a closing "--" hides this warning`;
    terminal.warn({ message: `"${word}" is a branch or tag here, so it is read as a range`, hint });
  }
  return range;
}

/** What went wrong after `git journal relase` is seldom worth telling. */
async function mistypedCommand(
  argv: readonly string[],
  terminal: Terminal,
  parsed?: Invocation,
): Promise<UserError | undefined> {
  const word = firstArgument(argv);
  if (word === undefined || commandNamed(word)) return undefined;
  return (await import("./command-or-revision")).wrongCommand(word, parsed?.flags ?? {}, terminal);
}

function unexpected(error: unknown, { env }: Surroundings): UserError {
  const stack = env.GIT_JOURNAL_DEBUG && error instanceof Error ? error.stack : undefined;
  return new UserError(`unexpected failure: ${stack ?? errorMessage(error)}`, {
    hint: "this is a fault in git-journal; GIT_JOURNAL_DEBUG=1 shows where it happened",
  });
}
