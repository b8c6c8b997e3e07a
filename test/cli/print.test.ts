import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openProject, readChangelog, renderChangelog } from "../../src/index";
import { assertRefused, entriesOf, releasesOf } from "../helpers/output";
import { BUNDLE, ENV, folder, history, run } from "../helpers/repository";

const shop = () =>
  history()
    .commit("Added a", { "api/a": "1" })
    .tag("search-1.0")
    .commit("Added b", { "web/b": "1" })
    .tag("v2-rc1")
    .commit("Added c", { "api/c": "1" })
    .tag("v2")
    .commit("Added d", { "web/d": "1" });

test("options choose the releases", () => {
  const repo = shop();
  const releases = (...args) => releasesOf(repo.journal(...args));
  assert.equal(releases(), ["Unreleased", "v2"]);
  assert.equal(releases("-a"), ["Unreleased", "v2", "search-1.0"]);
  assert.equal(releases("-un2", "-e", "search"), ["v2", "v2-rc1"]);
  assert.equal(releases("-n0"), ["Unreleased"]);
  assert.equal(releases("-a", "search-1.0..v2"), ["v2"]);
  assert.equal(releases("-a", "HEAD", "^v2"), ["Unreleased"]);
  assert.equal(entriesOf(repo.journal(), "v2"), ["[Added] c", "[Added] b"]);
});

test("paths are git's, from the current folder, and releases stay where they are", () => {
  const repo = shop().write({ ".gitjournal.toml": 'category_delimiters = ["", ":"]' });
  assert.equal(entriesOf(repo.journal("--", "web"), "v2"), ["Added: b"]);
  assert.equal(entriesOf(run(["--", "."], { cwd: join(repo.path, "api") }).stdout, "v2"), ["Added: c"]);
  assert.equal(entriesOf(run(["-p", join(repo.path, "api")]).stdout, "v2"), ["Added: c", "Added: b"]);
});

test("-o appends with a rule between runs, relative to where the command runs", () => {
  const [repo, elsewhere] = [shop(), history()];
  for (let runs = 0; runs < 2; runs++) assert.is(elsewhere.journal("-p", repo.path, "-o", "out.md"), "");
  assert.is(elsewhere.read("out.md"), `${repo.journal()}---\n${repo.journal()}`);
});

test("skipped commits get one line, or one each with --verbose, and none when told to be quiet", () => {
  const repo = shop().commits("wip 1", "wip 2");
  assert.is(
    repo.run().stderr,
    "[git-journal] [INFO] Skipped 2 commits; --verbose says which, and why.\n[git-journal] [OKAY] Parsing done.\n",
  );
  assert.match(repo.run("--verbose").stderr, /"wip 2"[^]*"wip 1"/);
  assert.is(repo.write({ ".gitjournal.toml": "enable_debug = false" }).run().stderr, "");
});

test("the user's git settings change nothing", () => {
  const repo = shop().commit("Added café");
  const clean = repo.journal("-a", "--", "api", "web") + repo.journal();
  const settings = {
    "log.showSignature": "true",
    "i18n.logOutputEncoding": "UTF-16",
    "color.ui": "always",
    "format.pretty": "oneline",
    "log.date": "relative",
    "diff.orderFile": "none",
    "core.abbrev": "4",
  };
  for (const [key, value] of Object.entries(settings)) repo.git("config", key, value);
  assert.is(repo.journal("-a", "--", "api", "web") + repo.journal(), clean);
});

test("each kind of bad input gets its own message", () => {
  assertRefused(run([]), "is not in a git repository");
  assertRefused(run(["-p", "nowhere"]), "is not a folder");
  assertRefused(history().run(), "no commits yet");
  assertRefused(run([], { cwd: shop().path, env: { PATH: folder() } }), "git is not installed");
  assertRefused(shop().run("v1..v9"), 'unknown revision "v1..v9"');
  assertRefused(shop().run("a".repeat(40)), "unknown revision");
  assertRefused(
    shop().write({ ".gitjournal.toml": '\nshow_prefix = "yes"' }).run(),
    ".gitjournal.toml:2:1",
    "must be true or false",
  );
  assertRefused(shop().write({ ".gitjournal.toml": "\n\nsort_by = date" }).run(), ".gitjournal.toml:3", "invalid TOML");
});

test("an unknown key is a warning with the nearest known one", () => {
  const { status, stderr } = shop().write({ ".gitjournal.toml": "catagories = []" }).run();
  assert.is(status, 0);
  assert.match(stderr, /\[WARN\] \.gitjournal\.toml:1:1: unknown key "catagories"[^]*did you mean "categories"\?/);
});

test("a closed pipe ends quietly", () => {
  const repo = history()
    .commit(`Added a\n\n${"- an item\n".repeat(50_000)}`)
    .write({ ".gitjournal.toml": "enable_debug = false" });
  const { status, stderr } = spawnSync(
    "bash",
    ["-o", "pipefail", "-c", '"$0" "$1" | head -1', process.execPath, BUNDLE],
    { cwd: repo.path, env: ENV },
  );
  assert.equal([status, stderr.toString()], [0, ""]);
});

const hasScript = spawnSync("script", ["--version"]).status === 0;
(hasScript ? test : test.skip)(
  "colour shows on a terminal only, unless NO_COLOR or the configuration forbids it",
  () => {
    const repo = shop();
    const onTerminal = (env) =>
      spawnSync("script", ["-qc", `'${process.execPath}' '${BUNDLE}'`, "/dev/null"], {
        cwd: repo.path,
        env: { ...ENV, ...env },
      }).stdout.toString();
    const COLOR = /\x1b\[3\dm/;
    assert.match(onTerminal({}), "\x1b[34m[Added]");
    assert.not.match(onTerminal({ NO_COLOR: "1" }), COLOR);
    assert.not.match(repo.journal(), COLOR);
    repo.write({ ".gitjournal.toml": "colored_output = false" });
    assert.not.match(onTerminal({}), COLOR);
  },
);

test("the library gives what the command prints", async () => {
  const repo = shop();
  const project = await openProject({ cwd: repo.path, env: ENV });
  assert.is(await renderChangelog(project, await readChangelog(project, { releases: "all" })), repo.journal("-a"));
});

test.run();
