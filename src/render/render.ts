import { withSections } from "../config/sections";
import type { Settings } from "../config/settings";
import type { Changelog } from "../history/model";
import type { Package } from "../project/package";
import type { RenderEnvironment } from "../project/project";
import { loadRenderer } from "./layouts";
import { NO_COLORS, type Palette } from "./palette";
import { joinRendered, type Rendered, type Renderer } from "./renderer";

const renderers = new WeakMap<Settings, Promise<Renderer>>();

/** A template is compiled once, to learn what it needs, and serves every rendering after that. */
export function rendererOf({ settings, host }: RenderEnvironment): Promise<Renderer> {
  if (!renderers.has(settings)) renderers.set(settings, loadRenderer(settings, host));
  return renderers.get(settings)!;
}

/** A package may have sections of its own. */
export function packageRendererOf({ settings, host }: RenderEnvironment, pkg: Package | undefined): Promise<Renderer> {
  return rendererOf({ settings: withSections(settings, pkg?.sections), host });
}

export async function renderPieces(
  project: RenderEnvironment,
  changelog: Changelog,
  palette: Palette = NO_COLORS,
): Promise<Rendered> {
  const renderer = await packageRendererOf(project, changelog.package);
  const rendered = stripped(renderer.render(changelog, palette), renderer, project.settings);
  const { trailer, stripsFooter } = project.settings.output;
  return trailer === undefined || stripsFooter ? rendered : { ...rendered, footer: `${rendered.footer}\n${trailer}\n` };
}

/** Gives the pieces that `update` merges. A configuration's comment stays in the file that has it, and enters no other. */
export function piecesForFile(renderer: Renderer, changelog: Changelog, settings: Settings): Rendered {
  return stripped(renderer.renderForFile?.(changelog) ?? renderer.render(changelog, NO_COLORS), renderer, settings);
}

export async function renderForFile(project: RenderEnvironment, changelog: Changelog): Promise<Rendered> {
  return piecesForFile(await packageRendererOf(project, changelog.package), changelog, project.settings);
}

function stripped(whole: Rendered, { isOneDocument }: Renderer, { output }: Settings): Rendered {
  const header = output.stripsHeader && !isOneDocument ? "" : whole.header;
  return { ...whole, header, footer: output.stripsFooter ? "" : whole.footer };
}

/** The text of a changelog in the project's layout. */
export async function renderChangelog(
  project: RenderEnvironment,
  changelog: Changelog,
  palette?: Palette,
): Promise<string> {
  return joinRendered(await renderPieces(project, changelog, palette));
}
