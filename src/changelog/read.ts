import { tipsOf } from "../git/file-versions";
import type { Tag } from "../git/history";
import { loadClassifier } from "../history/classify-commits";
import type { Changelog } from "../history/model";
import type { Classifier } from "../history/outcome";
import { readHistory, UNSHALLOW_HINT } from "../history/read";
import type { Selection } from "../history/selection";
import { type Package, unlessRepository } from "../project/package";
import type { Project } from "../project/project";
import { packageRendererOf, rendererOf } from "../render/render";
import type { Renderer } from "../render/renderer";
import { decodeStored } from "../support/encoding";
import { type Notice, unlessUserError, UserError } from "../support/errors";
import { type Document, reparse } from "./document";
import { otherChangelogs } from "./file/find";
import { type ChangelogFile, noChangelogFile, openChangelogFile } from "./file/open";
import { changelogFiles, pathsInRepository } from "./file/paths";
import { type Findings, readEvidence } from "./past/evidence";
import { type LateCommits, readLateCommits } from "./past/late-commits";
import { findNewReleases } from "./past/new-releases";
import { awaitedVersions } from "./past/prereleases";
import { describeLayout, listedIn, needsOf, settingsToRead } from "./style/layout";

export interface SourceOptions {
  /** A release is made of HEAD alone, where an update also lists a merge in progress. */
  readonly isRelease?: boolean;
  /** From the current folder. The default is each package's own changelog. */
  readonly file?: string;
  /** Rebuilds the whole file, dropping what was written by hand. */
  readonly regenerate?: boolean;
  /** Also adds the releases that are older than the file's newest. */
  readonly backfill?: boolean;
  /** A name that the user has given to the unreleased changes, and that a title may have already. */
  readonly tag?: string;
  /** Reads and writes no file, so that the sources give only the notes of a release. */
  readonly noChangelog?: boolean;
}

/** All that it takes to work out a package's changelog, whatever its next version is. */
export interface ChangelogSource extends ChangelogFile, Reading {
  /** A stable version takes in the pre-releases below it. For each that has some, the history as it is then. */
  readonly folded: readonly (Reading & { readonly version: string })[];
  readonly late: LateCommits | undefined;
  /** For a release: the file as the last release had it, which shows how the project keeps it. */
  readonly atLastTag: Document | undefined;
  /** The part of the history that was read. */
  readonly selection: Selection;
  /** What was learned of the file's style, for whoever asks. */
  readonly styleNotes: readonly string[];
  /** Those of the history are given once, with the first source. */
  readonly warnings: readonly Notice[];
  readonly tools: Tools;
}

/** What a file is to list, and what its past says of its lines. */
interface Reading extends Findings {
  readonly changelog: Changelog;
}

/** Loaded ahead, so that planning waits for nothing. */
interface Tools {
  readonly settings: Project["settings"];
  /** Those that the history was read with. */
  readonly listing: Project["settings"];
  readonly now: number;
  readonly renderer: Renderer;
  readonly classify: Classifier;
}

/** One source for each package. A package that keeps no changelog gets one too, for the notes of its release. */
export async function readChangelogSources(
  given: Project,
  packages: readonly Package[],
  options: SourceOptions = {},
): Promise<ChangelogSource[]> {
  if (packages.length === 0) return [];
  const { project, warnings } = collectingWarnings(given);
  const files = await openFiles(project, packages, options);
  const { settings, host } = project;
  const layouts = files.map(({ layout }) => layout);
  const selection = { ...(await selectMissing(project, files, options)), needs: await needsOf(project, layouts) };
  const reading = { ...project, settings: settingsToRead(settings, layouts) };
  const readings = await readFor(reading, files, selection);
  const folded = await readFolded(reading, files, selection, readings);
  const late = await readLateCommits(
    project,
    files.map((file, index) => ({ ...file, ...readings[index] })),
  );
  const classify = await loadClassifier(reading, readings[0]!.changelog);
  const sources: ChangelogSource[] = [];
  for (const [index, file] of files.entries()) {
    const pkg = unlessRepository(file.pkg);
    const renderer = await packageRendererOf(project, pkg);
    const isBegun = file.isKept && !file.bytes && options.file === undefined;
    sources.push({
      ...file,
      ...readings[index]!,
      folded: folded[index]!,
      late: late[index],
      atLastTag: options.isRelease ? await readAtLastTag(project, file, readings[index]!.changelog) : undefined,
      selection,
      styleNotes: describeLayout(file.file, file.layout),
      warnings: [...(isBegun ? await otherChangelogs(project, file.pkg, file.file) : []), ...warnings.splice(0)],
      tools: { settings, listing: reading.settings, now: host.now, renderer, classify },
    });
  }
  return sources;
}

/** It matters only where the file has an unreleased section, or lacks a release. */
async function readAtLastTag(
  project: Project,
  file: ChangelogFile,
  { releases }: Changelog,
): Promise<Document | undefined> {
  const [path, last] = [pathsInRepository(project, file.path).at(-1), releases[0]?.previous];
  if (!file.bytes || file.old || !path || !last || (!file.document.unreleased && releases.length === 1))
    return undefined;
  try {
    const bytes = await project.history.committedFile(path, last.commitId);
    return bytes && reparse(file.document, decodeStored(bytes, file.file).text);
  } catch (error) {
    return unlessUserError(error);
  }
}

