import type { Changelog, Needs } from "../changelog/model";
import type { Settings } from "../config/settings";
import { releaseContexts } from "../render/context";
import type { Stage } from "./render";

/** A forge is asked only if the configuration or the options name one. */
export function needsOfContext({ forges }: Settings): Needs {
  const hasForge = Object.values(forges.remotes).some(({ owner }) => owner !== undefined);
  return { annotations: true, statistics: true, origin: true, ...(hasForge && { forge: "newcomers" }) };
}

/** The releases as JSON, in the form that templates see and `--from-context` reads. */
export function contextJson({ settings, host }: Stage, changelogs: readonly Changelog[]): string {
  const releases = changelogs.flatMap((changelog) =>
    releaseContexts(changelog, settings, host.now, () => true).map(({ view }) =>
      JSON.stringify({ package: changelog.package?.name, ...view() }),
    ),
  );
  return `[${releases.join(",")}]\n`;
}
