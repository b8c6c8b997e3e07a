import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused, entriesOf } from "../helpers/output";
import { history } from "../helpers/repository";

const shop = () => history().commit("feat: base", { base: "1" }).tag("v1.0.0").commit("feat: cart", { cart: "1" });
const unreleased = (repo) => entriesOf(repo.journal(), "Unreleased");
const note = (repo, text, revision = "HEAD") =>
  repo.git("notes", "--ref=journal", "add", "--allow-empty", "-m", text, revision);
const revert = (repo, ...args) => repo.git("revert", "--no-edit", ...args);

test("a note replaces the message, and an empty or skip note hides the commit", () => {
  const repo = shop().commits("oops", "fix: one", "fix: two");
  note(repo, "fix: mended", "HEAD~2");
  note(repo, "", "HEAD~1");
  note(repo, "skip");
  assert.equal(unreleased(repo), ["cart", "mended"]);
});

test("a Changelog: skip footer hides the commit", () => {
  assert.equal(unreleased(shop().commit("fix: quiet\n\nChangelog: skip\nAcked-by: B")), ["cart"]);
});

test("a revert cancels its commit, and each further revert turns that round", () => {
  const repo = shop().commit("fix: totals", { totals: "1" });
  for (const expected of [["cart"], ["cart", "totals"], ["cart"]]) {
    revert(repo, "HEAD");
    assert.equal(unreleased(repo), expected);
  }
});

test("reverting a released change is news, and so is bringing it back", () => {
  const repo = shop().tag("v1.1.0");
  revert(repo, "HEAD");
  assert.match(repo.journal("--unreleased"), '### Reverted\n\n- Revert "feat: cart"');
  revert(repo.tag("v1.1.1"), "HEAD");
  assert.match(repo.journal("--unreleased"), "### Added\n\n- cart");
});

test("a squashed revert is matched by its summary", () => {
  assert.equal(unreleased(shop().commits("fix: totals (#4)", 'Revert "fix: totals (#4)" (#5)')), ["cart"]);
});

test("a revert of another commit with the same words cancels nothing", () => {
  const byId = `Revert "fix: totals"\n\nThis reverts commit ${"a".repeat(40)}.`;
  for (const message of ['Revert "fix: totals (#3)"', byId]) {
    assert.ok(unreleased(shop().commits("fix: totals (#4)", message)).some((entry) => entry.startsWith("totals")));
  }
});

test("reverting a merge cancels what it brought in", () => {
  const repo = shop();
  repo.git("checkout", "-qb", "side");
  repo.commit("feat: side", { side: "1" }).git("checkout", "-q", "main");
  revert(repo.commit("fix: main").merge("side"), "-m1", "HEAD");
  assert.equal(unreleased(repo), ["cart", "main"]);
});

test("under the Rust tool's configuration, reverts and the footer are opt-in", () => {
  const repo = history().commits("Added a", "Added b\n\nChangelog: skip").commit("Added c", { c: "1" });
  revert(repo, "HEAD");
  assert.equal(unreleased(repo.write({ ".gitjournal.toml": "" })), ["[Added] c", "[Added] b", "[Added] a"]);
  assert.equal(unreleased(repo.write({ ".gitjournal.toml": "cancel_reverts = true\nskip_footer = true" })), [
    "[Added] a",
  ]);
});

test("explain names the release, the section and the effect on the version", () => {
  const repo = shop().commit("fix: totals");
  assert.match(repo.journal("explain", "HEAD"), /Release: +Unreleased\nSection: +Fixed\nVersion: .*patch.*v1\.1\.0\n$/);
  assert.match(repo.journal("explain", "v1.0.0"), /Release: +v1\.0\.0\nSection: +Added\n/);
  assertRefused(repo.run("explain", "nothing"), 'unknown revision "nothing"');
});

test("explain names the rule that left a commit out, with its file and line", () => {
  const repo = shop().commits("docs: words", "fix(internal): x", "wip").branch("side", "feat: elsewhere");
  const rules = [
    'accept_types = ["feat", "fix"]',
    'excluded_commit_tags = ["internal"]',
    `ignore_commits = [\n"${repo.id("HEAD~3")}"]`,
  ];
  repo.write({ ".gitjournal.toml": `convention = "conventional"\n${rules.join("\n")}` });
  assert.match(repo.journal("explain", "HEAD~2"), /"docs" is not in accept_types\nRule: +\.gitjournal\.toml:2/);
  assert.match(repo.journal("explain", "HEAD~1"), /excluded_commit_tags\nRule: +\.gitjournal\.toml:3/);
  assert.match(repo.journal("explain", "HEAD~3"), /Rule: +\.gitjournal\.toml:5/);
  assert.match(repo.journal("explain", "HEAD"), "not a Conventional Commit");
  assert.match(repo.journal("explain", "side"), "not an ancestor of HEAD");
  assert.match(repo.merge("side").journal("explain", "side", "--first-parent"), "only first parents");
});

test.run();
