import { type PublishOptions, publishTags } from "../../index";
import type { Invocation } from "../arguments";
import { surviving } from "../interrupts";
import type { Flags } from "../options";
import { projectOf } from "../project";
import type { Terminal } from "../terminal";

export async function run(invocation: Invocation, terminal: Terminal): Promise<number> {
  const { args: tags, flags } = invocation;
  const project = await projectOf(invocation, terminal);
  const options = { ...publishOptionsOf(flags), tags, dryRun: flags["dry-run"] };
  const summary = await surviving((onStart) => publishTags(project, { ...options, signal: onStart() }));
  if (flags.json) terminal.printJson(summary);
  return 0;
}

export function publishOptionsOf({ draft, asset, comment }: Flags): PublishOptions {
  return { draft, assets: asset, comment };
}
