import type { BumpRules } from "../config/settings";
import type { Change, Release } from "../history/model";
import { grammarOf } from "../message/grammars";
import { parsePlain } from "../message/grammars/plain";
import { impactOf, isNoticeable } from "../message/impact";
import { versionInFooter } from "./release-as";

/** Whether unreleased commits hold more than docs, tests, CI and chores. */
export function isDue(unreleased: Release, rules: BumpRules): boolean {
  const unparsed = rules.countsUnlisted ? unreleased.omissions.filter(({ cause }) => cause === "unparsed") : [];
  return (
    unreleased.changes.some((change) => callsForRelease(change, rules)) ||
    unparsed.some(({ commit }) => isGuessedToMatter(commit.message, rules)) ||
    (!rules.raisesLatestTag && versionInFooter(unreleased) !== undefined)
  );
}

function callsForRelease({ message, text }: Change, rules: BumpRules): boolean {
  const impact = impactOf(message, text, rules);
  if (rules.neutralTypes?.test(impact.word)) return false;
  // A type that raises more than a patch is no chore. A guess never calls for a major release.
  if (isNoticeable(impact) || rules.minorTypes?.test(impact.word)) return true;
  if (impact.guess === undefined && rules.majorTypes?.test(impact.word)) return true;
  return grammarOf(message).isNews(message, text, (reading) => isNoticeable(impactOf(reading, text, rules)));
}

/** The configurations of other tools show such a message as it is, or hide it, but "Fix the crash" is still a fix. */
function isGuessedToMatter(text: string, rules: BumpRules): boolean {
  const message = rules.neutralTypes?.test(text) ? undefined : parsePlain(text);
  return message !== undefined && isNoticeable(impactOf(message, text, rules));
}
