import { choosePackages, type OpenOptions, openProject, type Package, type Project, withProject } from "../index";
import { UserError } from "../support/errors";
import type { Invocation } from "./arguments";
import type { Flags } from "./options";
import { overridesOf } from "./overrides";
import { namedFile, placeOf } from "./place";
import type { Surroundings } from "./surroundings";
import type { Terminal } from "./terminal";

/** The project as the options of a run describe it. */
export async function projectOf({ flags }: Invocation, terminal: Terminal, repository?: string): Promise<Project> {
  return openProject({ ...(await openOptionsOf(flags, terminal)), repository });
}

/** The same for a command that asks git many things, each of them once. */
export async function withProjectOf<Result>(
  { flags }: Invocation,
  terminal: Terminal,
  work: (project: Project) => Promise<Result>,
): Promise<Result> {
  return withProject(await openOptionsOf(flags, terminal), work);
}

export async function openOptionsOf(flags: Flags, terminal: Terminal): Promise<OpenOptions> {
  const { surroundings } = terminal;
  refuseTogether(flags, "body", "body-file", "template", "preset");
  refuseTogether(flags, "config-url", "offline");
  return {
    ...placeOf(flags, terminal),
    config: flags.config && configName(flags, flags.config, surroundings),
    configUrl: flags["config-url"],
    template: flags.template && namedFile(flags, flags.template, surroundings),
    bodyText: flags.body,
    bodyFile: flags["body-file"] && namedFile(flags, flags["body-file"], surroundings),
    preset: flags.preset ?? (flags.generate && "journal"),
    reader: flags.reader,
    overrides: await overridesOf(flags, surroundings.env),
  };
}

/** At most one of these options may be given. `--template` is a setting of the journal preset, so those two agree. */
export function refuseTogether(flags: Flags, ...names: readonly (keyof Flags)[]): void {
  const [first, second] = names.filter((name) => flags[name] !== undefined);
  if (!second || (first === "template" && second === "preset")) return;
  throw new UserError(`--${first} and --${second} cannot be used together`, { hint: "leave one of them out" });
}

/** A bare word may name a built-in configuration, which is in no folder. */
function configName(flags: Flags, name: string, surroundings: Surroundings): string {
  return /^[a-z-]+$/.test(name) ? name : namedFile(flags, name, surroundings);
}

/** The packages that the options pick, or else the whole repository. */
export function packagesOf(project: Project, flags: Flags, isForUpdate = false): Promise<Package[]> {
  return choosePackages(project, {
    names: flags.package,
    all: flags.workspaces,
    byChangeFiles: isForUpdate,
    isForUpdate,
  });
}
