import { test } from "uvu";
import * as assert from "uvu/assert";
import { filesHold } from "../../src/git/traces";
import { ENV, type Repository } from "../helpers/repository";
import { workspace } from "../release/helpers";
import { edit, FILE, project, update } from "./helpers";

const warning = (repo: Repository) => /WARN.*/.exec(repo.run("update").stderr)?.[0] ?? "";

function waiting() {
  const repo = project();
  repo.journal("release", "1.0.1", "--no-tag");
  return repo;
}

test("commits between a section and its tag are named until they are listed or hidden", () => {
  const repo = waiting().commits("fix: third", "feat: fourth", "chore: tidy").tag("v1.0.1");
  const text = repo.read(FILE);
  assert.match(warning(repo), /CHANGELOG\.md:5.*v1\.0\.1 has 2 commits.*"feat: fourth", \w+ "fix: third"$/);
  assert.is(repo.read(FILE), text);
  assert.match(repo.run("release", "patch", "--dry-run").stderr, "has 2 commits");
  assert.match(warning(edit(repo, "- second", "- Third.\n- second")), "has 1 commit ");
  repo.git("notes", "--ref=journal", "add", "-m", "skip", "HEAD~");
  assert.is(warning(repo), "");
});

test("one that the unreleased section listed meanwhile moves into the release, with no warning", () => {
  const repo = waiting().commit("fix: third");
  assert.is(warning(repo.commit("docs: log", { [FILE]: update(repo) }).tag("v1.0.1")), "");
  assert.match(repo.read(FILE), /\/\)\.\n\n## \[1\.0\.1\].*\n\n### Fixed\n\n- second\n- third\n\n## \[1\.0\.0/);
});

test("also if they landed while the section waited on a branch", () => {
  const repo = project();
  repo.git("checkout", "-qb", "release");
  repo.journal("release", "1.0.1", "--no-tag");
  repo.git("checkout", "-q", "main");
  assert.match(warning(repo.commit("fix: third").merge("release").tag("v1.0.1")), "fix: third");
});

test("naming the version again, or deleting an entry, brings no warning", () => {
  const repo = waiting().commit("fix: third");
  repo.commit("docs: log", { [FILE]: update(repo, "--tag", "v1.0.1") }).tag("v1.0.1");
  assert.is(warning(edit(repo, "- second\n", "")), "");
});

const lateIn = (repo: Repository) => repo.run("update", "--workspaces").stderr.match(/\S+ has \d+ commits?.*/g) ?? [];
const SECTION = "# Changelog\n\n## 2.0.0\n\n- the work\n";

test("each package is told of its own, whichever commit wrote its section", () => {
  const repo = workspace("a", "b", "c")
    .commit("docs: log", { "p/a/CHANGELOG.md": SECTION, "p/b/CHANGELOG.md": SECTION })
    .commit("fix: early", { "p/b/x": "", "p/c/x": "" })
    .commit("docs: log", { "p/c/CHANGELOG.md": SECTION })
    .tag("b@2.0.0")
    .commit("fix: late", { "p/a/y": "", "p/c/y": "" });
  for (const name of "ac") repo.tag(`${name}@2.0.0`);
  const late = lateIn(repo).map((line) => line.replace(/ has 1 commit .* "/, " "));
  assert.equal(late, ['a@2.0.0 fix: late"', 'b@2.0.0 fix: early"', 'c@2.0.0 fix: late"']);
});

test("a title is found wherever git's output is cut", async () => {
  const title = "## 2.0.0 — the title";
  const repo = project().commit("docs: log", { long: "x".repeat(300_000) + title, other: "y\n" });
  const texts = [title, "x".repeat(200_000) + title, "y\n", title, title];
  const paths = ["long", "long", "other", "other", "missing"];
  const traces = texts.map((text, index) => ({ revision: "HEAD", path: paths[index]!, text }));
  assert.equal(await filesHold({ cwd: repo.path, env: ENV }, [...traces, ...traces]), [
    ...[true, true, true, false, false],
    ...[true, true, true, false, false],
  ]);
});

test.run();
