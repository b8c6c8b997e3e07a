import type { Changelog } from "../../history/model";
import { type Project, withTagsReadOnce } from "../../project/project";
import { readChangelogs } from "../../release/read-changelogs";
import { rendererOf } from "../../render/render";
import { UserError } from "../../support/errors";
import type { Invocation } from "../arguments";
import { deliver } from "../deliver";
import { tuneEngine } from "../engine";
import { reportOmissions, warnIfEmpty } from "../omissions";
import { packagesOf, projectOf, refuseTogether } from "../project";
import { keptToFolder, selectionOf, withCurrentTag } from "../selection";
import { hintAtShortFlags } from "../short-flags";
import type { Terminal } from "../terminal";

const STARTER_TEMPLATE = "template.toml";

export async function run(invocation: Invocation, terminal: Terminal): Promise<number> {
  const { flags, shortFlags } = invocation;
  refuseTogether(flags, "init", "list-templates", "from-context", "generate");
  refuseTogether(flags, "unreleased", "skip-unreleased");
  refuseTogether(flags, "repository", "workspaces");
  refuseTogether(flags, "repository", "package");
  if (flags.init !== undefined || flags["list-templates"]) return (await import("./init")).run(invocation, terminal);
  const context = flags["from-context"];
  if (context !== undefined) return (await import("./from-context")).run(invocation, terminal, context);

  tuneEngine();
  const projects = await openProjects(invocation, terminal);
  const project = projects[0]!;
  if (project.settings.layout.kind === "release-template") hintAtShortFlags(shortFlags, terminal);
  if (flags["bumped-version"]) return (await import("./bumped-version")).run(project, invocation, terminal);
  const lists: Changelog[][] = [];
  for (const each of projects) lists.push(await read(each, invocation));
  const changelogs = lists.length === 1 ? lists[0]! : [joined(lists.flat())];
  const renderer = await rendererOf(project);
  reportOmissions(changelogs, renderer, terminal);
  if (!flags.generate && !flags.context) warnIfEmpty(changelogs, renderer, terminal);
  if (flags.generate) await generate(project, changelogs[0]!, terminal);
  else await deliver(project, changelogs, flags, terminal);
  return 0;
}

/** As in git-cliff, the last repository comes first. */
async function openProjects(invocation: Invocation, terminal: Terminal): Promise<Project[]> {
  const projects: Project[] = [];
  try {
    for (const repository of invocation.flags.repository?.toReversed() ?? [undefined]) {
      const project = withTagsReadOnce(await projectOf(invocation, terminal, repository));
      projects.push(await withCurrentTag(keptToFolder(project, invocation), invocation));
    }
  } catch (error) {
    // `-p CHANGELOG.md` and `-t v1.0.0` fail before any configuration can show where they come from.
    const { flags, shortFlags } = invocation;
    const suspects = [/\.\w+$/.test(flags.path ?? "") && "p", /\d\.\d/.test(flags.template ?? "") && "t"];
    if (error instanceof UserError)
      hintAtShortFlags(
        [...shortFlags].filter((letter) => suspects.includes(letter)),
        terminal,
      );
    throw error;
  }
  return projects;
}

async function read(project: Project, invocation: Invocation): Promise<Changelog[]> {
  const { flags } = invocation;
  const ofContext = flags.context && (await import("../../render/context/json")).needsOfContext(project.settings);
  // Several repositories are shown in one layout, whatever their own would need.
  const needs = ofContext ?? ((flags.repository?.length ?? 0) > 1 ? { origin: true } : undefined);
  const [packages, selection] = await Promise.all([packagesOf(project, flags), selectionOf(invocation, project)]);
  return readChangelogs(project, { ...selection, needs }, packages);
}

function joined(changelogs: readonly Changelog[]): Changelog {
  return {
    ...changelogs[0]!,
    releases: changelogs.flatMap(({ releases, origin }) =>
      releases.map((release) => ({ ...release, remote: { origin } })),
    ),
    forgeFacts: changelogs.flatMap(({ forgeFacts }) => forgeFacts ?? []),
    statistics: new Map(changelogs.flatMap(({ statistics }) => [...(statistics ?? [])])),
  };
}

async function generate(project: Project, changelog: Changelog, terminal: Terminal): Promise<void> {
  const [{ starterTemplate }, { saveNewFile }] = await Promise.all([
    import("../../render/section-template"),
    import("../../changelog/save"),
  ]);
  saveNewFile(project, STARTER_TEMPLATE, starterTemplate(changelog, project.settings.grammar));
  terminal.okay(`Template written to ${project.files.name(STARTER_TEMPLATE)}.`);
}
