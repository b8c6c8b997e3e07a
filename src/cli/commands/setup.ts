import { join } from "node:path";
import { isSea } from "node:sea";
import { shellWord } from "../../support/quote";
import { installHooks, removeHooks } from "../../index";
import type { Invocation } from "../arguments";
import { COMPLETIONS } from "../completions";
import { SHELLS } from "../options";
import { placeOf } from "../place";
import { openOptionsOf } from "../project";
import type { Terminal } from "../terminal";

export async function run({ flags }: Invocation, terminal: Terminal): Promise<number> {
  if (flags.uninstall) {
    await removeHooks({ ...placeOf(flags, terminal), reader: flags.reader });
    return 0;
  }
  const fileOf = (shell: string): string => `completions.${shell}`;
  const isExecutable = isSea() || "pkg" in process;
  const folder = await installHooks({
    ...(await openOptionsOf(flags, terminal)),
    // A configuration that keeps the hooks quiet does not mean this report.
    onSettings: (settings) => void (terminal.settings = { ...settings.terminal, chatty: true }),
    launch: { program: process.execPath, script: isExecutable ? undefined : terminal.surroundings.script },
    extras: Object.fromEntries(SHELLS.map((shell) => [fileOf(shell), COMPLETIONS[shell]()])),
  });
  for (const shell of SHELLS) {
    terminal.okay(`Load the ${shell} completions with: source ${shellWord(join(folder, fileOf(shell)))}`);
  }
  return 0;
}
