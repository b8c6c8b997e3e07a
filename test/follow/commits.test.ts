import { test } from "uvu";
import * as assert from "uvu/assert";
import { planRelease } from "../../src";
import { assertRefused } from "../helpers/output";
import { folder, history, runProcess } from "../helpers/repository";
import { hook, open, stateOf, status, workspace } from "../release/helpers";
import { pom, releasedByHand, summaryOf } from "./helpers";

const messageOf = async (repo) => (await planRelease(await open(repo), { version: "auto" })).commitMessage;
const versionFile = (version) => ({ VERSION: `${version}\n` });
const OURS = "chore(release): v1.1.1";

for (const [last, expected, more] of [
  ["Ship it: 1.1.0 (#12)", "Ship it: 1.1.1"],
  ["v1.1.0 [skip ci]", "v1.1.1 [skip ci]"],
  ["Bump version: 1.0.0 → 1.1.0", "Bump version: 1.1.0 → 1.1.1"],
  ["Bump version to 1.1", "Bump version to 1.1.1"],
  ["2024.02.15, Version 1.1.0 (Stable)", "2024.06.01, Version 1.1.1 (Stable)"],
  ["Update VERSION", "Update VERSION"],
  ["Release 1.1.0", "Release 1.1.1", { "cart.c": "new" }],
  ["feat: wish lists in 1.1.0", undefined],
  ["1.1.0: Faster carts", undefined],
  ["Release 1.1.0 Falcon", undefined],
  ["Hotfix release 1.1.0", undefined],
  ["Mend totals, bump to 1.1.0", undefined, { "cart.c": "new" }],
  ["Release 1.1.0 and other 0.3.0", undefined],
  ["SHOP-12 Release 1.1.0", undefined],
]) {
  test(`after "${last}" comes ${expected ?? "our own message"}`, async () => {
    const repo = releasedByHand(
      ["1.0.0", "1.1.0"],
      (v, index) => ({ ...versionFile(v), ...(index > 0 && more) }),
      () => last,
    );
    const [summary] = (await messageOf(repo)).split("\n");
    if (expected) assert.is(summary, expected);
    else assert.match(summary, /^(?:chore\(release\):|Release) v1\.1\.1$/);
  });
}

test("a learned message must pass the rules that the project has chosen, and is never an entry", async () => {
  const repo = releasedByHand(["1.0.0", "1.1.0"], versionFile, (v) => `Ship ${v}`);
  repo.write({ ".gitjournal.toml": 'convention = "conventional"\n' });
  assert.is(await messageOf(repo), `${OURS}\n\nChangelog: skip`);
  repo.write({ ".gitjournal.toml": "[release]\nfollow = true\n" });
  repo.journal("release", "auto");
  assert.is(summaryOf(repo), "Ship 1.1.1");
  assert.not.match(repo.journal() + repo.read("CHANGELOG.md"), "Ship 1.1.1");
});

