import { version } from "../../package.json";
import { errorMessage, UserError } from "../support/errors";
import { type Invocation, parseArguments } from "./arguments";
import type { CommandName } from "./options";
import { Terminal } from "./terminal";

/** A command gives its exit status. */
type Command = (invocation: Invocation, terminal: Terminal) => Promise<number>;

/** Loaded one at a time, so that a commit hook pays only for its own code. */
const COMMAND_MODULES: Readonly<Record<CommandName, () => Promise<{ run: Command }>>> = {
  "": () => import("./commands/print"),
  update: () => import("./commands/update"),
  release: () => import("./commands/release"),
  explain: () => import("./commands/explain"),
  setup: () => import("./commands/setup"),
  prepare: () => import("./commands/prepare"),
  verify: () => import("./commands/verify"),
  completions: () => import("./commands/completions"),
};

export async function runCli(argv: readonly string[]): Promise<number> {
  const terminal = new Terminal();
  try {
    const invocation = parseArguments(argv, process.env);
    const { command, flags, shortFlags } = invocation;
    terminal.verbose = flags.verbose ?? false;
    if (flags.help) terminal.print((await import("./help")).helpText(command, !shortFlags.has("h")));
    else if (flags.version) terminal.print(`git-journal ${version}\n`);
    else return await (await COMMAND_MODULES[command.name]()).run(invocation, terminal);
    return 0;
  } catch (error) {
    terminal.error(error instanceof UserError ? error : unexpected(error));
    return 1;
  } finally {
    terminal.clearProgress();
  }
}

function unexpected(error: unknown): UserError {
  const stack = process.env.GIT_JOURNAL_DEBUG && error instanceof Error ? error.stack : undefined;
  return new UserError(`unexpected failure: ${stack ?? errorMessage(error)}`, {
    hint: "this is a fault in git-journal; GIT_JOURNAL_DEBUG=1 shows where it happened",
  });
}
