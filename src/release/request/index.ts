import type { Publisher } from "../../forge/writing/publisher";
import type { PullRequest } from "../../forge/writing/writer";
import { objectOf, type WritingPlace } from "../../git/write";
import { findPackages } from "../../project/packages";
import { gitPlaceOf, liveProject, type Project } from "../../project/project";
import { UserError } from "../../support/errors";
import type { Signal } from "../../support/node-types";
import { planRelease } from "..";
import { describeCommands } from "../commands";
import { describeRelease, type ReleaseSummary } from "../describe";
import type { CompletePlan, PlanOptions } from "../plan/model";
import { releaseNames } from "../plan/new-tag";
import { isPublished, publishShipments } from "../publish/existing";
import { openForge, rightsFor } from "../publish/forge";
import type { PublishOptions } from "../publish/options";
import { refuseOtherBranch } from "../steps/check";
import { recoverRelease } from "../steps/recover";
import { contains } from "../steps/remote";
import { readBranch, type RequestBranch } from "./branch";
import { type MergedRelease, readMerged, tagMerged } from "./merged";
import { propose } from "./propose";
import type { ProposedRelease } from "./record";
import { releasesAt } from "./versions";
import { whyNotWhole } from "./whole";

export interface ProposeOptions extends Omit<PlanOptions, "versions"> {
  /** Gives these packages a request of their own, beside the one for the branch. */
  readonly isApart?: boolean;
  /** Tags and publishes the release of a request that has been merged. */
  readonly publish?: PublishOptions;
  /** Only reports what would happen. */
  readonly dryRun?: boolean;
  readonly signal?: Signal;
}

/** Its releases are those that were published, or else those of the request. */
export interface ProposalSummary extends ReleaseSummary {
  /** The request that is open now. */
  readonly pullRequest: { readonly number: number; readonly url: string } | null;
}

interface Context {
  readonly project: Project;
  readonly place: WritingPlace;
  readonly forge: Publisher;
  readonly branch: RequestBranch;
  readonly options: ProposeOptions;
}

const NOTHING: ProposalSummary = { releases: [], files: [], pullRequest: null };

/** Keeps one pull request up to date with the coming release, and leaves the checkout as it was. */
export async function proposeRelease(given: Project, options: ProposeOptions): Promise<ProposalSummary> {
  const project = liveProject(given);
  const place = { ...gitPlaceOf(project), signal: options.signal };
  await refuseOtherBranch(project);
  if (!options.dryRun) await recoverRelease(project);
  const rights = { ...(options.publish && rightsFor(options.publish)), requests: true };
  const forge = (await openForge(project, rights, options))!;
  const names = options.isApart ? (options.packages ?? []).map(({ name }) => name) : [];
  const branch = await readBranch(project, place, names);
  const context = { project, place, forge, branch, options };
  const { record, tip } = branch;
  const open = await forge.openRequest(branch);
  if (open) {
    const edited = record && tip !== undefined ? await releasesAt(project, record, tip) : [];
    // A package whose files people have set back waits for the next request.
    const setBack = record?.releases.filter((each) => !edited.some((kept) => kept.package === each.package)) ?? [];
    const held = [...(record?.held ?? []), ...(edited.length > 0 ? setBack.map((each) => each.package) : [])];
    return refresh(context, { open, after: record?.after ?? 0, edited, held });
  }
  const ended = await forge.lastEndedRequest(branch);
  const next = { open, after: ended?.number ?? 0, edited: [] };
  if (!record || ended?.state !== "merged" || ended.number <= record.after) return refresh(context, next);
  if (ended.commit === undefined) throw new UserError(`${forge.name} does not tell which commit ${ended.url} became`);
  if (!(await contains(project, "HEAD", ended.commit))) return outOfDate(context);
  return afterMerge(
    context,
    await readMerged(project, place, branch, { request: ended, commit: ended.commit, record }),
  );
}