test("a configured message has the version, the tag, the previous version and all releases", () => {
  const configure = (repo, message) =>
    repo.commit("chore: set up", {
      ".gitjournal.toml": `convention = "conventional"\n[release]\nmessage = '${message}'\n`,
    });
  const repo = configure(releasedByHand(["1.0.0"], versionFile), "{{ tag }}: {{ previous }} to {{ version }}");
  repo.journal("release", "auto");
  assert.is(summaryOf(repo), "v1.0.1: 1.0.0 to 1.0.1");
  assertRefused(configure(repo, "{{ verison }}").run("release", "patch"), /\.gitjournal\.toml:3.*verison/s);
  assertRefused(configure(repo, " ").run("release", "patch"), /the message for the release's commit is empty/);

  const several = configure(
    workspace("a", "b"),
    "Ship{% for each in releases %} {{ each.package }}={{ each.version }}{% endfor %}",
  );
  several.commit("fix: both", { "p/a/x": "x", "p/b/x": "x" }).journal("release", "auto", "--workspaces");
  assert.is(summaryOf(several), "Ship a=1.0.1 b=1.0.1");
});

const build = (version, tag) => ({
  "pom.xml": pom(
    `<artifactId>shop</artifactId>\n<version>${version}</version>\n<modules><module>cart</module></modules>\n<scm><tag>${tag}</tag></scm>`,
  ),
  "cart/pom.xml": pom(
    `<artifactId>cart</artifactId>\n<parent>\n<groupId>com.example</groupId>\n<artifactId>shop</artifactId>\n<version>${version}</version>\n</parent>`,
  ),
  "about.txt": `build ${version}\n`,
  "parts.h": version
    .split(/[.-]/)
    .slice(0, 3)
    .map((number, at) => `#define ${["MAJOR", "MINOR", "PATCH"][at]} ${number}\n`)
    .join(""),
});

function maven() {
  const repo = history()
    .commit("Start", build("0.9.0", "v0.9.0"))
    .tag("v0.9.0")
    .commit("Start 1.0.0", build("1.0.0-SNAPSHOT", "HEAD"));
  repo.commit("Release 1.0.0", build("1.0.0", "v1.0.0")).tag("v1.0.0");
  return repo.commit("Start 1.1.0", build("1.1.0-SNAPSHOT", "HEAD")).commit("feat: lists", { "cart.c": "x" });
}

const assertBuild = (repo, revision, version, tag) => {
  for (const [file, text] of Object.entries(build(version, tag)))
    assert.is(`${repo.git("show", `${revision}:${file}`)}\n`, text);
};

test("the next development version is begun as last time, after the tag, and is no change to release", () => {
  const repo = maven();
  assert.match(
    repo.run("release", "auto", "--dry-run").stderr,
    'Would then begin 1.2.0-SNAPSHOT, and commit that as "Start 1.2.0"',
  );
  repo.journal("release", "auto");
  assertBuild(repo, "v1.1.0", "1.1.0", "v1.1.0");
  assertBuild(repo, "HEAD", "1.2.0-SNAPSHOT", "HEAD");
  assert.equal([summaryOf(repo), repo.id("HEAD~"), status(repo)], ["Start 1.2.0", repo.id("v1.1.0^{}"), ""]);
  assertRefused(repo.run("release", "auto"), /nothing since v1\.1\.0 calls for a release/);
  repo.commit("feat: more").journal("release", "auto");
  assertBuild(repo, "HEAD", "1.3.0-SNAPSHOT", "HEAD");
});

test("after a pre-release, work on the same version goes on", () => {
  const repo = maven();
  repo.journal("release", "1.1.0-M1");
  assertBuild(repo, "v1.1.0-M1", "1.1.0-M1", "v1.1.0-M1");
  assertBuild(repo, "HEAD", "1.1.0-SNAPSHOT", "HEAD");
});

test("there is no second commit with --no-next or --no-tag, or if a script has set the version", () => {
  for (const [flags, files] of [[["--no-next"]], [["--no-tag"]], [[], build("1.1.0", "v1.1.0")]]) {
    const repo = maven().write(files ?? {});
    repo.journal("release", "1.1.0", ...flags);
    assertBuild(repo, "HEAD", "1.1.0", "v1.1.0");
    assert.is(status(repo), "");
  }
});

test("other edits stay out of both commits, staged or not", () => {
  const repo = maven().write({ "about.txt": "staged\nbuild 1.1.0-SNAPSHOT\n" });
  repo.git("add", "about.txt");
  repo.write({ "about.txt": "staged\nbuild 1.1.0-SNAPSHOT\nunstaged\n" }).journal("release", "auto");
  assertBuild(repo, "HEAD", "1.2.0-SNAPSHOT", "HEAD");
  assert.is(repo.git("show", ":about.txt"), "staged\nbuild 1.2.0-SNAPSHOT");
  assert.is(repo.read("about.txt"), "staged\nbuild 1.2.0-SNAPSHOT\nunstaged\n");
});

test("a formatter's work on the first commit does not stop the second", () => {
  const repo = maven();
  hook(repo, "pre-commit", "sed -i 's/^  </    </' pom.xml && git add pom.xml");
  repo.journal("release", "auto");
  assert.match(repo.git("show", "HEAD:pom.xml"), /\n {4}<version>1\.2\.0-SNAPSHOT<[^]*\n {4}<scm><tag>HEAD</);
  assert.is(status(repo), "");
});

function withRemote(repo) {
  const remote = folder();
  repo.git("init", "-q", "--bare", remote);
  repo.git("remote", "add", "origin", remote);
  repo.git("push", "-q", "-u", "origin", "main", "--tags");
  return repo;
}

test("--push sends both commits", () => {
  const repo = withRemote(maven());
  repo.journal("release", "auto", "--push");
  assert.equal([summaryOf(repo, "origin/main"), summaryOf(repo, "origin/main~")], ["Start 1.2.0", "Release 1.1.0"]);
});

test("--undo takes back both commits", () => {
  const repo = maven();
  const before = stateOf(repo);
  repo.journal("release", "auto");
  repo.journal("release", "--undo");
  assert.equal(stateOf(repo), before);
});

test("after a kill in the second commit, the release stays and the next run clears up", () => {
  const repo = maven();
  hook(repo, "commit-msg", '! grep -q Start "$1" || { kill -9 $(ps -o ppid= -p $PPID); exit 1; }');
  assert.is.not(runProcess(["release", "auto"], { cwd: repo.path }).status, 0);
  assertRefused(
    repo.run("release", "auto"),
    "its commit and tags are all made",
    "begin the next development version by hand",
  );
  assertBuild(repo, "HEAD", "1.1.0", "v1.1.0");
  assert.is(status(repo), "");
});

for (const [name, script] of [
  ["commit-msg", '! grep -q Start "$1"'],
  ["pre-push", "exit 1"],
]) {
  test(`a refusal of ${name} takes back both commits and the tag`, () => {
    const repo = withRemote(maven());
    hook(repo, name, script);
    const before = stateOf(repo);
    assertRefused(repo.run("release", "auto", "--push"), /nothing has changed/);
    assert.equal(stateOf(repo), before);
  });
}

test.run();
