import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { applyRelease, planRelease } from "../../src";
import { assertRefused } from "../helpers/output";
import { ENV, folder, history, Repository, run } from "../helpers/repository";
import { count, edit, FILE, section } from "../update/helpers";
import { hook, manifest, open, script, stateOf, status, tagsAtHead, workspace } from "./helpers";

const shop = () =>
  history()
    .commit("feat: start", { "package.json": manifest("shop") })
    .tag("v1.0.0");
const versionAt = (repo, tag, file = "package.json") => JSON.parse(repo.git("show", `${tag}:${file}`)).version;

function clone(source, ...flags) {
  const copy = new Repository(folder());
  copy.git("clone", "-q", "--template=", ...flags, `file://${source.path}`, ".");
  return copy.on("2024-07-01");
}

/** The release is prepared on the branch `next`, and main is checked out again. */
function prepared(repo, ...args) {
  repo.git("checkout", "-qb", "next");
  repo.journal("release", ...args);
  repo.git("checkout", "-q", "main");
  // The release commit has the real time, and what follows it must be later.
  return repo.on("2090-01-01");
}

function squash(repo, summary) {
  repo.git("merge", "-q", "--squash", "next");
  return repo.commit(summary);
}

function refusedUntouched(repo, words, ...args) {
  const before = stateOf(repo);
  assertRefused(repo.run("release", ...args), words);
  assert.equal(stateOf(repo), before);
}

test("a release starts at most 20 git processes, and walks the history once", () => {
  const source = shop().commit("feat: lists", { a: "" });
  source.journal("release", "auto");
  source.git("checkout", "-qb", "side");
  source.commit("fix: taxes", { b: "" }).git("checkout", "-q", "main");
  const repo = clone(source.commit("Round the totals", { a: "1" }).merge("side").tag("nightly"));
  const [spy, git] = [new Repository(folder()), execFileSync("which", ["git"], { encoding: "utf8" }).trim()];
  script(spy, "git", `echo "$*" | head -n 1 >> '${spy.path}/log'; exec '${git}' "$@"`);
  for (const GIT_EDITOR of [undefined, "sed -i 1s/.*/Totals/"]) {
    spy.write({ log: "" });
    const result = run(["release", "auto"], {
      cwd: repo.path,
      env: { PATH: spy.path + delimiter + ENV.PATH, GIT_EDITOR },
    });
    assert.is(tagsAtHead(repo), "v1.1.1", result.stderr);
    const calls = readFileSync(join(spy.path, "log"), "utf8").trimEnd().split("\n");
    // The editor is found and started through git.
    assert.ok(calls.filter((call) => !/GIT_EDITOR|journal-editor/.test(call)).length <= 20, calls.join("\n"));
    assert.is(calls.filter((call) => /^(?:rev-list|log) /.test(call)).length, 1, calls.join("\n"));
    repo.journal("release", "--undo");
  }
});

test("every command that speaks of the next versions takes the dependents along", () => {
  const ui = JSON.stringify({ name: "ui", version: "1.0.0", dependencies: { core: "^1.0.0" } });
  const repo = workspace("core").commit("feat: ui", { "p/ui/package.json": ui }).tag("ui@1.0.0");
  repo.commit("feat!: drop", { "p/core/a": "" });
  assert.is(repo.journal("--bumped-version", "--workspaces"), "core core@2.0.0\nui ui@1.0.1\n");
  assert.match(repo.journal("--bump", "--workspaces"), /ui@1\.0\.1[^]*update core to 2\.0\.0/);
  repo.journal("update", "--bump", "--workspaces");
  assert.match(section(repo.read("p/ui/CHANGELOG.md"), "## [ui@1.0.1]"), "update core to 2.0.0");
});

for (const [how, bring] of Object.entries({
  merged: (repo) => repo.merge("next"),
  squashed: (repo) => squash(repo, "chore(release): v2.0.0 (#4)"),
  "squashed under any title": (repo) => squash(repo, "Get ready (#4)"),
})) {
  test(`a prepared release that is ${how} is tagged as it is`, () => {
    const repo = bring(prepared(shop().commit("fix: totals", { a: "" }), "2.0.0", "--no-tag"));
    const head = repo.id();
    assert.is(repo.journal("--bumped-version"), "v2.0.0\n");
    repo.journal("release", "auto", "--if-needed");
    assert.equal([tagsAtHead(repo), repo.id()], ["v2.0.0", head]);
  });
}

