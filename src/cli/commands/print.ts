import { printChangelog, printContext, type Printed, type PrintOptions, PRESETS, type Project } from "../../index";
import { UserError } from "../../support/errors";
import { countFlag, type Invocation } from "../arguments";
import { tuneEngine } from "../engine";
import { reportOmissions } from "../omissions";
import type { Flags } from "../options";
import { namedFile } from "../place";
import { openOptionsOf, projectOf, refuseTogether } from "../project";
import { hintAtShortFlags } from "../short-flags";
import type { Terminal } from "../terminal";
import { printMarkdown } from "../terminal-markdown";

export async function run(invocation: Invocation, terminal: Terminal): Promise<number> {
  const { flags, shortFlags } = invocation;
  refuseTogether(flags, "init", "list-templates", "from-context", "generate");
  refuseTogether(flags, "unreleased", "skip-unreleased");
  refuseTogether(flags, "repository", "workspaces");
  refuseTogether(flags, "repository", "package");
  if (flags.init !== undefined || flags["list-templates"]) return (await import("./init")).run(invocation, terminal);
  const context = flags["from-context"];
  if (context !== undefined) {
    const options = { ...(await openOptionsOf(flags, terminal)), ...printOptionsOf(invocation, terminal) };
    const file = context === "-" ? terminal.surroundings.streams.input : context;
    return show(await printContext(file, options), flags, terminal);
  }
  tuneEngine({ needsCrypto: false });
  const projects = await openProjects(invocation, terminal);
  if (projects[0]!.settings.layout.kind === "release-template") hintAtShortFlags(shortFlags, terminal);
  return show(await printChangelog(projects, printOptionsOf(invocation, terminal)), flags, terminal);
}

function printOptionsOf({ args, paths, flags }: Invocation, terminal: Terminal): PrintOptions {
  const count = countFlag("tags-count", flags["tags-count"]);
  return {
    form: flags["bumped-version"] ? "version" : flags.generate ? "template" : flags.context && "context",
    packages: { names: flags.package, all: flags.workspaces },
    revisions: args,
    paths,
    range: flags.unreleased ? "unreleased" : flags.current ? "current" : flags.latest && "latest",
    releases: flags.all ? "all" : count,
    skipUnreleased: flags["skip-unreleased"],
    keepsToFolder: flags.repository ? "never" : flags.workdir === undefined ? undefined : "also",
    tag: flags.tag,
    bump: (flags.bump ?? flags.pre) !== undefined,
    pre: flags.pre,
    tagMessage: flags["with-tag-message"],
    messages: flags["with-commit"],
    output: flags.output,
    prepend: flags.prepend,
    filesFrom: flags.path === undefined ? undefined : namedFile(flags, ".", terminal.surroundings),
    palette: terminal.palette(),
  };
}

function show(printed: Printed, flags: Flags, terminal: Terminal): number {
  const { text, layout, written, isPrepended, omissions = [], whyEmpty } = printed;
  reportOmissions(omissions, terminal);
  if (whyEmpty) terminal.warn(whyEmpty);
  if (isPrepended) terminal.okay(`Output prepended to ${flags.prepend}.`);
  const what = flags.generate && !flags["bumped-version"] ? "Template" : "Output";
  if (written !== undefined) terminal.okay(`${what} written to ${written}.`);
  if (text === undefined) return 0;
  // Those who come from the first git-journal expect this line.
  if (layout === "journal") terminal.okay("Parsing done.");
  // What a template writes may be anything, and is shown as it is.
  if (layout !== "journal" && PRESETS.some((preset) => preset === layout)) printMarkdown(text, terminal);
  else terminal.print(text);
  return 0;
}

/** As in git-cliff, the last repository comes first. */
async function openProjects(invocation: Invocation, terminal: Terminal): Promise<Project[]> {
  const projects: Project[] = [];
  try {
    for (const repository of invocation.flags.repository?.toReversed() ?? [undefined]) {
      projects.push(await projectOf(invocation, terminal, repository));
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
