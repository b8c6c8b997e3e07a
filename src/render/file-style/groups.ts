import type { Change } from "../../history/model";
import { grammarOf } from "../../message/grammars";
import type { Grouping, GroupStyle } from "./model";

const OTHER_SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  feat: ["feature", "features", "add", "added", "new"],
  fix: ["fixed", "fixes", "bugfix", "hotfix"],
  change: ["changed", "improve", "improved", "improvement"],
  remove: ["removed"],
  deprecate: ["deprecated"],
  docs: ["doc"],
  test: ["tests"],
  deps: ["dep"],
};
const KINDS = new Map(Object.entries(OTHER_SPELLINGS).flatMap(([kind, words]) => words.map((word) => [word, kind])));

/** Commits about the release itself, or about nothing yet. No author lists them. */
const NEVER_LISTED = ["release", "chore(release)", "wip"];

/** One spelling for a type or a journal category. */
export function kindOf(word: string): string {
  return KINDS.get(word.toLowerCase()) ?? word.toLowerCase();
}

/** The group that lists a change, if there is one. */
export function groupOf({ commit, message }: Change, { groups }: Grouping): GroupStyle | undefined {
  const kind = kindOf(message.kind);
  const keys = [`${kind}(${message.scope?.toLowerCase()})`, kind];
  const taking = (key: string): GroupStyle | undefined => groups.find(({ kinds }) => kinds.includes(key));
  // A message that the run added has no commit. A journal category is written for the changelog.
  const mustBeTold = message.breaking || commit.id === "" || grammarOf(message).hasCategories;
  if (mustBeTold) return taking(kind) ?? taking("other");
  if (keys.some((key) => NEVER_LISTED.includes(key))) return undefined;
  const group = [...keys, "other"].map(taking).find(Boolean);
  // What is routine is not mixed in with other changes.
  if (message.isRoutine && group?.kinds[0] !== kind) return undefined;
  return group?.isListed ? group : undefined;
}
