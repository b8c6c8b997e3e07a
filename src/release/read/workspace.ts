import { realpathSync } from "node:fs";
import { posix, relative } from "node:path";
import { projectPath } from "../../config/files";
import { changedFiles, stagedFile } from "../../git/staging";
import { manifestsIn, memberManifests } from "../../manifest";
import type { Manifest } from "../../manifest/ecosystem";
import { lockFilesOf } from "../../manifest/edits";
import { decodeManifest, manifestBytes, manifestFiles } from "../../manifest/files";
import { expandFiles, isInOtherRepository, isOutside, normalizeFolder } from "../../manifest/folders";
import { lockedApart } from "../../manifest/outsiders";
import { isSameVersion } from "../../manifest/spelling";
import { fieldsOf, releasePleaseFields } from "../../manifest/version-files";
import { ownsPath, type Package } from "../../project/package";
import { listPackages } from "../../project/packages";
import { gitPlaceOf, type Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { lazily } from "../../support/lazily";
import type { SourceFile } from "../../support/read-file";
import { linkFinder } from "../plan/causes";
import { taggedVersion } from "../plan/new-tag";
import { coversAllMembers, recentTags, stableTagBefore, tagRevision } from "../plan/workspace";
import type { ExtraFile, FileState, PackageState, TrackedFile, Workspace } from "../snapshot";

/** Without `forEdits`, it has only what decides the versions: no lock file, and nothing of the index. */
export async function readWorkspace(
  project: Project,
  states: readonly PackageState[],
  forEdits: boolean,
): Promise<Workspace> {
  const packages = await listPackages(project);
  const { manifests, members } = await readAllManifests(project, [...packages, ...states.map(({ pkg }) => pkg)]);
  const extraFiles = new Map<Package, ExtraFile[]>();
  for (const { pkg } of forEdits ? states : []) extraFiles.set(pkg, await extraFilesOf(project, pkg));
  const apart = forEdits ? await lockedApart(manifestFiles(project.files), [...manifests.values()].flat()) : [];
  const wanted = wantedRevisions(states, { manifests, members, extraFiles, lockedApart: apart }, forEdits);
  const files = await readFiles(project, wanted, forEdits);
  const alwaysRaised = project.settings.release?.alwaysRaised ?? [];
  return { manifests, members, lockedApart: apart, packages, extraFiles, files, alwaysRaised };
}

/** By file. Among many packages, older tags are asked only of a file that may be out of step. */
function wantedRevisions(
  states: readonly PackageState[],
  {
    manifests,
    members,
    extraFiles,
    lockedApart: apart = [],
  }: Pick<Workspace, "manifests" | "members" | "extraFiles" | "lockedApart">,
  withLocks: boolean,
): Map<string, Set<string>> {
  const revisions = new Map<string, Set<string>>();
  const want = (files: readonly string[], tags: readonly string[]): void => {
    for (const file of files)
      revisions.set(file, new Set([...(revisions.get(file) ?? ["HEAD"]), ...tags.map(tagRevision)]));
  };
  const all = [...manifests.values()].flat();
  for (const manifest of [...all, ...apart])
    want([...filesOf(manifest), ...(withLocks ? lockFilesOf(manifest) : []).map(({ file }) => file)], []);
  const askedOfAll = new Set<string>();
  const linksOf = linkFinder({ manifests, members });
  for (const state of states) {
    const tags = recentTags(state);
    const [last = ""] = tags;
    const coversAll = coversAllMembers(state.pkg, last) && askedOfAll.size < askedOfAll.add(last).size;
    for (const manifest of coversAll ? all : manifests.get(state.pkg.path)!) {
      const isInStep = isSameVersion(manifest.version ?? last, taggedVersion(last).version);
      want(filesOf(manifest), [
        ...(isInStep && (states.length > 1 || manifest.folder !== state.pkg.path) ? tags.slice(0, 1) : tags),
        ...[state.highest?.name, stableTagBefore(state)].filter((tag) => tag !== undefined),
      ]);
    }
    // `workspace:*` was published as the version that the other member had then.
    for (const { dependency, target } of linksOf(state.pkg))
      if (dependency.publishedOperator !== undefined) want([target.versionField!.file], tags.slice(0, 1));
    want(extraFiles.get(state.pkg)?.map(({ file }) => file) ?? [], tags);
  }
  return revisions;
}

function filesOf({ versionField, dependencies = [], copies = [], tagFields = [], minimums = [] }: Manifest): string[] {
  const fields = [versionField ?? [], dependencies.map(({ range }) => range), copies, tagFields];
  return [...fields.flat(), ...minimums.slice(0, 1).map(({ version }) => version)].map(({ file }) => file);
}

async function readAllManifests(
  project: Project,
  packages: readonly Package[],
): Promise<Pick<Workspace, "manifests" | "members">> {
  const files = manifestFiles(project.files);
  const memberFiles = new Set((await memberManifests(files)).map(({ file }) => file));
  const folders = new Set([
    "",
    ...[...memberFiles].map((file) => normalizeFolder(posix.dirname(file))),
    ...packages.map(({ path }) => path),
  ]);
  const manifests = new Map<string, Manifest[]>();
  for (const folder of folders) manifests.set(folder, await manifestsIn(files, folder));
  const members = [...manifests.values()].flat().filter(({ file, folder }) => folder !== "" || memberFiles.has(file));
  return { manifests, members: new Set(members) };
}

/** In a monorepo, an entry of `version_files` belongs to the package in whose folder it lies. */
async function extraFilesOf({ settings, files }: Project, pkg: Package): Promise<ExtraFile[]> {
  const listed = (settings.release?.versionFiles ?? []).filter(({ path }) => ownsPath(pkg, normalizeFolder(path)));
  const extras: ExtraFile[] = releasePleaseFields(pkg.path).map((field) => ({ file: field.file, fields: [field] }));
  for (const entry of [...listed, ...(pkg.versionFiles ?? [])]) {
    const path = normalizeFolder(entry.path);
    if (isOutside(path)) {
      throw new UserError(`${entry.path} is outside the repository`, {
        at: entry.at,
        hint: "give its path from the root",
      });
    }
    for (const file of entry.isGlob ? expandFiles(files.root, path) : [path]) {
      extras.push({ file, fields: await fieldsOf(entry, file), entry });
    }
  }
  return extras;
}

/** A link out of the repository is not followed. */
export async function readFiles(
  project: Project,
  revisions: ReadonlyMap<string, ReadonlySet<string>>,
  withIndex: boolean,
): Promise<Map<string, TrackedFile>> {
  const { files, history } = project;
  const root = realpathSync(files.root);
  const statuses = lazily(() => changedFiles(gitPlaceOf(project)));
  const read = async (file: string, wanted: ReadonlySet<string>): Promise<[string, TrackedFile][]> => {
    const bytes = await manifestBytes(files, file);
    const path = bytes && realpathSync(projectPath(files, file));
    const inRepository = path === undefined ? ".." : normalizeFolder(relative(root, path));
    if (!bytes || isOutside(inRepository)) return [];
    const name = files.name(inRepository);
    const onDisk = fileState(bytes, name);
    const at = new Map<string, FileState>();
    const stored = await Promise.all([...wanted].map((revision) => history.committedFile(inRepository, revision)));
    for (const [index, revision] of [...wanted].entries()) {
      const then = stored[index];
      // Most files are the same everywhere, and then they are parsed once.
      if (then) at.set(revision, then.equals(bytes) ? onDisk : fileState(then, `${revision}:${inRepository}`));
    }
    const isTwiceEdited = withIndex && at.get("HEAD") !== onDisk && (await statuses()).get(inRepository) === "MM";
    const inIndex = isTwiceEdited ? await stagedFile(gitPlaceOf(project), inRepository) : undefined;
    const staged = inIndex && fileState(inIndex, `:${inRepository}`);
    const isForeign = !at.has("HEAD") && isInOtherRepository(root, posix.dirname(inRepository).replace(/^\.$/, ""));
    return [[file, { path: path!, name, onDisk, staged, at, isForeign }]];
  };
  return new Map((await Promise.all([...revisions].map(([file, wanted]) => read(file, wanted)))).flat());
}

function fileState(bytes: Buffer, name: string): FileState {
  let source: SourceFile | undefined;
  return { bytes, source: () => (source ??= decodeManifest(bytes, name)) };
}