test("a prepared release keeps what was deleted from its section, and its date", () => {
  const repo = shop().commit("fix: totals", { a: "" }).commit("fix: taxes", { b: "" });
  repo.journal("release", "auto", "--no-tag");
  edit(repo, /- taxes.*\n/, "").git("commit", "-qam", "docs: trim");
  const text = repo.read(FILE);
  run(["release", "auto"], { cwd: repo.path, env: { SOURCE_DATE_EPOCH: String(Date.parse("2024-07-01") / 1000) } });
  assert.equal([tagsAtHead(repo), repo.read(FILE)], ["v1.0.1", text]);
});

for (const [what, files, date] of [
  ["gets no commit for that alone", {}, ""],
  ["gets one where a manifest needs a commit anyway", { "package.json": manifest("shop") }, " - 2024-07-01"],
]) {
  test(`with --if-needed, a section with no date ${what}`, () => {
    const repo = history().commit("feat: start", files).tag("v1.0.0").commit("fix: totals", { a: "" });
    const log = "# Changelog\n\n## [1.0.1]\n\n- Totals add up\n\n## [1.0.0] - 2024-01-01\n\n- Start\n";
    const head = repo.commit("docs: log", { [FILE]: log }).id();
    const env = { SOURCE_DATE_EPOCH: String(Date.parse("2024-07-01") / 1000) };
    run(["release", "auto", "--if-needed"], { cwd: repo.path, env });
    assert.fixture(`${repo.git("show", `v1.0.1:${FILE}`)}\n`, log.replace("[1.0.1]", `$&${date}`));
    assert.is(repo.id() === head, date === "");
  });
}

test("a prepared release that lacks a later fix gets a commit for it, even with --if-needed", () => {
  const repo = prepared(shop().commit("fix: totals", { a: "" }), "auto", "--no-tag");
  repo.commit("fix: taxes", { b: "" }).merge("next").journal("release", "auto", "--if-needed");
  assert.match(section(repo.git("show", `v1.0.1:${FILE}`), "## [1.0.1]"), /taxes[^]*totals|totals[^]*taxes/);
});

for (const [how, bring] of Object.entries({
  merged: (repo) => repo.merge("next"),
  squashed: (repo) => squash(repo, "chore(release): v1.0.1 (#4)"),
  "squashed by hand": (repo) => squash(repo, "chore(release): v1.0.1"),
  rebased: (repo) => (repo.git("cherry-pick", "next"), repo),
})) {
  test(`a prepared patch that is ${how} after a feature becomes a minor release in every file`, () => {
    const repo = prepared(shop().commit("fix: totals", { a: "" }), "auto", "--no-tag").commit("feat: lists", { b: "" });
    repo.on("2090-02-01");
    bring(repo).journal("release", "auto", "--if-needed");
    const text = repo.read(FILE);
    assert.equal([tagsAtHead(repo), versionAt(repo, "v1.1.0"), count(text, "1.0.1")], ["v1.1.0", "1.1.0", 0]);
    assert.equal(
      [count(section(text, "## [1.1.0]"), "totals"), count(text, "totals"), count(text, "lists")],
      [1, 1, 1],
    );
  });
}

test("a message that only looks like a release prepares none", () => {
  const repo = shop().commit("chore(deps): bump to 4.17.21", { a: "" });
  assert.is(repo.journal("--bumped-version"), "v1.0.1\n");
});

test("a clone that lacks its tags is refused, however it came about", () => {
  const source = shop().commit("feat: lists");
  refusedUntouched(clone(source, "--no-tags"), "made without them", "auto");
  source.journal("release", "auto");
  const copy = clone(source.commit("fix: totals"));
  copy.git("tag", "-d", "v1.0.0", "v1.1.0");
  refusedUntouched(copy, "have 1.1.0 and 1.0.0", "auto");
  assertRefused(copy.run("--bumped-version"), "git fetch --tags");
  copy.git("rm", "-q", FILE);
  refusedUntouched(copy.commit("docs: drop the changelog"), "released 1.1.0", "auto");
  copy.git("fetch", "-q", "--tags");
  assert.is(copy.journal("--bumped-version"), "v1.1.1\n");
});

