import { changelogFiles } from "../changelog";
import { levelOfChanges } from "../changes/change";
import { type BumpLevel, type CommitRules, patched } from "../config/settings";
import { unknownRevision } from "../git/failures";
import type { RawCommit } from "../git/history";
import { BLAME_IGNORE_FILE, readIdList } from "../history/ignored-commits";
import type { Change, Omission, Release } from "../history/model";
import { commitsOnlyChanging } from "../history/path-filter";
import { NOTES_REF } from "../history/rules";
import { bumpRulesOf, type Package } from "../project/package";
import type { Project } from "../project/project";
import { compileRegex } from "../regex";
import { packageRendererOf } from "../render/render";
import { unlessUserError } from "../support/errors";
import { parseVersion } from "../version/version";
import { planNextVersions } from "./next-versions";
import { packagesWithFiles, usesChangeFiles } from "./read/change-files";
import { readChangelog } from "./read-changelogs";

export interface Explanation {
  readonly commit: RawCommit;
  /** Absent if the commit is not in the history that is read. */
  readonly release: Release | undefined;
  readonly changes: readonly Change[];
  readonly sections: readonly string[];
  readonly omission: Pick<Omission, "reason" | "at"> | undefined;
  /** What an unreleased commit calls for by itself, and the version that all of them lead to. */
  readonly bump: { readonly level: BumpLevel | undefined; readonly next: string } | undefined;
  /** The pending change files that it wrote, for each package that they name. */
  readonly changeFiles?: readonly {
    readonly file: string;
    readonly level: BumpLevel | undefined;
    readonly next: string | undefined;
  }[];
  /** It changes only changelogs, so `update` and `release` pass over it. */
  readonly isChangelogOnly: boolean;
  /** The git note that replaces its message. */
  readonly note: { readonly ref: string; readonly text: string } | undefined;
}

/** Where a commit lands in the changelog, or what keeps it out. */
export async function explainCommit(project: Project, revision: string, pkg: Package): Promise<Explanation> {
  const [commit] = await project.history.lookUp([revision]);
  if (!commit) throw unknownRevision(revision);
  const files = await changelogFiles(project, [pkg]);
  const changelogOnly = await commitsOnlyChanging(project.history, [commit], files);
  const text = (await project.history.notes(NOTES_REF)).get(commit.id);
  const note = text === undefined ? undefined : { ref: NOTES_REF, text };
  const placed = await placeCommit(project, commit, pkg);
  const byFiles = placed.release?.version === undefined ? await placeByFiles(project, commit, pkg) : {};
  return { ...placed, ...byFiles, isChangelogOnly: changelogOnly.size > 0, note };
}

async function placeCommit(
  project: Project,
  commit: RawCommit,
  pkg: Package,
): Promise<Omit<Explanation, "isChangelogOnly" | "note">> {
  const changelog = await readChangelog(project, { containing: commit.id }, pkg);
  const isIt = (entry: { commit: RawCommit }): boolean => entry.commit.id === commit.id;
  const release = changelog.releases.find(({ commits }) => commits.some(({ id }) => id === commit.id));
  if (!release) {
    const omission = await whyAbsent(project, commit, pkg);
    return { commit, release, changes: [], sections: [], omission, bump: undefined };
  }
  const renderer = await packageRendererOf(project, changelog.package);
  const changes = (renderer.changesOf?.(release, changelog) ?? release.changes).filter(isIt);
  const sections = [...new Set(changes.flatMap((change) => renderer.sectionsOf(change)))];
  const { layout } = project.settings;
  const template = layout.kind === "journal" ? layout.template : undefined;
  const unplaced =
    template && sections.length === 0
      ? { reason: "the template has no section for its tags", at: { file: template.file } }
      : undefined;
  const omission = changes.length > 0 ? unplaced : release.omissions.find(isIt);
  const bump = release.version === undefined ? await effectOnVersion(project, commit, pkg) : undefined;
  return { commit, release, changes, sections, omission, bump };
}

