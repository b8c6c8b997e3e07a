import { existsSync } from "node:fs";
import { join } from "node:path";
import { readSections } from "../../changelog";
import { citesUsers, knownStyle, learnStyle, thankedFor } from "../../changes/changesets/citations";
import { CHANGESETS_FOLDER, type ChangesetsConfig, PRE_STATE_FILE } from "../../changes/changesets/config";
import { type NamedPackage, REPOSITORY_NAME } from "../../changes/changesets/file";
import { type Member, readMembers } from "../../changes/changesets/members";
import {
  type ChangesetFile,
  type Changesets,
  readChangesets,
  readChangesetsConfig,
} from "../../changes/changesets/read";
import { readArrivals, readProvenance } from "../../changes/provenance";
import { projectPath } from "../../config/files";
import { manifestFiles, manifestsIn } from "../../manifest";
import type { Dependency } from "../../manifest/ecosystem";
import { npm } from "../../manifest/npm";
import { declarePackages } from "../../project/declared-packages";
import { matching } from "../../project/name-patterns";
import { ownsPath, type Package } from "../../project/package";
import { listPackages } from "../../project/packages";
import type { Project } from "../../project/project";
import { unlessUserError, UserError } from "../../support/errors";
import { didYouMean } from "../../support/nearest";
import { highestLevel } from "../../version/level";
import { highestOf, versionTags } from "../../version/series";
import type { ChangeFiles, ChangesetsProject, LooseFile, PendingFile } from "../change-files";

const CHANGELOGS_TO_LEARN_FROM = 5;

/** The packages of a workspace that changesets releases. */
export async function readMemberPackages(project: Project): Promise<Package[] | undefined> {
  const members = (await readChangesetsConfig(project.files)) ? await readMembers(manifestFiles(project.files)) : [];
  const paths = members.flatMap(({ folder, version }) => (version === undefined ? [] : folder));
  return paths.some(Boolean) ? listPackages(project, paths) : undefined;
}

/** What `.changeset/` says of these packages. */
export async function readFolder(
  project: Project,
  packages: readonly Package[],
  asksForge: boolean,
): Promise<ChangeFiles> {
  const folder = await readChangesets(project.files);
  const members = folder.config ? await readMembers(manifestFiles(project.files)) : [];
  if (!members.some(({ version }) => version !== undefined))
    return { looseFiles: await readLooseFiles(project, packages, folder.files) };
  const byFolder = new Map(members.map((member) => [member.folder, member]));
  // The whole repository of a workspace, or a package of another ecosystem, goes by its commits.
  if (!packages.some(({ path, isRepository }) => byFolder.has(path) && (!isRepository || members.length === 1)))
    return {};
  const given = new Map(packages.map((pkg) => [pkg.path, pkg]));
  const missing = members.filter(({ folder: path }) => !given.has(path)).map(({ folder: path }) => path);
  for (const pkg of missing.length > 0 ? await listPackages(project, missing) : []) given.set(pkg.path, pkg);
  const own = new Map(members.map((member) => [given.get(member.folder)!, member]));
  return {
    changesets: await readProject(project, { ...folder, config: withOwnKeys(folder.config!, project) }, own, asksForge),
  };
}

function withOwnKeys(config: ChangesetsConfig, { settings: { release = {} } }: Project): ChangesetsConfig {
  return {
    ...config,
    fixed: config.fixed.length > 0 ? config.fixed : (release.fixed ?? []),
    linked: config.linked.length > 0 ? config.linked : (release.linked ?? []),
    alwaysReleasesDependents: config.alwaysReleasesDependents || release.dependents === "always",
  };
}

async function readProject(
  project: Project,
  { config, pre, files }: Changesets & { config: ChangesetsConfig },
  members: ReadonlyMap<Package, Member>,
  asksForge: boolean,
): Promise<ChangesetsProject> {
  const byName = new Map([...members].map(([pkg, { name }]) => [name, pkg]));
  const ignored = new Set(matching([...members.values()], config.ignored));
  const isHeld = ([pkg, member]: [Package, Member]): boolean =>
    ignored.has(member) || !member.version || (member.isPrivate && !config.versionsPrivate) || pkg.isReleased === false;
  const held = new Set([...members].filter(isHeld).map(([pkg]) => pkg));
  const isNamed = ({ name }: Member): boolean =>
    files.some(({ packages }) => packages.some((each) => each.name === name));
  for (const [pkg, member] of config.changelog ? members : [])
    if (!held.has(pkg) && !isNamed(member) && (await isPassedOver(project, pkg, member, byName))) held.add(pkg);
  const named = files.map((file): PendingFile => {
    const levels = new Map(
      file.packages.map((each) => [byName.get(each.name) ?? refuseUnknown(each, byName.keys()), each.level]),
    );
    const waiting = file.packages.filter(({ name }) => held.has(byName.get(name)!));
    if (waiting.length === 0 || waiting.length === levels.size) return { ...file, levels };
    const message = `${waiting[0]!.name} is not released, but the other packages of this file are`;
    throw new UserError(message, { at: waiting[0]!.at, hint: "give it a change file of its own" });
  });
  return {
    config,
    pre,
    prePlace: { path: projectPath(project.files, PRE_STATE_FILE), file: project.files.name(PRE_STATE_FILE) },
    members,
    held,
    newlyPrepared: await readNewlyPrepared(project, members),
    ...(await withCitations(project, config, named, { members: [...members.keys()], asksForge })),
  };
}

