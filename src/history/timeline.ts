import type { Settings } from "../config/settings";
import { isOneTip, type RawCommit, type Tag } from "../git/history";
import type { Project } from "../project/project";
import { UserError } from "../support/errors";
import { lazily } from "../support/lazily";
import { type CommitGraph, type CommitNode, GraphBuilder, unsettledTips } from "./graph";
import { Mainline } from "./mainline";
import type { ReleaseMark } from "./model";
import { previousByVersion } from "./previous-release";
import { divideByAncestry, type Division, type Segment } from "./segments";

/** One line of releases in a history: the whole repository's, or a package's. */
export interface TagLine {
  readonly tagAt: ReadonlyMap<string, Tag>;
  /** Whether the tags are one series of versions, in which a release follows the next lower one. */
  readonly isByVersion?: boolean;
  /** Of the tags found so far, the newest first, those that end no release after all. */
  folded?(tags: readonly Tag[]): ReadonlySet<Tag>;
  /** How many of the segments found so far are wanted, or `undefined` while that cannot be told. */
  depth(segments: readonly Segment[]): number | undefined;
}

export interface PlacedSegment extends Segment {
  readonly previous: ReleaseMark | undefined;
  readonly skippedBefore: ReleaseMark | undefined;
}

export interface Timeline {
  readonly segments: readonly PlacedSegment[];
  /** The rank of a commit's segment, be that selected or not. A commit that was not read is older than all. */
  readonly rankOf: (commit: RawCommit) => number;
}

export interface Timelines {
  /** One for each series. */
  readonly timelines: readonly Timeline[];
  /** Every commit that was read, newest first. */
  readonly nodes: readonly CommitNode[];
  /** Revisions that lead to the commits below those, if there are any. */
  readonly unread: readonly string[];
}

/** The commits behind some timelines. */
export interface Walk {
  /** All that were read, newest first, in a list of the caller's own. */
  commits(): RawCommit[];
  /** Those of the selected segments, and perhaps some more. */
  readonly selected: readonly RawCommit[];
  readonly unread: readonly string[];
}

export interface TimelineRequest {
  readonly revisions: readonly string[];
  /** Awaited when the first commits have arrived, so that git lists the tags and starts its walk at once. */
  readonly series: Promise<readonly TagLine[]>;
  /** Given only if all of the history is wanted: it gets the commits while git is still writing. */
  readonly onCommits?: (commits: readonly RawCommit[]) => Promise<void>;
}

/** The segments of each series, from one walk that ends as soon as the wanted ones are certain. */
export async function readTimelines(project: Project, request: TimelineRequest): Promise<Timelines> {
  const revisions = [...request.revisions, ...(await rootExclusions(project))];
  const { divisions, graph, hasStopped } = await walk(project, { ...request, revisions });
  const series = await request.series;
  const { nodes } = graph;
  const unread = [...graph.edge.keys()];
  // An empty range has no edge: it lies just above its own end.
  const below = hasStopped ? [] : await releasesBelow(project, nodes.length > 0 ? unread : tipsOf(revisions), series);
  const nodeOf = lazily(() => new Map(nodes.map((node) => [node.commit, node])));
  const timelines = divisions.map(({ segments, rankOf }, index) => ({
    segments: placed(segments, series[index]!, listedBy(project.settings), below[index]),
    rankOf(commit: RawCommit): number {
      const node = nodeOf().get(commit);
      return node ? rankOf(node) : Infinity;
    },
  }));
  // Asking for a stopped walk again lets a remembered history go on with it.
  return { timelines, nodes, unread: hasStopped && unread.length > 0 ? revisions : unread };
}

/** The wanted segments, each with the release before it. */
function placed(
  all: readonly Segment[],
  series: TagLine,
  isListed: (segment: Segment) => boolean,
  below: ReleaseMark | undefined,
): PlacedSegment[] {
  const segments = all.filter(isListed);
  const lower = series.isByVersion ? previousByVersion(segments) : undefined;
  return segments.slice(0, series.depth(segments)).map((segment, position) => {
    const next = all[segment.rank + 1];
    return {
      ...segment,
      previous: markOf(lower?.get(segment) ?? segments[position + 1]) ?? below,
      skippedBefore: next && !isListed(next) ? markOf(next) : undefined,
    };
  });
}

/** The commits that a range ends in. */
export function tipsOf(revisions: readonly string[]): string[] {
  return revisions.filter((word) => !word.startsWith("^")).map((word) => word.split(/\.{2,3}/).at(-1) || "HEAD");
}

