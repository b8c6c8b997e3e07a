import { chmodSync, existsSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folder, history, Repository, runAsync } from "../helpers/repository";
import { manifest, type Layout, MONOREPO, ONE_PACKAGE } from "./team";

const LINES = "1\n2\n3\n4\n5\n6\n7\n";

/** A project with a remote that is a folder. In a command, LOG is a file outside it. */
function shop(commands: Record<string, string[]>, files = {}, { files: own, tags } = ONE_PACKAGE as Layout) {
  const outside = new Repository(folder()).write({ log: "" });
  const lists = Object.entries(commands).map(([stage, lines]) => `${stage} = ${JSON.stringify(lines)}\n`);
  const config = `convention = "conventional"\n[release.commands]\n${lists.join("").replace(/\bLOG\b/g, join(outside.path, "log"))}`;
  const repo = history().commit("feat: start", { ...own, ...files, ".gitjournal.toml": config });
  const remote = history("--bare");
  for (const tag of tags) repo.tag(tag);
  repo.git("remote", "add", "origin", remote.path);
  repo.git("push", "-qu", "origin", "main", "--tags");
  repo.commit("feat: add `touch ran` $(touch ran)\n\nCloses #4", { "p/zoo/code": "" });
  return { repo, remote, outside, log: () => outside.read("log").trimEnd() };
}

const stateOf = (repo: Repository) =>
  [["status", "--porcelain"], ["diff"], ["diff", "--cached"], ["for-each-ref"]].map((args) => repo.git(...args));

test("the commands run in order, with the release in their variables, and print to standard error", () => {
  const say = (stage) =>
    `echo ${stage} $RELEASE_PACKAGE $RELEASE_PREVIOUS $RELEASE_VERSION $RELEASE_TAG $(grep -o '1[.0-9]*' package.json) $(git tag -l v1.1.0) >>LOG`;
  const { repo, log } = shop({
    check: [say("check"), "echo noise"],
    prepare: [say("prepare")],
    publish: [say("publish"), 'cat "$RELEASE_NOTES_FILE" >>LOG'],
  });
  assert.is(JSON.parse(repo.journal("release", "auto", "--publish", "--json")).releases[0].tag, "v1.1.0");
  const lines = [
    "check shop 1.0.0 1.1.0 v1.1.0 1.0.0",
    "prepare shop 1.0.0 1.1.0 v1.1.0 1.1.0",
    "publish shop 1.0.0 1.1.0 v1.1.0 1.1.0 v1.1.0",
  ];
  assert.is(log(), `${lines.join("\n")}\n${repo.journal("show").trimEnd()}`);
  assert.not.ok(existsSync(join(repo.path, "ran")));
});

test("a dry run lists the commands, and neither it nor --no-exec runs one", () => {
  const { repo, log } = shop({ check: ["echo 1 >>LOG"], prepare: ["echo 2 >>LOG"], publish: ["echo 3 >>LOG"] });
  assert.match(
    repo.run("release", "auto", "--publish", "--dry-run").stderr,
    /check command: echo 1[^]*prepare command: echo 2[^]*publish command: echo 3/,
  );
  assert.not.match(repo.run("release", "auto", "--dry-run", "--untrusted").stderr, "echo");
  repo.journal("release", "auto", "--publish", "--no-exec");
  assert.match(repo.run("publish", "--untrusted").stderr, "--untrusted cannot");
  assert.is(log(), "");
});

const PREPARE = [
  "sed -i 's/1/one/' both staged && echo built >built && echo more >>CHANGELOG.md",
  "chmod +x tool && git rm -q old && git mv from to && echo new >new && ln -s new link && git add -A",
];
const FILES = { both: LINES, staged: LINES, built: "", tool: "", old: "old", from: "moved", mine: "" };

function withOwnWork(repo: Repository) {
  repo.write({ staged: LINES.replace("7", "seven") }).git("add", "staged");
  return repo.write({ both: LINES.replace("7", "seven"), mine: "mine", scratch: "mine" });
}

