import type { Settings } from "../config/settings";
import type { Host } from "../support/host";
import type { Renderer } from "./renderer";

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
