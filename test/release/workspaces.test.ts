import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { findPackages, planRelease } from "../../src";
import { history, run } from "../helpers/repository";
import { project, refusal } from "../update/helpers";
import { manifest, open, stateOf, status, tagsAtHead, workspace } from "./helpers";

async function dueTags(repo, version = "auto") {
  const opened = await open(repo);
  const { releases } = await planRelease(opened, { version, packages: await findPackages(opened), onlyDue: true });
  return releases.map(({ tag }) => tag).join(" ");
}

/** One package for each message. */
function oneEach(messages: Record<string, string>) {
  const repo = workspace(...Object.keys(messages));
  for (const [name, message] of Object.entries(messages)) repo.commit(message, { [`p/${name}/x.js`]: "" });
  return repo;
}

test("a package is due for what its users notice", async () => {
  const repo = oneEach({
    breaks: "build!: need Node 22",
    chore: "chore: tidy",
    ci: "ci: cache",
    docs: "docs: words",
    feat: "feat: more",
    fix: "fix: less",
    named: "chore: go on\n\nRelease-As: 3.0.0",
    perf: "perf: faster",
    plain: "Remove the old flag",
    revert: "revert: the cache of last year",
    skipped: "fix: hidden\n\nChangelog: skip",
    test: "test: cover",
    typo: "Fix a typo in the README",
  });
  const due = "breaks@2.0.0 feat@1.1.0 fix@1.0.1 named@3.0.0 perf@1.0.1 plain@1.0.1 revert@1.0.1";
  assert.is(await dueTags(repo), due);
  assert.is(repo.journal("--bumped-version", "--package", "docs"), "docs@1.0.1\n");
});

test("under another tool's configuration, a message with no type is due by its verb", async () => {
  const repo = oneEach({ a: "Fix the crash", b: "Update the README", c: "fix: one", d: "ci: two" });
  repo.commit("chore: configure", { "cliff.toml": "[git]\nconventional_commits = false\n" });
  assert.is(await dueTags(repo), "a@1.0.1 c@1.0.1");
});

test("a level or stable goes to the packages that are due for it", async () => {
  const repo = oneEach({ a: "fix: one", b: "docs: two" });
  assert.is(await dueTags(repo, "major"), "a@2.0.0");
  assert.is(await dueTags(repo.tag("b@1.1.0-rc.0"), "stable"), "b@1.1.0");
});

test("one commit has a tag for each package, and --json tells of them", () => {
  const repo = oneEach({ a: "feat: more", b: "fix: less", c: "docs: words" });
  const [head, short] = [repo.id(), repo.id("HEAD~2").slice(0, 7)];
  const planned = repo.journal("release", "auto", "--workspaces", "--json", "--dry-run", "--no-manifests");
  assert.is(repo.journal("release", "auto", "--workspaces", "--json", "--no-manifests"), planned);
  const { releases, files } = JSON.parse(planned);
  const notes = `### Added\n\n- more (${short})`;
  assert.equal(releases[0], {
    package: "a",
    previous: "1.0.0",
    version: "1.1.0",
    tag: "a@1.1.0",
    level: "minor",
    notes,
    path: "p/a",
    private: false,
    needs: [],
    issues: [],
  });
  assert.equal(files, ["p/a/CHANGELOG.md", "p/b/CHANGELOG.md"]);
  assert.equal([tagsAtHead(repo), repo.id("HEAD~"), status(repo)], ["a@1.1.0 b@1.0.1", head, ""]);
  assert.is(repo.git("show", "--name-only", "--format=%s"), `chore(release): a@1.1.0, b@1.0.1\n\n${files.join("\n")}`);
  assert.match(refusal(repo, "release", "auto", "--workspaces"), "nothing in any package calls for a release");
});

test("a scope that names one of the packages that a commit touches gives the others a patch", async () => {
  const touching = (...names) => Object.fromEntries(names.map((name) => [`p/${name}/${names.join("")}`, ""]));
  const repo = workspace("a", "b", "c", "d", "e", "f", "g", "h")
    .commit("feat(A)!: drop", touching("a", "b"))
    .commit("feat(a): names one that it does not touch", touching("c"))
    .commit("feat(d, e): names two", touching("d", "e", "f"))
    .commit("feat(parser): names none", touching("g", "h"));
  const tags = "a@2.0.0 b@1.0.1 c@1.1.0 d@1.1.0 e@1.1.0 f@1.0.1 g@1.1.0 h@1.1.0";
  assert.is(await dueTags(repo), tags);
  assert.is(
    repo
      .journal("--workspaces", "--bumped-version")
      .match(/\S+@\S+/g)!
      .join(" "),
    tags,
  );
  assert.is(repo.journal("--package", "b", "--bumped-version"), "b@1.0.1\n");
  assert.match(repo.journal("explain", "HEAD~3", "--package", "b"), "calls for a patch release");
});