/** A release that `skip_tags` matches takes its commits with it. */
function listedBy({ tags: { skipped } }: Settings): (segment: Segment) => boolean {
  return (segment) => !segment.tag || !skipped?.value.test(segment.tag.name);
}

interface Walked {
  readonly divisions: readonly Division[];
  readonly graph: CommitGraph;
  /** Whether it ended before git did. */
  readonly hasStopped: boolean;
}

async function walk({ history, settings, host }: Project, request: TimelineRequest): Promise<Walked> {
  // With several tips, or commits left out, an unread commit need not be an ancestor of a read one.
  const mayStop = isOneTip(request.revisions);
  const builder = new GraphBuilder(settings.commits);
  let nextLook = 0;
  for await (const commits of history.commits({
    revisions: request.revisions,
    firstParent: settings.commits.firstParent,
  })) {
    for (const commit of commits) builder.add(commit);
    host.report.progress(`Reading history: ${builder.size} commits`);
    if (request.onCommits) await request.onCommits(commits);
    else if (mayStop && builder.size >= nextLook) {
      // Looking at doubling sizes keeps the whole walk linear.
      nextLook = builder.size * 2;
      const graph = builder.build();
      const divisions = settledDivisions(graph, await request.series, listedBy(settings));
      if (divisions) return { divisions, graph, hasStopped: true };
    }
  }
  const [graph, series] = [builder.build(), await request.series];
  return { divisions: series.map(dividerOf(graph, series.length)), graph, hasStopped: false };
}

function dividerOf(graph: CommitGraph, seriesCount: number): (series: TagLine) => Division {
  const mainline = seriesCount > 1 ? new Mainline(graph) : undefined;
  const divide = (tagAt: ReadonlyMap<string, Tag>): Division =>
    mainline?.divide(tagAt) ?? divideByAncestry(graph, tagAt);
  return ({ tagAt, folded }) => {
    const division = divide(tagAt);
    const dropped = folded?.(division.segments.flatMap(({ tag }) => tag ?? []));
    return dropped?.size ? divide(new Map([...tagAt].filter(([, tag]) => !dropped.has(tag)))) : division;
  };
}

/** The segments of every series, if the commits that are still unread cannot change the wanted ones. */
function settledDivisions(
  graph: CommitGraph,
  allSeries: readonly TagLine[],
  isListed: (segment: Segment) => boolean,
): Division[] | undefined {
  const divide = dividerOf(graph, allSeries.length);
  const unsettled = lazily(() => unsettledTips(graph));
  const divisions: Division[] = [];
  for (const series of allSeries) {
    const division = divide(series);
    const segments = division.segments.filter(isListed);
    const depth = series.depth(segments) ?? Infinity;
    if (depth >= segments.length) return undefined;
    const wanted = segments.slice(0, depth);
    const lower = series.isByVersion ? previousByVersion(segments) : undefined;
    if (lower && !wanted.every((segment) => lower.has(segment))) return undefined;
    const oldestRank = wanted.at(-1)?.rank ?? -1;
    if (unsettled().some((node) => division.rankOf(node) <= oldestRank)) return undefined;
    divisions.push(division);
  }
  return divisions;
}

/** For each series, the newest release that a range left out. */
async function releasesBelow(
  project: Project,
  edge: readonly string[],
  allSeries: readonly TagLine[],
): Promise<(ReleaseMark | undefined)[]> {
  if (edge.length === 0 || allSeries.every(({ tagAt }) => tagAt.size === 0)) return [];
  const series = Promise.resolve(allSeries.map(({ tagAt }) => ({ tagAt, depth: () => (tagAt.size > 0 ? 1 : 0) })));
  const { divisions } = await walk(project, { revisions: edge, series });
  return divisions.map(({ segments }) => markOf(segments[1])).map((mark) => mark && { ...mark, isBelowRange: true });
}

function markOf(segment: Segment | undefined): ReleaseMark | undefined {
  return (
    segment?.tag && { version: segment.tag.name, commitId: segment.tag.target, time: segment.newest!.committer.time }
  );
}

async function rootExclusions({ history, settings }: Project): Promise<string[]> {
  const { rootCommit } = settings.commits;
  if (!rootCommit) return [];
  const [root] = await history.lookUp([rootCommit.value]);
  if (root) return root.parents.map((parent) => `^${parent}`);
  throw new UserError(`root_commit "${rootCommit.value}" is no commit of this repository`, {
    at: rootCommit.at,
    hint: "name a commit id or a tag; in a shallow clone, fetch the whole history",
  });
}
