import { type ChangelogEdit, planChangelog, readChangelogSources } from "../changelog";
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
import { refuseBusyRepository, sameBytes } from "./preflight";
import { readWorkspace } from "./read-manifests";
import { readPackageStates } from "./read-plan";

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
  const { report, now: time } = project.host;
  const releases = plan.releases.filter(({ pkg }) => pkg.updatesChangelog);
  const sources = await readChangelogSources(
    project,
    releases.map(({ pkg }) => pkg),
    { isRelease: true },
  );
  for (const line of sources.flatMap(({ styleNotes }) => styleNotes))
    report[options.showsStyle ? "info" : "detail"](line);
  const plans = releases.map(({ tag, messages }, index) =>
    planChangelog(sources[index]!, { tag, time, notes: options.notes, messages }),
  );
  for (const warning of plans.flatMap(({ warnings }) => warnings)) report.warn(warning);
  // A new commit for the dates alone would keep a merged pull request from being tagged on a protected branch.
  const keepsDates =
    !!options.onlyDue &&
    plan.edits.every(({ before, after }) => sameBytes(before, after)) &&
    plans.every(({ isPrepared }) => isPrepared);
  return { ...plan, edits: [...plan.edits, ...plans.map(({ pkg, edit }) => editOf(pkg, edit!, keepsDates))] };
}

function editOf(pkg: Package, { path, file, before, after, texts }: ChangelogEdit, isLeft: boolean): FileEdit {
  const edit = { path, file, before, after: isLeft ? before! : after, changelogOf: pkg };
  noteAbridgedTexts(edit, isLeft ? { ...texts, after: texts.before } : texts);
  return edit;
}
