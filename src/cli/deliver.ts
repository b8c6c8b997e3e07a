import { resolve } from "node:path";
import { namedPath, projectPath } from "../config/files";
import { patched, PRESETS } from "../config/settings";
import type { Changelog } from "../history/model";
import type { Project, RenderEnvironment } from "../project/project";
import type { Palette } from "../render/palette";
import { renderChangelog, rendererOf, renderPieces } from "../render/render";
import { joinRendered } from "../render/renderer";
import { UserError } from "../support/errors";
import { namedFile } from "./folder";
import type { Flags } from "./options";
import type { Terminal } from "./terminal";
import { printMarkdown } from "./terminal-markdown";

const TITLE = /^\s*# (?:Changelog|Release notes)\n/;
const TITLE_AND_INTRODUCTION = new RegExp(`${TITLE.source}[^#]*`);

/** Sends what a run has read to standard output or to files, in the form that the options ask for. */
export async function deliver(
  environment: Omit<Project, "history">,
  changelogs: readonly Changelog[],
  flags: Flags,
  terminal: Terminal,
): Promise<void> {
  const { settings, files, host } = environment;
  if (flags.context) {
    const { contextJson } = await import("../render/context/json");
    return deliverData(environment, contextJson(environment, changelogs), flags, terminal);
  }
  const named = flags.output ?? settings.output.file;
  const file = named === undefined || named === "-" ? undefined : namedFile(flags, named, terminal.surroundings);
  if (file !== undefined) (flags.output === undefined ? projectPath : namedPath)(files, resolve(host.cwd, file));
  if (flags.prepend !== undefined) {
    const target = namedFile(flags, flags.prepend, terminal.surroundings);
    namedPath(files, resolve(host.cwd, target));
    if (file !== undefined && resolve(host.cwd, file) === resolve(host.cwd, target)) {
      throw new UserError(`${flags.prepend} is both the output and the file to prepend to`, {
        hint:
          flags.output === undefined ? 'remove "output" from [changelog], or add "--output -"' : "leave out --output",
      });
    }
    if (changelogs.length > 1) {
      throw new UserError("--prepend takes one changelog", { hint: 'run "git journal update --workspaces"' });
    }
    (await import("../changelog/save")).prependOutput(
      environment,
      target,
      await renderPieces(environmentFor(target, environment), changelogs[0]!),
    );
    terminal.okay(`Output prepended to ${flags.prepend}.`);
    if (named === undefined) return;
  }
  const { kind } = settings.layout;
  const palette = file === undefined && kind === "journal" ? terminal.palette() : undefined;
  const text = await renderAll(environmentFor(file, environment), changelogs, palette);
  if (file === undefined) {
    // Those who come from the first git-journal expect this line.
    if (kind === "journal") terminal.okay("Parsing done.");
    // What a template writes may be anything, and is shown as it is.
    const isMarkdownPreset = kind !== "journal" && PRESETS.some((preset) => preset === kind);
    return isMarkdownPreset ? printMarkdown(text, terminal) : terminal.print(text);
  }
  (await import("../changelog/save")).saveOutput(environment, file, text, settings.output.appends);
  terminal.okay(`Output written to ${named}.`);
}

/** A version or a context must not replace the changelog that the configuration names, so only `--output` counts. */
export async function deliverData(
  environment: Omit<Project, "history">,
  text: string,
  flags: Flags,
  terminal: Terminal,
): Promise<void> {
  if (flags.output === undefined || flags.output === "-") return terminal.print(text);
  const file = namedFile(flags, flags.output, terminal.surroundings);
  namedPath(environment.files, resolve(environment.host.cwd, file));
  (await import("../changelog/save")).saveOutput(environment, file, text, false);
  terminal.okay(`Output written to ${flags.output}.`);
}

/** Only Markdown is formatted as Markdown. */
function environmentFor(file: string | undefined, environment: RenderEnvironment): RenderEnvironment {
  const { layout } = environment.settings;
  if (layout.kind !== "release-template" || !layout.formatsMarkdown || /\.(?:md|markdown)$/i.test(file ?? ".md"))
    return environment;
  return { ...environment, settings: patched(environment.settings, { layout: { ...layout, formatsMarkdown: false } }) };
}

export function newestVersion({ releases: [newest] }: Pick<Changelog, "releases">): string {
  const version = newest?.version ?? newest?.previous?.version;
  if (version === undefined) throw new UserError("there is no release to take a version from");
  return version;
}

/** Several packages' changelogs follow each other, each under its name. */
async function renderAll(
  environment: RenderEnvironment,
  changelogs: readonly Changelog[],
  palette: Palette | undefined,
): Promise<string> {
  if (changelogs.length === 1) return renderChangelog(environment, changelogs[0]!, palette);
  const shared = { ...environment, settings: patched(environment.settings, { style: { linksInHeadings: true } }) };
  const { isOneDocument } = await rendererOf(shared);
  const texts: string[] = [];
  for (const changelog of changelogs) {
    const pieces = await renderPieces(shared, changelog, palette);
    // A template for the whole document has its entries in the header, so only the title can go.
    const header = pieces.header.replace(isOneDocument ? TITLE : TITLE_AND_INTRODUCTION, "");
    texts.push(`# ${changelog.package!.name}\n\n${joinRendered({ ...pieces, header }).trimStart()}`);
  }
  return texts.join("\n");
}
