import { test } from "uvu";
import * as assert from "uvu/assert";
import { numbers, repositoryOf, Stream } from "../../scripts/bench/stream";
import { folder, Repository } from "../helpers/repository";

const repositoryWith = (stream: Stream) => new Repository(repositoryOf(stream, folder()));

test("commits that several processes diff are each grouped by their own files", () => {
  const stream = new Stream();
  const paths = ["src/a.js", "docs/a.md", "test/a.js"];
  for (const id of numbers(3000)) stream.commit(`Add part ${id}`, { [paths[id % 3]!]: String(id) });
  const [, added, documented] = repositoryWith(stream)
    .journal("--all", "--preset", "detailed")
    .split(/^### .*/m);
  const remainders = (text: string) => text.match(/(?<=part )\d+/g)!.map((id) => Number(id) % 3);
  assert.equal(remainders(added!), Array(1000).fill(0));
  assert.equal(remainders(documented!), Array(1000).fill(1));
});

test("a pull request stands for its commits, however deep its own merges nest them", () => {
  const stream = new Stream();
  const start = stream.commit("Add a start");
  for (const id of numbers(20)) {
    const branch = stream.commit(`Add part ${id}`);
    stream.tip = start;
    stream.commit(id < 20 ? "Merge branch 'parts'" : "Merge pull request #1 from a/parts\n\nAdd all parts", {}, branch);
  }
  assert.equal(
    repositoryWith(stream)
      .journal()
      .match(/(?<=^- )[^(]*/gm),
    ["Add all parts ", "Add a start "],
  );
});

test("of many commits with one summary, each revert undoes the one before it", () => {
  const stream = new Stream();
  const first = stream.commit("feat: a door");
  for (const summary of numbers(3).flatMap(() => ["feat: a door", 'Revert "feat: a door"'])) stream.commit(summary);
  const repo = repositoryWith(stream);
  const id = repo.id(`HEAD~${stream.tip - first}`).slice(0, 7);
  assert.equal(repo.journal().match(/^- .*/gm), [`- a door (${id})`]);
});

test.run();
