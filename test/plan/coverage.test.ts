import { test } from "uvu";
import * as assert from "uvu/assert";
import { coverageOf } from "../../src/release/read/coverage";

/** A chain `a`, `b`, … from the oldest, whose last commit is the prepared one. Times are `[written, committed]`. */
function coverage(chain: [string, number, number?][], entries: string[]) {
  const idOf = (index) => "abcdef"[index].repeat(40);
  const commits = chain.map(([message, written, committed = written], index) => ({
    id: idOf(index),
    parents: index > 0 ? [idOf(index - 1)] : [],
    message,
    author: { time: written },
    committer: { time: committed },
  }));
  const line = { commits: new Map(commits.toReversed().map((commit) => [commit.id, commit])) };
  const letters = (ids) =>
    [...ids]
      .map((id) => id[0])
      .sort()
      .join("");
  const { covered, doubtful } = coverageOf(commits.at(-1), line, entries);
  return [letters(covered), letters(doubtful)];
}

const SQUASHED = [
  ["fix: totals (#123)", 100],
  ["feat: lists (#12)", 200],
  ["chore(release): v1.0.1", 300],
];

for (const [what, chain, entries, expected] of [
  ["what it lists by id", SQUASHED, ["- sums (aaaaaaa)", "- wishes (bbbbbbb)"], ["abc", ""]],
  ["what it lists in the commit's words", SQUASHED, ["- Totals", "* lists"], ["abc", ""]],
  ["what lies below a commit that it lists", SQUASHED, ["- wishes (#12)"], ["abc", ""]],
  ["perhaps not what lies above all of those", SQUASHED, ["- sums (#123)"], ["abc", "b"]],
  ["all, if it was written by hand", SQUASHED, ["- Invoices add up now"], ["abc", ""]],
  [
    "not what it was rebased onto",
    [
      ["fix: a", 100],
      ["feat: b", 150, 400],
      ["release", 300, 500],
    ],
    [],
    ["ac", ""],
  ],
  [
    "what was rebased with it",
    [
      ["fix: a", 400],
      ["feat: b", 200, 499],
      ["release", 300, 500],
    ],
    [],
    ["bc", ""],
  ],
]) {
  test(`a prepared release knew ${what}`, () => assert.equal(coverage(chain, entries), expected));
}

test.run();