async function afterMerge(context: Context, merged: MergedRelease): Promise<ProposalSummary> {
  const { project, place, forge, options } = context;
  const { report } = project.host;
  const { request, releases, commit } = merged;
  const next = { open: undefined, after: request.number, edited: [] };
  const untagged = [...new Set(releases.flatMap(({ tag, isTagged }) => (isTagged ? [] : tag)))].join(", ");
  const fault =
    releases.length > 0 && releases.every(({ isTagged }) => !isTagged)
      ? await whyNotWhole(project, merged, context.branch.record!)
      : undefined;
  if (fault !== undefined) {
    const message = `nothing is tagged for ${request.url}, because ${fault}`;
    report.warn({ message, hint: "merge the next request, which brings the release into line" });
    return refresh(context, { ...next, edited: releases });
  }
  const isHead = (await objectOf(place, "HEAD")) === commit;
  if (!options.publish) {
    if (untagged === "") return refresh(context, next);
    report.info(`${untagged} is merged and has no tag yet. Run this with --publish to release it.`);
    return NOTHING;
  }
  // Running the merge's own job again finishes all of it. A later job only makes up for a release that is missing.
  const isOwed = untagged !== "" || isHead || !(await isPublished(forge, releases, options.publish));
  if (!isOwed || releases.length === 0) return refresh(context, next);
  if (options.dryRun) {
    report.info(`Would tag ${commit.slice(0, 7)} as ${untagged || "it is"}, and publish it.`);
    return NOTHING;
  }
  await tagMerged(project, place, merged);
  const publishing = { ...options.publish, project, forge, signal: options.signal, pull: request.number };
  const published = await publishShipments(publishing, releases);
  return { ...published, pullRequest: isHead ? null : (await refresh(context, next)).pullRequest };
}

interface Standing {
  readonly open: PullRequest | undefined;
  readonly after: number;
  /** The releases as people left them. */
  readonly edited: readonly ProposedRelease[];
  readonly held?: readonly string[];
}

async function refresh(context: Context, { open, after, edited, held = [] }: Standing): Promise<ProposalSummary> {
  const { project, place, forge, branch, options } = context;
  const { report } = project.host;
  const head = await objectOf(place, "HEAD");
  if (head !== branch.baseTip) {
    if (branch.baseTip !== undefined && !(await contains(project, "HEAD", branch.baseTip)))
      return outOfDate(context, open);
    throw new UserError(`${branch.base} has commits that are not pushed, and the request would bring them along`, {
      hint: "push them first",
    });
  }
  const { plan, chosen } = await planWithChoices(context, edited, held);
  for (const warning of plan.warnings) report.warn(warning);
  if (plan.releases.length === 0) {
    if (open && !options.dryRun) await forge.closeRequest(open);
    const closing = open ? `, so ${open.url} ${options.dryRun ? "would be" : "is"} closed` : "";
    report.info(`Nothing calls for a release${closing}.`);
    return NOTHING;
  }
  const summary = await describeRelease(project, plan);
  const tags = releaseNames(plan).join(", ");
  if (options.dryRun) {
    for (const line of [...describeCommands(project, "check"), ...describeCommands(project, "prepare")])
      report.info(line);
    report.info(`Would propose ${tags} in ${open?.url ?? `a new request from ${branch.head}`}.`);
    return { ...summary, pullRequest: linkTo(open) };
  }
  const { request, sections } = await propose({ project, place, forge, branch, open, after, plan, chosen, held });
  report.okay(`${tags} is proposed in ${request.url}`);
  const releases = summary.releases.map((release, index) => ({ ...release, notes: sections[index]! }));
  return { ...summary, releases, pullRequest: linkTo(request) };
}

/** A version that the command gives is a choice too, so that the next run with `auto` keeps it. */
async function planWithChoices(
  { project, options }: Context,
  edited: readonly ProposedRelease[],
  held: readonly string[],
): Promise<{ plan: CompletePlan; chosen: Set<string> }> {
  const isAuto = options.version === "auto";
  const choices = isAuto ? edited.filter(({ isChosen }) => isChosen) : [];
  // A merged release may have been tagged since the packages were read.
  const names = options.packages?.flatMap(({ name, isRepository }) =>
    isRepository || held.includes(name) ? [] : name,
  );
  const packages = names?.length ? await findPackages(project, names) : undefined;
  const versions = new Map(choices.map((release) => [release.package, release.version]));
  const plan = await planRelease(project, { ...options, packages, versions, onlyDue: isAuto || options.onlyDue });
  const chosen = plan.releases.filter(({ pkg, version }) => !isAuto || versions.get(pkg.name) === version);
  return { plan, chosen: new Set(chosen.map(({ pkg }) => pkg.name)) };
}

function outOfDate({ project, branch }: Context, open?: PullRequest): ProposalSummary {
  project.host.report.warn({
    message: `${branch.remote}/${branch.base} has moved on, so the request is left to the run for its newest commit`,
    hint: 'by hand, run "git pull" first',
  });
  return { ...NOTHING, pullRequest: linkTo(open) };
}

function linkTo(request: PullRequest | undefined): ProposalSummary["pullRequest"] {
  return request ? { number: request.number, url: request.url } : null;
}