test("a clone that fetches no tags does not make a release again", () => {
  const source = shop().commit("feat: lists");
  source.journal("release", "auto");
  const copy = clone(source.commit("fix: totals"), "--no-tags");
  copy.git("fetch", "-q", "origin", "tag", "v1.0.0");
  refusedUntouched(copy, "released 1.1.0", "auto");
});

test("a first release can be prepared, and finished in a clone", () => {
  const source = history().commit("feat: start", { "package.json": manifest("shop") });
  const copy = clone(prepared(source, "auto", "--no-tag").merge("next").commit("docs: last words"));
  copy.journal("release", "auto", "--if-needed");
  assert.equal([tagsAtHead(copy), copy.id()], ["v1.0.0", source.id()]);
});

test("a blobless clone fetches the manifest of the last tag, unless the run is offline", () => {
  const source = shop().commit("fix: totals", { "package.json": manifest("shop").replace("{", '{ "type": "module",') });
  source.git("config", "uploadpack.allowFilter", "true");
  const copy = clone(source, "--filter=blob:none");
  refusedUntouched(copy, "may not use the network", "auto", "--offline");
  copy.git("remote", "set-url", "origin", join(source.path, "gone"));
  refusedUntouched(copy, "its remote did not send it", "auto");
  copy.git("remote", "set-url", "origin", `file://${source.path}`);
  copy.journal("release", "auto");
  assert.is(versionAt(copy, "v1.0.1"), "1.0.1");
});

test("a sparse checkout is refused if it hides a file of the release, and only then", () => {
  const root = '{"private":true,"version":"1.0.0","workspaces":["p/*"]}';
  const files = { "package.json": root, "p/a/package.json": manifest("a"), "p/b/package.json": manifest("b") };
  const repo = history().commit("feat: start", { ...files, "p/c/package.json": manifest("c", "0.3.0") });
  repo.commit("docs: log", { "docs/CHANGELOG.md": "# Changelog\n\n## 1.0.0\n\n- First\n" }).tag("v1.0.0");
  repo.commit("fix: one", { "p/a/x": "" }).git("sparse-checkout", "set", "p/a", "docs");
  refusedUntouched(repo, "git sparse-checkout add p/b", "auto");
  repo.git("sparse-checkout", "set", "p/a", "p/b");
  refusedUntouched(repo, "git sparse-checkout add docs", "auto");
  repo.git("sparse-checkout", "add", "docs");
  repo.journal("release", "auto");
  assert.equal([versionAt(repo, "v1.0.1", "p/b/package.json"), status(repo)], ["1.0.1", ""]);
});

test("a sparse checkout is refused if it hides a lock file, or the file of a dynamic version", () => {
  const pyproject = '[project]\nname = "a"\ndynamic = ["version"]\n[tool.hatch.version]\npath = "src/a.py"\n';
  for (const files of [
    { "pyproject.toml": pyproject, "src/a.py": '__version__ = "1.0.0"\n' },
    { "package.json": manifest("a"), "package-lock.json": manifest("a") },
  ]) {
    const [shown, hidden] = Object.keys(files);
    const repo = history().commit("feat: start", files).tag("v1.0.0").commit("fix: one");
    repo.git("sparse-checkout", "set", "--no-cone", `/${shown}`, `/${FILE}`);
    refusedUntouched(repo, hidden, "auto");
  }
});

test("a treeless clone fetches what it needs", () => {
  const source = shop().commit("fix: totals", { "src/a": "" }).commit("fix: taxes", { "src/a": "1" });
  source.git("config", "uploadpack.allowFilter", "true");
  const copy = clone(source, "--filter=tree:0");
  copy.journal("release", "auto");
  assert.is(versionAt(copy, "v1.0.1"), "1.0.1");
});