/** Where a change file stands for the commit, or only such files count. */
async function placeByFiles(project: Project, commit: RawCommit, pkg: Package): Promise<Partial<Explanation>> {
  const packages = await packagesWithFiles(project, [pkg]);
  if (!(await usesChangeFiles(project, packages))) return {};
  const { snapshot, plan } = await planNextVersions(project, packages);
  const [paths] = await project.history.changedPaths([commit]);
  const changeFiles = snapshot.packages.slice(0, packages.length).flatMap(({ pkg: named, changes, base }) => {
    const next = plan.releases.find((release) => release.pkg === named)?.tag;
    const current = base?.version ?? parseVersion(next ?? "");
    return changes
      .filter(({ file }) => file !== undefined && paths!.includes(file))
      .map((change) => ({
        file: project.files.name(change.file!),
        level: current && levelOfChanges([change], current, bumpRulesOf(project.settings, named)),
        next,
      }));
  });
  const noEntry = { changes: [], sections: [], bump: undefined };
  if (changeFiles.length > 0) return { ...noEntry, omission: undefined, changeFiles };
  const reason = "the entries come from change files, and it wrote none that is pending";
  return snapshot.changesets || snapshot.towncrier ? { ...noEntry, omission: { reason } } : {};
}

/** Nothing, where the next version cannot be worked out. */
async function effectOnVersion(project: Project, commit: RawCommit, pkg: Package): Promise<Explanation["bump"]> {
  const planned = await planNextVersions(project, [pkg]).catch(unlessUserError);
  if (!planned) return undefined;
  const { changes, base } = planned.snapshot.packages[0]!;
  const next =
    planned.plan.releases.find((release) => release.pkg === pkg)?.tag ?? planned.plan.unchanged[0]?.current?.tag;
  if (next === undefined) return undefined;
  const own = changes.filter((change) => change.commit?.id === commit.id);
  const current = base?.version ?? parseVersion(next);
  return { level: current && levelOfChanges(own, current, bumpRulesOf(project.settings, pkg)), next };
}

async function whyAbsent(project: Project, commit: RawCommit, pkg: Package): Promise<Explanation["omission"]> {
  const { history, settings, files } = project;
  const { firstParent, rootCommit } = settings.commits;
  const reaches = async (tip: string, onFirstParents: boolean): Promise<boolean> => {
    const revisions = [tip, ...commit.parents.map((parent) => `^${parent}`)];
    for await (const batch of history.commits({ revisions, firstParent: onFirstParents })) {
      if (batch.some(({ id }) => id === commit.id)) return true;
    }
    return false;
  };
  if (!(await reaches("HEAD", false))) return { reason: "it is not an ancestor of HEAD" };
  if (firstParent && !(await reaches("HEAD", true))) {
    return {
      reason: "it is on a merged branch, and only first parents are followed",
      at: settings.source === undefined ? undefined : { file: settings.source },
    };
  }
  const [root] = rootCommit ? await history.lookUp([rootCommit.value]) : [];
  if (root && root.id !== commit.id && (await reaches(root.id, false)))
    return { reason: "it is older than root_commit", at: rootCommit?.at };
  const passedOver = settings.commits.readsIgnoreFiles && (await readIdList({ files }, BLAME_IGNORE_FILE));
  const listed = passedOver && passedOver.find(({ value }) => commit.id.startsWith(value));
  if (listed) return { reason: `its id is in ${BLAME_IGNORE_FILE}`, at: listed.at };
  const { skipped } = settings.tags;
  if (skipped) {
    const unskipped = patched(settings, { tags: { skipped: { value: compileRegex("^$") } } });
    const { releases } = await readChangelog({ ...project, settings: unskipped }, { containing: commit.id }, pkg);
    const version = releases.find(({ commits }) => commits.some(({ id }) => id === commit.id))?.version;
    if (version !== undefined) return { reason: `skip_tags drops its release, ${version}`, at: skipped.at };
  }
  return !pkg.isRepository ? { reason: `it changes no file of the package ${pkg.name}` } : pathRule(settings.commits);
}

function pathRule({ includePaths, excludePaths, limit }: CommitRules): Explanation["omission"] {
  if (includePaths.value.length > 0)
    return { reason: "it changes no path that is included and not excluded", at: includePaths.at };
  if (excludePaths.value.length > 0) return { reason: "it changes only excluded paths", at: excludePaths.at };
  if (limit) return { reason: `only the newest ${limit.value} commits are read`, at: limit.at };
  return { reason: "it is outside the releases and commits that the configuration selects" };
}
