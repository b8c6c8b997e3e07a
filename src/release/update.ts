import { warnOfOtherChangelogs } from "../changelog-file/find";
import { describeLayout, listedIn, needsOf, settingsToRead } from "../changelog-file/layout";
import { findNewReleases } from "../changelog-file/new-releases";
import { type ChangelogFile, openChangelogFile } from "../changelog-file/open";
import { readEvidence } from "../changelog-file/past/evidence";
import { changelogFiles } from "../changelog-file/paths";
import { changedMeanwhile, mergeIntoFile, needsWholeFile, saveUpdate, type Update } from "../changelog-file/update";
import { tipsOf } from "../git/file-versions";
import type { Tag } from "../git/history";
import type { Changelog, Release } from "../history/model";
import { UNSHALLOW_HINT } from "../history/read";
import type { Selection } from "../history/selection";
import { type Package, unlessRepository } from "../project/package";
import type { Project } from "../project/project";
import { repositoryPackage } from "../project/repository-package";
import { UserError } from "../support/errors";
import { withoutReports } from "../support/host";
import { withoutV } from "../version/version";
import type { ReleasePlan } from "./plan";
import { planForSelection, readChangelogs } from "./read-changelogs";

export interface UpdateOptions extends Pick<Selection, "tag" | "bump" | "pre" | "tagMessage"> {
  /** From the current folder. The default is the changelog at the root, or each package's own. */
  readonly file?: string;
  /** The packages whose changelogs to keep. The default is the whole repository. */
  readonly packages?: readonly Package[];
  /** Rebuilds the whole file, dropping what was written by hand. */
  readonly regenerate?: boolean;
  /** Says what was learned of each file's style, which otherwise takes `--verbose`. */
  readonly showsStyle?: boolean;
  /** Also adds the releases that are older than the file's newest. */
  readonly backfill?: boolean;
  /** Gives each of these releases a section, even if no commit has been made since the last one. */
  readonly plan?: ReleasePlan;
}

const ATTEMPTS = 5;

/** Brings each changelog up to date. No file is written unless all of them can be merged. */
export async function updateChangelogs(project: Project, options: UpdateOptions = {}): Promise<Update[]> {
  for (let attempt = 1; ; attempt++) {
    const updates = await planUpdates(project, options);
    const [overtaken] = updates.filter((update) => !saveUpdate(update));
    if (!overtaken) return updates;
    if (attempt === ATTEMPTS) throw changedMeanwhile(overtaken);
  }
}

/** Works out each changelog's new text from one reading of the history, and writes nothing. */
export async function planUpdates(project: Project, options: UpdateOptions = {}): Promise<Update[]> {
  const updates = await mergeIntoFiles(project, { ...options, abridges: !options.backfill });
  if (!updates.some(needsWholeFile)) return updates;
  return mergeIntoFiles({ ...project, host: withoutReports(project.host) }, { ...options, abridges: false });
}

async function mergeIntoFiles(
  project: Project,
  options: UpdateOptions & { readonly abridges: boolean },
): Promise<Update[]> {
  const { plan, regenerate } = options;
  const packages = options.packages ?? [await repositoryPackage(project)];
  refuseImpossibleUpdate(project, packages, options);
  const tags = await project.history.tags();
  const plannedTags = new Map(plan?.releases.map(({ pkg, tag }) => [pkg, tag]));
  const files: ChangelogFile[] = [];
  for (const pkg of packages) {
    const upcoming = plannedTags.get(pkg) ?? options.tag;
    files.push(
      await openChangelogFile(project, pkg, { ...options, tags: pkg.isRepository ? tags : pkg.tags, upcoming }),
    );
  }
  refuseSharedFile(files);
  for (const { pkg, file, bytes, layout } of files) {
    for (const line of describeLayout(file, layout)) project.host.report[options.showsStyle ? "info" : "detail"](line);
    if (!bytes && options.file === undefined) await warnOfOtherChangelogs(project, pkg, file);
  }

  const { changelogs, findings } = await readForFiles(project, files, options);
  const updates: Update[] = [];
  for (const [index, file] of files.entries()) {
    const planned = plannedTags.get(file.pkg);
    const changelog = withNewest(changelogs[index]!, (newest) =>
      planned === undefined ? unlessNameIsTaken(newest, tags) : asPlanned(newest, planned, project, options),
    );
    updates.push(
      await mergeIntoFile(project, { ...file, ...findings[index] }, changelog, {
        updatesDates: !!plan || !!regenerate,
      }),
    );
  }
  return updates;
}