/** A private package with no changelog that the last release of a dependency should have bumped, and did not. */
async function isPassedOver(
  { files, history }: Project,
  { changelog }: Package,
  { isPrivate, file, folder, dependencies = [] }: Member,
  byName: ReadonlyMap<string, Package>,
): Promise<boolean> {
  if (!isPrivate || existsSync(join(files.root, changelog))) return false;
  const isExact = ({ kind, publishedOperator }: Dependency): boolean => kind === "runtime" && publishedOperator === "";
  for (const { name } of dependencies.filter(isExact)) {
    const last = highestOf(versionTags(byName.get(name)?.tags ?? []));
    const [release] = last ? await history.lookUp([last.target]) : [];
    if (!release?.parents[0]) continue;
    const then = manifestFiles(files, (path) => history.committedFile(path, release.parents[0]));
    const needed = (await npm.read(then, folder).catch(unlessUserError))?.dependencies?.some(
      (each) => each.name === name && isExact(each),
    );
    const [changed] = needed ? await history.changedPaths([release]) : [];
    if (changed?.some((path) => path.startsWith(`${CHANGESETS_FOLDER}/`)) && !changed.includes(file)) return true;
  }
  return false;
}

function refuseUnknown({ name, at }: NamedPackage, known: Iterable<string>): never {
  const hint = didYouMean(name, known) ?? "name a package of this repository";
  throw new UserError(`there is no package "${name}"`, { at, hint });
}

/** The files with what their entries cite, and how. */
async function withCitations(
  project: Project,
  { changelog }: ChangesetsConfig,
  files: readonly PendingFile[],
  { members, asksForge }: { readonly members: readonly Package[]; readonly asksForge: boolean },
): Promise<Pick<ChangesetsProject, "files" | "style" | "warnings">> {
  if (!changelog || files.length === 0) return { files, style: learnStyle([]), warnings: [] };
  const { host, settings, history } = project;
  const known = knownStyle(changelog, host.env.GITHUB_SERVER_URL);
  const texts: string[] = [];
  for (const pkg of known && !citesUsers(known)
    ? []
    : new Set([...files.flatMap(({ levels }) => [...levels.keys()]), ...members])) {
    const text = (await manifestFiles(project.files).read(pkg.changelog))?.text;
    if (text && texts.push(text) === CHANGELOGS_TO_LEARN_FROM) break;
  }
  const style = known ?? learnStyle(texts);
  const hasToken = !!(host.env.GITHUB_TOKEN ?? settings.forges.remotes.github?.token);
  const arrivals = await readArrivals(
    history,
    files.map(({ inRepository }) => inRepository),
  );
  const provenance = await readProvenance(project, arrivals, {
    thanked: thankedFor(texts),
    asksForge: asksForge && hasToken && citesUsers(style),
  });
  const message = `the changelog module ${changelog.module} is not run, so the entries follow the style of the changelogs`;
  return {
    files: files.map((file) => ({ ...file, provenance: provenance.get(file.inRepository) })),
    style,
    warnings: known ? [] : [{ message }],
  };
}

async function readNewlyPrepared(project: Project, members: ReadonlyMap<Package, Member>): Promise<Set<Package>> {
  const prepared = new Set<Package>();
  for (const [pkg, { version }] of members) {
    const { versions } = pkg.tags.length === 0 ? await readSections(project, pkg) : { versions: [] };
    if (versions.length === 1 && versions[0] === version) prepared.add(pkg);
  }
  return prepared;
}

async function readLooseFiles(
  project: Project,
  packages: readonly Package[],
  files: readonly ChangesetFile[],
): Promise<LooseFile[]> {
  if (files.length === 0) return [];
  const atRoot = (await manifestsIn(manifestFiles(project.files), "").catch(unlessUserError)) ?? [];
  const pathOf = new Map([
    ...[REPOSITORY_NAME, ...atRoot.flatMap(({ name }) => name ?? [])].map((name) => [name, ""] as const),
    ...(await declarePackages(project)).map(({ name, path }) => [name, path] as const),
  ]);
  const arrivals = await readArrivals(
    project.history,
    files.map(({ inRepository }) => inRepository),
  );
  const found: LooseFile[] = [];
  for (const file of files) {
    const packageOf = new Map<string, Package>();
    const levels = new Map<Package, NamedPackage["level"]>();
    for (const named of file.packages) {
      const path = pathOf.get(named.name) ?? refuseUnknown(named, pathOf.keys());
      const pkg = packages.find((each) => each.isRepository || each.path === path);
      if (!pkg) continue;
      packageOf.set(named.name, pkg);
      levels.set(pkg, highestLevel([levels.get(pkg), named.level]));
    }
    const prereleased = new Set<Package>();
    for (const pkg of levels.keys()) {
      const last = highestOf(versionTags(pkg.tags));
      if (last?.version.prerelease && (await project.history.committedFile(file.inRepository, last.target)))
        prereleased.add(pkg);
    }
    const { commit, merges = [] } = arrivals.get(file.inRepository) ?? {};
    const adding = [...(commit ? [commit] : []), ...merges.slice(-1)];
    // Where it also changes a package that the file does not name, its entry is all that this one has.
    const changed = (await project.history.changedPaths(adding)).flat().filter((path) => path !== file.inRepository);
    const isAllTold = packages.every((pkg) => levels.has(pkg) || !changed.some((path) => ownsPath(pkg, path)));
    found.push({ ...file, levels, packageOf, prereleased, addedBy: isAllTold ? adding.map(({ id }) => id) : [] });
  }
  return found;
}
