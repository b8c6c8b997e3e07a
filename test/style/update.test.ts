import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { history } from "../helpers/repository";
import { FILE, update } from "../update/helpers";

const tagged = () => history().commit("feat: first").tag("v1.0.0").commits("fix: totals", "chore: tidy");
const titlesOf = (text: string) => text.match(/^#+ \S+/gm);

test("the changelog that is there gets the next section, with its blank lines and line ends", () => {
  const old = "1.0.0 / 2024-01-01\r\n====\r\n\r\n  * first\r\n\r\n\r\n0.9.0 / 2023-01-01\r\n====\r\n\r\n  * before\r\n";
  const repo = tagged().write({ "docs/History.md": old, "NEWS.md": "# How we write news\n" });
  const { stderr } = repo.run("update", "--tag", "v1.0.1", "--verbose");
  assert.is(repo.read("docs/History.md"), `1.0.1 / 2024-06-01\r\n====\r\n\r\n  * totals\r\n\r\n\r\n${old}`);
  assert.not(existsSync(join(repo.path, FILE)));
  assert.match(stderr, 'title: "{version} / {YYYY}-{MM}-{DD}", underlined');
  assert.match(stderr, 'the file does not list "chore" commits');
});

test("a flag or a key that names a layout wins, and other keys leave the style to the file", () => {
  const repo = tagged().tag("v1.0.1");
  const next = (settings: string, ...flags: string[]) => {
    repo.write({ [FILE]: "## v1.0.0\n\n* first\n", ".gitjournal.toml": settings }).journal("update", ...flags);
    return repo.read(FILE).split("\n")[0];
  };
  assert.is(next('convention = "conventional"'), "## v1.0.1");
  assert.is(next('preset = "keepachangelog"'), "## [1.0.1] - 2024-01-03");
  assert.is(next("", "--preset", "keepachangelog"), "## [1.0.1] - 2024-01-03");
});

test("a changelog that we began keeps its preset, whatever the messages suggest", () => {
  const repo = tagged().tag("v1.0.1");
  for (const preset of ["journal", "detailed", "github"]) {
    rmSync(join(repo.path, FILE), { force: true });
    repo.journal("update", "--preset", preset);
    const whole = repo.read(FILE);
    repo.git("checkout", "-q", "v1.0.0");
    repo.journal("update", "--preset", preset, "--regenerate");
    repo.git("checkout", "-q", "main");
    repo.journal("update");
    assert.fixture(repo.read(FILE), whole);
  }
});

test("our sections under a header of the user's stay in their preset", () => {
  const repo = tagged()
    .commit("docs: explain")
    .write({ [FILE]: "# Shop\n\nWhat we did.\n" });
  update(repo);
  assert.match(update(repo.tag("v1.0.1")), /### Documentation\n\n- explain \(\w{7}\)/);
});

test("each package's file has its own style and types", () => {
  const repo = history()
    .commit("feat: first", {
      "package.json": '{ "workspaces": ["a", "b"] }',
      "a/package.json": '{ "name": "a" }',
      "a/CHANGES.md": "# 1.0.0\n\n## Chores\n\n* old\n",
      "b/package.json": '{ "name": "b" }',
      "b/CHANGELOG.md": "## b@1.0.0\n\n- old\n- older\n- oldest\n",
    })
    .tag("a@1.0.0")
    .tag("b@1.0.0")
    .commit("chore: tidy", { "a/x": "1", "b/x": "1" })
    .commit("fix(b): totals", { "b/x": "2" })
    .tag("a@1.0.1")
    .tag("b@1.0.1");
  repo.journal("update", "--workspaces");
  assert.is(repo.read("a/CHANGES.md"), "# 1.0.1\n\n## Chores\n\n* tidy\n\n# 1.0.0\n\n## Chores\n\n* old\n");
  assert.is(repo.read("b/CHANGELOG.md"), "## b@1.0.1\n\n- totals\n\n## b@1.0.0\n\n- old\n- older\n- oldest\n");
  assert.match(repo.run("update").stderr, /packages keep their own changelogs[^]*--workspaces/);
});

test("a changelog in another markup is named, and left alone, where a template writes", () => {
  const repo = tagged().write({ "CHANGES.rst": "1.0.0\n-----\n", "cliff.toml": "" });
  assert.match(repo.run("update").stderr, "CHANGES.rst is not Markdown");
  assert.is(repo.read("CHANGES.rst"), "1.0.0\n-----\n");
});

test("a changelog with one plain title, or with none yet, is the one that is there", () => {
  const repo = tagged();
  const cases: [name: string, text: string, isKept: boolean][] = [
    ["NEWS.md", "# shop 1.0.0\n\n* first\n", true],
    ["docs/release-notes.md", "# Release Notes\n\n## Latest Changes\n", true],
    ["CHANGES.md", "# Changes\n\nThe newest come first.\n", true],
    ["docs/changelog.md", "# Changelog\n\n--8<-- 'other'\n", false],
    ["RELEASES.md", "# How to release\n\n## Check the unreleased changes\n", false],
  ];
  for (const [name, text, isKept] of cases) {
    repo.write({ [name]: text }).journal("update");
    assert.equal([repo.read(name).includes("totals"), existsSync(join(repo.path, FILE))], [isKept, !isKept], name);
    for (const path of [name, FILE]) rmSync(join(repo.path, path), { force: true });
  }
  assert.match(
    repo.write({ CHANGES: "Mon Jan 1  A. Uthor\n\n\t* a.c: new\n" }).run("update").stderr,
    "CHANGES has no title",
  );
});

test("a hotfix that is merged in later is new, and older releases need --backfill", () => {
  const repo = history().commit("feat: a").tag("v0.9.0").commit("feat: b").tag("v1.0.0").branch("old", "fix: c");
  repo.git("tag", "v1.0.1", "old");
  repo
    .commit("feat: d")
    .tag("v2.0.0")
    .merge("old")
    .write({ [FILE]: "## 2.0.0\n\n- d\n" });
  assert.equal(titlesOf(update(repo)), ["## 2.0.0", "## 1.0.1"]);
  assert.equal(titlesOf(update(repo, "--backfill")), ["## 2.0.0", "## 1.0.1", "## 1.0.0", "## 0.9.0"]);
});

test("a second run changes nothing, though the first one added a release that tips the style", () => {
  const repo = history().commit("feat: a").tag("v1.0.0").commits("fix: One", "fix: Two").tag("v1.0.1");
  repo.commits("fix: as in #3", "fix: as in #4", "fix: three (#7)").write({ [FILE]: "## 1.0.0\n\n- First\n" });
  assert.match(update(repo), "- As in #3\n- As in #4\n- Three (#7)\n");
});

test("a title that is a bold line is found again before it has a tag", () => {
  const repo = tagged().write({ [FILE]: "**1.0.0** (2024-01-01)\n\n- first\n" });
  const text = update(repo, "--tag", "v1.0.1");
  assert.ok(text.startsWith("**1.0.1** (2024-06-01)\n\n- totals\n"));
  assert.is(update(repo), text);
});

test("an unreleased heading alone outranks the guess", () => {
  const repo = history()
    .commit("Added a")
    .tag("v1.0.0")
    .write({ [FILE]: "# Log\n\n## [Unreleased]\n" });
  assert.match(update(repo), "## [1.0.0] - 2024-01-01\n\n### Added\n");
});

test("release --dry-run shows the style and the section", () => {
  const repo = history()
    .commit("feat: first", { [FILE]: "# v1.0.0\n\n* first\n" })
    .tag("v1.0.0")
    .commit("fix: totals");
  const { stdout, stderr } = repo.run("release", "auto", "--dry-run");
  assert.match(stdout, "+# v1.0.1\n+\n+* totals\n");
  assert.match(stderr, 'title: "# v{version}"');
});

test.run();