const lockstep = () =>
  history()
    .commit("feat: start", {
      "package.json": '{"private":true,"workspaces":["p/*"]}',
      "p/a/package.json": manifest("a"),
      "p/b/package.json": manifest("b"),
    })
    .tag("v1.0.0")
    .commit("fix: less", { "p/a/x": "" });

test("packages that share plain tags get one version and one tag", () => {
  const repo = lockstep().commit("feat: more", { "p/b/x": "" });
  repo.journal("release", "auto", "--workspaces");
  assert.equal([tagsAtHead(repo), repo.git("log", "-1", "--format=%s")], ["v1.1.0", "chore(release): v1.1.0"]);
  for (const name of ["a", "b"]) {
    assert.match(repo.read(`p/${name}/CHANGELOG.md`), "## [1.1.0]");
    assert.is(repo.read(`p/${name}/package.json`), manifest(name, "1.1.0"));
  }
});

test("in a package's folder, it says what it takes, or asks", () => {
  const inFolder = (repo, name) => run(["release", "auto", "--dry-run"], { cwd: join(repo.path, "p", name) }).stderr;
  const own = oneEach({ a: "fix: one" }).commit("feat: new", { "p/new/package.json": manifest("new", "0.1.0") });
  assert.match(inFolder(own, "a"), /Taking the package a[^]*the tag a@1\.0\.1/);
  assert.match(inFolder(own, "new"), /ERROR[^]*--package new/);
  assert.match(inFolder(lockstep(), "a"), /Taking the whole repository[^]*the tag v1\.0\.1/);
});

test("--dry-run shows the difference of every file", () => {
  const repo = oneEach({ a: "fix: one", b: "fix: two" });
  const before = stateOf(repo);
  const diff = repo.journal("release", "auto", "--workspaces", "--dry-run");
  const files = ["a/CHANGELOG.md", "a/package.json", "b/CHANGELOG.md", "b/package.json"];
  assert.equal(diff.match(/(?<=^\+\+\+ b\/p\/).*/gm)!.sort(), files);
  assert.match(diff, '-  "version": "1.0.0"\n+  "version": "1.0.1"\n');
  assert.equal(stateOf(repo), before);
});

test("--if-needed does nothing for chores, but still refuses a mistyped version", () => {
  const repo = project().tag("v1.0.1").commit("chore: tidy");
  const before = stateOf(repo);
  assert.equal(JSON.parse(repo.journal("release", "auto", "--if-needed", "--json")), { releases: [], files: [] });
  assert.match(refusal(repo, "release", "2.1.O", "--if-needed"), "2.1.O");
  assert.equal(stateOf(repo), before);
});

for (const [name, config] of Object.entries({ "no configuration": {}, "a cliff.toml": { "cliff.toml": "" } })) {
  for (const way of ["--no-ff", "--squash"]) {
    test(`with ${name}, a release that was prepared and merged with ${way} is only tagged, days later`, () => {
      const files = { "package.json": manifest("a"), ...config };
      const repo = history().commit("feat: start", files).tag("v1.0.0").commit("fix: one");
      repo.git("checkout", "-qb", "prepared");
      repo.journal("release", "auto", "--if-needed", "--no-tag");
      repo.git("checkout", "-q", "main");
      repo.git("merge", "-q", "--no-commit", way, "prepared");
      repo.commit(way === "--squash" ? "chore(release): v1.0.1 (#12)" : "Merge pull request #12 from a/prepared");
      const head = repo.id();
      const later = { cwd: repo.path, env: { SOURCE_DATE_EPOCH: "1800000000" } };
      const { stdout, stderr } = run(["release", "auto", "--if-needed", "--json"], later);
      assert.equal(JSON.parse(stdout).files, [], stderr);
      assert.equal([repo.id(), tagsAtHead(repo)], [head, "v1.0.1"]);
    });
  }
}

test("the editor shows each release's entries as comments, which the notes do not get", () => {
  const repo = oneEach({ a: "feat: more", b: "fix: less" });
  const env = { GIT_EDITOR: 'f() { cp "$1" .git/seen; echo "# Heading" >> "$1"; }; f' };
  assert.is(run(["release", "auto", "--workspaces"], { cwd: repo.path, env }).status, 0);
  assert.match(repo.read(".git/seen"), /^# \| a@1\.1\.0\n[^]*^# \| - more [^]*^# \| b@1\.0\.1\n[^]*^# \| - less /m);
  assert.is(repo.git("tag", "-l", "--format=%(contents)", "b@1.0.1"), "Release\n\n# Heading");
});

test.run();
