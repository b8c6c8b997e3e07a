import type { Change, Changelog, Needs, Release } from "../changelog/model";
import type { Settings } from "../config/settings";
import type { Host } from "../support/host";
import type { Palette } from "./palette";

/** A changelog in the pieces that `update` works with. Joined, they are the whole text. */
export interface Rendered {
  readonly header: string;
  /** One for each release that the layout shows. */
  readonly sections: readonly { readonly release: Release; readonly text: string }[];
  readonly footer: string;
}

export interface Renderer {
  readonly needs: Needs;
  render(changelog: Changelog, palette: Palette): Rendered;
  /** The headings that a change stands under. None means that the layout has no place for it. */
  sectionsOf(change: Change): string[];
  /** For a layout that lists more than the release's own changes. */
  changesOf?(release: Release, changelog: Changelog): readonly Change[];
}

/** Each layout is loaded when it is used, so that only templates pay for the template engine. */
export async function loadRenderer(settings: Settings, host: Host): Promise<Renderer> {
  const { layout } = settings;
  switch (layout.kind) {
    case "journal":
      return (await import("./journal")).journalRenderer(settings, layout.template, host.now);
    case "keepachangelog":
      return (await import("./keepachangelog")).keepAChangelogRenderer(settings);
    case "detailed":
      return (await import("./detailed")).detailedRenderer(settings);
    case "github":
      return (await import("./github")).githubRenderer(settings);
    case "document-template":
      return (await import("./document-template")).documentRenderer(settings, layout.template, host);
    case "release-template":
      return (await import("./release-template")).releaseRenderer(settings, layout, host);
  }
}

export function joinRendered({ header, sections, footer }: Rendered): string {
  return header + sections.map(({ text }) => text).join("") + footer;
}
