import { posix } from "node:path";
import type { PackageSettings } from "../config/settings";
import type { Tag } from "../git/history";
import {
  findWorkspaceMembers,
  mainManifest,
  manifestsIn,
  memberOf,
  normalizeFolder,
  type WorkspaceMember,
} from "../manifest";
import { manifestFiles } from "../manifest/files";
import { filesIn } from "../manifest/folders";
import { unlessUserError, UserError } from "../support/errors";
import { didYouMean } from "../support/nearest";
import { byPackageName, namesOf, versionTags } from "../version/series";
import type { Project } from "./project";

/** A package as its manifest and the configuration describe it, before the history is asked. */
export type DeclaredPackage = PackageSettings &
  Partial<WorkspaceMember> & {
    readonly path: string;
    /** It takes part only when it is asked for by name. */
    readonly isUnlisted?: boolean;
  };

/** Packages with a path of their own replace the workspace; entries without one add to its members. */
export async function declarePackages(project: Project): Promise<DeclaredPackage[]> {
  const { packages, workspace } = project.settings;
  const withPath = await packagesWithPath(project);
  if (packages.length > 0 && withPath.length === packages.length) {
    return workspace.keepsUnlisted ? [...withPath, ...(await unlistedMembers(project, withPath))] : withPath;
  }
  const entries = new Map(packages.map((entry) => [entry.name, entry]));
  const members = (await membersOf(project)).filter(({ name }) => entries.get(name)?.path === undefined);
  const [sole, another] = members.filter(({ isPrivate }) => !isPrivate);
  const declared = [
    ...withPath,
    ...members.map((member) => ({
      ...workspace.defaultsOf?.(member.name),
      ...entries.get(member.name),
      ...member,
      ...(workspace.tagsSolePackagePlainly && member === sole && !another && { usualTagPrefix: "v" }),
    })),
  ];
  const names = new Set(declared.map(({ name }) => name));
  for (const entry of packages) if (!names.has(entry.name)) packageNamed(entry.name, declared, entry);
  return declared;
}

async function unlistedMembers({ files }: Project, listed: readonly DeclaredPackage[]): Promise<DeclaredPackage[]> {
  const [paths, names] = [new Set(listed.map(({ path }) => path)), new Set(listed.flatMap(namesOf))];
  return (await findWorkspaceMembers(files))
    .filter(({ path, name }) => !paths.has(path) && !names.has(name))
    .map((member) => ({ ...member, isUnlisted: true }));
}

async function packagesWithPath({ settings, files }: Project): Promise<DeclaredPackage[]> {
  const manifests = manifestFiles(files);
  const declared: DeclaredPackage[] = [];
  for (const entry of settings.packages) {
    if (entry.path === undefined) continue;
    const path = normalizeFolder(entry.path);
    const manifest = mainManifest(await manifestsIn(manifests, path));
    declared.push({
      version: manifest?.version,
      spellings: manifest?.spellings,
      isPrivate: manifest?.isPrivate,
      ...entry,
      path,
    });
  }
  return declared;
}

/** With no workspace, a configuration that speaks of packages means the one at the root. */
async function membersOf({ settings, files }: Project): Promise<WorkspaceMember[]> {
  const members = withoutNamesakes(await findWorkspaceMembers(files));
  const speaksOfPackages = settings.packages.length > 0 || settings.workspace.defaultsOf;
  if (!speaksOfPackages || members.some(({ isPrivate }) => !isPrivate)) return members;
  const named = (await manifestsIn(manifestFiles(files), "")).filter(({ name }) => name !== undefined);
  const root =
    named.find((manifest) => settings.packages.some(({ name }) => name === manifest.name)) ?? mainManifest(named);
  return root && !members.some(({ name }) => name === root.name) ? [memberOf(root), ...members] : members;
}

/** A private root is often named after the package that it holds, and must not take that one's tags. */
function withoutNamesakes(members: readonly WorkspaceMember[]): WorkspaceMember[] {
  const published = members.filter(({ isPrivate }) => !isPrivate);
  const [names, shortNames] = [new Set(published.map(({ name }) => name)), new Set(published.flatMap(namesOf))];
  return members.filter(({ name, path, isPrivate }) => !isPrivate || !(path === "" ? shortNames : names).has(name));
}

/** What the configuration says of the package at the root, where that package is the whole repository. */
export async function rootPackageSettings(project: Project): Promise<PackageSettings | undefined> {
  const { packages, workspace } = project.settings;
  const marked = packages.find(({ isRepository }) => isRepository);
  if (marked || packages.length > 1 || (packages.length === 0 && !workspace.defaultsOf)) return marked;
  const [first, ...others] = (await declarePackages(project).catch(unlessUserError)) ?? [];
  return first?.path === "" && others.every(({ isPrivate }) => isPrivate) ? first : undefined;
}

/** A folder that is asked for is a package if it has a manifest or tags of its own, whatever the workspace lists. */
export async function packagesInFolders(
  { files }: Project,
  names: readonly string[],
  declared: readonly DeclaredPackage[],
  tags: readonly Tag[],
): Promise<DeclaredPackage[]> {
  const known = new Set(declared.flatMap((pkg) => [...namesOf(pkg), pkg.component]));
  const paths = [...new Set(names.filter((name) => !known.has(name)).map(normalizeFolder))];
  const manifests = manifestFiles(files);
  const found: DeclaredPackage[] = [];
  for (const path of paths.filter(
    (each) => !known.has(each) && filesIn(files.root, each).length + manifests.list(each).folders.length > 0,
  )) {
    const manifest = mainManifest(await manifestsIn(manifests, path));
    const member = manifest && memberOf({ ...manifest, name: manifest.name ?? posix.basename(path) });
    const own = { isPrivate: false, name: posix.basename(path), ...member, path, isUnlisted: true };
    if (manifest || namesOf(own).some((name) => name !== "" && byPackageName(versionTags(tags)).has(name)))
      found.push(own);
  }
  return found;
}

export function packageNamed(
  name: string,
  all: readonly DeclaredPackage[],
  namedBy?: PackageSettings,
): DeclaredPackage {
  // On the command line, as in tags, a name may lack its npm scope or be the last part of the folder.
  const answering = namedBy
    ? []
    : all.filter((candidate) => [...namesOf(candidate), candidate.component].includes(name));
  const published = answering.filter(({ isPrivate }) => !isPrivate);
  const akin = published.length > 0 ? published : answering;
  const found =
    all.find((candidate) => candidate.name === name) ??
    all.find(({ path, isPrivate }) => path === normalizeFolder(name) && !isPrivate) ??
    all.find(({ path }) => path === normalizeFolder(name)) ??
    (akin.length === 1 ? akin[0] : undefined);
  if (found) return found;
  if (akin.length > 1) {
    const hint = `say ${akin.map((candidate) => candidate.name).join(" or ")}`;
    throw new UserError(`several packages answer to "${name}"`, { hint });
  }
  const names = (candidates: readonly DeclaredPackage[]): string[] => candidates.map((candidate) => candidate.name);
  const shown = all.some(({ isPrivate }) => !isPrivate) ? all.filter(({ isPrivate }) => !isPrivate) : all;
  const hint =
    didYouMean(name, names(all)) ??
    (all.length > 0 ? `the packages are ${names(shown).join(", ")}` : 'give it a "path"');
  throw new UserError(`there is no package "${name}"`, { at: namedBy?.at, hint });
}
