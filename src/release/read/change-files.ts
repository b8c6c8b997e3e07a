import { existsSync } from "node:fs";
import { join } from "node:path";
import { readSections } from "../../changelog";
import type { PendingChange } from "../../changes/change";
import { CHANGESETS_CONFIG, CHANGESETS_FOLDER } from "../../changes/changesets/config";
import { readTowncrierConfig } from "../../changes/towncrier/read";
import { patched } from "../../config/settings";
import type { Package } from "../../project/package";
import type { Project } from "../../project/project";
import { wholeRepository } from "../../project/repository-package";
import { UserError } from "../../support/errors";
import type { ChangeFiles, PendingFile, TowncrierPackage } from "../change-files";
import { isPlainTag } from "../plan/workspace";
import type { PackageState } from "../snapshot";

/** The readers are loaded only where a project has their files. */

/** Where changesets releases several packages, they stand in place of the whole repository. */
export async function packagesWithFiles(project: Project, packages: readonly Package[]): Promise<Package[]> {
  const isWhole = packages.length === 1 && packages[0]!.isRepository;
  return (isWhole && (await changesetsWorkspace(project))) || [...packages];
}

/** With no change file, a level or a version that is given goes to the whole repository, if its members share its tags. */
export async function goesToWholeRepository(project: Project, version: string | undefined): Promise<boolean> {
  if (version === undefined || version === "auto" || version === "stable" || !hasChangesets(project)) return false;
  const tags = (await changesetsWorkspace(project))?.flatMap((pkg) => pkg.tags) ?? [];
  if (tags.length === 0 || !tags.every(({ name }) => isPlainTag(name))) return false;
  return (await (await import("../../changes/changesets/read")).readChangesets(project.files)).files.length === 0;
}

/** Whoever keeps the root's changelog with `update` goes on getting that, and not the members'. */
export async function updatesRoot(project: Project): Promise<boolean> {
  return hasChangesets(project) && (await readSections(project, wholeRepository(project.settings, []))).hasMarker;
}

export async function changesetsWorkspace(project: Project): Promise<Package[] | undefined> {
  return hasChangesets(project) ? (await import("./changesets")).readMemberPackages(project) : undefined;
}

/** Only a release asks a forge who is to be thanked. */
export async function readChangeFiles(
  project: Project,
  packages: readonly Package[],
  isRelease: boolean,
): Promise<ChangeFiles> {
  const own = hasChangesets(project)
    ? await (
        await import("./changesets")
      )
        .readFolder(project, packages, isRelease)
        .catch((error: unknown) => passOver(error, project, isRelease))
    : {};
  if (own.changesets) return own;
  const towncrier = new Map<Package, TowncrierPackage>();
  for (const pkg of packages) {
    const config = await readTowncrierConfig(project.files, pkg.path);
    if (config) towncrier.set(pkg, await (await import("./towncrier")).readTowncrier(project, pkg, config));
  }
  return { ...own, ...(towncrier.size > 0 && { towncrier }) };
}

/** Whether it is worth planning to find out what they say. */
export async function usesChangeFiles(project: Project, packages: readonly Package[]): Promise<boolean> {
  if (hasChangesets(project)) return true;
  for (const { path } of project.history.workTree ? packages : [])
    if (await readTowncrierConfig(project.files, path)) return true;
  return false;
}

/** Where no tool is configured, a bad file stops only a release. */
function passOver(error: unknown, { files, host }: Project, isRelease: boolean): ChangeFiles {
  if (isRelease || !(error instanceof UserError) || existsSync(join(files.root, CHANGESETS_CONFIG))) throw error;
  host.report.warn({
    message: `${error.message}, so the change files are passed over`,
    at: error.at,
    hint: error.hint,
  });
  return {};
}

function hasChangesets({ files, history }: Project): boolean {
  return !!history.workTree && existsSync(join(files.root, CHANGESETS_FOLDER));
}

/** A tool's files stand in place of the commits. Loose ones count beside them. */
export function withFileChanges(
  state: PackageState,
  { changesets, looseFiles = [], towncrier }: ChangeFiles,
): PackageState {
  const { pkg, changes } = state;
  const fromFiles = (files: readonly PendingFile[]): PendingChange[] =>
    files.flatMap(({ levels, text, inRepository: file }) =>
      levels.has(pkg) ? { text, file, weight: levels.get(pkg), isDue: levels.get(pkg) !== undefined } : [],
    );
  if (changesets) return { ...state, changes: fromFiles(changesets.files) };
  const fragments = towncrier?.get(pkg)?.fragments;
  const loose = looseFiles.filter(({ prereleased }) => !prereleased.has(pkg));
  if (!fragments) return { ...state, changes: [...changes, ...fromFiles(loose)] };
  const written = fragments.map(({ text, inRepository: file, impact: weight }) => ({
    text,
    file,
    weight,
    isDue: true,
  }));
  return { ...state, changes: [...changes.filter(({ releaseAs }) => releaseAs !== undefined), ...written] };
}

/** The package, with the changelog that its tool keeps. */
export function withToolsChangelog(pkg: Package, path: string | undefined, { changesets }: ChangeFiles): Package {
  if (changesets && !changesets.config.changelog) return { ...pkg, updatesChangelog: false };
  return path === undefined ? pkg : { ...pkg, changelog: path };
}

/** A commit that adds a change file gets no entry of its own. */
export function withoutAddingCommits(project: Project, { looseFiles = [] }: ChangeFiles): Project {
  const { settings } = project;
  const ids = looseFiles.flatMap(({ addedBy, file }) => addedBy.map((value) => ({ value, at: { file } })));
  if (ids.length === 0) return project;
  return {
    ...project,
    settings: patched(settings, { commits: { ignoredIds: [...settings.commits.ignoredIds, ...ids] } }),
  };
}
