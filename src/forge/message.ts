import { splitPullRequest } from "../message/generated";
import { firstLine } from "../support/text";

export interface NamedPullRequest {
  readonly number: number;
  readonly title: string;
  /** GitLab numbers its merge requests apart from its issues. */
  readonly isMergeRequest?: boolean;
}

/** What GitHub, Gitea, Bitbucket, Azure DevOps and GitLab write. Where no title is caught, it opens the body. */
const FORMS = [
  /^Merge pull request #(?<number>\d{1,15}) /,
  /^Merge pull request '(?<title>.*)' \(#(?<number>\d{1,15})\) from /,
  /^Merged in \S+ \(pull request #(?<number>\d{1,15})\)/,
  /^Merged PR (?<number>\d{1,15}): (?<title>.*)/,
];
const GITLAB_TRAILER = /\nSee merge request \S*!(\d{1,15})\s*$/;

/** The pull request that a forge named in the message of a merge or a squash. */
export function pullRequestNamedBy(message: string): NamedPullRequest | undefined {
  const summary = firstLine(message);
  const isMerge = summary.startsWith("Merge");
  for (const form of isMerge ? FORMS : []) {
    const groups = form.exec(summary)?.groups;
    if (groups) return { number: Number(groups.number), title: groups.title ?? bodyTitle(message) };
  }
  const trailer = message.includes("\nSee merge request ") ? GITLAB_TRAILER.exec(message) : null;
  if (trailer) {
    const title = isMerge ? bodyTitle(message.slice(0, trailer.index)) : summary;
    return { number: Number(trailer[1]), title, isMergeRequest: true };
  }
  const squash = splitPullRequest(summary);
  return squash && { number: squash.number, title: squash.description };
}

function bodyTitle(message: string): string {
  return /\n\s*(\S.*)/.exec(message.trimEnd())?.[1] ?? firstLine(message);
}
