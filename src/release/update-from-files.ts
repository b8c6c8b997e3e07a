import { planUpdate, readChangelogSources, type SourceOptions, type Update } from "../changelog";
import { addedCommit } from "../history/release";
import type { Selection } from "../history/selection";
import type { Package } from "../project/package";
import type { Project } from "../project/project";
import { planNextVersions } from "./next-versions";
import { looseMessages } from "./plan/loose-files";
import {
  packagesWithFiles,
  updatesRoot,
  usesChangeFiles,
  withoutAddingCommits,
  withToolsChangelog,
} from "./read/change-files";

/** What `update` makes of change files, and what it has left to make of commits. */
export interface FileUpdates {
  readonly updates: Update[];
  readonly packages: readonly Package[];
  /** The project as those packages read it, and the entries that they get besides. */
  readonly project: Project;
  readonly loose: ReadonlyMap<Package, readonly string[]>;
}

/** The files stay: only a release uses them up. Past releases, and a file that is named, are made from the commits. */
export async function planFileUpdates(
  project: Project,
  chosen: readonly Package[],
  options: SourceOptions & Pick<Selection, "bump" | "pre">,
): Promise<FileUpdates> {
  const { file, regenerate, backfill, bump, pre, tag } = options;
  if (file !== undefined || regenerate || backfill || !(await usesChangeFiles(project, chosen)))
    return { updates: [], packages: chosen, project, loose: new Map() };
  const packages = (await updatesRoot(project)) ? chosen : await packagesWithFiles(project, chosen);
  const { snapshot, plan } = await planNextVersions(project, packages, { pre, tag });
  const { changesets, towncrier } = snapshot;
  const isOfTool = (pkg: Package): boolean => !!changesets?.members.has(pkg) || !!towncrier?.has(pkg);
  const hasVersion = bump || tag !== undefined;
  const releases = plan.releases.flatMap(({ pkg, ready, tag: version }) => {
    const own = withToolsChangelog(pkg, ready?.changelog, snapshot);
    const hasFile = hasVersion || towncrier?.get(pkg)?.config.isSingleFile !== false;
    const isPending = !!ready?.text.trim().includes("\n") && own.updatesChangelog && hasFile;
    return isPending && packages.includes(pkg) ? { pkg: own, ready: ready!, version } : [];
  });
  if (releases.length > 0) for (const warning of plan.warnings) project.host.report.warn(warning);
  else if (packages.some(isOfTool)) project.host.report.info("No change file is pending.");
  const sources = await readChangelogSources(
    project,
    releases.map(({ pkg }) => pkg),
    {},
  );
  const updates = sources.map((source, index) => {
    const { ready, version } = releases[index]!;
    const named = hasVersion ? { version, time: project.host.now } : {};
    // The files may be all that has changed, and a release with no commit gets no section.
    const commits = [...source.changelog.releases[0]!.commits, addedCommit(ready.unreleased)];
    const changelog = { ...source.changelog, releases: [{ ...source.changelog.releases[0]!, ...named, commits }] };
    const section = { ...ready, text: hasVersion ? ready.text : ready.unreleased };
    return planUpdate({ ...source, changelog }, { updatesDates: false, section });
  });
  const rest = packages.filter((pkg) => !isOfTool(pkg));
  const loose = new Map(rest.map((pkg) => [pkg, looseMessages(pkg, snapshot)]));
  return { updates, packages: rest, project: withoutAddingCommits(project, snapshot), loose };
}
