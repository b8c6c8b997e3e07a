import type { BumpLevel, BumpRules } from "../config/settings";
import type { Change, Release } from "../history/model";
import { impactOf } from "../message/impact";
import { highestLevel, levelOf } from "../version/level";
import type { Version } from "../version/version";

/** The part of `current` that these commits raise. One whose scope names another package raises at most the patch. */
export function levelOfCommits(
  { changes, omissions }: Pick<Release, "changes" | "omissions">,
  current: Version,
  rules: BumpRules,
  scopedElsewhere?: ReadonlySet<string>,
): BumpLevel | undefined {
  const levels = changes.map((change) => {
    const level = levelOfChange(change, current, rules);
    return level && scopedElsewhere?.has(change.commit.id) ? "patch" : level;
  });
  const isUnparsed = ({ cause, commit }: Release["omissions"][number]): boolean =>
    cause === "unparsed" && !rules.neutralTypes?.test(commit.message);
  return highestLevel([...levels, rules.countsUnlisted && omissions.some(isUnparsed) ? "patch" : undefined]);
}

export function levelOfChange({ message, text }: Change, current: Version, rules: BumpRules): BumpLevel | undefined {
  return levelOf(impactOf(message, text, rules), current, rules);
}
