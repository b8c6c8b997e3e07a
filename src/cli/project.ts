import { wholeTemplate } from "../config/syntax/template-place";
import type { Package } from "../project/package";
import { loadProject, type Project, type ProjectOptions, withProject } from "../project/project";
import { repositoryPackage } from "../project/repository-package";
import { decodeText } from "../support/encoding";
import { UserError } from "../support/errors";
import { createHost, type Host } from "../support/host";
import { type SourceFile } from "../support/read-file";
import type { Invocation } from "./arguments";
import { namedFile, repositoryFolder } from "./folder";
import type { Flags } from "./options";
import { overridesOf } from "./overrides";
import type { Surroundings } from "./surroundings";
import type { Terminal } from "./terminal";

/** The project as the options of a run describe it. */
export async function projectOf({ flags }: Invocation, terminal: Terminal, repository?: string): Promise<Project> {
  const host = hostOf(flags, terminal);
  const project = await loadProject(host, {
    ...(await projectOptionsOf(flags, host, terminal.surroundings)),
    repository,
  });
  terminal.settings = project.settings.terminal;
  return project;
}

/** The same for a command that asks git many things, each of them once. */
export async function withProjectOf<Result>(
  { flags }: Invocation,
  terminal: Terminal,
  work: (project: Project) => Promise<Result>,
): Promise<Result> {
  const host = hostOf(flags, terminal);
  return withProject(host, await projectOptionsOf(flags, host, terminal.surroundings), (project) => {
    terminal.settings = project.settings.terminal;
    return work(project);
  });
}

export function hostOf(flags: Flags, terminal: Terminal): Host {
  return createHost(
    repositoryFolder(flags, terminal.surroundings),
    terminal.surroundings.env,
    terminal,
    flags.untrusted,
  );
}

export async function projectOptionsOf(flags: Flags, host: Host, surroundings: Surroundings): Promise<ProjectOptions> {
  refuseTogether(flags, "body", "body-file", "template", "preset");
  refuseTogether(flags, "config-url", "offline");
  const url = flags["config-url"];
  return {
    config:
      url === undefined ? flags.config && configName(flags, flags.config, surroundings) : await download(url, host),
    template: flags.template && namedFile(flags, flags.template, surroundings),
    body: flags.body === undefined ? undefined : wholeTemplate({ file: "--body", text: flags.body }),
    bodyFile: flags["body-file"] && namedFile(flags, flags["body-file"], surroundings),
    preset: flags.preset ?? (flags.generate && "journal"),
    reader: flags.reader,
    overrides: overridesOf(flags, host.env),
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

async function download(url: string, host: Host): Promise<SourceFile> {
  const bytes = await (await import("../forge/config-url")).fetchConfig(url, host);
  // The rest of an address may hold a secret.
  const { host: server, pathname } = new URL(url);
  return { file: server + pathname, text: decodeText(bytes, server + pathname) };
}

/** The packages that the options pick, or else the whole repository. */
export async function packagesOf(project: Project, flags: Flags): Promise<Package[]> {
  if (!flags.workspaces && !flags.package) return [await repositoryPackage(project)];
  return (await import("../project/packages")).findPackages(project, flags.package);
}