/** What each file is to list, and what its past says of its lines. */
async function readForFiles(
  project: Project,
  files: readonly ChangelogFile[],
  options: UpdateOptions,
): Promise<{ changelogs: Changelog[]; findings: Awaited<ReturnType<typeof readEvidence>> }> {
  const [packages, layouts] = [files.map(({ pkg }) => pkg), files.map(({ layout }) => layout)];
  const selection = { ...(await selectMissing(project, files, options)), needs: await needsOf(project, layouts) };
  // The next version is the same whatever the files list.
  const plan = options.plan ?? (await planForSelection(project, selection, packages));
  const reading = { ...project, settings: settingsToRead(project.settings, layouts) };
  const all = await readChangelogs(reading, selection, packages, plan);
  const changelogs =
    reading.settings === project.settings ? all : all.map((own, index) => listedIn(layouts[index]!, own));
  const subjects = files.map((file, index) => ({ file, changelog: changelogs[index]! }));
  return { changelogs, findings: await readEvidence(reading, subjects, selection.needs) };
}

function refuseImpossibleUpdate(
  { history }: Project,
  packages: readonly Package[],
  { file, tag }: UpdateOptions,
): void {
  if (history.isShallow) {
    throw new UserError("this is a shallow clone, so the changelog would miss commits and releases", {
      hint: UNSHALLOW_HINT,
    });
  }
  if (packages.length > 1 && (file !== undefined || tag !== undefined)) {
    throw new UserError(`several packages cannot share one ${tag === undefined ? "file" : "tag"}`, {
      hint: "pick one with --package",
    });
  }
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
  { tag, bump, pre, tagMessage, plan, backfill }: UpdateOptions,
): Promise<Selection> {
  // A release is made of HEAD alone.
  const revisions = plan ? ["HEAD"] : tipsOf(project.history);
  const surveys = files.map(({ survey }) => survey);
  const tests = backfill
    ? surveys.map(
        ({ find }) =>
          (own: Tag) =>
            !find(own.name),
      )
    : await findNewReleases(project.history, surveys, revisions);
  const isWanted = new Map(files.map(({ pkg }, index) => [unlessRepository(pkg), tests[index]!]));
  const hasReleases = files.some(({ survey }) => survey.outline.releases.length > 0);
  const [packages, paths] = [files.map(({ pkg }) => pkg), files.map(({ path }) => path)];
  return {
    ...(plan ? {} : { tag, bump, pre, tagMessage }),
    revisions,
    releases: "all",
    wanted: hasReleases ? (own, pkg) => isWanted.get(pkg)!(own) : undefined,
    changelogFiles: await changelogFiles(project, packages, paths),
  };
}

function withNewest(changelog: Changelog, change: (newest: Release) => Release): Changelog {
  const [newest, ...older] = changelog.releases;
  return !newest || newest.tag ? changelog : { ...changelog, releases: [change(newest), ...older] };
}

function asPlanned(newest: Release, tag: string, { host }: Project, { tagMessage: message }: UpdateOptions): Release {
  const annotation = message === undefined ? undefined : { message, tagger: undefined };
  return { ...newest, version: tag, time: host.now, annotation };
}

/** A name for the unreleased changes counts only if it is new, so that a released section is never opened again. */
function unlessNameIsTaken(newest: Release, tags: readonly Tag[]): Release {
  const { version, commitId, commits, isBumped } = newest;
  const existing = version === undefined ? undefined : tags.find(({ name }) => withoutV(name) === withoutV(version));
  if (version !== undefined && !existing && commitId !== undefined) return newest;
  if (existing && !isBumped && commits.length > 0) {
    throw new UserError(`the tag ${existing.name} already exists`, {
      hint: "name the next version, or leave out --tag",
    });
  }
  // A template that shows the newest commit must not see the one that only updated the changelog.
  return { ...newest, version: undefined, time: undefined, commitId: commits[0]?.id };
}
