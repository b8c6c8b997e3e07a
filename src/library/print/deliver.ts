import { resolve } from "node:path";
import { namedPath, projectPath } from "../../config/files";
import { patched } from "../../config/settings";
import type { Changelog } from "../../history/model";
import type { Project, RenderEnvironment } from "../../project/project";
import type { Palette } from "../../render/palette";
import { renderChangelog, rendererOf, renderPieces } from "../../render/render";
import { joinRendered } from "../../render/renderer";
import { UserError } from "../../support/errors";
import type { Printed, PrintOptions } from "./model";

const TITLE = /^\s*# (?:Changelog|Release notes)\n/;
const TITLE_AND_INTRODUCTION = new RegExp(`${TITLE.source}[^#]*`);

type Environment = Omit<Project, "history">;

/** Gives what a run has read as text, or writes it to files, in the form that the options ask for. */
export async function deliver(
  environment: Environment,
  changelogs: readonly Changelog[],
  options: PrintOptions,
): Promise<Printed> {
  const { settings, files, host } = environment;
  if (options.form === "context") {
    const { contextJson } = await import("../../render/context/json");
    return deliverData(environment, contextJson(environment, changelogs), options);
  }
  const named = options.output ?? settings.output.file;
  const file = named === undefined || named === "-" ? undefined : placed(named, options);
  if (file !== undefined) (options.output === undefined ? projectPath : namedPath)(files, resolve(host.cwd, file));
  const isPrepended = options.prepend !== undefined;
  if (isPrepended) await prepend(environment, changelogs, options, file);
  if (isPrepended && named === undefined) return { isPrepended };
  const layout = settings.layout.kind;
  const isColored = file === undefined && layout === "journal" && settings.terminal.colored;
  const text = await renderAll(environmentFor(file, environment), changelogs, isColored ? options.palette : undefined);
  if (file === undefined) return { isPrepended, text, layout };
  (await import("../../changelog/save")).saveOutput(environment, file, text, settings.output.appends);
  return { isPrepended, written: named };
}

async function prepend(
  environment: Environment,
  changelogs: readonly Changelog[],
  options: PrintOptions,
  output: string | undefined,
): Promise<void> {
  const { files, host } = environment;
  const target = placed(options.prepend!, options);
  namedPath(files, resolve(host.cwd, target));
  if (output !== undefined && resolve(host.cwd, output) === resolve(host.cwd, target)) {
    throw new UserError(`${options.prepend} is both the output and the file to prepend to`, {
      hint:
        options.output === undefined ? 'remove "output" from [changelog], or add "--output -"' : "leave out --output",
    });
  }
  if (changelogs.length > 1) {
    throw new UserError("--prepend takes one changelog", { hint: 'run "git journal update --workspaces"' });
  }
  const pieces = await renderPieces(environmentFor(target, environment), changelogs[0]!);
  (await import("../../changelog/save")).prependOutput(environment, target, pieces);
}

/** A version or a context must not replace the changelog that the configuration names, so only `output` counts. */
export async function deliverData(environment: Environment, text: string, options: PrintOptions): Promise<Printed> {
  if (options.output === undefined || options.output === "-") return { text };
  const file = placed(options.output, options);
  namedPath(environment.files, resolve(environment.host.cwd, file));
  (await import("../../changelog/save")).saveOutput(environment, file, text, false);
  return { written: options.output };
}

function placed(file: string, { filesFrom }: PrintOptions): string {
  return filesFrom === undefined ? file : resolve(filesFrom, file);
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
