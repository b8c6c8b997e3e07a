import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused } from "../helpers/output";
import { planOf, released } from "./helpers";

const module = (folder, suffix = "", more = "") => ({
  [`${folder}go.mod`]: `module example.com/shop${suffix}\n\ngo 1.22\n${more}`,
});

test("a first tag has its v, and the major version of the path", async () => {
  assert.equal((await planOf(released(module("")))).tags, ["v0.1.0"]);
  assert.equal((await planOf(released(module("")), { version: "1.2.0" })).tags, ["v1.2.0"]);
  assert.equal((await planOf(released(module("", "/v3")))).tags, ["v3.0.0"]);
  assert.equal((await planOf(released({ "go.mod": "module gopkg.in/shop.v2\n" }))).tags, ["v2.0.0"]);
});

test("auto never tags a major version that the path does not allow", async () => {
  const repo = released(module(""), "v1.4.0").commit("feat!: drop", { "a.go": "a" });
  assertRefused(
    repo.run("release", "auto"),
    /does not allow v2\.0\.0.*go\.mod and in its imports to example\.com\/shop\/v2/s,
  );
  const asked = await planOf(repo, { version: "major", noChangelog: true });
  assert.equal([asked.tags, asked.warnings.length], [["v2.0.0"], 1]);
  const moved = await planOf(repo.commit("fix: move", module("", "/v2")), { noChangelog: true });
  assert.equal([moved.tags, moved.warnings], [["v2.0.0"], []]);
});

test("a tag with no v gets a warning", async () => {
  const { warnings } = await planOf(released(module(""), "1.0.0").commit("fix: totals"), { noChangelog: true });
  assert.equal(warnings, ["the go command takes no tag without a v for a version"]);
});

test("a new path begins its series, and a series that has long outgrown its path goes on", async () => {
  assert.equal((await planOf(released(module(""), "v1.4.0").commit("fix: move", module("", "/v2")))).tags, ["v2.0.0"]);
  assert.equal((await planOf(released(module(""), "v5.1.0").commit("fix: totals"))).tags, ["v5.1.1"]);
});

test("a major version's folder has its own series, and a nested module its own commits", async () => {
  const repo = released(
    { ...module(""), ...module("v2/", "/v2"), ...module("log/", "/log") },
    "v1.4.0",
    "v2.1.0",
    "log/v0.2.0",
  );
  repo
    .commit("fix: totals", { "a.go": "a" })
    .commit("feat: lists", { "v2/a.go": "a" })
    .commit("feat: levels", { "log/a.go": "a" });
  assert.equal((await planOf(repo, { workspaces: true })).tags, ["log/v0.3.0", "v1.4.1", "v2.2.0"]);
  const root = await planOf(repo);
  assert.equal(root.tags, ["v1.4.1"]);
  assert.not.match(root.changelogs["CHANGELOG.md"], /lists|levels/i);
});

test("a sibling that is released along requires the new version", async () => {
  const needs = (version, more = "") =>
    `require (\n\texample.com/other v1.0.0\n\texample.com/shop/log ${version} // indirect\n)\n${more}`;
  const local = "exclude example.com/shop/log v1.0.0\nreplace example.com/shop/log => ../log\n";
  const files = (version) => ({
    ...module("db/", "/db", needs(version, local)),
    ...module("web/", "/web", needs(version)),
  });
  const repo = released(
    { ...module("log/", "/log"), ...module("idle/", "/idle", needs("v1.0.0")), ...files("v1.0.0") },
    "log/v1.0.0",
    "db/v0.3.0",
    "web/v0.1.0",
    "idle/v0.1.0",
  );
  repo.commit("fix: all", { "log/a.go": "a", "db/a.go": "a", "web/a.go": "a" });
  const plan = await planOf(repo, { workspaces: true, noChangelog: true });
  assert.equal(plan.files, files("v1.0.1"));
  assert.equal(plan.warnings, [
    "web/go.mod: this now requires example.com/shop/log v1.0.1, which is not published yet",
  ]);
});

test.run();
