import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openHistory } from "../../src/git/open";
import { rememberHistory } from "../../src/git/remembered";
import { ENV, history } from "../helpers/repository";

async function idsOf(reader, walk) {
  const ids = [];
  for await (const batch of reader.commits(walk)) ids.push(...batch.map(({ id }) => id));
  return ids;
}

/** Commit `n` has the branch `cn`, a file of its own, and one or two of the earlier ones as parents. */
function tangle(picks: number[][]) {
  const repo = history();
  const commits = picks.map((pick, n) => {
    const [from, merge] = n === 0 ? [] : new Set(pick.map((number) => n - (number % Math.min(n, 6))));
    const parents = `${from ? `from :${from}\n` : ""}${merge ? `merge :${merge}\n` : ""}`;
    const head = `commit refs/heads/c${n}\nmark :${n + 1}\ncommitter A <a@example.com> ${1e9 + n} +0000\ndata 1\nx\n`;
    return `${head}${parents}M 644 inline d${n % 3}/f${n}\ndata 0\n\n`;
  });
  repo.gitWith({ input: commits.join("") }, "fast-import", "--quiet");
  return repo;
}

test("a remembered history gives the walks, ranges and paths that git gives", async () => {
  const picks = fc.sample(fc.array(fc.nat(), { minLength: 1, maxLength: 2 }), { seed: 1, numRuns: 40 });
  const repo = tangle(picks);
  const live = await openHistory({ cwd: repo.path, env: ENV });
  const remembered = rememberHistory(live);
  const all = await live.lookUp(picks.map((_, n) => `c${n}`));
  try {
    const ranges = fc.sample(fc.tuple(fc.nat(9), fc.array(fc.nat(39), { maxLength: 3 })), { seed: 2, numRuns: 60 });
    for (const [index, [tip, excluded]] of ranges.entries()) {
      const revisions = [`c${39 - tip}`, ...excluded.map((n) => `^${all[n].id}`)];
      const walk = { revisions, firstParent: index % 7 === 0, limit: index % 5 === 0 ? 3 : undefined };
      assert.equal(await idsOf(remembered, walk), await idsOf(live, walk), JSON.stringify(walk));
    }
    for (const scope of [{ under: ["d1", "d2/f5"] }, {}, { pathspecs: ["*1"] }])
      assert.equal(await remembered.changedPaths(all, scope), await live.changedPaths(all, scope));
  } finally {
    remembered.close();
  }
});

test("the live history of a remembered one sees each change", async () => {
  const repo = history().commit("one", { a: "1" });
  const remembered = rememberHistory(await openHistory({ cwd: repo.path, env: ENV }));
  const read = async (reader) => [(await idsOf(reader, { revisions: ["HEAD"] })).length, (await reader.tags()).length];
  try {
    assert.equal([await read(remembered), String(await remembered.live.committedFile("a"))], [[1, 0], "1"]);
    repo.commit("two", { a: "2" }).tag("v1");
    assert.equal(
      [await read(remembered), await read(remembered.live)],
      [
        [1, 0],
        [2, 1],
      ],
    );
    assert.is(String(await remembered.live.committedFile("a")), "2");
  } finally {
    remembered.close();
  }
});

test.run();
