import type { Changelog } from "../changelog/model";
import type { Settings } from "../config/settings";
import { joinRendered, loadRenderer, NO_COLORS, type Palette, type Rendered, type Renderer } from "../render/renderer";
import type { Project } from "./project";

const renderers = new WeakMap<Settings, Promise<Renderer>>();

/** A template is compiled once, to learn what it needs, and serves every rendering after that. */
export function rendererOf({ settings, host }: Project): Promise<Renderer> {
  if (!renderers.has(settings)) renderers.set(settings, loadRenderer(settings, host));
  return renderers.get(settings)!;
}

export async function renderPieces(
  project: Project,
  changelog: Changelog,
  palette: Palette = NO_COLORS,
): Promise<Rendered> {
  const rendered = (await rendererOf(project)).render(changelog, palette);
  const { trailer } = project.settings.output;
  return trailer === undefined ? rendered : { ...rendered, footer: `${rendered.footer}\n${trailer}\n` };
}

/** The text of a changelog in the project's layout. */
export async function renderChangelog(project: Project, changelog: Changelog, palette?: Palette): Promise<string> {
  return joinRendered(await renderPieces(project, changelog, palette));
}