test("the commit gets what prepare changes or stages, and none of the user's work, not even in the same file", () => {
  const { repo } = shop({ prepare: PREPARE }, FILES);
  const { stderr } = withOwnWork(repo).run("release", "auto");
  assert.match(stderr, /scratch: .* stays out of the commit/, stderr);
  const changes = "A CHANGELOG.md,M both,M built,D from,A link,A new,D old,M package.json,M staged,A to,M tool";
  assert.is(
    repo.git("diff", "--name-status", "--no-renames", "HEAD^", "v1.1.0").replaceAll("\t", " ").replaceAll("\n", ","),
    changes,
  );
  for (const path of ["both", "staged"])
    assert.is(`${repo.git("show", `v1.1.0:${path}`)}\n`, LINES.replace("1", "one"));
  assert.match(repo.git("show", "v1.1.0:CHANGELOG.md"), /more$/);
  assert.is(repo.git("status", "--porcelain"), " M both\n M mine\nM  staged\n?? scratch");
  assert.is(repo.read("both"), LINES.replace("1", "one").replace("7", "seven"));
});

test("all that prepare did is taken back after its own failure, after a later one, and by --undo", () => {
  for (const failure of ["prepare", "hook", "undo"]) {
    const { repo } = shop({ prepare: [...PREPARE, String(failure !== "prepare")] }, FILES);
    if (failure === "hook")
      chmodSync(
        join(repo.write({ ".git/hooks/pre-commit": "#!/bin/sh\nfalse\n" }).path, ".git/hooks/pre-commit"),
        0o755,
      );
    const before = stateOf(withOwnWork(repo));
    const { status, stderr } = repo.run("release", "auto");
    if (failure === "undo") repo.journal("release", "--undo");
    else assert.equal([status, /nothing has changed/.test(stderr)], [1, true], stderr);
    assert.equal(stateOf(repo), before);
    assert.equal([repo.read("scratch"), statSync(join(repo.path, "tool")).mode & 0o100], ["mine", 0]);
  }
});

test("a signal stops a command with all that it started, and the release is undone", async () => {
  // The command's shell is a child of the release.
  const { repo, log } = shop({ prepare: ["echo built >built; (sleep 20; echo late >>LOG) & kill $PPID; wait"] }, FILES);
  const before = stateOf(repo);
  const { stderr } = await runAsync(["release", "auto"], { cwd: repo.path });
  assert.match(stderr, "the release was interrupted; nothing has changed");
  assert.equal([stateOf(repo), log()], [before, ""]);
});

test("a prepare command that changes a line which the user has edited is refused", () => {
  const { repo } = shop({ prepare: ["sed -i 's/.*/& built/' both"] }, FILES);
  const before = stateOf(withOwnWork(repo));
  assert.match(repo.run("release", "auto").stderr, "both: a prepare command changes lines that you have edited");
  assert.equal(stateOf(repo), before);
});

test("publish runs for dependencies first and for no private package, and a second run does only what is left", () => {
  const files = {
    "p/site/package.json": manifest({ name: "site", version: "1.0.0", private: true, dependencies: { zoo: "1.0.0" } }),
  };
  const publish = ['test ! -e LOG-$(basename "$PWD")', 'echo $RELEASE_PACKAGE $(basename "$PWD") >>LOG'];
  const { repo, remote, outside, log } = shop({ publish }, files, {
    ...MONOREPO,
    tags: [...MONOREPO.tags, "site@1.0.0"],
  });
  const { releases } = JSON.parse(repo.journal("release", "auto", "--workspaces", "--dry-run", "--json"));
  assert.equal(
    releases.map((each) => [each.path, each.private, each.needs, each.issues]),
    [
      ["p/zoo", false, [], [4]],
      ["p/app", false, ["zoo"], []],
      ["p/site", true, ["zoo"], []],
    ],
  );
  outside.write({ "log-app": "" });
  const { status, stderr } = repo.run("release", "auto", "--workspaces", "--publish");
  assert.match(stderr, /ended with status 1; .* stay tagged and pushed\n.*git journal publish /);
  assert.equal([status, remote.id("zoo@1.1.0"), log()], [1, repo.id(), "zoo zoo"]);
  rmSync(join(outside.path, "log-app"));
  for (let runs = 0; runs < 2; runs++) repo.journal("publish");
  assert.is(log(), "zoo zoo\n@shop/app app");
});

