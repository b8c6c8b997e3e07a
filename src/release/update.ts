import {
  changedMeanwhile,
  planUpdate,
  readChangelogSources,
  releasesFor,
  saveUpdate,
  type SourceOptions,
  type Update,
} from "../changelog";
import type { Tag } from "../git/history";
import type { Release } from "../history/model";
import type { Selection } from "../history/selection";
import type { Package } from "../project/package";
import { liveProject, type Project, readingOnce } from "../project/project";
import { repositoryPackage } from "../project/repository-package";
import { UserError } from "../support/errors";
import { withoutV } from "../version/version";
import { assignNextVersion } from "./assign-version";
import { planForSelection } from "./read-changelogs";
import { planFileUpdates } from "./update-from-files";

export interface UpdateOptions
  extends Pick<Selection, "bump" | "pre" | "tagMessage">, Omit<SourceOptions, "isRelease" | "noChangelog"> {
  /** The packages whose changelogs to keep. The default is the whole repository. */
  readonly packages?: readonly Package[];
}

const ATTEMPTS = 5;

/** Brings each changelog up to date. No file is written unless all of them can be merged. */
export async function updateChangelogs(project: Project, options: UpdateOptions = {}): Promise<Update[]> {
  for (let attempt = 1; ; attempt++) {
    const updates = await planUpdates(attempt === 1 ? project : liveProject(project), options);
    const [overtaken] = updates.filter((update) => !saveUpdate(update));
    if (!overtaken) return updates;
    if (attempt === ATTEMPTS) throw changedMeanwhile(overtaken);
  }
}

/** Works out each changelog's new text, and writes nothing. */
export function planUpdates(project: Project, options: UpdateOptions = {}): Promise<Update[]> {
  return readingOnce(project, (once) => readUpdates(once, options));
}

async function readUpdates(project: Project, options: UpdateOptions): Promise<Update[]> {
  const { tag, bump, pre, tagMessage, regenerate } = options;
  const chosen = options.packages ?? [await repositoryPackage(project)];
  const byFiles = await planFileUpdates(project, chosen, options);
  const { packages, loose } = byFiles;
  const sources = await readChangelogSources(byFiles.project, packages, options);
  if (sources.length === 0) return byFiles.updates;
  const selection = { ...sources[0]!.selection, tag, bump, pre, tagMessage };
  const plan = await planForSelection(project, selection, packages);
  const tags = await project.history.tags();
  const updates = sources.map((given) => {
    const { pkg, styleNotes } = given;
    const planned = plan?.releases.find((release) => release.pkg === pkg);
    const source = releasesFor(given, planned ?? { tag, messages: loose.get(pkg) });
    const outcome = planned ?? plan?.unchanged.find((unchanged) => unchanged.pkg === pkg);
    const releases = assignNextVersion(source.changelog.releases, project, selection, outcome).map((release, index) =>
      index === 0 && !release.tag ? unlessNameIsTaken(release, tags) : release,
    );
    const changelog = { ...source.changelog, releases };
    const update = planUpdate({ ...source, changelog }, { updatesDates: !!regenerate });
    for (const line of styleNotes) project.host.report.detail(line);
    for (const warning of update.warnings) project.host.report.warn(warning);
    return update;
  });
  return [...byFiles.updates, ...updates];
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
