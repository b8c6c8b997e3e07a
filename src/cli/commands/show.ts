import { readReleaseNotes, UserError } from "../../index";
import { withoutControls } from "../../support/text";
import type { Invocation } from "../arguments";
import { packagesOf, projectOf } from "../project";
import type { Terminal } from "../terminal";
import { printMarkdown } from "../terminal-markdown";

export async function run(invocation: Invocation, terminal: Terminal): Promise<number> {
  const { args, flags } = invocation;
  const [version] = args;
  const project = await projectOf(invocation, terminal);
  const [pkg, another] = flags.package || flags.workspaces ? await packagesOf(project, flags) : [];
  if (another) throw new UserError("the notes are those of one package", { hint: "pick it with --package" });
  const notes = await readReleaseNotes(project, { version, pkg, byFolder: true });
  if (notes === "") terminal.warn({ message: "the section is empty" });
  else printMarkdown(`${withoutControls(notes)}\n`, terminal);
  return 0;
}
