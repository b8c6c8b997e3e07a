import { withSections } from "../config/sections";
import type { Origin } from "../forge/model";
import type { RawCommit } from "../git/history";
import { readOrigin } from "../project/origin";
import { type Package, unlessRepository } from "../project/package";
import type { Project } from "../project/project";
import { groupBy } from "../support/collections";
import { commitsBeforeStart } from "./before-start";
import { readTwins } from "./cherry-picks";
import { canClassifyAhead, loadClassifier, ruleNeeds } from "./classify-commits";
import type { Facts } from "./commit-view";
import { readForgeFacts, readStatistics, withContributors } from "./enrich";
import { findChangelogOnlyCommits } from "./ignored-commits";
import { MergedBranches } from "./merged-branches";
import type { Changelog, Needs, Release } from "./model";
import type { Classifier } from "./outcome";
import { filtersByPath, readCommitsOnPaths } from "./path-filter";
import { addedCommit, buildReleases, readsBranches, type ReleaseSource } from "./release";
import { readSelectedSegments, type SelectedSegments, type SegmentRequest } from "./selected-segments";
import type { Segment } from "./segments";
import type { Walk } from "./timeline";

export const UNSHALLOW_HINT = 'run "git fetch --unshallow --tags"; in GitHub Actions, check out with "fetch-depth: 0"';

export interface HistoryRequest extends SegmentRequest {
  /** What the layout shows. Git starts its walk without waiting for the answer. */
  readonly layoutNeeds?: Promise<Needs>;
  /** By package, messages to add to its unreleased changes, besides those of the selection. */
  readonly messages?: ReadonlyMap<Package, readonly string[]>;
}

/** One changelog for each package, from one walk of the history. The unreleased changes have no name yet. */
export async function readHistory(project: Project, request: HistoryRequest): Promise<Changelog[]> {
  warnIfShallow(project);
  const earlyClassifier = canClassifyAhead(project.settings) ? loadClassifier(project, {}) : undefined;
  const classifyAhead = async (commits: readonly RawCommit[]): Promise<void> => {
    if (earlyClassifier) commits.forEach(await earlyClassifier);
  };
  const [segments, { needs, origin }] = await Promise.all([
    readSelectedSegments(project, request, classifyAhead),
    readNeeds(project, request),
    earlyClassifier,
  ]);
  const { timelines, walk } = segments;
  const [sources, twins] = await Promise.all([
    filterCommits(project, segments, request, needs),
    readsBranches(project.settings.commits) ? readTwins(project.history, walk) : undefined,
  ]);
  const facts = await readFacts(project, walk, sources, needs, origin);
  const classify = await (earlyClassifier ?? loadClassifier(project, facts));
  const shared = { classify, twins, mergedIn: mergedBranchesOf(segments) };

  const changelogs: Changelog[] = [];
  for (const [index, pkg] of request.packages.entries()) {
    const listing = { ...project, settings: withSections(project.settings, unlessRepository(pkg)?.sections) };
    const own = await buildReleases(listing, { pkg, timeline: timelines[index]!, sources: sources[index]! }, shared);
    const releases = await withExtras(project, own, classify, needs);
    changelogs.push({ releases, package: unlessRepository(pkg), origin, ...facts });
  }
  return changelogs;
}

/** With one line of releases, each has its own main line, which a later merge in the wrong direction does not change. */
function mergedBranchesOf({ timelines, walk }: SelectedSegments): (segment: Segment) => MergedBranches {
  if (timelines.length === 1) return (segment) => new MergedBranches(segment.commits);
  const shared = new MergedBranches(walk.commits);
  return () => shared;
}

function warnIfShallow({ history, host }: Project): void {
  if (!history.isShallow) return;
  host.report.warn({
    message: "this is a shallow clone, so older commits and releases are missing",
    hint: UNSHALLOW_HINT,
  });
}

