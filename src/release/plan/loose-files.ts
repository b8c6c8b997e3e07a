import { printChangeset } from "../../changes/changesets/print";
import { changeOfLevel } from "../../message/grammars";
import type { Package } from "../../project/package";
import type { Notice } from "../../support/errors";
import { parseVersion } from "../../version/version";
import type { LooseFile } from "../change-files";
import type { Snapshot } from "../snapshot";
import { deletionOf, tells } from "./entries";
import type { FileEdit, PlannedRelease, ReleasePlan } from "./model";

/** Change files that count beside the commits. Pre-releases leave them for the stable release, which repeats them. */

/** As commit messages. A summary is one line, and not every layout shows a body. */
export function looseMessages(pkg: Package, { looseFiles = [], settings }: Snapshot, isStable = false): string[] {
  return looseFiles.flatMap(({ levels, text, prereleased }) => {
    const level = isStable || !prereleased.has(pkg) ? levels.get(pkg) : undefined;
    return level && text ? changeOfLevel(settings.grammar, level, text.replace(/\s+/g, " ")) : [];
  });
}

export function withLooseEntries(release: PlannedRelease, snapshot: Snapshot): PlannedRelease {
  const entries = looseMessages(release.pkg, snapshot, isStable(release));
  return entries.length === 0 ? release : { ...release, messages: [...entries, ...(release.messages ?? [])] };
}

/** A file keeps the packages that are not released yet, and those whose section has not taken its entry. */
export function withLooseFilesUsedUp(plan: ReleasePlan, { looseFiles = [] }: Snapshot): ReleasePlan {
  const sections = new Map(plan.releases.filter(isStable).map(({ pkg, section = "" }) => [pkg, section]));
  if (sections.size === 0) return plan;
  const lacking = ({ levels, text }: LooseFile): Package[] =>
    [...levels].flatMap(([pkg, level]) => (level && sections.has(pkg) && !tells(sections.get(pkg)!, text) ? pkg : []));
  const editsOf = (file: LooseFile): FileEdit[] => {
    const isDone = (pkg: Package | undefined): boolean => !!pkg && sections.has(pkg) && !lacking(file).includes(pkg);
    const packages = file.packages.filter(({ name }) => !isDone(file.packageOf.get(name)));
    if (packages.length === 0) return [deletionOf(file)];
    if (packages.length === file.packages.length) return [];
    const after = Buffer.from(printChangeset({ packages, text: file.text }));
    return [{ path: file.path, file: file.file, before: file.bytes, after }];
  };
  const kept = looseFiles.filter((file) => lacking(file).length > 0).map(staysNotice);
  return { ...plan, edits: [...plan.edits, ...looseFiles.flatMap(editsOf)], warnings: [...plan.warnings, ...kept] };
}

function isStable({ version }: PlannedRelease): boolean {
  return !parseVersion(version)?.prerelease;
}

function staysNotice({ file }: LooseFile): Notice {
  const hint = "if the section has the change in other words, delete the file";
  return { message: "this change file waits for the next release, since the section lacks it", at: { file }, hint };
}
