import type { Changelog } from "../history/model";
import { readHistory } from "../history/read";
import type { Selection } from "../history/selection";
import type { Package } from "../project/package";
import { type Project, readingOnce } from "../project/project";
import { repositoryPackage } from "../project/repository-package";
import { rendererOf } from "../render/render";
import { assignNextVersion, showsNextVersion } from "./assign-version";
import type { ReleasePlan } from "./plan/model";

/** The releases of a repository, or of one of its packages. */
export async function readChangelog(project: Project, selection: Selection = {}, pkg?: Package): Promise<Changelog> {
  const [changelog] = await readChangelogs(project, selection, [pkg ?? (await repositoryPackage(project))]);
  return changelog!;
}

/** One changelog for each package. With `bump`, the plan names the unreleased changes. */
export function readChangelogs(
  project: Project,
  selection: Selection,
  packages: readonly Package[],
): Promise<Changelog[]> {
  return selection.bump
    ? readingOnce(project, (once) => read(once, selection, packages))
    : read(project, selection, packages);
}

async function read(project: Project, selection: Selection, packages: readonly Package[]): Promise<Changelog[]> {
  const plan = await planForSelection(project, selection, packages);
  const messages = new Map(plan?.releases.map(({ pkg, messages: own = [] }) => [pkg, own]));
  const upcoming = new Map(plan?.releases.map(({ pkg, tag }) => [pkg, tag]));
  const layoutNeeds = rendererOf(project).then(({ needs }) => needs);
  const changelogs = await readHistory(project, { packages, selection, layoutNeeds, messages, upcoming });
  const outcomes = new Map([...(plan?.releases ?? []), ...(plan?.unchanged ?? [])].map((each) => [each.pkg, each]));
  return changelogs.map((changelog, index) => ({
    ...changelog,
    releases: assignNextVersion(changelog.releases, project, selection, outcomes.get(packages[index]!)),
  }));
}

/** The plan that `bump` asks for. */
export async function planForSelection(
  project: Project,
  selection: Selection,
  packages: readonly Package[],
): Promise<ReleasePlan | undefined> {
  if (!selection.bump || selection.tag !== undefined || selection.skipUnreleased) return undefined;
  const { plan } = await (await import("./next-versions")).planNextVersions(project, packages, selection);
  for (const warning of plan.warnings) project.host.report.warn(warning);
  return plan;
}

/** For each package, the tag of its next version. Where nothing calls for one, the current one stands. */
export async function readNextTags(
  project: Project,
  packages: readonly Package[],
  selection: Selection,
): Promise<string[]> {
  const { snapshot, plan } = await (await import("./next-versions")).planNextVersions(project, packages, selection);
  for (const warning of plan.warnings) project.host.report.warn(warning);
  const releaseOf = new Map(plan.releases.map((release) => [release.pkg, release]));
  const currentOf = new Map(snapshot.changesets ? plan.unchanged.map(({ pkg, current }) => [pkg, current]) : []);
  return snapshot.packages.slice(0, packages.length).map(({ pkg, changes, latest, highest }) => {
    const release = releaseOf.get(pkg);
    const hasEntries =
      !!(release?.messages ?? release?.ready) || changes.some(({ weight }) => typeof weight === "object");
    const isShown = selection.pre !== undefined || showsNextVersion(latest, hasEntries, project.settings.bump, true);
    return (isShown ? release?.tag : undefined) ?? currentOf.get(pkg)?.tag ?? highest?.name ?? latest!.version;
  });
}
