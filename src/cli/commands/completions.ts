import { UserError } from "../../support/errors";
import { didYouMean } from "../../support/nearest";
import type { Invocation } from "../arguments";
import { COMPLETIONS } from "../completions";
import { SHELLS } from "../options";
import type { Terminal } from "../terminal";

export async function run({ args: [name = ""] }: Invocation, terminal: Terminal): Promise<number> {
  const shell = SHELLS.find((known) => known === name);
  if (!shell) {
    throw new UserError(`there are no completions for "${name}"`, {
      hint: didYouMean(name, SHELLS) ?? `use ${SHELLS.join(", ")}`,
    });
  }
  terminal.print(COMPLETIONS[shell]());
  return 0;
}
