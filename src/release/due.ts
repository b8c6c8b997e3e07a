import type { BumpRules } from "../config/settings";
import type { Change, Release } from "../history/model";
import { parseConventionalLiterally } from "../message/grammars/conventional";
import { parsePlain } from "../message/grammars/plain";
import { impactOf, isNoticeable } from "../message/impact";
import { versionInFooter } from "./release-as";

/** What a message with no type is guessed to be when it changes the product, and is neither a feature nor a fix. */
const OTHER_CHANGES = ["change", "remove", "deprecate"];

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
  // A category is there for what users should read, and a type that raises more than a patch is no chore.
  if (message.grammar === "journal" || isNoticeable(impact) || rules.minorTypes?.test(impact.word)) return true;
  if (impact.guess !== undefined) return OTHER_CHANGES.includes(message.kind);
  if (rules.majorTypes?.test(impact.word)) return true;
  return message.grammar === "plain" && !parseConventionalLiterally(text) && isGuessedToMatter(text, rules);
}

/** The configurations of other tools show such a message as it is, or hide it, but "Fix the crash" is still a fix. */
function isGuessedToMatter(text: string, rules: BumpRules): boolean {
  const message = rules.neutralTypes?.test(text) ? undefined : parsePlain(text);
  return message !== undefined && isNoticeable(impactOf(message, text, rules));
}
