import { addChangeFiles, packagesChangedOnBranch, readChangeChoices, UserError } from "../../index";
import type { Invocation } from "../arguments";
import { projectOf } from "../project";
import type { Terminal } from "../terminal";

export async function run(invocation: Invocation, terminal: Terminal): Promise<number> {
  const { args, flags } = invocation;
  const project = await projectOf(invocation, terminal);
  const choices = await readChangeChoices(project);
  const dialog = terminal.canAsk() ? (await import("../prompts")).changeDialog(terminal) : undefined;
  const names = choices.packages.map(({ name }) => name);
  const asksPackages = dialog && !flags.package && names.length > 1;
  const packages = asksPackages
    ? await dialog.packages(names, await packagesChangedOnBranch(project, choices))
    : flags.package;
  const level = args[0] ?? (await dialog?.level(choices.levels));
  if (level === undefined) {
    const hint = `say one of ${choices.levels.join(", ")}, as in: git journal add patch --message "Fix the totals"`;
    throw new UserError("the change has no level", { hint });
  }
  const message = flags.message ?? (await dialog?.message()) ?? "";
  for (const file of await addChangeFiles(project, { level, message, packages, issue: flags.issue }))
    terminal.print(`${file}\n`);
  return 0;
}