test("a sparse checkout that hides a dependent is refused if its range breaks", () => {
  const ui = JSON.stringify({ name: "ui", version: "1.0.0", dependencies: { core: "^1.0.0" } });
  const repo = workspace("core").commit("feat: ui", { "p/ui/package.json": ui }).commit("fix: a", { "p/core/a": "" });
  repo.git("sparse-checkout", "set", "p/core");
  refusedUntouched(repo, "p/ui/package.json", "major", "--package", "core");
  assert.match(
    repo.run("release", "auto", "--workspaces").stderr,
    /leaves out 1 package, such as that in p\/ui[^]*Released core@1.0.1/,
  );
});

test("a member that is a submodule is neither edited nor released, and is named", () => {
  const kit = history().commit("feat: start", { "package.json": manifest("kit") });
  const repo = history().commit("feat: start", { "package.json": '{"version":"1.0.0","workspaces":["p/*"]}' });
  repo.git("-c", "protocol.file.allow=always", "submodule", "-q", "add", kit.path, "p/kit");
  repo
    .commit("feat: kit", { "p/a/package.json": manifest("a") })
    .tag("v1.0.0")
    .commit("fix: one", { "p/a/x": "" });
  refusedUntouched(repo, "lies in a submodule", "2.0.0", "--package", "kit");
  assert.is(repo.journal("--bumped-version", "--workspaces").includes("kit"), false);
  assert.match(repo.run("release", "auto").stderr, /p\/kit\/package.json.*lies in a submodule/);
  assert.equal([tagsAtHead(repo), status(repo)], ["v1.0.1", ""]);
});