/** Several readings meet the same commits, and each thing is said once. */
function collectingWarnings(project: Project): { project: Project; warnings: Notice[] } {
  const { report } = project.host;
  const warnings: Notice[] = [];
  const said = new Set<string>();
  const isNew = (message: string): boolean => said.size < said.add(message).size;
  const own = {
    okay: (message: string) => report.okay(message),
    detail: (message: string) => report.detail(message),
    progress: (message: string) => report.progress(message),
    info: (message: string) => void (isNew(message) && report.info(message)),
    warn: (notice: Notice) => void (isNew(notice.message) && warnings.push(notice)),
  };
  return { project: { ...project, host: { ...project.host, report: own } }, warnings };
}

async function openFiles(
  project: Project,
  packages: readonly Package[],
  { file, tag, regenerate, backfill, isRelease, noChangelog }: SourceOptions,
): Promise<ChangelogFile[]> {
  if (project.history.isShallow) {
    throw new UserError("this is a shallow clone, so the changelog would miss commits and releases", {
      hint: UNSHALLOW_HINT,
    });
  }
  if (packages.length > 1 && (file !== undefined || tag !== undefined)) {
    throw new UserError(`several packages cannot share one ${tag === undefined ? "file" : "tag"}`, {
      hint: "pick one with --package",
    });
  }
  const all = await project.history.tags();
  const files: ChangelogFile[] = [];
  for (const pkg of packages) {
    const options = {
      file,
      regenerate,
      tags: pkg.isRepository ? all : pkg.tags,
      upcoming: tag,
      abridges: !backfill,
      keepsUsual: !isRelease,
    };
    files.push(
      !isRelease || (pkg.updatesChangelog && !noChangelog)
        ? await openChangelogFile(project, pkg, options)
        : noChangelogFile({ pkg, path: "", file: pkg.changelog }, project.settings, options.tags),
    );
  }
  refuseSharedFile(files.filter(({ isKept }) => isKept));
  return files;
}

function refuseSharedFile(files: readonly ChangelogFile[]): void {
  const seen = new Set<string>();
  for (const { path, file } of files) {
    if (seen.has(path)) {
      throw new UserError("several packages name this file as their changelog, and their versions would mix", {
        at: { file },
        hint: "give each package a file of its own",
      });
    }
    seen.add(path);
  }
}

/** The unreleased changes, and the releases that are new to the files. */
async function selectMissing(
  project: Project,
  files: readonly ChangelogFile[],
  { isRelease, backfill }: SourceOptions,
): Promise<Selection> {
  const revisions = isRelease ? ["HEAD"] : tipsOf(project.history);
  const kept = files.filter(({ isKept }) => isKept);
  const documents = kept.map(({ document }) => document);
  const tests = backfill
    ? documents.map((document) => (tag: Tag) => !document.find(tag.name))
    : await findNewReleases(project.history, documents, revisions);
  // Whoever begins a file with an unreleased heading has left the past out on purpose.
  const filled = kept.filter(({ document }) => !isRelease || document.releases.length > 0 || !document.unreleased);
  const isWanted = new Map(filled.map((file) => [unlessRepository(file.pkg), tests[kept.indexOf(file)]!]));
  const isWhole = filled.length === files.length && documents.every(({ releases }) => releases.length === 0);
  const [packages, paths] = [files.map(({ pkg }) => pkg), kept.map(({ path }) => path)];
  return {
    revisions,
    releases: "all",
    wanted: isWhole ? undefined : (tag, pkg) => isWanted.get(pkg)?.(tag) ?? false,
    changelogFiles: await changelogFiles(project, packages, paths),
  };
}

async function readFor(
  project: Project,
  files: readonly ChangelogFile[],
  selection: Selection,
  upcoming?: ReadonlyMap<Package, string>,
): Promise<Reading[]> {
  const layoutNeeds = rendererOf(project).then(({ needs }) => needs);
  const all = await readHistory(project, { packages: files.map(({ pkg }) => pkg), selection, layoutNeeds, upcoming });
  const subjects = files.map((file, index) => ({
    file,
    changelog: listedIn(file.layout, all[index]!, project.settings),
  }));
  const findings = await readEvidence(project, subjects, selection.needs);
  return subjects.map(({ changelog }, index) => ({ ...findings[index]!, changelog }));
}

/** For each file, from the lowest version. */
async function readFolded(
  project: Project,
  files: readonly ChangelogFile[],
  selection: Selection,
  readings: readonly Reading[],
): Promise<ChangelogSource["folded"][]> {
  const folds = project.settings.tags.prereleases === "fold";
  const versions = files.map(({ pkg }, index) => (folds ? awaitedVersions(pkg, readings[index]!.changelog) : []));
  const folded = files.map((): (Reading & { version: string })[] => []);
  for (let round = 0; versions.some(({ length }) => length > round); round++) {
    const places = [...files.keys()].filter((index) => versions[index]!.length > round);
    const own = places.map((index) => files[index]!);
    const upcoming = new Map(places.map((index) => [files[index]!.pkg, versions[index]![round]!]));
    for (const [place, reading] of (await readFor(project, own, selection, upcoming)).entries()) {
      folded[places[place]!]!.push({ ...reading, version: upcoming.get(own[place]!.pkg)! });
    }
  }
  return folded;
}
