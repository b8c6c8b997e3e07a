import { pullRequestNamedBy } from "../forge/message";
import type { Thread } from "../forge/writing/writer";
import type { RawCommit } from "../git/history";
import { closedIn, parseReference } from "../history/references";

/** The issues that these commits close, and the pull requests that brought them. What was reverted is not out. */
export function threadsOf(commits: readonly RawCommit[]): Thread[] {
  const messages = standingMessages(commits);
  const pulls = new Set(messages.flatMap((message) => pullRequestNamedBy(message)?.number ?? []));
  return [
    ...issuesClosedBy(messages).map((number): Thread => ({ kind: "issue", number })),
    ...[...pulls].sort((a, b) => a - b).map((number): Thread => ({ kind: "pull", number })),
  ];
}

/** `commits` run from the newest, so a revert that was itself reverted is met before it could count. */
export function standingMessages(commits: readonly RawCommit[]): string[] {
  const reverted = new Set<string>();
  return commits.flatMap(({ id, message }) => {
    if (reverted.has(id)) return [];
    const target = /^This reverts commit ([\da-f]{40,64})\b/m.exec(message)?.[1];
    if (target !== undefined) reverted.add(target);
    return target === undefined ? message : message.slice(message.indexOf("\n"));
  });
}

/** Those of this repository, in order. */
export function issuesClosedBy(texts: readonly string[]): number[] {
  const references = texts.flatMap(closedIn).map(parseReference);
  const own = references.filter(({ mark, repository }) => mark === "#" && repository === undefined);
  return [...new Set(own.map(({ number }) => number))].sort((a, b) => a - b);
}
