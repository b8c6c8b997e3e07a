import { firstLine, withUnixLineEnds } from "../support/text";
import { withoutQuotations } from "./fences";
import { splitFooters } from "./footers";
import { CHERRY_PICK_LINE, isAdvisoryMerge, isMergeMessage } from "./generated";
import { isKnownType, parseConventional } from "./grammars/conventional";
import type { Grammar } from "./model";

/** The message of a squash, cut at the bullets with which a forge lists the commits. */
export interface Squash {
  /** The summary and what was written above the first bullet. */
  readonly title: string;
  /** The message of each commit. */
  readonly commits: readonly string[];
}

const SQUASHED_BY_GIT = "Squashed commit of the following:";
const QUOTED_COMMIT = /\ncommit [0-9a-f]{40,64}\r?\n(?:\w+: .*\r?\n)+\r?\n/;
const BULLET = /^[*-] (?=\S)/;
/** GitHub puts it between the last commit and the co-authors. */
const SEPARATOR = "---------";
/** After a hyphen, only a line with a type can be a commit. */
const MAY_LIST_COMMITS = /\n(?:\* |- [^\n:]*:|-{9}|\(cherry picked )/;

/** `isPullRequest` says that a forge wrote the message, so that a bullet of any wording can be a commit. */
export function splitSquash(message: string, isPullRequest: boolean, grammar: Grammar): Squash {
  if (message.includes(SQUASHED_BY_GIT) && QUOTED_COMMIT.test(message)) return splitLog(withUnixLineEnds(message));
  const mayListCommits = MAY_LIST_COMMITS.test(message);
  if (!mayListCommits && !message.includes("\n- ")) return { title: message, commits: [] };
  const text = withUnixLineEnds(message).trim();
  if (!mayListCommits) return { title: text, commits: [] };
  const [lines, unquoted] = [text.split("\n"), withoutQuotations(text).split("\n")];
  const listsCommits = unquoted.includes(SEPARATOR) || (isPullRequest && unquoted[2]?.startsWith("* "));
  const noteStart = unquoted.findIndex((line) => /^BREAKING[ -]CHANGE:/.test(line));
  const isCommit = (line: string, index: number): boolean => {
    if (index === 0 || !BULLET.test(line)) return false;
    // Further down, a commit is a paragraph of its own, unlike the items of a list in a breaking note.
    const standsAlone = !lines[index - 1] && !lines[index + 1];
    if (noteStart > 0 && index > noteStart && !(line.startsWith("*") && (standsAlone || listsCommits))) return false;
    const type = parseConventional(line.slice(2))?.kind;
    if (type !== undefined && isKnownType(type, grammar)) return true;
    return !!listsCommits && line.startsWith("*") && (index === 2 || standsAlone);
  };
  const parts: string[][] = [[]];
  unquoted.forEach((line, index) => {
    if (isCommit(line, index)) parts.push([lines[index]!.slice(2)]);
    else if (line !== SEPARATOR && !CHERRY_PICK_LINE.test(line)) parts.at(-1)!.push(lines[index]!);
  });
  const [title, ...commits] = parts.map((part) => part.join("\n").trimEnd());
  return { title: title!, commits };
}

/** `git merge --squash` quotes the log of the branch, and so does Bitbucket Data Center below the title. */
function splitLog(message: string): Squash {
  const [title, ...commits] = message.replace(`\n${SQUASHED_BY_GIT}`, "").split(QUOTED_COMMIT);
  return { title: title!.trimEnd(), commits: commits.map((commit) => commit.replace(/^ {4}/gm, "").trimEnd()) };
}

/** Whether git or a forge wrote the summary, which then says nothing of the change. */
export function hasNoTitle(message: string): boolean {
  return isMergeMessage(message) || message.startsWith(SQUASHED_BY_GIT);
}

/** The body of a merge's message, where that is a title and a description of its own. */
export function titledBody(message: string, grammar: Grammar): string | undefined {
  if (!isMergeMessage(message)) return undefined;
  const body = message.slice(firstLine(message).length).trim();
  if (isAdvisoryMerge(message)) return /^(?![\w-]+-by:)\w/i.test(body) ? body : undefined;
  const type = parseConventional(firstLine(body))?.kind;
  return type !== undefined && isKnownType(type, grammar) ? body : undefined;
}

/** The message with no list of commits. What their footers say still holds, and so does the body of the title's own. */
export function withoutCommits({ title, commits }: Squash): string {
  const kept = commits.map((commit, index) => {
    const summary = firstLine(commit);
    const rest = commit.slice(summary.length).trim();
    const isTitle = index === 0 && !title.includes("\n") && title.startsWith(summary);
    return isTitle ? rest : rest.slice(splitFooters(rest).body?.length ?? 0).trim();
  });
  return [title, ...kept.filter(Boolean)].join("\n\n");
}
