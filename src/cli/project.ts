import type { Package } from "../changelog/model";
import { openProject, type Project } from "../index";
import type { Invocation } from "./arguments";
import { namedFile, repositoryFolder } from "./folder";
import type { Flags } from "./options";
import { overridesOf } from "./overrides";
import type { Terminal } from "./terminal";

/** The project as the options of a run describe it. */
export async function projectOf({ flags }: Invocation, terminal: Terminal): Promise<Project> {
  const project = await openProject({
    cwd: repositoryFolder(flags),
    report: terminal,
    config: flags.config && namedFile(flags, flags.config),
    template: flags.template && namedFile(flags, flags.template),
    preset: flags.preset ?? (flags.generate && "journal"),
    reader: flags.reader,
    overrides: overridesOf(flags),
  });
  terminal.settings = project.settings.terminal;
  return project;
}

/** The packages that the options pick, or `undefined` alone for the whole repository. */
export async function ownersOf(project: Project, flags: Flags): Promise<(Package | undefined)[]> {
  if (!flags.workspaces && !flags.package) return [undefined];
  return (await import("../actions/packages")).findPackages(project, flags.package);
}
