import { UserError } from "../../support/errors";
import { commandNamed, type Invocation } from "../arguments";
import { commandHint } from "../command-or-revision";
import { helpText } from "../help";
import type { Terminal } from "../terminal";

export function run({ args: [name = ""] }: Invocation, terminal: Terminal): Promise<number> {
  const command = commandNamed(name);
  if (!command) throw new UserError(`there is no command "${name}"`, { hint: commandHint(name) });
  terminal.print(helpText(command, !command.brief));
  return Promise.resolve(0);
}
