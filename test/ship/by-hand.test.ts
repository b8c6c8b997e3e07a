import { test } from "uvu";
import * as assert from "uvu/assert";
import { history, type Repository } from "../helpers/repository";
import { manifest, ONE_PACKAGE } from "./team";

function shop(release = "") {
  const files = { ...ONE_PACKAGE.files, ".gitjournal.toml": `convention = "conventional"\n[release]\n${release}\n` };
  const repo = history().commit("feat: start", files).tag("v1.0.0");
  const remote = history("--bare");
  repo.git("remote", "add", "origin", remote.path);
  repo.git("push", "-qu", "origin", "main", "--tags");
  return { repo: repo.commit("feat: add a bell"), remote };
}

const stateOf = (repo: Repository) => [repo.git("status", "--porcelain"), repo.git("diff"), repo.git("for-each-ref")];

test("--no-commit only edits, and a later release finishes it with its version and the user's wording", () => {
  const { repo } = shop();
  const head = repo.id();
  repo.journal("release", "3.0.0", "--no-commit");
  assert.equal(
    [repo.id(), repo.git("tag"), repo.git("status", "--porcelain")],
    [head, "v1.0.0", " M package.json\n?? CHANGELOG.md"],
  );
  repo
    .write({ "CHANGELOG.md": repo.read("CHANGELOG.md").replace("dd a bell", "dd a loud bell") })
    .journal("release", "auto");
  assert.equal([repo.git("tag", "--points-at=HEAD"), repo.git("status", "--porcelain")], ["v3.0.0", ""]);
  assert.equal(
    repo
      .git("show", "HEAD:CHANGELOG.md")
      .match(/\w+ bell|^## \W*\d\.\d\.\d/gm)!
      .slice(0, 2)
      .join()
      .replace("[", ""),
    "## 3.0.0,loud bell",
  );
  assert.match(repo.git("show", "HEAD:package.json"), '"3.0.0"');
});

test("finishing it also commits the deleted change files and the version lines that were learned", () => {
  const { repo } = shop();
  repo
    .commit("docs: install", { INSTALL: "get shop 1.0.0\n", ".changeset/config.json": "{}" })
    .git("tag", "-f", "v1.0.0");
  repo
    .commit("chore(release): v1.0.1", {
      INSTALL: "get shop 1.0.1\n",
      "package.json": manifest({ name: "shop", version: "1.0.1" }),
    })
    .tag("v1.0.1");
  repo.commit("Ring", { ".changeset/bells.md": '---\n"shop": minor\n---\n\nAdd bells\n' });
  repo.journal("release", "auto", "--no-commit");
  const edited = repo.git("status", "--porcelain");
  assert.is(edited, " D .changeset/bells.md\n M INSTALL\n M package.json\n?? CHANGELOG.md");
  assert.match(repo.run("release", "auto", "--dry-run").stderr, "Would make the tag v1.1.0");
  assert.is(repo.run("release", "major").status, 1);
  assert.is(repo.git("status", "--porcelain"), edited);
  repo.journal("release", "auto");
  assert.equal([repo.git("status", "--porcelain"), repo.git("show", "v1.1.0:INSTALL")], ["", "get shop 1.1.0"]);
  assert.is(repo.read("CHANGELOG.md").split("Add bells").length, 2);
});

test("an entry that is deleted after --no-commit stays out", () => {
  const { repo } = shop();
  repo.commit("fix: junk").journal("release", "auto", "--no-commit");
  repo.write({ "CHANGELOG.md": repo.read("CHANGELOG.md").replace(/.*junk.*\n/i, "") }).journal("release", "auto");
  assert.not.match(repo.git("show", "v1.1.0:CHANGELOG.md"), /junk/i);
});

test("after further commits it is finished with its version, unless they call for a higher one", () => {
  const { repo } = shop();
  repo.journal("release", "1.5.0", "--no-commit");
  repo.commit("feat!: drop the door");
  assert.match(repo.run("release", "auto").stderr, "has begun 1.5.0, but the commits call for v2.0.0");
  repo.git("reset", "-q", "--soft", "HEAD^");
  repo.commit("fix: oil it").journal("release", "auto");
  assert.match(repo.git("show", "v1.5.0:CHANGELOG.md"), /1\.5\.0[^]*il it/);
});

test("what --no-commit edited can be undone, or thrown away by hand, and another version is refused until then", () => {
  const { repo } = shop();
  const before = stateOf(repo);
  repo.journal("release", "major", "--no-commit");
  assert.match(repo.run("release", "minor").stderr, /v2\.0\.0[^]*--undo/);
  repo.journal("release", "--undo");
  assert.equal(stateOf(repo), before);
  repo.journal("release", "major", "--no-commit");
  repo.git("stash", "-u");
  repo.journal("release", "auto");
  assert.is(repo.git("tag", "--points-at=HEAD"), "v1.1.0");
});

test("--undo gives back the floating tag and the edits that the changelog had, once", () => {
  const { repo } = shop('floating_tags = ["major", "minor"]');
  repo.git("tag", "-m", "old", "v1", "v1.0.0");
  repo
    .commit("docs: begin", { "CHANGELOG.md": "# Changelog\n" })
    .write({ "CHANGELOG.md": "# Changelog\n\nMy words.\n" });
  const before = stateOf(repo);
  repo.journal("release", "auto");
  assert.is(repo.git("tag", "--points-at=HEAD"), "v1\nv1.1\nv1.1.0");
  assert.match(repo.run("release", "--undo", "--dry-run").stderr, "Would take back v1.1.0");
  repo.journal("release", "--undo");
  assert.equal(stateOf(repo), before);
  assert.match(repo.run("release", "--undo").stderr, "no release to take back");
});

const OBSTACLES: Record<string, [(repo: Repository) => unknown, RegExp]> = {
  "its branch is pushed": [(repo) => repo.git("push", "-q"), /is pushed/],
  "its tag alone is pushed": [(repo) => repo.git("push", "-q", "origin", "v1.1.0"), /is pushed/],
  "its tag is pushed to another address of the remote": [
    (repo) =>
      repo.git("remote", "set-url", "--push", "origin", history("--bare").path) +
      repo.git("push", "-q", "origin", "v1.1.0"),
    /is pushed/,
  ],
  "a commit follows it": [(repo) => repo.commit("fix: oil it"), /on top of it/],
  "another branch has it": [(repo) => repo.git("branch", "keep"), /keep has it/],
  "one of its files is edited": [(repo) => repo.write({ "package.json": "{}" }), /package\.json: .*edited/],
};

for (const [name, [obstruct, cause]] of Object.entries(OBSTACLES)) {
  test(`--undo changes nothing if ${name}`, () => {
    const { repo } = shop();
    repo.journal("release", "auto");
    obstruct(repo);
    const before = stateOf(repo);
    const { status, stderr } = repo.run("release", "--undo");
    assert.match(stderr, cause);
    assert.equal([status, stateOf(repo)], [1, before]);
  });
}

test("a release from another branch is refused, in a dry run too", () => {
  const { repo } = shop('branches = ["main", "*.x"]');
  repo.git("checkout", "-qb", "try");
  for (const more of [[], ["--dry-run"]])
    assert.match(repo.run("release", "auto", ...more).stderr, /toml:3.*only from main, \*\.x, and this is try/);
  assert.match(repo.tag("v1.0.1").run("publish").stderr, "this is try");
  repo.commit("fix: oil it").git("checkout", "-qb", "1.x");
  repo.journal("release", "auto");
});

test("a floating tag is pushed with its release, and does not go back to a lower one that a stale clone makes", () => {
  const { repo, remote } = shop('floating_tags = ["major"]');
  repo.journal("release", "auto", "--push");
  assert.is(remote.id("v1"), repo.id());
  repo.git("checkout", "-qb", "1.0.x", "v1.0.0");
  repo.git("tag", "-d", "v1.1.0");
  repo.commit("fix: oil it").journal("release", "auto", "--push");
  assert.equal([remote.id("v1"), remote.id("v1.0.1")], [remote.id("v1.1.0"), repo.id()]);
});

test("an edit on a merged release branch is not taken for the release's message", () => {
  const { repo } = shop();
  repo.git("checkout", "-qb", "next");
  repo.journal("release", "auto", "--no-tag");
  repo
    .commit("docs: polish the release", { "CHANGELOG.md": `${repo.read("CHANGELOG.md")}\n` })
    .git("checkout", "-q", "main");
  repo.merge("next").tag("v1.1.0").commit("fix: oil it");
  assert.match(repo.run("release", "auto", "--dry-run").stderr, 'as "chore(release): v1.1.1"');
});

test("options that do not go together are refused, and so is no version without a terminal", () => {
  const { repo } = shop();
  const before = stateOf(repo);
  for (const [args, cause] of [
    ["", /too few arguments for "release"/],
    ["auto --undo", /--undo takes no version/],
    ["auto --no-commit --push", /--no-commit and --push/],
    ["auto --no-tag --publish", /--no-tag and --publish/],
    ["auto --pr --no-tag", /--pr and --no-tag/],
    ["auto --asset x", /--asset .*--publish/],
    ["auto --pr", /is on no forge/],
  ] as const) {
    const { status, stderr } = repo.run("release", ...args.split(" ").filter(Boolean));
    assert.match(stderr, cause);
    assert.equal([status, stateOf(repo)], [1, before]);
  }
});

test.run();
