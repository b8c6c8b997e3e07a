import { ADAPTERS } from "../forge/adapters";
import { type NamedPullRequest, pullRequestNamedBy } from "../forge/message";
import type { ForgeFacts } from "../forge/model";
import type { RawCommit } from "../git/history";
import { branchOwners } from "../history/merged-branches";
import type { Change, Release } from "../history/model";
import { plainMessage } from "../message/grammars/plain";
import { type Grammar, NONE } from "../message/model";
import { parseMessage } from "../message/parse";
import { remembering } from "../support/lazily";
import { firstLine } from "../support/text";

/** What the `github` preset lists: which pull request each change came from, and those with no change of their own. */

export interface PullRequest extends Omit<NamedPullRequest, "text"> {
  /** The merge or the squash. */
  readonly commit: RawCommit;
}

export interface Item {
  readonly change: Change;
  /** The commit whose author is credited. */
  readonly work: RawCommit | undefined;
  readonly pullRequest: PullRequest | undefined;
}

export interface Attribution {
  readonly items: Item[];
  pullRequestOf(commit: RawCommit): PullRequest | undefined;
}

export function attribute(release: Release, facts: ForgeFacts | undefined, grammar: Grammar): Attribution {
  // Each entry of a squash asks for the same long message.
  const ownOf = remembering((commit: RawCommit): PullRequest | undefined => {
    const known = facts?.commits.get(commit.id)?.pullRequest;
    if (known) {
      const title = oneLine(known.title ?? "") || firstLine(commit.message);
      const isMergeRequest = ADAPTERS[facts.forge].messages.pullRequestSign === "!";
      return { commit, number: known.number, title, isMergeRequest };
    }
    const named = pullRequestNamedBy(commit.message);
    return named && { commit, number: named.number, title: named.title, isMergeRequest: named.isMergeRequest };
  });
  const hasMerges = release.commits.some((commit) => commit.parents.length > 1 && ownOf(commit));
  const byId = new Map(hasMerges ? release.commits.map((commit) => [commit.id, commit]) : NONE);
  const inherited = hasMerges
    ? branchOwners(release.commits, ownOf, { previousId: release.previous?.commitId })
    : undefined;
  const pullRequestOf = (commit: RawCommit): PullRequest | undefined => ownOf(commit) ?? inherited?.get(commit);
  // Whoever pressed the button is the author of a merge; the branch's last commit tells who did the work.
  const workOf = (commit: RawCommit): RawCommit | undefined =>
    commit.parents.length > 1 ? byId.get(commit.parents[1]!) : commit;

  const items = release.changes.map((change): Item => {
    const pullRequest = pullRequestOf(change.commit);
    return {
      change: withForgeTitle(change, facts),
      work: pullRequest ? workOf(change.commit) : change.commit,
      pullRequest,
    };
  });
  if (release.omissions.length === 0) return { items, pullRequestOf };

  // A pull request is not listed by its title if an entry stands for it, or if rules hid all its commits on purpose.
  const listed = new Set(items.map(({ pullRequest }) => pullRequest?.number));
  const hidden = new Map<number, boolean>();
  for (const { commit, cause } of inherited ? release.omissions : NONE) {
    const number = cause === "merge" ? undefined : inherited?.get(commit)?.number;
    if (number !== undefined) hidden.set(number, cause !== "unparsed" && hidden.get(number) !== false);
  }
  for (const { commit, cause } of release.omissions) {
    const pullRequest = cause === "unparsed" || cause === "merge" ? ownOf(commit) : undefined;
    if (!pullRequest || listed.has(pullRequest.number) || hidden.get(pullRequest.number)) continue;
    listed.add(pullRequest.number);
    const message = parseMessage(pullRequest.title, grammar) ?? plainMessage(pullRequest.title);
    items.push({ change: { commit, text: pullRequest.title, message }, work: workOf(commit), pullRequest });
  }
  return { items, pullRequestOf };
}

/** A commit that follows no convention is told by its pull request's title, where it does not have that already. */
function withForgeTitle(change: Change, facts: ForgeFacts | undefined): Change {
  const { commit, message, text } = change;
  const title = oneLine(facts?.commits.get(commit.id)?.pullRequest?.title ?? "");
  if (message.guess === undefined || text.includes(title)) return change;
  return { ...change, message: { ...message, scope: undefined, description: title } };
}

/** Git keeps line breaks out of names and summaries, but a forge's text may have them. */
export function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}
