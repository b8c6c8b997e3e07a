// The keys of release-please and release-plz that change a release.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { history } from "../helpers/repository";
import { crate, json, planOf, released } from "../manifest/helpers";

const MANIFEST = ".release-please-manifest.json";
const please = (packages, versions, more = {}) => ({
  "release-please-config.json": json({ "release-type": "simple", ...more, packages }),
  [MANIFEST]: json(versions),
});
const atRoot = (keys, files = {}) => released({ ...please({ ".": keys }, { ".": "1.0.0" }), ...files }, "v1.0.0");
const DUE = { onlyDue: true };

test("with no tag, release-please's manifest is the base, from the commit that released it", async () => {
  const repo = history()
    .commit("feat: ancient", please({ ".": {} }, { ".": "1.3.0" }))
    .commit("Ship it", {
      [MANIFEST]: json({ ".": "1.4.0" }),
      "CHANGELOG.md": "## 1.4.0\n\n- ancient\n\n## 1.3.0\n\n- old\n",
    })
    .commit("fix: totals", { a: "" });
  const plan = await planOf(repo);
  assert.equal([plan.tags, plan.files[MANIFEST]], [["v1.4.1"], json({ ".": "1.4.1" })]);
  assert.is(plan.changelogs["CHANGELOG.md"].match(/ancient/g).length, 1);
});

test("a manifest that a merged release has raised only lacks its tag, and one raised by hand is the base", async () => {
  const raised = { [MANIFEST]: json({ ".": "1.1.0" }) };
  const merged = atRoot({}).commit("feat: a").commit("chore(main): release 1.1.0", raised);
  assert.equal((await planOf(merged)).tags, ["v1.1.0"]);
  assert.equal((await planOf(atRoot({}).commit("feat: a").commit("chore: skip ahead", raised))).tags, ["v1.2.0"]);
});

for (const [keys, file, text] of [
  [{}, "version.txt", "V\n"],
  [{ "version-file": "meta/current" }, "meta/current", "V"],
  [{ "release-type": "ruby", "version-file": "lib/v.rb" }, "lib/v.rb", 'VERSION = "V" # since 1.0.0\n'],
  [{ "extra-files": ["a.xml"] }, "a.xml", "<a><version>V</version><b><version>1.0.0</version></b></a>"],
  [
    { "extra-files": [{ type: "xml", path: "a.xml", xpath: "//*[local-name()='b']/c[@of='us']" }] },
    "a.xml",
    '<a><b><c of="us">V</c><c>1.0.0</c></b><c of="us">1.0.0</c></a>',
  ],
  [{ "release-type": "helm" }, "Chart.yaml", "version: V\nkubeVersion: 1.0.0\n"],
  [{ "release-type": "python" }, "setup.cfg", "[metadata]\nversion = V\nmin_version = 1.0.0\n"],
  [{ "release-type": "python" }, "a/b/version.py", '__version__ = "V"\n'],
]) {
  test(`${JSON.stringify(keys)} keeps ${file}`, async () => {
    const withVersion = (version) => text.replace(/\bV\b/, version);
    const plan = await planOf(atRoot(keys, { [file]: withVersion("1.0.0") }).commit("fix: a"));
    assert.is(plan.files[file], withVersion("1.0.1"));
  });
}

for (const [keys, message, tags] of [
  [{ versioning: "always-bump-patch" }, "feat!: a", ["v1.0.1"]],
  [{ versioning: "always-bump-minor" }, "chore: a", []],
  [{ "release-as": "3.0.0" }, "fix: a", ["v3.0.0"]],
  [{ "changelog-sections": [{ type: "docs", section: "Manual" }] }, "docs: a", ["v1.0.1"]],
  [{ "changelog-sections": [{ type: "docs", section: "Manual", hidden: true }] }, "docs: a", []],
  [{ "exclude-paths": ["site"] }, "feat: a", []],
]) {
  test(`${JSON.stringify(keys)} makes ${tags[0] ?? "nothing"} of "${message}"`, async () => {
    assert.equal((await planOf(atRoot(keys).commit(message, { "site/a": "" }), DUE)).tags, tags);
  });
}

