import { warnOfLateCommits } from "../changelog-file/late-commits";
import { type Update, updatedBytes } from "../changelog-file/update";
import type { Package } from "../project/package";
import type { Project } from "../project/project";
import { repositoryPackage } from "../project/repository-package";
import { UserError } from "../support/errors";
import { stageOf } from "../version/prerelease";
import { releaseMessage } from "./commit-message";
import { withDependents } from "./dependents";
import { noteAbridgedTexts } from "./edit-texts";
import { refuseUnfitTags } from "./guards";
import { withManifestEdits } from "./manifest-edits";
import { tagsOf } from "./new-tag";
import type { PackageState } from "./package-state";
import type { CompletePlan, FileEdit, PlannedRelease, ReleasePlan, ReleaseRequest } from "./plan";
import { planVersions } from "./plan-versions";
import { refuseBusyRepository } from "./preflight";
import { isPrepared } from "./prepared";
import { readWorkspace } from "./read-manifests";
import { readPackageStates } from "./read-plan";
import { planUpdates } from "./update";

export interface PlanOptions extends ReleaseRequest {
  /** The default is the whole repository. */
  readonly packages?: readonly Package[];
  /** The title and notes, for the tags and the changelogs. */
  readonly notes?: string;
  /** Leaves manifests, lock files and version files as they are. */
  readonly noManifests?: boolean;
  /** Where a manifest does not parse, warns and plans the rest. Such a plan is only for looking at. */
  readonly isPreview?: boolean;
  /** Reports what was learned of each changelog's style. */
  readonly showsStyle?: boolean;
}

/** Works out a whole release, and writes nothing. If nothing calls for one, the plan has no releases. */
export async function planRelease(project: Project, options: PlanOptions): Promise<CompletePlan> {
  await refuseBusyRepository(project);
  const [head] = await project.history.lookUp(["HEAD"]);
  const tagPlan = await planTags(project, options.packages ?? [await repositoryPackage(project)], options);
  const base = head!.id;
  const notes = options.notes?.trim() || undefined;
  const tags = tagsOf(tagPlan);
  if (tags.length === 0) return { ...tagPlan, base, notes, commitMessage: "" };
  const commitMessage = await releaseMessage(project, tags);
  return { ...(await planFiles(project, tagPlan, { ...options, notes })), base, notes, commitMessage };
}

/** The versions and tags of a release, with its manifests. Each tag is valid, and does not exist yet. */
async function planTags(project: Project, packages: readonly Package[], request: PlanOptions): Promise<ReleasePlan> {
  const states = await readPackageStates(project, packages);
  const changed = planVersions(project, states, request);
  const hasManifests = changed.releases.length > 0 && !request.noManifests;
  const plan = hasManifests ? await planManifests(project, states, changed, request) : changed;
  await refuseUnfitTags(project, plan);
  return plan;
}

async function planManifests(
  project: Project,
  states: readonly PackageState[],
  plan: ReleasePlan,
  request: PlanOptions,
): Promise<ReleasePlan> {
  const workspace = await readWorkspace(project, plan).catch((error: unknown) => {
    const goesOn = request.isPreview && !project.host.untrusted;
    if (goesOn && error instanceof UserError && error.at?.line !== undefined) return error;
    throw error;
  });
  if (workspace instanceof UserError) {
    const hint = "the release would stop here; mend the file, or add --no-manifests, as this preview does";
    return { ...plan, warnings: [...plan.warnings, { message: workspace.message, at: workspace.at, hint }] };
  }
  const stateOf = new Map(states.map((state) => [state.pkg, state]));
  const releaseOf = (pkg: Package, version: string): PlannedRelease | undefined => {
    const state = stateOf.get(pkg)!;
    // A dependent's patch does not end its pre-release.
    const stage = request.version === "stable" ? "" : stageOf(state.base?.version.prerelease ?? "");
    const pre = version === "patch" ? (request.pre ?? (stage || undefined)) : undefined;
    return planVersions(project, [state], { version, pre }).releases[0];
  };
  return withManifestEdits(
    withDependents(plan, workspace, { releaseOf, grammar: project.settings.grammar }),
    workspace,
  );
}

/** The plan with the edits of its changelogs. */
async function planFiles(project: Project, plan: ReleasePlan, options: PlanOptions): Promise<ReleasePlan> {
  const packages = plan.releases.map(({ pkg }) => pkg).filter(({ updatesChangelog }) => updatesChangelog);
  const updates = await planUpdates(project, {
    packages,
    plan,
    tagMessage: options.notes,
    showsStyle: options.showsStyle,
  });
  await warnOfLateCommits(project, updates);
  const keepsDates = options.onlyDue && isPrepared(plan, updates);
  const edits = updates.map((update) => editOf(keepsDates ? { ...update, text: update.stored.text } : update));
  return { ...plan, edits: [...plan.edits, ...edits] };
}

function editOf(update: Update): FileEdit {
  const { pkg, path, file, bytes, stored, text, old } = update;
  const edit = { path, file, before: bytes, after: updatedBytes(update), changelogOf: pkg };
  if (old) noteAbridgedTexts(edit, { before: stored.text, after: text });
  return edit;
}