test("a release of the whole repository publishes each member that has its version", () => {
  const { repo, log } = shop(
    { publish: ["echo $RELEASE_PACKAGE $RELEASE_TAG >>LOG"] },
    {},
    { ...MONOREPO, tags: ["v1.0.0"] },
  );
  repo.journal("release", "auto", "--publish");
  assert.is(log(), "zoo v1.1.0\n@shop/app v1.1.0");
});

test("publish sees the tagged files when HEAD has moved on, and pushes the branch only as far as the tag", () => {
  const { repo, remote, log } = shop({ publish: ["cat package.json >>LOG"] });
  repo.journal("release", "auto");
  repo.commit("chore: go on", { "package.json": manifest({ name: "shop", version: "1.1.1-dev" }) });
  assert.match(repo.run("publish", "--dry-run").stderr, "Would run the publish command");
  assert.equal([remote.git("tag"), log()], ["v1.0.0", ""]);
  repo.journal("publish");
  assert.equal(
    [JSON.parse(log()).version, remote.id("main"), remote.id("v1.1.0")],
    ["1.1.0", repo.id("HEAD^"), repo.id("HEAD^")],
  );
  assert.is(repo.git("worktree", "list").split("\n").length, 1);
});

test("publish refuses an unknown tag, one that the remote has elsewhere, and what needs a forge", () => {
  const { repo, remote, log } = shop({ publish: ["echo ran >>LOG"] });
  repo.journal("release", "auto");
  assert.match(repo.run("publish", "v1.1.1").stderr, /no tag "v1\.1\.1"\n.*v1\.1\.0/);
  assert.match(repo.run("publish", "--comment").stderr, "is on no forge");
  remote.git("tag", "v1.1.0", "main");
  assert.match(repo.run("publish").stderr, "has the tag v1.1.0 on another commit");
  assert.is(log(), "");
});

test("with no remote the commands still run, are told of untracked files, and bar an undo", () => {
  const { repo, log } = shop({ publish: ["echo ran >>LOG"] });
  repo.write({ "notes.private": "" }).git("remote", "remove", "origin");
  assert.match(repo.run("release", "auto", "--publish").stderr, "also see notes.private");
  assert.match(repo.run("release", "--undo").stderr, "the publish commands have run for v1.1.0");
  assert.equal([log(), repo.git("tag", "--points-at=HEAD")], ["ran", "v1.1.0"]);
});

test("a branch named publish is still a range", () => {
  const { repo, log } = shop({ publish: ["echo ran >>LOG"] });
  repo.git("branch", "publish");
  assert.equal([repo.journal("publish"), log()], [repo.journal("main"), ""]);
});

test("npm's version scripts are named until a command runs them, and setup offers them", () => {
  const scripts = {
    preversion: "echo tested",
    version: "echo built >built && git add built",
    postversion: "touch ran",
  };
  const files = { "package.json": manifest({ name: "shop", version: "1.0.0", scripts }) };
  const repo = history().commit("feat: start", files).tag("v1.0.0").commit("fix: oil it");
  assert.match(
    repo.run("release", "auto", "--dry-run").stderr,
    /"preversion" script is not run[^]*"version" script is not run/,
  );
  repo.journal("setup");
  const offer = /^# \[release\.commands\]\n(?:# .*\n)+/m;
  repo.write({
    ".gitjournal.toml": repo.read(".gitjournal.toml").replace(offer, (lines) => lines.replace(/^# /gm, "")),
  });
  assert.not.match(repo.run("release", "auto").stderr, "is not run");
  assert.equal([repo.git("show", "v1.0.1:built"), existsSync(join(repo.path, "ran"))], ["built", false]);
});

test.run();