for (const [how, bring] of Object.entries({
  "was squashed": (repo) => squash(repo, "chore(release): v1.1.0 (#4)"),
  "was squashed under any title": (repo) => squash(repo, "feat: the next version (#4)"),
})) {
  test(`a release whose branch ${how} is the one to go on from`, () => {
    const repo = bring(prepared(shop().commit("feat: lists", { a: "" }), "auto")).commit("fix: totals", { b: "" });
    assert.match(repo.run("release", "auto").stderr, "does not contain v1.1.0");
    assert.equal([tagsAtHead(repo), versionAt(repo, "v1.1.1")], ["v1.1.1", "1.1.1"]);
    assert.match(section(repo.read(FILE), "## [1.1.1]"), /^### Fixed\n\n- totals \(\w+\)$/);
  });
}

test("with no manifest, the changelog shows that a release was squashed in", () => {
  const repo = prepared(history().commit("feat: start").tag("v1.0.0").commit("feat: lists"), "auto");
  assert.is(squash(repo, "Lists (#3)").commit("fix: totals").journal("--bumped-version"), "v1.1.1\n");
});

test("a branch that was cut just before a release is an older line", () => {
  const repo = prepared(shop().commit("fix: totals", { a: "" }), "2.0.0");
  assert.is(repo.commit("fix: crash").journal("--bumped-version"), "v1.0.1\n");
});

test("a release beside the branch is the one to go on from, once the manifest has gone past it", () => {
  const repo = prepared(shop().commit("feat!: drop", { a: "" }), "auto");
  repo.commit("chore: go on", { "package.json": manifest("shop", "2.0.1-dev") }).commit("fix: crash");
  assert.is(repo.journal("--bumped-version"), "v2.0.1\n");
});

test("a changelog whose lines end in a lone carriage return is refused, and gets no second one", () => {
  const repo = shop().commit("fix: totals", { "CHANGES.rst": "Changes\r=======\r\r1.0.0\r-----\r\r- First\r" });
  refusedUntouched(repo.commit("fix: taxes"), /CHANGES.rst.*lone carriage return/, "auto");
});

test("a merged hotfix is due once, and has its entry", () => {
  const repo = history().commit("feat: start").tag("v1.0.0").branch("1.0.x", "fix: crash").commit("feat: lists");
  repo.tag("v1.1.0").git("tag", "v1.0.1", "1.0.x");
  repo.merge("1.0.x").journal("release", "auto", "--if-needed");
  assert.equal([tagsAtHead(repo), repo.journal("show")], ["v1.1.1", "### Fixed\n\n- crash\n"]);
  repo.journal("release", "auto", "--if-needed");
  assert.is(tagsAtHead(repo), "v1.1.1");
});

test("a lower release on top of the highest is no hotfix", () => {
  const repo = history().commit("feat: a").tag("v2.0.0-beta.0").commit("fix: b").tag("v1.5.0");
  repo.journal("release", "auto", "--if-needed");
  assert.is(tagsAtHead(repo), "v1.5.0");
});

test("a renamed package goes on from its old tags under its new name, also in a new folder", () => {
  for (const folder of ["p/web", "p/basket"]) {
    const repo = workspace("core")
      .commit("feat: web", { "p/web/package.json": manifest("cart") })
      .tag("cart@1.0.0");
    repo.git("rm", "-qr", "p/web");
    repo.commit("fix: rename", { [`${folder}/package.json`]: manifest("basket") });
    repo.journal("release", "auto", "--package", "basket");
    assert.is(tagsAtHead(repo), "basket@1.0.1");
  }
});

test("a new package takes neither a plain tag nor a stranger's that happens to have its version", () => {
  const repo = history().commit("feat: start").tag("v0.1.0").tag("gone@0.1.0");
  repo.commit("feat: core", { "package.json": '{"workspaces":["p/*"]}', "p/core/package.json": manifest("core") });
  repo.tag("core@1.0.0").commit("feat: cli", { "p/cli/package.json": manifest("cli", "0.1.0") });
  assert.is(repo.journal("--bumped-version", "--package", "cli"), "cli@0.1.0\n");
});

test("the revert of a release is no entry, and the files catch up", () => {
  const repo = shop().commit("feat: lists", { a: "" });
  repo.journal("release", "auto");
  repo.git("revert", "--no-edit", "HEAD");
  refusedUntouched(repo, "nothing since v1.1.0", "auto");
  repo.commit("fix: totals", { a: "1" }).journal("release", "auto");
  assert.equal([versionAt(repo, "v1.1.1"), count(repo.read(FILE), "Revert")], ["1.1.1", 0]);
});

for (const flags of [[], ["--no-tag"]]) {
  test(`a push ${flags.join("")} that arrived stays, though the remote has moved on and hung up`, () => {
    const remote = history("--bare");
    const repo = shop();
    repo.git("remote", "add", "origin", remote.path);
    repo.git("push", "-qu", "origin", "main", "--tags");
    const later = "git update-ref refs/heads/main $(git commit-tree -p main -m later main:)";
    script(remote, "hooks/post-receive", `rm "$0"; ${later}; kill -9 $PPID`);
    repo.commit("fix: one").journal("release", "auto", "--push", ...flags);
    assert.equal([repo.id(), tagsAtHead(repo)], [remote.id("main~"), flags.length > 0 ? "" : "v1.0.1"]);
  });
}

test("a release whose base a hook has moved is not tagged", () => {
  const repo = shop().commit("fix: one");
  const other = "git update-ref HEAD $(git commit-tree -p HEAD -m 'feat: theirs' HEAD:)";
  script(
    repo,
    ".git/clean",
    `cat; test -e .git/journal-release/index && test ! -e .git/moved && touch .git/moved && ${other}; true`,
  );
  repo.write({ ".git/info/attributes": "package.json filter=move" }).git("config", "filter.move.clean", ".git/clean");
  assertRefused(repo.run("release", "auto"), "HEAD has moved");
  assert.equal([repo.git("log", "-1", "--format=%s"), repo.git("tag"), status(repo)], ["feat: theirs", "v1.0.0", ""]);
});

test("a plan whose tag was made meanwhile is refused before any hook runs", async () => {
  const repo = shop().commit("fix: one");
  const project = await open(repo);
  const plan = await planRelease(project, { version: "auto" });
  hook(repo.tag("v1.0.1"), "pre-commit", "touch ran");
  const failure = await applyRelease(project, plan).then(String, ({ message }) => message);
  assert.equal([failure, status(repo)], ["the tag v1.0.1 has been made since the release was planned", ""]);
});

test.run();
