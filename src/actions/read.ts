import { nextVersion } from "../changelog/bump";
import type { Changelog, Package, Release } from "../changelog/model";
import { buildRelease } from "../changelog/release";
import { applyRules, NOTES_REF, type Outcome } from "../changelog/rules";
import { releaseTags, repositoryTags } from "../changelog/tags";
import type { RawCommit, Tag } from "../git/history";
import { plural } from "../support/text";
import { readForgeFacts, readOrigin, readStatistics, withContributors } from "./facts";
import { commitsOnlyChanging, filtersByPath, readPathFilter } from "./path-filter";
import type { Project } from "./project";
import { rendererOf } from "./render";
import { depthOf, type Selection } from "./selection";
import { type PlacedSpan, readTimelines, type Series } from "./timeline";

/** The releases of a repository, or of one of its packages. */
export async function readChangelog(project: Project, selection: Selection = {}, owner?: Package): Promise<Changelog> {
  return (await readChangelogs(project, selection, [owner]))[0]!;
}

/** One changelog for each owner (`undefined` is the whole repository), from one reading of the history. */
export async function readChangelogs(
  project: Project,
  selection: Selection,
  owners: readonly (Package | undefined)[],
): Promise<Changelog[]> {
  const { history, settings, host } = project;
  if (history.isShallow) {
    const hint = 'run "git fetch --unshallow --tags"; in GitHub Actions, check out with "fetch-depth: 0"';
    host.report.warn({ message: "this is a shallow clone, so older commits and releases are missing", hint });
  }
  const byPath = filtersByPath(settings.commits, selection, owners);
  const judge = history.notes(NOTES_REF).then((notes) => outcomeCache(project, notes));
  const layoutNeeds = rendererOf(project).then(async ({ needs: own }) => {
    const needs = { ...own, ...selection.needs };
    return { needs, origin: needs.origin || needs.forge ? await readOrigin(project) : undefined };
  });
  const [timelines, outcomeOf, { needs, origin }] = await Promise.all([
    readSelected(project, selection, owners, async (commits) => void (byPath || commits.forEach(await judge))),
    judge,
    layoutNeeds,
  ]);

  const spans = timelines.flat();
  const commits = uniqueCommits(timelines.map((timeline) => timeline.flatMap((span) => span.commits)));
  const [annotations, keeps, upkeep] = await Promise.all([
    history.annotations(needs.annotations ? [...new Set(spans.flatMap(({ tag }) => tag ?? []))] : []),
    byPath ? readPathFilter(project, commits, selection, owners) : undefined,
    commitsOnlyChanging(history, commits, selection.changelogFiles),
  ]);
  const sources = timelines.map((timeline, index) =>
    timeline.map((span) => ({
      ...span,
      annotation: span.tag && annotations.get(span.tag.name),
      kept:
        keeps || upkeep.size > 0
          ? span.commits.filter((commit) => !upkeep.has(commit) && (keeps?.(commit, owners[index]) ?? true))
          : span.commits,
    })),
  );
  const forgeFacts =
    needs.forge &&
    (await readForgeFacts(
      project,
      uniqueCommits(sources.map((list) => list.flatMap(({ kept }) => kept))),
      origin,
      needs,
    ));

  const changelogs: Changelog[] = [];
  for (const [index, owner] of owners.entries()) {
    const built = sources[index]!.map((source) => buildRelease(source, outcomeOf, settings.commits));
    const named = withNewestNamed(built, project, selection, owner);
    const releases = needs.contributors ? await withContributors(project, named) : named;
    const statistics = needs.statistics ? await readStatistics(project, releases) : undefined;
    changelogs.push({ releases, package: owner, origin, forgeFacts, statistics });
  }
  return changelogs;
}

function uniqueCommits(lists: readonly RawCommit[][]): RawCommit[] {
  return lists.length === 1 ? lists[0]! : [...new Set(lists.flat())];
}

/** A commit is parsed once, whether that is ahead of time or for several packages. */
function outcomeCache({ settings }: Project, notes: ReadonlyMap<string, string>): (commit: RawCommit) => Outcome {
  const outcomes = new Map<RawCommit, Outcome>();
  return (commit) => {
    let outcome = outcomes.get(commit);
    if (!outcome)
      outcomes.set(commit, (outcome = applyRules(commit, notes.size > 0 ? notes.get(commit.id) : undefined, settings)));
    return outcome;
  };
}

async function readSelected(
  project: Project,
  selection: Selection,
  owners: readonly (Package | undefined)[],
  workAhead: (commits: readonly RawCommit[]) => Promise<void>,
): Promise<PlacedSpan[][]> {
  const { revisions = [], releases = project.settings.output.releases, wanted, containing, skipUnreleased } = selection;
  const series = Promise.all(
    owners.map(async (owner): Promise<Series> => {
      const tagAt = releaseTags(owner?.tags ?? (await readRepositoryTags(project)), project.settings.tags);
      return { tagAt, depth: depthOf({ ...selection, releases }, tagAt, owner) };
    }),
  );
  const isWhole = releases === "all" && !wanted && containing === undefined;
  const request = {
    revisions: revisions.length > 0 ? revisions : ["HEAD"],
    series,
    onCommits: isWhole ? workAhead : undefined,
  };
  const [timelines] = await Promise.all([readTimelines(project, request), series]);
  return timelines.map((spans, index) =>
    spans.filter(({ tag }) => (tag ? (wanted?.(tag, owners[index]) ?? true) : !skipUnreleased)),
  );
}

async function readRepositoryTags({ history, settings, host }: Project): Promise<readonly Tag[]> {
  const all = await history.tags();
  const tags = repositoryTags(all, settings.tags);
  if (tags.length < all.length && !settings.tags.pattern) {
    const example = all.find((tag, index) => tag !== tags[index])!.name;
    host.report.info(
      `Left out ${plural(all.length - tags.length, "package tag")} such as ${example}; see --workspaces and --tag-pattern.`,
    );
  }
  return tags;
}

/** Applies `tag`, `bump` and `tagMessage`. */
function withNewestNamed(
  releases: Release[],
  project: Project,
  selection: Selection,
  owner: Package | undefined,
): Release[] {
  const { settings, host } = project;
  const named = [...releases];
  const unreleased = releases[0]?.version === undefined ? releases[0] : undefined;
  if (unreleased && selection.tag !== undefined) {
    const isTagged = unreleased.commitId === undefined && releases.length > 1;
    if (isTagged) host.report.warn({ message: `the newest commit already has the tag ${releases[1]!.version}` });
    else named[0] = { ...unreleased, version: selection.tag, time: host.now };
  } else if (unreleased && selection.bump) {
    const { version, level } = nextVersion(unreleased, settings.bump, owner?.tagPrefix);
    if (version !== unreleased.previous?.version) named[0] = { ...unreleased, version, bump: level, time: host.now };
  }
  const newest = named.findIndex(({ version, commits }) => version !== undefined || commits.length > 0);
  if (selection.tagMessage !== undefined && newest >= 0) {
    const { annotation } = named[newest]!;
    named[newest] = { ...named[newest]!, annotation: { message: selection.tagMessage, tagger: annotation?.tagger } };
  }
  return named;
}
