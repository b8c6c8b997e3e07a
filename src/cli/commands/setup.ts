import { join } from "node:path";
import { isSea } from "node:sea";
import { projectFiles } from "../../config/files";
import { openHistory } from "../../git/open";
import { shellWord } from "../../hooks/quote";
import type { Launch } from "../../hooks/script";
import { setUp, uninstall } from "../../hooks/setup";
import { createHost, requireTrust } from "../../support/host";
import type { Invocation } from "../arguments";
import { COMPLETIONS } from "../completions";
import { repositoryFolder } from "../folder";
import { SHELLS } from "../options";
import { projectOf } from "../project";
import type { Terminal } from "../terminal";

export async function run(invocation: Invocation, terminal: Terminal): Promise<number> {
  requireTrust(invocation.flags, "change git's hooks", "leave it out in a repository that you work on");
  if (invocation.flags.uninstall) {
    const host = createHost(
      repositoryFolder(invocation.flags, terminal.surroundings),
      terminal.surroundings.env,
      terminal,
    );
    const history = await openHistory(host, invocation.flags.reader);
    await uninstall({ host, history, files: projectFiles(host, history) });
    return 0;
  }
  const project = await projectOf(invocation, terminal);
  // A configuration that keeps the hooks quiet does not mean this report.
  terminal.settings = { ...terminal.settings, chatty: true };
  const fileOf = (shell: string): string => `completions.${shell}`;
  const scripts = Object.fromEntries(SHELLS.map((shell) => [fileOf(shell), COMPLETIONS[shell]()]));
  const folder = await setUp(project, currentLaunch(terminal.surroundings.script), scripts);
  for (const shell of SHELLS) {
    terminal.okay(`Load the ${shell} completions with: source ${shellWord(join(folder, fileOf(shell)))}`);
  }
  return 0;
}

function currentLaunch(script: string): Launch {
  return { program: process.execPath, script: isSea() || "pkg" in process ? undefined : script };
}
