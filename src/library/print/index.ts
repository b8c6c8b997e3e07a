import type { Changelog } from "../../history/model";
import { type Project, withTagsReadOnce } from "../../project/project";
import { readChangelogs } from "../../release/read-changelogs";
import { rendererOf } from "../../render/render";
import { omissionsOf, whyEmpty } from "../omissions";
import { choosePackages } from "../packages";
import { deliver } from "./deliver";
import type { Printed, PrintOptions } from "./model";
import { keptToFolder, selectionOf, withCurrentTag } from "./selection";

const STARTER_TEMPLATE = "template.toml";

/** Does what the command does without a command word. Several projects make one changelog, in the layout of the first. */
export async function printChangelog(
  given: Project | readonly Project[],
  options: PrintOptions = {},
): Promise<Printed> {
  const projects: Project[] = [];
  for (const each of [given].flat()) {
    projects.push(await withCurrentTag(keptToFolder(withTagsReadOnce(each), options), options));
  }
  const project = projects[0]!;
  if (options.form === "version") return (await import("./versions")).printVersions(project, options);
  const lists: Changelog[][] = [];
  for (const each of projects) lists.push(await read(each, options, projects.length > 1));
  const changelogs = lists.length === 1 ? lists[0]! : [joined(lists.flat())];
  const renderer = await rendererOf(project);
  return {
    omissions: omissionsOf(changelogs, renderer),
    whyEmpty: options.form ? undefined : whyEmpty(changelogs, renderer),
    ...(await (options.form === "template"
      ? generate(project, changelogs[0]!)
      : deliver(project, changelogs, options))),
  };
}

async function read(project: Project, options: PrintOptions, isOneOfSeveral: boolean): Promise<Changelog[]> {
  const ofContext =
    options.form === "context"
      ? (await import("../../render/context/json")).needsOfContext(project.settings)
      : undefined;
  // Several repositories are shown in one layout, whatever their own would need.
  const needs = ofContext ?? (isOneOfSeveral ? { origin: true } : undefined);
  const [packages, selection] = await Promise.all([
    choosePackages(project, options.packages),
    selectionOf(project, options),
  ]);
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

async function generate(project: Project, changelog: Changelog): Promise<Printed> {
  const [{ starterTemplate }, { saveNewFile }] = await Promise.all([
    import("../../render/section-template"),
    import("../../changelog/save"),
  ]);
  saveNewFile(project, STARTER_TEMPLATE, starterTemplate(changelog, project.settings.grammar));
  return { written: project.files.name(STARTER_TEMPLATE) };
}
