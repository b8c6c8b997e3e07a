import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { GraphBuilder, unsettledTips } from "../../src/history/graph";
import { Mainline } from "../../src/history/mainline";
import { divideByAncestry } from "../../src/history/segments";
import { openProject, readChangelog } from "../../src/index";
import { compareTagNames } from "../../src/version/version";
import { entriesOf, releasesOf } from "../helpers/output";
import { ENV, history } from "../helpers/repository";

test("a branch merged after a tag belongs to the next release", () => {
  const repo = history().commit("Added base").branch("side", "Added side").commit("Fixed main").tag("v1").merge("side");
  assert.equal(entriesOf(repo.journal(), "Unreleased"), ["[Added] side"]);
  assert.equal(entriesOf(repo.journal(), "v1"), ["[Fixed] main", "[Added] base"]);
});

test("lightweight, annotated and nested tags all count", () => {
  const repo = history()
    .commit("Added a")
    .tag("v1")
    .commit("Added b")
    .tag("v2", "v2")
    .commit("Added c")
    .tag("inner", "x");
  repo.git("tag", "-m", "v3", "v3", "inner");
  repo.git("tag", "-d", "inner");
  assert.equal(releasesOf(repo.journal("-a")), ["v3", "v2", "v1"]);
});

test("of several tags on a commit, the highest version names the release", () => {
  const ordered = ["latest", "v1", "v1.0.0", "1.9", "v1.10.0-beta.2", "v1.10.0-beta.10", "v1.10.0", "v2"];
  assert.equal(ordered.toReversed().sort(compareTagNames), ordered);
  assert.equal(releasesOf(history().commit("Added a").tag("v1.10.0").tag("v1.9.0").tag("stable").journal()), [
    "v1.10.0",
  ]);
});

const graphs = fc.array(
  fc.record({
    parents: fc.array(fc.nat(5), { maxLength: 3 }),
    skew: fc.integer({ min: -6, max: 6 }),
    tagged: fc.nat(3),
  }),
  { minLength: 4, maxLength: 30, size: "max" },
);

/** Parents are counted back from each commit. A last commit merges every loose end. */
function importGraph(shapes) {
  const parents = shapes.map((shape, index) => [
    ...new Set(shape.parents.map((back) => index - back).filter((mark) => mark > 0)),
  ]);
  parents.push(shapes.map((_, index) => index + 1).filter((mark) => !parents.flat().includes(mark)));
  const stream = parents.map((marks, index) => {
    const { skew = 0, tagged = 1 } = shapes[index] ?? {};
    const links = marks.map((mark, position) => `${position === 0 ? "from" : "merge"} :${mark}\n`).join("");
    const commit = `reset refs/heads/main\ncommit refs/heads/main\nmark :${index + 1}\ncommitter A <a@example.com> ${1e9 + index + skew} +0000\n`;
    return `${commit}data <<END\nAdded ${index}\nEND\n${links}\n${tagged === 0 ? `reset refs/tags/v${index}\nfrom :${index + 1}\n\n` : ""}`;
  });
  const repo = history();
  repo.gitWith({ input: stream.join("") }, "fast-import", "--quiet");
  return repo;
}

test("on random merge graphs with wrong clocks, every commit's release agrees with git rev-list", async () => {
  const agrees = async (shapes) => {
    const repo = importGraph(shapes);
    const { releases } = await readChangelog(await openProject({ cwd: repo.path, env: ENV }), { releases: "all" });
    const placed = new Set();
    let older = [];
    for (const { version = "HEAD", commits, commitId, time } of releases.toReversed()) {
      const contained = repo.git("rev-list", version).split("\n");
      assert.equal(commits.map(({ id }) => id).sort(), contained.filter((id) => !placed.has(id)).sort());
      assert.not(placed.has(commitId), `${version} is inside a release that is listed as older`);
      // Dates order the releases, unless a release that contains this one has an earlier date.
      const floor = Math.min(
        time ?? Infinity,
        ...repo
          .git("tag", "--contains", version, "--format=%(committerdate:unix)")
          .split("\n")
          .filter(Boolean)
          .map(Number),
      );
      assert.ok(older.every((earlier) => earlier <= floor));
      older = [...older, floor];
      for (const id of contained) placed.add(id);
    }
    assert.is(releases.length - 1, shapes.filter(({ tagged }) => tagged === 0).length);
  };
  await fc.assert(fc.asyncProperty(graphs, agrees), { seed: 2, numRuns: 30 });
});

const plain = (segments) => segments.map(({ tag, newest, commits }) => ({ tag, newest, commits: commits() }));

test("a walk that stops early gives what the whole walk gives", async () => {
  let stops = 0;
  const agrees = async (shapes, order) => {
    // Most commits get a first parent, or the many roots would keep every walk going to the end.
    const repo = importGraph(
      shapes.map((shape) => ({ ...shape, parents: [shape.parents[0] % 2 || 0, ...shape.parents.slice(2)] })),
    );
    const { history: reader } = await openProject({ cwd: repo.path, env: ENV });
    const tagAt = new Map((await reader.tags()).map((tag) => [tag.target, tag]));
    const builder = new GraphBuilder({ firstParent: false, order });
    const settled = [];
    for await (const batch of reader.commits({ revisions: ["HEAD"] })) {
      for (const commit of batch) {
        builder.add(commit);
        const graph = builder.build();
        const { segments, rankOf } = divideByAncestry(graph, tagAt);
        const isSettled = unsettledTips(graph).every((node) => rankOf(node) > 1);
        if (segments.length > 2 && graph.edge.size > 0 && isSettled) settled.push(plain(segments.slice(0, 2)));
      }
    }
    for (const wanted of settled)
      assert.equal(wanted, plain(divideByAncestry(builder.build(), tagAt).segments.slice(0, 2)));
    stops += settled.length;
  };
  await fc.assert(fc.asyncProperty(graphs, fc.constantFrom("date", "topological"), agrees), { seed: 3, numRuns: 40 });
  assert.ok(stops > 40, `only ${stops} early stops were tried`);
});

test("tags on the main line divide a history as their ancestry does", () => {
  let divided = 0;
  const agrees = (shapes, order) => {
    const builder = new GraphBuilder({ firstParent: false, order });
    const tagAt = new Map();
    shapes.forEach(({ parents, skew, tagged }, index) => {
      const id = `commit ${index}`;
      const older = [...new Set([...parents, 0].map((back) => index + 1 + back))].filter(
        (other) => other < shapes.length,
      );
      builder.add({ id, parents: older.map((other) => `commit ${other}`), committer: { time: skew - index } });
      if (tagged === 0 && skew > 0) tagAt.set(id, { name: `v${index}`, target: id });
    });
    const graph = builder.build();
    const [quick, full] = [new Mainline(graph).divide(tagAt), divideByAncestry(graph, tagAt)];
    if (!quick) return;
    assert.equal(plain(quick.segments), plain(full.segments));
    assert.equal(graph.nodes.map(quick.rankOf), graph.nodes.map(full.rankOf));
    divided += Number(tagAt.size > 0);
  };
  fc.assert(fc.property(graphs, fc.constantFrom("date", "topological"), agrees), { seed: 4, numRuns: 1000 });
  assert.ok(divided > 100, `only ${divided} histories had their tags on the main line`);
});

test.run();
