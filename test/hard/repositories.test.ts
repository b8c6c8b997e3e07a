import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused, entriesOf, releasesOf } from "../helpers/output";
import { folder, history, Repository, run } from "../helpers/repository";

const shop = (...flags) =>
  history(...flags)
    .commit("Added a", { ".gitjournal.toml": 'category_delimiters = ["", ":"]', "api/a": "1" })
    .tag("v1", "v1")
    .commit("Added b", { "api/a": "2" })
    .commit("Added c", { c: "3" });
const EXPECTED = "\n# Unreleased (2024-06-01):\n- Added: c\n- Added: b\n\n# v1 (2024-01-01):\n- Added: a\n\n";

function clone(source, ...flags) {
  const copy = new Repository(folder());
  copy.git("clone", "-q", ...flags, `file://${source.path}`, ".");
  return copy;
}

function corrupt(repo, id) {
  const file = join(repo.path, ".git/objects", id.slice(0, 2), id.slice(2));
  chmodSync(file, 0o644);
  writeFileSync(file, "rubbish");
}

test("a bare repository uses its committed configuration", () => {
  assert.is(clone(shop(), "--bare").journal(), EXPECTED);
});

test("a worktree with a detached HEAD", () => {
  const [repo, tree] = [shop(), folder()];
  repo.git("worktree", "add", "-q", "--detach", tree);
  assert.is(new Repository(tree).journal(), EXPECTED);
});

test("a submodule has its own history", () => {
  const outer = history().commit("Added outer");
  outer.git("-c", "protocol.file.allow=always", "submodule", "add", "-q", shop().path, "inner");
  assert.is(run([], { cwd: join(outer.path, "inner") }).stdout, EXPECTED);
  assert.equal(entriesOf(outer.commit("Added inner").journal("--", "inner"), "Unreleased"), ["[Added] inner"]);
});

test("SHA-256", () => {
  const repo = shop("--object-format=sha256");
  assert.is(repo.journal(), EXPECTED);
  assert.equal(entriesOf(repo.journal("--", "api"), "Unreleased"), ["Added: b"]);
});

test("a shallow clone warns and names the fix", () => {
  const { status, stdout, stderr } = clone(shop(), "--depth=1").run();
  assert.equal([status, entriesOf(stdout, "Unreleased")], [0, ["Added: c"]]);
  assert.match(stderr, /WARN.*shallow[^]*git fetch --unshallow/);
});

test("a partial clone fetches no blob, even to filter by path", () => {
  const source = shop();
  source.git("config", "uploadpack.allowFilter", "true");
  const partial = clone(source, "--filter=blob:none");
  const missing = () => partial.git("rev-list", "--objects", "--missing=print", "HEAD").match(/^\?/gm);
  assert.equal(entriesOf(partial.journal("--", "api"), "Unreleased"), ["Added: b"]);
  partial.journal("-a", "--preset", "detailed", "--include-path", "api/");
  assert.equal(missing(), ["?"]);
});

test("a partial clone whose remote is gone says so", () => {
  const source = shop();
  source.git("config", "uploadpack.allowFilter", "true");
  const partial = clone(source, "--filter=tree:0");
  partial.git("remote", "set-url", "origin", `${source.path}-gone`);
  const { status, stderr } = partial.run("-a", "--", "api");
  assert.is(status, 1);
  assert.match(stderr, /this partial clone lacks .* its remote did not send it/);
});

test("several roots and an octopus merge", () => {
  const repo = shop().branch("one", "Added one").branch("two", "Added two").merge("one", "two").tag("v2");
  repo.git("checkout", "-q", "--orphan", "other");
  repo.on("2020-01-01").commit("Added root").git("checkout", "-q", "main");
  const output = repo.merge("other").journal();
  assert.equal(entriesOf(output, "Unreleased"), ["Added: root"]);
  assert.equal(entriesOf(output, "v2"), ["Added: two", "Added: one", "Added: c", "Added: b"]);
});

test("replace refs change messages and parents", () => {
  const repo = shop().branch("better", "Fixed c");
  repo.git("replace", "--graft", "better", "v1");
  repo.git("replace", "HEAD", repo.git("rev-parse", `refs/replace/${repo.id("better")}`));
  assert.equal(entriesOf(repo.journal(), "Unreleased"), ["Fixed: c"]);
});

test("tags on trees and blobs are no releases", () => {
  const repo = shop();
  repo.git("tag", "v8", "HEAD^{tree}");
  repo.git("tag", "-m", "key", "v9", "HEAD:c");
  assert.is(repo.journal(), EXPECTED);
  assertRefused(repo.run("v8"), "v8");
});

test("a branch named like a tag, a command or a file", () => {
  const repo = shop();
  for (const name of ["v1", "update", "c"]) repo.git("branch", name);
  assert.equal(releasesOf(repo.journal("v1")), ["v1"]);
  for (const args of [[], ["heads/v1"], ["update", "--"], ["c"]]) assert.is(repo.journal(...args), EXPECTED);
});

test("refs and paths with dashes, spaces, quotes and other letters", () => {
  const paths = ["-p/a", 'a "b"/c', "köln/ü", "line\nend/x", "f".repeat(40)];
  const repo = history();
  paths.forEach((path, index) => repo.commit(`Added ${index}`, { [path]: "1" }));
  repo.git("update-ref", 'refs/tags/-v"é"', "HEAD");
  paths.forEach((path, index) =>
    assert.equal(entriesOf(repo.journal('tags/-v"é"', "--", path), '-v"é"'), [`[Added] ${index}`]),
  );
  assert.equal(entriesOf(repo.journal("--include-path", "köln/*"), '-v"é"'), ["[Added] 2"]);
});

test("an untrusted owner is named with the fix", () => {
  assertRefused(run([], { cwd: shop().path, env: { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" } }), "safe.directory");
});

test("a corrupt object is an error, never a shorter changelog", () => {
  for (const revision of ["HEAD", "HEAD~1", "v1"]) {
    const repo = shop();
    corrupt(repo, repo.git("rev-parse", revision));
    assertRefused(repo.run("-a"), "corrupt");
  }
});

test("the default run never reaches the old commits", () => {
  const repo = history().commit("Added first");
  const root = repo.id();
  const commit = (n) =>
    `commit refs/heads/main\ncommitter A <a@example.com> ${2e9 + n} +0000\ndata <<END\nAdded ${n}\nEND\n${n === 0 ? `from ${root}\n` : ""}\n`;
  repo.gitWith({ input: Array.from({ length: 5000 }, (_, n) => commit(n)).join("") }, "fast-import", "--quiet");
  repo.git("tag", "v1", "HEAD~2");
  repo.git("tag", "v2", "HEAD~1");
  corrupt(repo, root);
  assert.equal(entriesOf(repo.journal(), "v2"), ["[Added] 4998"]);
  assertRefused(repo.run("-a"), "corrupt");
});

test.run();
