import { chmodSync, existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { startForge, TOKEN } from "../forge/forge";
import { stopServers } from "../forge/server";
import { converse, DOWN, ENTER } from "../helpers/converse";
import { runAsync } from "../helpers/repository";
import { crate, json, npmPackage, pyproject, released } from "../manifest/helpers";

const change = (name, levels, text) => ({ [`.changeset/${name}.md`]: `---\n${levels}\n---\n\n${text}\n` });
const config = (keys = {}) => ({ ".changeset/config.json": json(keys) });
const single = (keys) => released({ ...npmPackage("", "shop", "1.0.0"), ...config(keys) }, "v1.0.0");
const MEMBERS = {
  "package.json": json({ private: true, workspaces: ["p/*"] }),
  ...npmPackage("p/core", "core", "1.0.0"),
  ...npmPackage("p/ui", "ui", "1.0.0", { dependencies: { core: "^1.0.0" } }),
  ...npmPackage("p/cli", "cli", "1.0.0"),
};
const TAGS = ["core@1.0.0", "ui@1.0.0", "cli@1.0.0"];
const several = (keys, more) => released({ ...MEMBERS, ...config(keys), ...more }, ...TAGS);

const tagsOf = (repo) => repo.git("tag", "--points-at", "HEAD").split("\n").join(" ");
const has = (repo, file) => existsSync(join(repo.path, file));
function release(repo, ...args) {
  repo.journal("release", ...args, "--notes", "");
  assert.is(repo.git("status", "--porcelain"), "");
  return tagsOf(repo);
}
function refusal(repo, ...args) {
  const { status, stderr } = repo.run(...args);
  assert.is(status, 1);
  return stderr;
}

test("the files alone decide, for the release and for the commands that speak of it", () => {
  const repo = single().commit("feat!: not ready");
  assert.match(refusal(repo, "release", "auto"), '"git journal add"');
  repo.commit("fix: tidy", change("lists", "shop: minor", "Wish lists"));
  const id = repo.id().slice(0, 7);
  assert.is(repo.journal("--bumped-version"), "v1.1.0\n");
  assert.match(
    repo.journal("explain", "HEAD"),
    ".changeset/lists.md calls for a minor release; the next version is v1.1.0",
  );
  assert.match(repo.journal("explain", "HEAD~"), "the entries come from change files");
  assert.is(release(repo, "auto"), "v1.1.0");
  assert.is(repo.read("CHANGELOG.md"), `# shop\n\n## 1.1.0\n\n### Minor Changes\n\n- ${id}: Wish lists\n`);
  assert.not(has(repo, ".changeset/lists.md"));
});

for (const flags of [[], ["--bump"]]) {
  test(`what "update ${flags}" has written gives way to the release, or stays as its section`, () => {
    const repo = single().commit("One", change("a", "shop: minor", "Wish lists"));
    repo.journal("update", ...flags);
    assert.match(repo.read("CHANGELOG.md"), flags.length > 0 ? "## 1.1.0" : "## Unreleased");
    repo.git("add", "-A");
    repo.commit("Keep the changelog").commit("Two", change("b", "shop: patch", "Totals"));
    if (flags.length > 0)
      assert.match(refusal(repo, "release", "auto"), /b\.md: the changelog has a section for 1\.1\.0/);
    repo.journal("update", ...flags);
    repo.journal("update", "--check", ...flags);
    assert.is(release(repo, "auto"), "v1.1.0");
    assert.equal(repo.read("CHANGELOG.md").match(/^##? .*|Wish lists|Totals/gm), [
      "# shop",
      "## 1.1.0",
      "Wish lists",
      "Totals",
    ]);
  });
}

test("update keeps the changelog of each package that the files call for", () => {
  const repo = several().commit("One", change("a", "core: patch", "Totals"));
  release(repo, "auto");
  const { stderr } = repo.commit("Two", change("b", "core: major", "Drop")).run("update");
  assert.equal(stderr.match(/(?<=\] )\w.*/g), ["Updated p/core/CHANGELOG.md.", "Created p/ui/CHANGELOG.md."]);
  assert.match(repo.read("p/core/CHANGELOG.md"), /## Unreleased[^]*Drop[^]*## 1\.0\.1/);
  repo.journal("update", "--check");
  assert.is(release(repo, "auto"), "core@2.0.0 ui@1.0.1");
  assert.equal(repo.read("p/ui/CHANGELOG.md").match(/^##? .*|core@.*/gm), ["# ui", "## 1.0.1", "core@2.0.0"]);
});

test("a failure and --undo bring the files back, also one that git does not track", () => {
  const repo = single()
    .commit("One", change("a", "shop: minor", "Wish lists"))
    .write(change("b", "shop: patch", "Totals"));
  repo.write({ ".git/hooks/pre-commit": "#!/bin/sh\nexit 1\n" });
  chmodSync(join(repo.path, ".git/hooks/pre-commit"), 0o755);
  const isAsBefore = () => assert.is(repo.git("status", "--porcelain"), "?? .changeset/b.md");
  refusal(repo, "release", "auto", "--notes", "");
  isAsBefore();
  repo.write({ ".git/hooks/pre-commit": "#!/bin/sh\n" });
  assert.is(release(repo, "auto"), "v1.1.0");
  repo.journal("release", "--undo");
  isAsBefore();
});

test("a bad file stops the release with its name and line", () => {
  const repo = several({ ignore: ["cli"] });
  assert.match(
    refusal(repo.write(change("a", "ui: patch\ncroe: minor", "x")), "release", "auto"),
    /a\.md:3:\d+: there is no package "croe"/,
  );
  assert.match(
    refusal(repo.write(change("a", "ui: patch\ncli: minor", "x")), "release", "auto"),
    /a\.md:3:\d+: cli is not released/,
  );
  assert.is(repo.git("status", "--porcelain"), "?? .changeset/a.md");
});

test("--no-tag and then a release make the tags, for new packages too, and none for private ones", () => {
  const more = { ...npmPackage("p/new", "new", "0.0.0"), ...npmPackage("p/site", "site", "1.0.0", { private: true }) };
  const repo = several({}, more).commit("One", change("a", "core: major\nnew: minor\nsite: patch", "Drop"));
  assert.is(release(repo, "auto", "--no-tag"), "");
  assert.match(repo.read("p/site/package.json"), "1.0.1");
  repo.git("commit", "--amend", "-qm", "Version Packages");
  const prepared = repo.id();
  assert.is(release(repo, "auto", "--if-needed"), "core@2.0.0 new@0.1.0 ui@1.0.1");
  assert.is(repo.id(), prepared);
  assert.equal(JSON.parse(repo.journal("release", "auto", "--if-needed", "--json")).releases, []);
});

test("--no-commit and then a release use the files once", () => {
  const repo = single().commit("One", change("a", "shop: minor", "Wish lists"));
  repo.journal("release", "auto", "--no-commit", "--notes", "");
  assert.not(has(repo, ".changeset/a.md"));
  assert.is(release(repo, "auto"), "v1.1.0");
  assert.is(repo.read("CHANGELOG.md").match(/Wish lists/g).length, 1);
});

test("--package takes that package's files and what they call for, and leaves the others", () => {
  const repo = several().commit("One", {
    ...change("a", "core: major", "Drop"),
    ...change("b", "cli: minor", "Flags"),
  });
  assert.is(repo.journal("--bumped-version"), "cli cli@1.1.0\ncore core@2.0.0\nui ui@1.0.1\n");
  assert.is(release(repo, "auto", "--package", "core"), "core@2.0.0 ui@1.0.1");
  assert.is(release(repo, "3.0.0"), "cli@3.0.0");
});

test("--pre and stable enter and leave changesets' pre mode", () => {
  const repo = single().commit("One", change("a", "shop: minor", "Wish lists"));
  assert.is(release(repo, "auto", "--pre", "beta"), "v1.1.0-beta.0");
  assert.is(release(repo.commit("Two", change("b", "shop: patch", "Totals")), "auto"), "v1.1.0-beta.1");
  assert.is(release(repo, "stable"), "v1.1.0");
  assert.match(repo.journal("show"), /Wish lists[^]*Totals/);
  assert.is(repo.git("ls-files", ".changeset"), ".changeset/config.json");
});

test("GitHub's module cites the merged pull request, the commit, and an author whose address tells the account", () => {
  const repo = single({ changelog: ["@changesets/changelog-github", { repo: "a/b" }] });
  repo.git("checkout", "-qb", "lists");
  repo.commit("One", change("a", "shop: minor", "Wish"), { GIT_AUTHOR_EMAIL: "1+ann@users.noreply.github.com" });
  const id = repo.id();
  repo.commit("Reword", change("a", "shop: minor", "Wish lists")).git("checkout", "-q", "main");
  release(repo.merge("lists", "-m", "Merge pull request #7 from ann/lists"), "auto");
  assert.is(
    repo.read("CHANGELOG.md").replaceAll("https://github.com", "").split("\n").at(-2),
    `- [#7](/a/b/pull/7) [\`${id.slice(0, 7)}\`](/a/b/commit/${id}) Thanks [@ann](/ann)! - Wish lists`,
  );
});

test("an author is known by whom the changelog has thanked for an earlier commit", () => {
  const repo = single({ changelog: ["@changesets/changelog-github", { repo: "a/b" }] });
  const older = `# shop\n\n## 1.0.0\n\n- [\`abc\`](https://github.com/a/b/commit/${repo.id()}) Thanks [@bo](https://github.com/bo)! - First\n`;
  release(repo.commit("One", { "CHANGELOG.md": older, ...change("a", "shop: patch", "Totals") }), "auto");
  assert.match(repo.read("CHANGELOG.md"), "Thanks [@bo](https://github.com/bo)! - Totals");
});

test("a module of the project's own is not run, and with none no changelog is written", () => {
  const older = { "CHANGELOG.md": "# shop\n\n## 1.0.0\n\n### Major Changes\n\n- First (#1)\n" };
  const repo = single({ changelog: "./words.js" }).commit("One (#7)", {
    ...older,
    ...change("a", "shop: patch", "Totals"),
  });
  assert.match(repo.run("release", "auto", "--notes", "").stderr, "./words.js is not run");
  assert.match(repo.read("CHANGELOG.md"), "- Totals (#7)\n\n## 1.0.0");
  const silent = single({ changelog: false }).commit("One", change("a", "shop: patch", "Totals"));
  assert.is(release(silent, "auto"), "v1.0.1");
  assert.not(has(silent, "CHANGELOG.md"));
});

test("a private package that the last release of changesets' passed over stays", () => {
  const site = npmPackage("p/site", "site", "0.0.0", { private: true, dependencies: { cli: "workspace:*" } });
  const repo = several({}, { ...site, ...change("a", "cli: patch", "One") });
  repo.git("rm", "-q", ".changeset/a.md");
  repo.commit("Version", npmPackage("p/cli", "cli", "1.0.1")).tag("cli@1.0.1");
  assert.is(release(repo.commit("Two", change("b", "cli: patch", "Two")), "auto"), "cli@1.0.2");
  assert.is(repo.read("p/site/package.json"), site["p/site/package.json"]);
});

test("with no configuration, files count beside commits, and keep the packages that wait", () => {
  const repo = released(MEMBERS, ...TAGS).commit("fix: totals", { "p/core/a": "" });
  const file = repo
    .journal("add", "minor", "--package", "core", "--package", "cli", "--message", "Wish lists\ncan be shared")
    .trim();
  repo.git("add", "-A");
  repo.commit("fix: share", { "p/core/b": "" });
  assert.is(release(repo, "auto", "--package", "core"), "core@1.1.0");
  assert.equal(repo.journal("show", "--package", "core").match(/^- \D+?(?= \(|$)/gm), [
    "- Wish lists can be shared",
    "- totals",
  ]);
  assert.is(repo.read(file), '---\n"cli": minor\n---\n\nWish lists\ncan be shared\n');
  assert.is(release(repo, "auto", "--workspaces"), "cli@1.1.0");
  assert.not(has(repo, file));
});

const loose = (files = {}) => released({ ...npmPackage("", "shop", "1.0.0"), ...files }, "v1.0.0");

test("a loose file stays where the section does not take its entry", () => {
  const byHand = "# Changelog\n\n## [Unreleased]\n\n- By hand\n\n## [1.0.0] - 2024-01-01\n\n- First\n";
  const repo = loose().commit("chore: a", { "CHANGELOG.md": byHand, ...change("a", "shop: minor", "Wish lists") });
  assert.match(repo.run("release", "auto", "--notes", "").stderr, "a.md: this change file waits");
  assert.equal([tagsOf(repo), has(repo, ".changeset/a.md")], ["v1.1.0", true]);
});

test("a loose file is told once by the pre-releases, and again by the stable release", () => {
  const repo = loose().commit("feat: adds it", change("a", "shop: major", "Drop the cart"));
  assert.is(release(repo, "auto", "--pre", "rc"), "v2.0.0-rc.0");
  assert.equal(JSON.parse(repo.journal("release", "auto", "--if-needed", "--json")).releases, []);
  assert.is(release(repo, "stable"), "v2.0.0");
  assert.equal(repo.journal("show").match(/Drop the cart|adds it/g), ["Drop the cart"]);
  assert.not(has(repo, ".changeset/a.md"));
});

test("a commit keeps its entry where it changes a package that its file does not name", () => {
  const repo = released(MEMBERS, ...TAGS).commit("fix: crash", {
    "p/cli/a": "",
    ...change("a", "core: patch", "Note"),
  });
  release(repo, "auto", "--workspaces");
  assert.match(repo.journal("show", "--package", "cli"), "crash");
});

test("a bad loose file stops a release, and only warns elsewhere", () => {
  const repo = loose().commit("fix: a", change("a", "gone: major", "Old"));
  assert.match(refusal(repo, "release", "auto"), 'there is no package "gone"');
  assert.is(repo.journal("--bumped-version"), "v1.0.1\n");
});

test("a workspace that shares plain tags has one next version, by our own groups too", () => {
  const own = { ".gitjournal.toml": '[release]\nfixed = [["*"]]\n' };
  const repo = released({ ...MEMBERS, ...config(), ...own }, "v1.0.0").commit(
    "One",
    change("a", "cli: minor", "Flags"),
  );
  assert.is(repo.journal("--bumped-version"), "v1.1.0\n");
  assert.is(release(repo, "auto"), "v1.1.0");
  assert.match(repo.read("p/ui/package.json"), '"version": "1.1.0"');
});

test("a release names a prepared version that it does not tag, and a section that was never released", () => {
  const repo = several().commit("One", change("a", "cli: minor", "Flags"));
  release(repo, "auto", "--no-tag");
  repo.commit("Two", change("b", "core: patch", "Totals")).journal("update", "--bump");
  const { stderr } = repo.commit("Three", change("c", "core: minor", "Lists")).run("release", "auto", "--notes", "");
  assert.match(stderr, /has prepared cli@1\.1\.0[^]*1\.0\.1 was never released/);
});

test("with a token, GitHub tells the pull request and its author", async () => {
  const repo = single({ changelog: ["@changesets/changelog-github", { repo: "acme/shop" }] });
  repo
    .commit("One", change("a", "shop: patch", "Totals"))
    .git("remote", "add", "origin", "https://forge.example/acme/shop.git");
  const env = { GITHUB_API_URL: (await startForge("github", repo)).origin, GITHUB_TOKEN: TOKEN };
  const { stdout } = await runAsync(["release", "auto", "--dry-run", "--json"], { cwd: repo.path, env }).finally(
    stopServers,
  );
  assert.match(JSON.parse(stdout).releases[0].notes, /- \[#2\].* Thanks \[@author\].* - Totals/);
});

test("add says what is missing or wrong, and yields to a branch of its name", () => {
  const repo = several();
  assert.match(refusal(repo, "add"), "the change has no level");
  assert.match(
    refusal(several({ ignore: ["ui"] }), "add", "patch", "--package", "ui", "--message", "a"),
    "ui takes no change files",
  );
  assert.match(refusal(repo, "add", "patch", "--package", "ui"), "the change has no text");
  assert.match(refusal(repo, "add", "patch", "--message", "a"), "names no package");
  assert.match(refusal(repo, "add", "minro", "--package", "ui", "--message", "a"), 'did you mean "minor"');
  assert.match(refusal(repo, "add", "patch", "--package", "croe", "--message", "a"), 'did you mean "core"');
  assert.is(repo.git("status", "--porcelain"), "");
  const twice = [1, 2].map(() => repo.journal("add", "patch", "--package", "p/ui", "--message", "Größe ../x"));
  assert.match(twice.join(""), /^\.changeset\/(gro-e-x-\w{4})\.md\n\.changeset\/\1-1\.md\n$/);
  repo.git("branch", "add");
  assert.match(repo.run("add").stderr, "is read as a range");
});

test("on a terminal, add asks, and offers the packages that the branch has changed", async () => {
  const repo = several();
  repo.git("checkout", "-qb", "lists");
  repo.commit("One", { "p/ui/a": "" });
  const answers = [
    ["Which packages[^]*core", ENTER],
    ["What kind[^]*major", DOWN + ENTER],
    ["changelog say", `Wish lists${ENTER}`],
  ];
  const { status, screen } = await converse(repo, answers, { name: "add" });
  assert.is(status, 0, screen);
  assert.is(repo.read(/\.changeset\/\S+/.exec(screen)[0]), '---\n"ui": minor\n---\n\nWish lists\n');
});

const NEWS =
  ".. towncrier release notes start\n\nshop 1.0.0 (2024-01-01)\n=======================\n\nFeatures\n--------\n\n- First. (#1)\n";
const town = (keys = "") =>
  released(
    { ...pyproject("", "shop", "1.0.0", `[tool.towncrier]\ndirectory = "news"\n${keys}`), "NEWS.rst": NEWS },
    "v1.0.0",
  );

test("towncrier's fragments decide auto, and an empty one is used up too", () => {
  const repo = town().commit("Slip", { "news/4.bugfx.rst": "Slip." });
  assert.match(refusal(repo, "release", "auto"), /4\.bugfx\.rst: .*\n.*did you mean "bugfix"/);
  repo.git("tag", "-f", "v1.0.0");
  repo.commit("feat!: not told", { "news/3.misc": "" });
  assert.is(repo.journal("add", "minor", "--issue", "12", "--message", "Wish lists."), "news/12.feature.rst\n");
  assert.is(repo.journal("add", "feature", "--issue", "#12", "--message", "Carts."), "news/12.feature.1.rst\n");
  repo.git("add", "-A");
  repo.commit("Work").journal("update");
  assert.match(repo.read("NEWS.rst"), /Unreleased\n={10}\n[^]*Carts/);
  assert.match(
    repo.run("release", "auto", "--notes", "").stderr,
    /4\.bugfx\.rst: .* passed over\n.*did you mean "bugfix"/,
  );
  const section =
    "shop 1.1.0 (2024-06-01)\n=======================\n\nFeatures\n--------\n\n- Carts. (#12)\n- Wish lists. (#12)\n\n\nMisc\n----\n\n- #3\n\n\n";
  assert.fixture(repo.read("NEWS.rst"), NEWS.replace("shop 1.0.0", `${section}$&`));
  assert.equal([tagsOf(repo), repo.git("ls-files", "news")], ["v1.1.0", "news/4.bugfx.rst"]);
});

test("a fragment that links to another is one entry with it, and comes back as a link", () => {
  const repo = town().write({ "news/1.feature": "Lists." });
  symlinkSync("1.feature", join(repo.path, "news/2.feature"));
  repo.git("add", "-A");
  release(repo.commit("One"), "auto");
  assert.match(repo.read("NEWS.rst"), "- Lists. (#1, #2)\n");
  assert.is(repo.git("ls-files", "news"), "");
  repo.journal("release", "--undo");
  assert.is(repo.git("status", "--porcelain"), "");
});

test("a fragment that comes after a prepared release waits for the next one", () => {
  const repo = town().commit("One", { "news/1.feature": "Lists." });
  release(repo, "auto", "--no-tag");
  assert.is(release(repo.commit("Two", { "news/2.bugfix": "Totals." }), "auto"), "v1.1.0");
  assert.is(release(repo, "auto"), "v1.1.1");
});

test("a second fragment of an issue is not taken for one that the section has", () => {
  const repo = town().commit("One", { "news/12.bugfix": "First fix." });
  repo.journal("update", "--bump");
  assert.match(
    refusal(repo.commit("Two", { "news/12.bugfix.1": "Second fix." }), "release", "auto"),
    "12.bugfix.1: the changelog has",
  );
});

test("towncrier can give each release a file", () => {
  const repo = town('single_file = false\nfilename = "notes/{version}.md"').commit("One", {
    "news/1.feature": "Lists.",
    "notes/.keep": "",
  });
  release(repo, "auto");
  assert.is(repo.read("notes/1.1.0.md"), "# shop 1.1.0 (2024-06-01)\n\n### Features\n\n- Lists. (#1)\n");
});

const snapshotOf = (repo) => `-canary.20240102120000.g${repo.id().slice(0, 7)}`;

for (const [source, make] of [
  ["commits", () => released(MEMBERS, ...TAGS).commit("feat: a", { "p/core/a": "" })],
  ["change files", () => several().commit("One", change("a", "core: minor", "Lists"))],
]) {
  test(`a snapshot of ${source} writes the manifests of the due packages and their dependents, and nothing else`, () => {
    const repo = make();
    const [head, suffix] = [repo.id(), snapshotOf(repo)];
    repo.journal("release", "auto", "--package", "core", "--snapshot", "canary");
    assert.equal(JSON.parse(repo.read("p/ui/package.json")), {
      name: "ui",
      version: `1.0.1${suffix}`,
      dependencies: { core: `1.1.0${suffix}` },
    });
    assert.equal([repo.id(), tagsOf(repo)], [head, ""]);
    assert.is(repo.git("status", "--porcelain"), " M p/core/package.json\n M p/ui/package.json");
    repo.git("checkout", "--", ".");
    assert.match(release(repo, "auto", "--workspaces"), "core@1.1.0");
  });
}

test("a snapshot has Cargo's and Python's spelling", () => {
  const files = {
    "Cargo.toml": 'workspace.members = ["a", "b"]\n',
    ...crate("a", "a", "1.0.0"),
    ...crate("b", "b", "1.0.0", '[dependencies]\na = { path = "../a", version = "1" }'),
    ...pyproject("a", "a", "1.0.0"),
  };
  const repo = released(files, "a-v1.0.0", "b-v1.0.0").commit("fix: a", { "a/x": "" });
  assert.match(refusal(repo, "release", "auto", "--workspaces", "--snapshot", "a b"), "cannot be a part of a version");
  repo.journal("release", "auto", "--workspaces", "--snapshot", "canary");
  assert.match(repo.read("b/Cargo.toml"), `version = "=1.0.1${snapshotOf(repo)}"`);
  assert.match(repo.read("a/pyproject.toml"), 'version = "1.0.1.dev20240102120000"');
});

test("with no change file, a given version goes to all members that share their tags", () => {
  const repo = released({ ...MEMBERS, ...config() }, "v1.0.0").commit("fix: totals", { a: "" });
  assert.match(refusal(repo, "release", "auto"), "write a change file");
  release(repo, "1.0.1");
  assert.is(tagsOf(repo), "v1.0.1");
});

test("a root changelog that update keeps is still kept beside changesets", () => {
  const repo = released(MEMBERS, "v1.0.0").commit("fix: totals", { a: "" });
  repo.journal("update");
  repo.commit("fix: taxes", { ...config(), ...change("one", "core: patch", "Round once") }).journal("update");
  assert.match(repo.read("CHANGELOG.md"), "taxes");
});

test.run();
