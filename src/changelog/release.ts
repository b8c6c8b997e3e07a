import type { CommitRules } from "../config/settings";
import type { Annotation, RawCommit } from "../git/history";
import type { Change, Omission, Release, ReleaseMark } from "./model";
import { cancelReverts } from "./reverts";
import { isOmission, type Outcome } from "./rules";
import type { Span } from "./spans";

export interface ReleaseSource extends Span {
  readonly previous: ReleaseMark | undefined;
  readonly annotation: Annotation | undefined;
  /** Those of `commits` that the path filters keep. */
  readonly kept: readonly RawCommit[];
}

export function buildRelease(
  source: ReleaseSource,
  outcomeOf: (commit: RawCommit) => Outcome,
  rules: CommitRules,
): Release {
  const { tag, previous, annotation, kept } = source;
  const cancelled = rules.cancelReverts ? cancelReverts(kept) : undefined;
  const changes: Change[] = [];
  const omissions: Omission[] = [];
  for (const commit of kept) {
    const outcome = cancelled?.get(commit) ?? outcomeOf(commit);
    if (isOmission(outcome)) omissions.push(outcome);
    else changes.push(outcome);
  }
  if (rules.oldestFirst) changes.reverse();
  const newest = source.commits[0];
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
  };
}
