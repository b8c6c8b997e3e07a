import type { CommitRules, Settings } from "../config/settings";
import { allTags } from "../message/body";
import type { Grammar, Message } from "../message/model";
import type { Change, Omission } from "./model";
import { isOmission, type Outcome } from "./outcome";

type Objection = Omit<Omission, "commit">;

/** Leaves out the types and tags that are not shown. It comes last, when each change has its final type. */
export function withoutUnlisted(outcome: Outcome, settings: Settings): Outcome {
  if (isOmission(outcome)) return outcome;
  if (!Array.isArray(outcome)) return filterChange(outcome, settings);
  const listed = outcome.filter((change) => !isOmission(filterChange(change, settings)));
  return listed.length > 0 ? listed : filterChange(outcome[0]!, settings);
}

function filterChange(change: Change, { commits: rules, grammar }: Settings): Change | Omission {
  const objection = objectToType(change.message, rules) ?? objectToTags(change.message, rules, grammar);
  return objection ? { commit: change.commit, ...objection } : change;
}

function objectToType(
  message: Message,
  { acceptTypes, acceptsBreaking, housekeepingTypes }: CommitRules,
): Objection | undefined {
  const { kind, breaking, guess, isRoutine } = message;
  const type = kind.toLowerCase();
  const guessed = guess === undefined ? "" : `its type is guessed from ${guess}, and `;
  if (acceptTypes && !(breaking && acceptsBreaking)) {
    if (acceptTypes.value.some((accepted) => accepted.toLowerCase() === type)) return undefined;
    return { cause: "type", reason: `${guessed}"${kind}" is not in accept_types`, at: acceptTypes.at };
  }
  if (!isHousekeeping(message, housekeepingTypes)) return undefined;
  return {
    cause: "type",
    reason: `${guessed}this preset does not list ${isRoutine ? "routine " : ""}"${type}" commits (accept_types chooses the types)`,
  };
}

/** A layout that leaves out upkeep leaves out what is routine too. */
export function isHousekeeping({ kind, breaking, isRoutine }: Message, types: readonly string[]): boolean {
  return !breaking && (types.includes(kind.toLowerCase()) || (types.length > 0 && !!isRoutine));
}

function objectToTags(
  message: Message,
  { excludedTags, ignoredTags }: CommitRules,
  grammar: Grammar,
): Objection | undefined {
  const excluded = excludedTags.value.find((tag) => message.tags.includes(tag));
  if (excluded !== undefined) {
    return { cause: "rule", reason: `its tag "${excluded}" is in excluded_commit_tags`, at: excludedTags.at };
  }
  const ignored = ignoredTags.length > 0 && allTags(message, grammar).find((tag) => ignoredTags.includes(tag));
  return ignored ? { cause: "rule", reason: `--ignore names its tag "${ignored}"` } : undefined;
}
