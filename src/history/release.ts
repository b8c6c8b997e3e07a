import type { CommitRules, Settings } from "../config/settings";
import type { Annotation, RawCommit } from "../git/history";
import type { Package } from "../project/package";
import type { Project } from "../project/project";
import { findShippedCopies, type Twins } from "./cherry-picks";
import { withoutUnlisted } from "./display-filters";
import { type ClassifiedCommits, guessFromChangedPaths } from "./guess-from-paths";
import type { MergedBranches } from "./merged-branches";
import type { Change, Omission, Release, ReleaseMark } from "./model";
import { type Classifier, isOmission, overruled } from "./outcome";
import { checkChanges } from "./processing";
import { foldPullRequests } from "./pull-requests";
import { cancelReverts } from "./reverts";
import type { Segment } from "./segments";
import type { Timeline } from "./timeline";

export interface ReleaseSource
  extends Pick<Segment, "tag" | "newest">, Pick<Release, "added" | "skippedBefore" | "repository"> {
  readonly previous: ReleaseMark | undefined;
  readonly annotation: Annotation | undefined;
  /** Those of its commits that the path filters keep. */
  readonly kept: readonly RawCommit[];
}

/** What is worked out once, for all the packages of a run. */
export interface SharedReading {
  readonly classify: Classifier;
  readonly mergedIn: (segment: Segment) => MergedBranches;
  /** Absent where copies are not looked for, or there can be none. */
  readonly twins: Twins | undefined;
}

export function readsBranches({ readsPullRequests, firstParent }: CommitRules): boolean {
  return !!readsPullRequests && !firstParent;
}

/** The releases of one package, with one entry for each change. There is a source for each segment of the timeline. */
export async function buildReleases(
  { history, settings }: Project,
  {
    pkg,
    timeline,
    sources,
  }: { readonly pkg: Package; readonly timeline: Timeline; readonly sources: readonly ReleaseSource[] },
  { classify, mergedIn, twins }: SharedReading,
): Promise<Release[]> {
  const rules = settings.commits;
  const classified = sources.map(({ kept }, index): ClassifiedCommits => {
    const segment = timeline.segments[index]!;
    const merged = mergedIn(segment);
    const withoutReverts = overruled(classify, rules.cancelReverts ? cancelReverts(kept, merged) : undefined);
    const withoutCopies = overruled(withoutReverts, twins && findShippedCopies(kept, segment, timeline, twins));
    const folded = readsBranches(rules) ? foldPullRequests(kept, merged, withoutCopies) : undefined;
    return { kept, classify: overruled(withoutCopies, folded) };
  });
  const guesses = settings.grammar.listsPlain ? await guessFromChangedPaths(history, classified, pkg) : undefined;
  return sources.map((source, index) =>
    buildRelease(source, overruled(classified[index]!.classify, guesses?.[index]), settings),
  );
}

export function buildRelease(source: ReleaseSource, classify: Classifier, settings: Settings): Release {
  const { tag, newest, previous, annotation, kept, added, skippedBefore, repository } = source;
  const rules = settings.commits;
  const changes: Change[] = [];
  const omissions: Omission[] = [];
  for (const commit of listedOrder({ commits: kept, added }, rules)) {
    const outcome = withoutUnlisted(classify(commit), settings);
    if (isOmission(outcome)) omissions.push(outcome);
    else if (Array.isArray(outcome)) for (const change of outcome) changes.push(change);
    else changes.push(outcome);
  }
  if (rules.processing) checkChanges(changes, rules.processing);
  const time = tag && newest?.committer.time;
  return {
    version: tag?.name,
    tag,
    commitId: newest?.id,
    time,
    annotation,
    previous,
    commits: kept,
    changes,
    omissions,
    added,
    skippedBefore,
    repository,
  };
}

/** Added messages come last in either order. */
export function listedOrder(
  { commits, added = [] }: Pick<Release, "commits" | "added">,
  { oldestFirst }: CommitRules,
): RawCommit[] {
  return (oldestFirst ? commits.toReversed() : commits).concat(added);
}

/** A commit for a message that has none. As in git-cliff, the message may open with the id to show. */
export function addedCommit(text: string): RawCommit {
  const [, id = "", message = text] = /^([0-9a-f]{40}|[0-9a-f]{64}) (.*)$/.exec(text) ?? [];
  const nobody = { name: "", email: "", time: 0 };
  return { id, parents: [], author: nobody, committer: nobody, message };
}
