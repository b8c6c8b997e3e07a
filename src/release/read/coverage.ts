import type { RawCommit } from "../../git/history";
import { splitPullRequest } from "../../message/generated";
import { firstLine } from "../../support/text";
import type { PreparedRelease } from "../snapshot";
import { ancestorsOf, type Line } from "./line";

/** A rebase commits a branch within about this many seconds. */
const REBASE_TIME = 10;

/**
 * Which commits a prepared release knew of. A rebase or a squash puts it on top of others that it never saw: a rebase
 * keeps its date, and after a squash only its entries tell. `entries` are the lines that it added to the changelog.
 */
export function coverageOf(
  prepared: RawCommit,
  line: Pick<Line, "commits">,
  entries: readonly string[],
): Pick<PreparedRelease, "covered" | "doubtful"> {
  const below = [...ancestorsOf(prepared.id, line)].flatMap((id) => line.commits.get(id) ?? []);
  const listed = below.filter(listingTest(entries));
  const seen = new Set([prepared.id]);
  for (const { id } of listed) if (!seen.has(id)) for (const each of ancestorsOf(id, line)) seen.add(each);
  const isOlder = ({ author, committer }: RawCommit): boolean =>
    committer.time <= prepared.author.time ||
    (author.time <= prepared.author.time && prepared.committer.time - committer.time < REBASE_TIME);
  const covered = new Set([prepared, ...listed, ...below.filter(isOlder)].map(({ id }) => id));
  // Notes that name no commit were written by hand, and say nothing of what they leave out.
  const isGenerated = listed.some((commit) => commit !== prepared);
  return { covered, doubtful: new Set(isGenerated ? [...covered].filter((id) => !seen.has(id)) : []) };
}

/** An entry has the commit's id, its pull request's number, or its very words. */
function listingTest(entries: readonly string[]): (commit: RawCommit) => boolean {
  const text = entries.join("\n");
  const marks = new Set([...(text.match(/#\d+/g) ?? []), ...(text.match(/\b[0-9a-f]{7}/g) ?? [])]);
  const sentences = new Set(entries.map((entry) => wordsOf(entry.replace(/ \(.*/, ""))));
  return ({ id, message }) => {
    const summary = firstLine(message);
    const words = wordsOf((splitPullRequest(summary)?.description ?? summary).replace(/^\S+: /, ""));
    return marks.has(id.slice(0, 7)) || marks.has(/#\d+/.exec(summary)?.[0] ?? "") || (!!words && sentences.has(words));
  };
}

function wordsOf(text: string): string {
  return (text.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).join(" ");
}
