import type { BumpRules } from "../config/settings";
import type { Change, Release } from "../history/model";
import { closingFooters } from "../message/footers";
import { grammarOf } from "../message/grammars";
import { parsePlain } from "../message/grammars/plain";
import { type Impact, impactOf, isNoticeable } from "../message/impact";
import type { PendingChange } from "./change";

type Unreleased = Pick<Release, "commits" | "changes" | "omissions">;

/** `scopedElsewhere` has the ids of the commits whose scope names another package. */
export function changesFromCommits(
  unreleased: Unreleased,
  rules: BumpRules,
  scopedElsewhere: ReadonlySet<string> = new Set(),
): PendingChange[] {
  const listed = unreleased.changes.map((change): PendingChange => {
    const { commit, message, text } = change;
    const weight = impactOf(message, text, rules);
    const isDue = callsForRelease(change, weight, rules);
    return { text, commit, weight, isDue, isIncidental: scopedElsewhere.has(commit.id) };
  });
  const footers = rules.raisesLatestTag ? [] : fromFooters(unreleased);
  return [
    ...listed,
    ...(rules.countsUnlisted ? fromUnparsed(unreleased, rules) : []),
    ...footers.filter(({ commit }) => !scopedElsewhere.has(commit!.id)),
  ];
}

function callsForRelease({ message, text }: Change, impact: Impact, rules: BumpRules): boolean {
  if (rules.neutralTypes?.test(impact.word)) return false;
  // A type that raises more than a patch is no chore. A guess never calls for a major release.
  if (isNoticeable(impact) || rules.minorTypes?.test(impact.word)) return true;
  if (impact.guess === undefined && rules.majorTypes?.test(impact.word)) return true;
  return grammarOf(message).isNews(message, text, (reading) => isNoticeable(impactOf(reading, text, rules)));
}

/** The configurations of other tools hide a message with no type, but "Fix the crash" is still a fix. */
function fromUnparsed({ omissions }: Unreleased, rules: BumpRules): PendingChange[] {
  return omissions
    .filter(({ cause, commit }) => cause === "unparsed" && !rules.neutralTypes?.test(commit.message))
    .map(({ commit }) => {
      const text = commit.message;
      const guess = parsePlain(text);
      return { text, commit, weight: "patch", isDue: !!guess && isNoticeable(impactOf(guess, text, rules)) };
    });
}

/** Those with a `Release-As:` footer, the newest first. */
function fromFooters({ commits, omissions }: Unreleased): PendingChange[] {
  const reverted = new Set(omissions.filter(({ cause }) => cause === "revert").map(({ commit }) => commit));
  return commits.flatMap((commit) => {
    const footers = /release-as/i.test(commit.message) && !reverted.has(commit) ? closingFooters(commit.message) : [];
    const releaseAs = footers.find(({ token }) => token.toLowerCase() === "release-as")?.value;
    return releaseAs ? { text: commit.message, commit, isDue: false, releaseAs } : [];
  });
}
