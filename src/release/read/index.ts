import type { Selection } from "../../history/selection";
import { tipsOf } from "../../history/timeline";
import type { Package } from "../../project/package";
import { listPackages } from "../../project/packages";
import type { Project } from "../../project/project";
import { UserError } from "../../support/errors";
import type { PlannedRelease, PlanOptions } from "../plan/model";
import type { PackageState, Snapshot } from "../snapshot";
import { readChangeFiles, withFileChanges } from "./change-files";
import { readGroups } from "./groups";
import { readPackageStates } from "./packages";

export interface SnapshotScope {
  readonly isRelease?: boolean;
  readonly noManifests?: boolean;
  readonly isThrowaway?: boolean;
  /** Of the selection, only what picks commits counts. */
  readonly selection?: Selection;
}

/** Reads all that decides the next versions of these packages. */
export async function readSnapshot(
  project: Project,
  packages: readonly Package[],
  { isRelease = false, noManifests, isThrowaway, selection = {} }: SnapshotScope,
): Promise<Snapshot> {
  const { history, settings, host } = project;
  // The files on disk are those of HEAD, and the whole repository has no dependent to take along.
  const isOfHead = !!history.workTree && (tipsOf(selection.revisions ?? [])[0] ?? "HEAD") === "HEAD";
  const groups = await readGroups(project, packages);
  const own = [...packages, ...(groups.companions ?? [])];
  const others = isThrowaway && !packages[0]?.isRepository ? await listPackages(project) : [];
  const grouped = [...own, ...others.filter(({ path }) => !own.some((pkg) => pkg.path === path))];
  const files = isOfHead ? await readChangeFiles(project, grouped, isRelease) : {};
  const all = [...new Set([...grouped, ...(files.changesets?.members.keys() ?? [])])];
  const states = (await readPackageStates(project, all, selection, isRelease)).map((state) =>
    withFileChanges(state, files),
  );
  const companions = new Set(all.slice(packages.length));
  const needsManifests = isRelease ? !noManifests : packages.some(({ isRepository }) => !isRepository) && isOfHead;
  const manifests = needsManifests ? await readManifests(project, states, isRelease) : {};
  const [head] = isRelease ? await history.lookUp(["HEAD"]) : [];
  const tags = await history.tags();
  return {
    settings,
    now: host.now,
    isRelease,
    isThrowaway,
    tags,
    head,
    packages: states,
    ...groups,
    companions,
    ...files,
    ...manifests,
  };
}

/** Adds what it takes to write and commit these releases. */
export async function withCheckout(
  project: Project,
  snapshot: Snapshot,
  releases: readonly PlannedRelease[],
  options: Pick<PlanOptions, "noChangelog" | "snapshot"> = {},
): Promise<Snapshot> {
  if (releases.length === 0 || options.snapshot !== undefined) return snapshot;
  const previousOf = new Map(releases.map(({ pkg, previous }) => [pkg, previous?.tag]));
  const states = snapshot.packages
    .filter(({ pkg }) => previousOf.has(pkg))
    .map((state) => ({
      ...state,
      base: state.tags.find(({ name }) => name === previousOf.get(state.pkg)) ?? state.base,
    }));
  return {
    ...snapshot,
    checkout: await (await import("./checkout")).readCheckout(project, states, { ...snapshot, releases }, options),
  };
}

/** Whether a fault stops the run is for the plan to say: it does not, if nothing is due. */
async function readManifests(
  project: Project,
  states: readonly PackageState[],
  isRelease: boolean,
): Promise<Pick<Snapshot, "workspace" | "workspaceFault">> {
  try {
    return { workspace: await (await import("./workspace")).readWorkspace(project, states, isRelease) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const { message, at, hint } = error;
    return { workspaceFault: { message, at, hint, stopsPreview: !!project.host.untrusted || at?.line === undefined } };
  }
}
