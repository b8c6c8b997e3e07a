import type { Settings } from "../config/settings";
import { detailedRenderer } from "./detailed";
import { githubRenderer } from "./github";
import { journalRenderer } from "./journal";
import { keepAChangelogRenderer } from "./keepachangelog";
import type { Renderer } from "./renderer";

/** For a caller that cannot wait. Nothing, where the layout is a template. */
export function presetRenderer(settings: Settings, now: number): Renderer | undefined {
  const { layout } = settings;
  if (layout.kind === "journal") return journalRenderer(settings, layout.template, now);
  if (layout.kind === "keepachangelog") return keepAChangelogRenderer(settings);
  if (layout.kind === "detailed") return detailedRenderer(settings);
  return layout.kind === "github" ? githubRenderer(settings) : undefined;
}