/** What the layout, the selection and the commit rules need between them. */
async function readNeeds(
  project: Project,
  { layoutNeeds, selection }: HistoryRequest,
): Promise<{ needs: Needs; origin: Origin | undefined }> {
  const shown = { ...(await layoutNeeds), ...selection.needs };
  const ruled = ruleNeeds(project.settings);
  const needs = { ...shown, forge: shown.forge ?? ruled.forge, statistics: shown.statistics || ruled.statistics };
  return { needs, origin: needs.origin || needs.forge ? await readOrigin(project) : undefined };
}

/** For each package, its segments with the commits that the path filters and the limit keep. */
async function filterCommits(
  project: Project,
  { timelines, walk }: SelectedSegments,
  { packages, selection, messages }: HistoryRequest,
  needs: Needs,
): Promise<ReleaseSource[][]> {
  const { history, settings, files } = project;
  const tags = needs.annotations ? timelines.flatMap(({ segments }) => segments.flatMap(({ tag }) => tag ?? [])) : [];
  const byPath = filtersByPath(settings.commits, selection, packages);
  const [annotations, onPaths, passedOver, beforeStart] = await Promise.all([
    history.annotations([...new Set(tags)]),
    byPath ? readCommitsOnPaths(project, walk.selected, selection, packages) : undefined,
    findChangelogOnlyCommits(project, walk.selected, selection.changelogFiles),
    commitsBeforeStart(history, packages),
  ]);
  const { limit } = settings.commits;
  const keepsAll = !onPaths && !limit && passedOver.size === 0 && beforeStart.size === 0;
  return packages.map((pkg, index) => {
    const { segments, rankOf } = timelines[index]!;
    const passing = keepsAll
      ? []
      : (onPaths?.get(pkg) ?? walk.selected).filter(
          (commit) => !passedOver.has(commit) && !beforeStart.get(pkg)?.has(commit.id),
        );
    const keptByRank = groupBy(limit ? withinLimit(passing, walk, limit.value) : passing, rankOf);
    const added = [...(selection.messages ?? []), ...(messages?.get(pkg) ?? [])].map(addedCommit);
    return segments.map((segment) => ({
      ...segment,
      annotation: segment.tag && annotations.get(segment.tag.name),
      kept: keepsAll ? segment.commits() : (keptByRank.get(segment.rank) ?? []),
      added: segment.tag || added.length === 0 ? undefined : added,
      repository: files.root,
    }));
  });
}

/** The limit counts from the newest commit of the walk, so those of a release that is not selected use it up too. */
function withinLimit(passing: readonly RawCommit[], walk: Walk, limit: number): RawCommit[] {
  const [passes, selected] = [new Set(passing), new Set(walk.selected)];
  const counted = walk.commits().filter((commit) => passes.has(commit) || !selected.has(commit));
  return counted.slice(0, limit).filter((commit) => passes.has(commit));
}

async function readFacts(
  project: Project,
  walk: Walk,
  sources: readonly ReleaseSource[][],
  needs: Needs,
  origin: Origin | undefined,
): Promise<Facts> {
  if (!needs.forge && !needs.statistics) return {};
  const lists = sources.map((segments) => segments.flatMap(({ kept }) => kept));
  const commits = distinctCommits(lists, walk);
  const [forgeFacts, statistics] = await Promise.all([
    readForgeFacts(project, commits, origin, needs),
    needs.statistics ? readStatistics(project, commits) : undefined,
  ]);
  return { forgeFacts, statistics };
}

/** The entries of submodules, and the contributors. */
async function withExtras(project: Project, own: Release[], classify: Classifier, needs: Needs): Promise<Release[]> {
  const rules = project.settings.commits;
  const releases = rules.submodules ? await (await import("./submodules")).withSubmodules(project, own, classify) : own;
  return needs.contributors ? withContributors(project, releases) : releases;
}

/** Each commit of the lists once, newest first. */
function distinctCommits(lists: readonly RawCommit[][], walk: Walk): RawCommit[] {
  if (lists.length === 1) return lists[0]!;
  const listed = new Set(lists.flat());
  return walk.commits().filter((commit) => listed.has(commit));
}
