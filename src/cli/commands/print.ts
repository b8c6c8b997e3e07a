import { readChangelogs } from "../../actions/read";
import { type Changelog, type Project, renderChangelog, type Selection } from "../../index";
import { countFlag, type Invocation } from "../arguments";
import { namedFile } from "../folder";
import { reportOmissions } from "../omissions";
import { ownersOf, projectOf } from "../project";
import type { Terminal } from "../terminal";

const STARTER_TEMPLATE = "template.toml";

export async function run(invocation: Invocation, terminal: Terminal): Promise<number> {
  const { flags } = invocation;
  const selection = selectionOf(invocation);
  const project = await projectOf(invocation, terminal);
  const changelogs = await readChangelogs(project, selection, await ownersOf(project, flags));
  if (flags["bumped-version"]) {
    terminal.print(
      changelogs.map((changelog) => versionLine(changelog, changelogs.length > 1 || !!flags.workspaces)).join(""),
    );
    return 0;
  }
  reportOmissions(changelogs, terminal);
  if (flags.generate) {
    const [{ starterTemplate }, { saveNewFile }] = await Promise.all([
      import("../../render/section-template"),
      import("../../actions/save"),
    ]);
    saveNewFile(project, STARTER_TEMPLATE, starterTemplate(changelogs[0]!, project.settings.grammar));
    terminal.okay(`Template written to ${project.files.name(STARTER_TEMPLATE)}.`);
  } else if (flags.output === undefined || flags.output === "-") {
    terminal.okay("Parsing done.");
    terminal.print(await renderAll(project, changelogs, terminal.palette()));
  } else {
    (await import("../../actions/save")).saveOutput(
      project,
      namedFile(flags, flags.output),
      await renderAll(project, changelogs),
    );
    terminal.okay(`Output written to ${flags.output}.`);
  }
  return 0;
}

function selectionOf({ args, paths, flags }: Invocation): Selection {
  const onlyVersion = flags["bumped-version"];
  const onlyNewest = !flags.unreleased && (flags.latest ?? flags.current);
  const count = countFlag("tags-count", flags["tags-count"]);
  return {
    revisions: args,
    paths,
    releases: flags.unreleased || onlyVersion ? 0 : onlyNewest ? 1 : flags.all ? "all" : count,
    skipUnreleased: !onlyVersion && (onlyNewest || flags["skip-unreleased"]),
    tag: flags.tag,
    bump: onlyVersion ?? flags.bump !== undefined,
    tagMessage: flags["with-tag-message"],
  };
}

/** Where nothing calls for a new version, the current one stands. */
function versionLine({ releases: [newest], package: owner }: Changelog, withName: boolean): string {
  return `${withName ? `${owner?.name} ` : ""}${newest?.version ?? newest?.previous?.version}\n`;
}

/** Several packages' changelogs follow each other, each under its name. */
async function renderAll(
  project: Project,
  changelogs: readonly Changelog[],
  palette?: ReturnType<Terminal["palette"]>,
): Promise<string> {
  const texts: string[] = [];
  for (const changelog of changelogs) {
    const text = await renderChangelog(project, changelog, palette);
    texts.push(
      changelogs.length > 1
        ? `# ${changelog.package!.name}\n\n${text.replace(/^\s*(?:# Changelog\n[^#]*)?/, "")}`
        : text,
    );
  }
  return texts.join("\n");
}
