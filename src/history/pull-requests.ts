import { type NamedPullRequest, pullRequestNamedBy } from "../forge/message";
import type { RawCommit } from "../git/history";
import { isMergeMessage } from "../message/generated";
import { grammarOf } from "../message/grammars";
import { isUpkeep } from "../message/guess/kinds";
import { impactOf } from "../message/impact";
import { groupBy } from "../support/collections";
import { firstLine } from "../support/text";
import type { MergedBranches } from "./merged-branches";
import type { Change, Omission } from "./model";
import { BARE_MERGE, changesIn, type Classifier, isOmission, type Outcome } from "./outcome";

const WEIGHTS = { other: 1, fix: 2, feature: 3, breaking: 4 };
const USUAL_CATEGORIES = { majorCategories: [], minorCategories: ["Added"] };

/** Makes one entry of each merged pull request whose commits follow no convention. */
export function foldPullRequests(
  kept: readonly RawCommit[],
  merged: MergedBranches,
  classify: Classifier,
): Map<RawCommit, Outcome> {
  const outcomes = new Map<RawCommit, Outcome>();
  const hasTitleInBody = (merge: RawCommit): boolean =>
    isMergeMessage(merge.message) && changesIn(classify(merge)).length > 0;
  const merges = kept.filter(
    (commit) => commit.parents.length > 1 && (pullRequestNamedBy(commit.message) || hasTitleInBody(commit)),
  );
  if (merges.length === 0) return outcomes;
  const owning = new Set(merges.filter((merge) => !changesIn(classify(merge)).some(isCarrier)));
  const branches = groupBy(kept, merged.finderAmong(owning));
  for (const merge of merges) {
    const branch = branches.get(merge)?.filter(({ parents }) => parents.length < 2) ?? [];
    for (const [commit, outcome] of foldPullRequest(merge, branch, classify)) outcomes.set(commit, outcome);
  }
  return outcomes;
}

function foldPullRequest(merge: RawCommit, branch: readonly RawCommit[], classify: Classifier): [RawCommit, Outcome][] {
  const pullRequest = pullRequestNamedBy(merge.message);
  const loose = branch.filter((commit) => isLoose(classify(commit)) && !pullRequestNamedBy(commit.message));
  const outcome = classify(merge);
  const [title] = changesIn(outcome);
  const hasNoTitle = isOmission(outcome) && outcome.cause === "merge";
  if (pullRequest && hasNoTitle) return loose.map((commit) => [commit, numbered(classify(commit), pullRequest)]);
  const name = pullRequest
    ? `the pull request ${pullRequest.isMergeRequest ? "!" : "#"}${pullRequest.number}`
    : "a branch";
  const reason = `it is a part of ${name}, which ${merge.id.slice(0, 7)} merges`;
  const folded = loose.map((commit): [RawCommit, Omission] => [commit, { commit, cause: "merge", reason }]);
  const looseSet = new Set(loose);
  const typed = branch.filter((commit) => !looseSet.has(commit));
  const parts = typed.map((commit): [RawCommit, Outcome] => [commit, asPartOf(classify(commit), pullRequest)]);
  if (!title) return [...folded, ...parts];
  const standing = typed.flatMap((commit) => changesIn(classify(commit)));
  const isOwnSummary = grammarOf(title.message).isConvention && firstLine(title.text) === firstLine(merge.message);
  const isListed =
    isOwnSummary || (loose.length + standing.length > 0 && titleAddsTo(title, standing, loose.length > 0));
  return [
    ...folded,
    ...parts,
    [merge, isListed ? { ...uncut(title, loose, classify), merged: loose } : { commit: merge, ...BARE_MERGE }],
  ];
}

/** A release, a merge of branches or a title that still says "WIP" only carries other changes. */
function isCarrier({ message: { kind, guess } }: Change): boolean {
  return kind.toLowerCase() === "wip" || (guess !== undefined && kind === "release");
}

/** Whether a commit follows no convention, and is left to its pull request. */
function isLoose(outcome: Outcome): boolean {
  if (isOmission(outcome)) return outcome.cause === "unparsed";
  return changesIn(outcome).every((change) => !namesItsType(change));
}

export function namesItsType({ message }: Change): boolean {
  return grammarOf(message).isConvention || message.breaking;
}

/** Whether the title of a pull request tells more than those of its commits that have entries of their own. */
export function titleAddsTo(title: Change, commits: readonly Change[], hasOtherCommits: boolean): boolean {
  const weight = weightOf(title);
  return (hasOtherCommits || namesItsType(title)) && commits.every((commit) => weightOf(commit) < weight);
}

function weightOf({ message, text }: Change): number {
  const { breaking, kind } = impactOf(message, text, USUAL_CATEGORIES);
  if (breaking) return WEIGHTS.breaking;
  const type = message.kind.toLowerCase();
  return isUpkeep(type) || type === "docs" || type === "build" ? 0 : WEIGHTS[kind];
}

/** For a pull request with no title. */
function numbered(outcome: Outcome, { number, isMergeRequest }: NamedPullRequest): Outcome {
  if (isOmission(outcome)) return outcome;
  return changesIn(outcome).map((change) => ({ ...change, pullRequest: { number, isMergeRequest } }));
}

function asPartOf(outcome: Outcome, pullRequest: NamedPullRequest | undefined): Outcome {
  if (isOmission(outcome) || !pullRequest) return outcome;
  const { number, isMergeRequest } = pullRequest;
  return changesIn(outcome).map((change) => ({ ...change, partOf: { number, isMergeRequest } }));
}

/** GitHub makes a title of a long summary by cutting it off with an ellipsis. */
function uncut(title: Change, commits: readonly RawCommit[], classify: Classifier): Change {
  const { description } = title.message;
  if (!description.endsWith("…")) return title;
  const start = description.slice(0, -1).trimEnd();
  const source = commits.flatMap((commit) => changesIn(classify(commit))).find(({ text }) => text.includes(start));
  return source ? { ...title, text: source.text, message: source.message } : title;
}
