import type { CommitRules, Settings } from "../config/settings";
import { pullRequestNamedBy } from "../forge/message";
import type { RawCommit } from "../git/history";
import { hasSkipFooter } from "../message/footers";
import { isMergeMessage, revertedSummary } from "../message/generated";
import { type Grammar, type Message, NONE } from "../message/model";
import { asRead, parseMessage } from "../message/parse";
import type { Omission } from "./model";
import { BARE_MERGE, changesIn, type Outcome } from "./outcome";
import { processCommit, type Processor } from "./processing";
import { readAsPullRequest } from "./squashes";

export const NOTES_REF = "refs/notes/journal";

type Objection = Omit<Omission, "commit">;

const GRAMMAR_NAMES = {
  journal: "does not open with a category",
  conventional: "is not a Conventional Commit",
  both: "is neither a Conventional Commit nor opens with a category",
};

/** What one commit says by itself, before any filter for display. */
export function applyRules(
  commit: RawCommit,
  note: string | undefined,
  settings: Settings,
  processor?: Processor,
): Outcome {
  const { commits: rules } = settings;
  const text = asRead(note?.replace(/^\ufeff/, "") ?? commit.message, settings.grammar);
  const early = objectToText(commit, text, note !== undefined, rules);
  if (early) return { commit, ...early };
  const read = (part: string): Outcome => {
    const outcome = processor ? processCommit(commit, part, processor) : readMessage(commit, part, settings);
    const isGuess = changesIn(outcome)[0]?.message.guess !== undefined;
    return isGuess && note === undefined && isUntitledMerge(commit, part) ? { commit, ...BARE_MERGE } : outcome;
  };
  return rules.readsPullRequests ? readAsPullRequest(commit, text, settings, read) : read(text);
}

/** Only the merge of a pull request has a summary that is worth a guess. */
function isUntitledMerge({ parents, message }: RawCommit, text: string): boolean {
  return isMergeMessage(text) || (parents.length > 1 && !pullRequestNamedBy(message));
}

function readMessage(commit: RawCommit, text: string, { commits: rules, grammar }: Settings): Outcome {
  const message = (rules.cancelReverts ? parseRevert(text, grammar) : undefined) ?? parseMessage(text, grammar);
  if (message) return { commit, text, message };
  if (commit.parents.length > 1 || isMergeMessage(text)) return { commit, ...BARE_MERGE };
  const reason = text.trim() === "" ? "its message is empty" : `its summary ${GRAMMAR_NAMES[grammar.convention]}`;
  return { commit, cause: "unparsed", reason };
}

function objectToText(commit: RawCommit, text: string, isNote: boolean, rules: CommitRules): Objection | undefined {
  if (isNote && /^(?:skip)?$/i.test(text.trim())) return { cause: "rule", reason: `its note in ${NOTES_REF} hides it` };
  const ignored = rules.ignoredIds.find(({ value }) => value !== "" && commit.id.startsWith(value.toLowerCase()));
  if (ignored) return { cause: "rule", reason: `its id is on the list of ignored commits`, at: ignored.at };
  return rules.skipFooter && hasSkipFooter(text)
    ? { cause: "rule", reason: 'it has the footer "Changelog: skip"' }
    : undefined;
}

/** Git's `Revert "…"` fits no grammar, but undoing an earlier release's change is news. Undoing that is the change. */
function parseRevert(text: string, grammar: Grammar): Message | undefined {
  let undone = revertedSummary(text);
  let isUndone = true;
  if (undone === undefined) return undefined;
  for (let inner, depth = 0; depth < 16 && (inner = revertedSummary(undone)) !== undefined; depth++) {
    [undone, isUndone] = [inner, !isUndone];
  }
  const original = parseMessage(undone, grammar);
  if (!original || !isUndone) return original;
  // The plain grammar knows a revert, and that undoing upkeep is upkeep.
  const isUnnoticed = grammar.listsPlain && /^(?:ci|tests?|style)$/i.test(original.kind);
  if (original.guess !== undefined || isUnnoticed) return undefined;
  return {
    ...original,
    grammar: "conventional",
    kind: "revert",
    description: `Revert "${undone}"`,
    scope: undefined,
    footers: NONE,
  };
}
