import type { Settings } from "../config/settings";
import { pullRequestNamedBy } from "../forge/message";
import type { RawCommit } from "../git/history";
import { hasSkipFooter } from "../message/footers";
import { isAdvisoryMerge } from "../message/generated";
import { grammarOf } from "../message/grammars";
import { isUpkeep } from "../message/guess/kinds";
import { hasNoTitle, splitSquash, type Squash, titledBody, withoutCommits } from "../message/squash";
import { firstLine } from "../support/text";
import { changesIn, type Outcome } from "./outcome";
import { namesItsType, titleAddsTo } from "./pull-requests";

type Read = (text: string) => Outcome;

const UNNAMED_FIX = "Fix a vulnerability that was reported in private";

/** Reads a message without what a forge put around the title of its pull request. */
export function readAsPullRequest(commit: RawCommit, message: string, settings: Settings, read: Read): Outcome {
  // Most messages are a summary and no more.
  if (firstLine(message).length + 1 >= message.length && !/^(?:Merge|Pull request)/.test(message)) return read(message);
  const named = pullRequestNamedBy(message);
  const text = named?.text ?? titledBody(message, settings.grammar) ?? message;
  const squash = splitSquash(text, named !== undefined || hasNoTitle(text), settings.grammar);
  const commits = squash.commits.filter((part) => !(settings.commits.skipFooter && hasSkipFooter(part)));
  const outcome =
    squash.commits.length === 0 ? read(squash.title) : readSquash(commit, text, { ...squash, commits }, read);
  if (isAdvisoryMerge(message)) {
    const saysNothing = text === message && squash.commits.length === 0 && settings.grammar.listsPlain;
    return asSecurityFix(saysNothing ? read(UNNAMED_FIX) : outcome);
  }
  if (!named || (text === message && squash.commits.length === 0)) return outcome;
  const pullRequest = { number: named.number, isMergeRequest: named.isMergeRequest };
  const changes = changesIn(outcome).map((change) => ({ ...change, pullRequest }));
  return changes.length > 0 ? changes : outcome;
}

/** The steps of an advisory's fix are one change, named by the first that fixes something. */
function asSecurityFix(outcome: Outcome): Outcome {
  const changes = changesIn(outcome);
  const typed = changes.filter(namesItsType);
  if (typed.length > 0) return typed;
  const steps = changes.filter(({ message }) => !isUpkeep(message.kind) && !/\btest/i.test(message.description));
  const fix = steps.find(({ message }) => message.kind === "security" || message.kind === "fix") ?? steps[0];
  if (!fix) return outcome;
  const guess = "its summary, which GitHub gives to the fix of a security advisory";
  return { ...fix, message: { ...fix.message, kind: "security", guess, isFirmGuess: true } };
}

/** A squash whose title follows no convention yields those of its commits that do. */
function readSquash(commit: RawCommit, text: string, squash: Squash, read: Read): Outcome {
  const whole = read(withoutCommits(squash));
  const [title] = changesIn(whole);
  // The list of a journal message is a part of its entry.
  if (title && grammarOf(title.message).hasCategories) return read(text);
  if (title && grammarOf(title.message).isConvention) return whole;
  // The commits of a merge speak for themselves, and an update quotes those of another project.
  if (commit.parents.length > 1 || title?.message.kind === "deps") return whole;
  const parts = withoutRepeats(squash.commits).map(read);
  const changes = parts.flatMap(changesIn);
  if (hasNoTitle(text) && changes.length > 0) return changes;
  const typed = changes.filter(namesItsType);
  if (typed.length === 0) return whole;
  return title && titleAddsTo(title, typed, typed.length < parts.length) ? [title, ...typed] : typed;
}

/** A branch often has several commits of one summary. Once they are squashed, only a body can tell them apart. */
function withoutRepeats(commits: readonly string[]): string[] {
  const described = new Set(commits.filter((commit) => commit.includes("\n")).map(firstLine));
  return [...new Set(commits)].filter((commit) => !described.has(commit));
}
