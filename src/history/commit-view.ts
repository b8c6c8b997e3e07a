import { FORGES } from "../forge/adapters";
import type { ForgeCommit } from "../forge/model";
import type { Signature } from "../git/history";
import { grammarOf } from "../message/grammars";
import { NONE } from "../message/model";
import type { ValueRecord } from "../tera/value";
import type { Change, Changelog } from "./model";

/** What a view takes from beyond the commit. */
export type Facts = Pick<Changelog, "forgeFacts" | "statistics">;

const NOBODY = { name: null, email: null, timestamp: 0 };
const UNKNOWN_TO_FORGE = contributorView({ username: undefined, pullRequest: undefined });

/** The keys stand in the order of git-cliff's JSON. */
const BLANK_COMMIT: ValueRecord = {
  id: "",
  message: "",
  body: undefined,
  footers: undefined,
  group: null,
  breaking_description: undefined,
  breaking: undefined,
  scope: null,
  links: NONE,
  author: NOBODY,
  committer: NOBODY,
  conventional: false,
  merge_commit: false,
  statistics: { files_changed: 0, additions: 0, deletions: 0 },
  extra: null,
  ...Object.fromEntries(FORGES.map((forge) => [forge, UNKNOWN_TO_FORGE])),
  remote: undefined,
  raw_message: "",
};

/** A commit as git-cliff's templates see it. */
export function commitView(change: Change, { forgeFacts, statistics }: Facts): ValueRecord {
  const { commit, message, text } = change;
  const { isConvention } = grammarOf(message);
  const isParsed = isConvention || message.guess !== undefined;
  const view: Record<string, unknown> = {
    ...BLANK_COMMIT,
    id: commit.id,
    message: isParsed ? message.description : text,
    group: change.group ?? (isParsed ? message.kind : null),
    scope: change.scope ?? message.scope ?? change.defaultScope ?? null,
    links: change.links ?? NONE,
    author: signatureView(commit.author),
    committer: signatureView(commit.committer),
    conventional: isConvention,
    merge_commit: commit.parents.length > 1,
    raw_message: text,
  };
  if (isParsed) {
    view.body = message.body ?? null;
    view.footers = message.footers;
    view.breaking_description = breakingDescription(change);
    view.breaking = message.breaking;
  }
  const counts = statistics?.get(commit.id);
  if (counts) {
    view.statistics = { files_changed: counts.filesChanged, additions: counts.additions, deletions: counts.deletions };
  }
  for (const { forge, commits } of forgeFacts ?? NONE) {
    const known = commits.get(commit.id);
    if (known) view[forge] = view.remote = contributorView(known);
  }
  return (change.given ? { ...view, ...change.given } : view) as ValueRecord;
}

function breakingDescription({ message }: Change): string | null {
  return message.breaking ? (message.footers.find(({ breaking }) => breaking)?.value ?? message.description) : null;
}

function signatureView({ name, email, time }: Signature): ValueRecord {
  // Only a message that the run added has nobody behind it.
  return name === "" && email === "" ? NOBODY : { name, email, timestamp: time };
}

export function contributorView({ username, pullRequest }: ForgeCommit): ValueRecord {
  return {
    username: username ?? null,
    pr_author: pullRequest?.author ?? null,
    pr_title: pullRequest?.title ?? null,
    pr_number: pullRequest?.number ?? null,
    pr_numbers: NONE,
    pr_labels: pullRequest?.labels ?? NONE,
    is_first_time: false,
  };
}

/** Whether a dotted path into a commit leads to what a forge tells. */
export function isForgeField(path: string): boolean {
  return ["remote", ...FORGES].includes(path.split(".")[0]!);
}
