import { formatted } from "../../changes/towncrier/config";
import { withTitle } from "../../changes/towncrier/layout";
import { printTowncrierSection, titleValues } from "../../changes/towncrier/section";
import { isSameVersion } from "../../manifest/spelling";
import { UserError } from "../../support/errors";
import { versionText } from "../../version/version";
import type { TowncrierPackage } from "../change-files";
import type { Snapshot } from "../snapshot";
import { deletionOf } from "./entries";
import { withLooseEntries } from "./loose-files";
import type { PlannedRelease, ReadyText, ReleasePlan } from "./model";

/** The title of the section that `update` keeps. */
export const UNRELEASED = "Unreleased";

/** Gives the releases the entries of their fragments and loose files, and uses the fragments up. */
export function withChangeFiles(plan: ReleasePlan, snapshot: Snapshot, notes: string | undefined): ReleasePlan {
  const { towncrier, looseFiles = [], packages, now } = snapshot;
  const fault = snapshot.isRelease && [...(towncrier?.values() ?? [])].flatMap(({ faults }) => faults)[0];
  if (fault) throw new UserError(fault.message, fault);
  if (plan.releases.length === 0 || (!towncrier && looseFiles.length === 0)) return plan;
  const prepared = new Map(packages.map((state) => [state.pkg, state.prepared]));
  // A change that came after a release was prepared waits for the next one.
  const isFinished = ({ pkg, version }: PlannedRelease): boolean =>
    !!prepared.get(pkg)?.hasSection && isSameVersion(versionText(prepared.get(pkg)!.version), version);
  const releases = plan.releases.map((release): PlannedRelease => {
    const own = towncrier?.get(release.pkg);
    if (own)
      return { ...release, ready: readyOf(release, isFinished(release) ? { ...own, fragments: [] } : own, now, notes) };
    return withLooseEntries(release, snapshot);
  });
  return {
    ...plan,
    releases,
    edits: [
      ...plan.edits,
      ...releases
        .flatMap((release) => (isFinished(release) ? [] : (towncrier?.get(release.pkg)?.fragments ?? [])))
        .map(deletionOf),
    ],
    warnings: [...plan.warnings, ...releases.flatMap(({ pkg }) => towncrier?.get(pkg)?.warnings ?? [])],
  };
}

function readyOf(
  { version, previous }: PlannedRelease,
  own: TowncrierPackage,
  now: number,
  notes: string | undefined,
): ReadyText {
  const { config, layout, name, fragments } = own;
  const values = titleValues(name, version, previous?.version ?? "", now);
  const showsText = (type: string): boolean => config.types.some(({ key, showsText }) => key === type && showsText);
  const untitled = withTitle(layout, UNRELEASED, config);
  const gap = "\n".repeat(layout.gaps.release);
  return {
    text: printTowncrierSection(fragments, config, layout, values, notes) + gap,
    unreleased: printTowncrierSection(fragments, config, untitled, values) + gap,
    after: config.startString,
    changelog: config.isSingleFile ? config.changelog : formatted(config.changelog, values, config.at),
    entries: fragments.map(({ file, text, issue, type }) => ({
      file,
      text: issue !== undefined && !showsText(type) ? issue : `${issue ?? ""} ${text.trim()}`,
    })),
  };
}
