import type { RawCommit, Tag } from "../git/history";
import { type Package, unlessRepository } from "../project/package";
import type { Project } from "../project/project";
import { byPackageName, versionTags } from "../version/series";
import { releaseTags } from "../version/tags";
import { compareVersions } from "../version/version";
import type { CommitNode } from "./graph";
import { tagsOnPaths } from "./path-filter";
import { supersededPrereleases } from "./prereleases";
import { depthOf, type Selection } from "./selection";
import type { Segment } from "./segments";
import { readTimelines, type TagLine, type Timeline, type Walk } from "./timeline";

export interface SegmentRequest {
  readonly packages: readonly Package[];
  readonly selection: Selection;
  /** By package, the name that its unreleased changes are about to get. */
  readonly upcoming?: ReadonlyMap<Package, string>;
}

export interface SelectedSegments {
  readonly timelines: readonly Timeline[];
  readonly walk: Walk;
}

/** For each package, the segments of the releases that the selection asks for. */
export async function readSelectedSegments(
  project: Project,
  { packages, selection, upcoming }: SegmentRequest,
  workAhead: (commits: readonly RawCommit[]) => Promise<void>,
): Promise<SelectedSegments> {
  const { revisions = [], releases = project.settings.output.releases, wanted, containing, skipUnreleased } = selection;
  const seriesOf = async (pkg: Package): Promise<TagLine> => {
    const counted = releaseTags(pkg.tags, project.settings.tags);
    const tagAt = pkg.isRepository ? await tagsOnPaths(project, counted, pkg) : counted;
    const { preferPlainVersions, prereleases } = project.settings.tags;
    const folds = prereleases === "fold";
    const isByVersion = preferPlainVersions && isOneSeries(pkg, [...tagAt.values()]);
    const depth = depthOf({ ...selection, releases }, folds ? likelyUnfolded(tagAt) : [...tagAt.values()], pkg);
    const name = upcoming?.get(pkg) ?? selection.tag;
    const folded = (tags: readonly Tag[]): Set<Tag> =>
      supersededPrereleases(name === undefined ? tags : [{ name, target: "", object: undefined }, ...tags]);
    return { tagAt, depth, isByVersion, folded: folds ? folded : undefined };
  };
  const series = Promise.all(packages.map(seriesOf));
  const isWhole = releases === "all" && !wanted && containing === undefined;
  const request = {
    revisions: revisions.length > 0 ? revisions : ["HEAD"],
    series,
    onCommits: isWhole ? workAhead : undefined,
  };
  const [{ timelines, nodes, unread }] = await Promise.all([readTimelines(project, request), series]);
  const selected = timelines.map(({ segments, rankOf }, index) => {
    const isSelected = ({ tag }: Segment): boolean =>
      tag ? (wanted?.(tag, unlessRepository(packages[index]!)) ?? true) : !skipUnreleased;
    return { segments: segments.filter(isSelected), rankOf };
  });
  const commits = (): RawCommit[] => nodes.map(({ commit }) => commit);
  return { timelines: selected, walk: { commits, selected: selectedCommits(selected, nodes), unread } };
}

/** Several packages' segments overlap, so for them it is all down to the oldest. */
function selectedCommits(timelines: readonly Timeline[], nodes: readonly CommitNode[]): RawCommit[] {
  const segments = timelines.flatMap((timeline) => timeline.segments);
  if (timelines.length === 1) return segments.flatMap((segment) => segment.commits());
  const end = segments.reduce((furthest, segment) => Math.max(furthest, segment.end), 0);
  return nodes.slice(0, end).map(({ commit }) => commit);
}

function isOneSeries(pkg: Package, tags: readonly Tag[]): boolean {
  const versions = versionTags(tags);
  return versions.length === tags.length && (!pkg.isRepository || byPackageName(versions).size === 1);
}

/** A walk must not wait for a pre-release that will have no segment of its own. */
function likelyUnfolded(tagAt: ReadonlyMap<string, Tag>): Tag[] {
  const tags = versionTags([...tagAt.values()]).sort((a, b) => compareVersions(b.version, a.version));
  const superseded = new Set([...supersededPrereleases(tags)].map(({ name }) => name));
  return [...tagAt.values()].filter(({ name }) => !superseded.has(name));
}