test("a first release has initial-version, and begins after bootstrap-sha", async () => {
  const repo = history().commit("feat: ancient");
  repo.commit("fix: totals", please({ ".": { "initial-version": "0.5.0" } }, {}, { "bootstrap-sha": repo.id() }));
  const plan = await planOf(repo);
  assert.equal(plan.tags, ["v0.5.0"]);
  assert.equal(plan.changelogs["CHANGELOG.md"].match(/totals|ancient/g), ["totals"]);
});

test('linked components move together, and "." takes every commit', async () => {
  const packages = { ".": {}, a: { component: "cart" }, b: { component: "tax" }, c: { component: "cli" } };
  const plugins = [{ type: "linked-versions", groupName: "shop", components: ["cart", "tax"] }];
  const files = please(packages, { ".": "2.0.0", a: "1.0.0", b: "1.0.0", c: "1.0.0" }, { plugins });
  const repo = released(files, "v2.0.0", "cart-v1.0.0", "tax-v1.0.0", "cli-v1.0.0").commit("feat: a", { "a/x": "" });
  assert.equal((await planOf(repo, { workspaces: true })).tags, ["cart-v1.1.0", "tax-v1.1.0", "v2.1.0"]);
});

test("new packages are added to release-please's manifest", async () => {
  const packages = { a: { component: "a" }, b: { component: "b" }, c: { component: "c" } };
  for (const noted of [{}, { a: "0.0.0" }]) {
    const repo = history().commit("feat: a", { ...please(packages, noted), "a/x": "", "b/x": "", "c/x": "" });
    const plan = await planOf(repo, { workspaces: true });
    assert.equal(JSON.parse(plan.files[MANIFEST]), { a: "0.1.0", b: "0.1.0", c: "0.1.0" });
  }
});

test("a release names the keys that it does not follow, and a printed changelog does not", async () => {
  const keys = { versioning: "service-pack", "changelog-pth": "a", "draft-pull-request": true };
  const repo = released(please({ ".": keys }, { ".": "1.0.0" }, { plugins: ["sentence-case"] }), "v1.0.0").commit(
    "fix: a",
  );
  const { warnings, hints } = await planOf(repo);
  assert.equal(
    warnings.map((warning) => /"(.*?)"/.exec(warning)[1]),
    ["versioning", "changelog-pth", "sentence-case"],
  );
  assert.equal(hints, ['did you mean "changelog-path"?']);
  assert.not.match(repo.run().stderr, "WARN");
});

const plz = (keys, tag = "v1.0.0") =>
  released({ ...crate("", "shop", "1.0.0"), "release-plz.toml": `[workspace]\n${keys}\n` }, tag);

test("release_commits alone says what is due", async () => {
  const repo = plz('release_commits = "^(feat|docs)"').commit("fix: a");
  assert.equal((await planOf(repo, DUE)).tags, []);
  assert.equal((await planOf(repo.commit("docs: b"), DUE)).tags, ["v1.0.1"]);
});

test("without tags, each release goes on from the commit of the one before", () => {
  const repo = plz("git_tag_enable = false");
  for (const message of ["fix: totals", "feat: lists"]) {
    repo.commit(message, { "src/a.rs": message }).journal("release", "auto", "--notes", "");
    assert.equal(JSON.parse(repo.journal("release", "auto", "--if-needed", "--json")).releases, []);
  }
  assert.is(repo.git("tag"), "v1.0.0");
  assert.equal(
    repo
      .read("CHANGELOG.md")
      .match(/^## \[\d.*?\]|totals|lists/gm)
      .slice(0, 4),
    ["## [1.1.0]", "lists", "## [1.0.1]", "totals"],
  );
});

test("text after the version in a tag is no pre-release", async () => {
  const repo = plz('git_tag_name = "v{{ version }}-{{ package }}"\nsemver_check = true', "v1.0.0-shop").commit(
    "feat: a",
  );
  const plan = await planOf(repo);
  assert.equal(plan.tags, ["v1.1.0-shop"]);
  assert.match(plan.files["Cargo.toml"], 'version = "1.1.0"\n');
  assert.match(plan.changelogs["CHANGELOG.md"], "## [1.1.0]");
  assert.match(plan.warnings.join(), '"semver_check" is not followed');
  assert.equal((await planOf(repo, { version: "2.0.0" })).tags, ["v2.0.0-shop"]);
});

test.run();
