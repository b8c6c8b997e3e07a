import type { ChangelogPlan } from "../../changelog";
import { printChangeset } from "../../changes/changesets/print";
import type { StoredFile } from "../../changes/stored-file";
import { formatted } from "../../changes/towncrier/config";
import { withTitle } from "../../changes/towncrier/layout";
import { printTowncrierSection, titleValues } from "../../changes/towncrier/section";
import { isSameVersion } from "../../manifest/spelling";
import { changeOfLevel } from "../../message/grammars";
import type { Package } from "../../project/package";
import { UserError } from "../../support/errors";
import { firstLine } from "../../support/text";
import { versionText } from "../../version/version";
import type { LooseFile, TowncrierPackage } from "../change-files";
import type { Snapshot } from "../snapshot";
import type { FileEdit, PlannedRelease, ReadyText, ReleasePlan } from "./model";

/** The title of the section that `update` keeps. */
export const UNRELEASED = "Unreleased";

/** Gives the releases the entries of their fragments and loose files, and uses those up. */
export function withChangeFiles(plan: ReleasePlan, snapshot: Snapshot, notes: string | undefined): ReleasePlan {
  const { towncrier, looseFiles = [], packages, now } = snapshot;
  if (plan.releases.length === 0 || (!towncrier && looseFiles.length === 0)) return plan;
  const prepared = new Map(packages.map((state) => [state.pkg, state.prepared]));
  // A change that came after a release was prepared waits for the next one.
  const isFinished = ({ pkg, version }: PlannedRelease): boolean =>
    !!prepared.get(pkg)?.hasSection && isSameVersion(versionText(prepared.get(pkg)!.version), version);
  const releases = plan.releases.map((release): PlannedRelease => {
    const { pkg, messages = [] } = release;
    const own = towncrier?.get(pkg);
    if (own)
      return { ...release, ready: readyOf(release, isFinished(release) ? { ...own, fragments: [] } : own, now, notes) };
    const entries = looseMessages(pkg, snapshot);
    return entries.length === 0 ? release : { ...release, messages: [...entries, ...messages] };
  });
  const taking = new Set(releases.filter(({ ready }) => !ready).map(({ pkg }) => pkg));
  return {
    ...plan,
    releases,
    edits: [
      ...plan.edits,
      ...releases
        .flatMap((release) => (isFinished(release) ? [] : (towncrier?.get(release.pkg)?.fragments ?? [])))
        .map(deletionOf),
      ...looseFiles.flatMap((file) => usedUp(file, taking)),
    ],
    warnings: [...plan.warnings, ...releases.flatMap(({ pkg }) => towncrier?.get(pkg)?.warnings ?? [])],
  };
}

/** As commit messages. A summary is one line, and not every layout shows a body. */
export function looseMessages(pkg: Package, { looseFiles = [], settings }: Snapshot): string[] {
  return looseFiles.flatMap(({ levels, text }) => {
    const level = levels.get(pkg);
    return level && text ? changeOfLevel(settings.grammar, level, text.replace(/\s+/g, " ")) : [];
  });
}

function readyOf(
  { version, previous }: PlannedRelease,
  own: TowncrierPackage,
  now: number,
  notes: string | undefined,
): ReadyText {
  const { config, layout, name, fragments } = own;
  const values = titleValues(name, version, previous?.version ?? "", now);
  const untitled = withTitle(layout, UNRELEASED, config);
  const gap = "\n".repeat(layout.gaps.release);
  return {
    text: printTowncrierSection(fragments, config, layout, values, notes) + gap,
    unreleased: printTowncrierSection(fragments, config, untitled, values) + gap,
    after: config.startString,
    changelog: config.isSingleFile ? config.changelog : formatted(config.changelog, values, config.at),
    entries: fragments.map(({ file, text, issue }) => ({ file, text: issue ?? text })),
  };
}

/** A file keeps the packages that are not released yet. */
function usedUp(file: LooseFile, released: ReadonlySet<Package>): FileEdit[] {
  const packages = file.packages.filter(({ name }) => !released.has(file.packageOf.get(name)!));
  if (packages.length === 0) return [deletionOf(file)];
  if (packages.length === file.packages.length) return [];
  const after = Buffer.from(printChangeset({ packages, text: file.text }));
  return [{ path: file.path, file: file.file, before: file.bytes, after }];
}

export function deletionOf({ path, file, bytes, link }: StoredFile): FileEdit {
  return { path, file, before: bytes, after: new Uint8Array(), isDeleted: true, link };
}

/** A section that the changelog has already is left as it is, so a change file that it lacks would be lost. */
export function refuseLostEntries({ ready, version }: PlannedRelease, { hadSection, section }: ChangelogPlan): void {
  const essence = (text: string): string => text.replace(/[^\p{L}\d]/gu, "");
  const lost =
    hadSection && ready?.entries.find(({ text }) => !essence(section).includes(essence(firstLine(text.trim()))));
  if (!lost) return;
  throw new UserError(`the changelog has a section for ${version} already, and that lacks this change`, {
    at: { file: lost.file },
    hint: 'run "git journal update --bump"; if the section has the change in other words, delete this file',
  });
}
