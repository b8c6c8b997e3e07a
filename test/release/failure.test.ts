import { chmodSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { applyRelease, planRelease } from "../../src";
import { BUNDLE, history } from "../helpers/repository";
import { FILE, project, refusal, update } from "../update/helpers";
import { hook, manifest, open, script, stateOf, status, tagsAtHead, workspace } from "./helpers";

const twoPackages = () => workspace("a", "b").commit("fix: both", { "p/a/x": "", "p/b/x": "" });
const withLog = () => {
  const repo = project();
  return repo.commit("docs: log", { [FILE]: update(repo) });
};

/** Signing fails, and meanwhile someone works in the repository. */
function failSigning(repo, what: "tag" | "commit", meanwhile: string) {
  const git = 'git() { command git -c commit.gpgSign=false -c tag.gpgSign=false "$@"; }';
  repo.git("config", "gpg.program", script(repo, ".git/sign", `unset GIT_INDEX_FILE\n${git}\n${meanwhile}\nexit 1`));
  repo.git("config", `${what}.gpgSign`, "true");
  return refusal(repo, "release", "patch");
}

test("a failure at the last tag takes back the first, the commit and every file", () => {
  const repo = twoPackages().write({ staged: "x", ".git/refs/tags/b@1.0.1.lock": "" });
  repo.git("add", "staged");
  const before = stateOf(repo);
  assert.match(refusal(repo, "release", "auto", "--workspaces"), "the tag b@1.0.1; nothing has changed");
  assert.equal(stateOf(repo), before);
});

test("a file that cannot be written takes back those before it", () => {
  const repo = twoPackages().commit("docs: log", { "p/b/CHANGELOG.md": "# Changelog\n" });
  chmodSync(join(repo.path, "p/b/CHANGELOG.md"), 0o444);
  const before = stateOf(repo);
  assert.match(refusal(repo, "release", "auto", "--workspaces"), "read-only; nothing has changed");
  assert.equal(stateOf(repo), before);
});

test("a commit on top of the release's stays, and the hint finishes the release", () => {
  const repo = withLog();
  const stderr = failSigning(repo, "tag", "echo x > mine; git add mine; git commit -qm 'feat: mine'");
  assert.not.match(stderr, "nothing has changed");
  assert.match(stderr, "other commits were made on top of it");
  assert.is(repo.git("show", "--name-only", "--format=%s"), "feat: mine\n\nmine");
  assert.is(status(repo), "");
  repo.git("config", "tag.gpgSign", "false");
  repo.git(.../run "git (tag [^"]+)"/.exec(stderr)![1]!.split(" "));
  assert.is(repo.id("v1.0.1"), repo.id("HEAD~"));
});

for (const step of ["commit", "tag"] as const) {
  test(`an edit made while the ${step} is signed stays, and is named`, () => {
    const repo = withLog();
    const head = repo.id();
    const stderr = failSigning(repo, step, `echo MINE >> ${FILE}`);
    assert.match(stderr, `left of the release: its changes to ${FILE}`);
    assert.match(repo.read(FILE), "MINE");
    assert.equal([repo.id(), status(repo)], [head, ` M ${FILE}`]);
  });
}

test("someone's commit of the very same files is not taken for the release's", () => {
  const repo = withLog();
  assert.match(failSigning(repo, "commit", "git commit -qam 'docs: mine'"), "left of the release");
  assert.equal([repo.git("log", "-1", "--format=%s"), status(repo)], ["docs: mine", ""]);
});

test("what is committed or staged beside a failed release stays, and the release goes", () => {
  const repo = withLog();
  const stderr = failSigning(repo, "commit", "touch a b; git add a; git commit -qm 'feat: mine'; git add b");
  assert.match(stderr, "nothing has changed");
  assert.equal([repo.git("log", "-1", "--format=%s"), status(repo)], ["feat: mine", "A  b"]);
  const other = withLog();
  failSigning(other, "tag", "touch b; git add b");
  assert.equal([other.git("log", "-1", "--format=%s"), status(other)], ["docs: log", "A  b"]);
});

test("a tag of the same name that someone else made stays, with its commit", () => {
  const repo = withLog();
  assert.match(failSigning(repo, "tag", "git tag -m theirs v1.0.1"), "because v1.0.1 has it");
  assert.is(tagsAtHead(repo), "v1.0.1");
});

test("so does one on another commit, though it has the release's message", () => {
  const repo = withLog();
  const head = repo.id();
  failSigning(repo, "tag", "git tag -m v1.0.1 v1.0.1 v1.0.0^{}");
  assert.equal([repo.id(), repo.git("tag", "--points-at", "v1.0.0^{}")], [head, "v1.0.0\nv1.0.1"]);
});

const REFORMAT = `grep -q '^- ' ${FILE} || exit 0; sed 's/^- /* /' ${FILE} > .git/new; cat .git/new > ${FILE}`;
for (const [manner, ending] of Object.entries({
  "stages them": `git add ${FILE}`,
  "leaves them unstaged": "exit 0",
  "then fails": "exit 1",
})) {
  test(`a hook that reformats our files and ${manner} leaves a clean tree`, () => {
    const repo = withLog();
    const head = repo.id();
    hook(repo, "pre-commit", `${REFORMAT}; ${ending}`);
    repo.journal("release", "patch");
    assert.equal([status(repo), tagsAtHead(repo), repo.id("HEAD~")], ["", "v1.0.1", head]);
    assert.match(repo.git("show", `HEAD:${FILE}`), "* second");
  });
}

test("a hook that stages a manifest does not take the user's other edits into the commit", () => {
  const mine = (version) => manifest("a", version).replace("{", '{ "mine": true,');
  const repo = twoPackages().write({ "p/a/package.json": mine("1.0.0") });
  hook(repo, "pre-commit", "git add --update");
  repo.journal("release", "auto", "--workspaces");
  assert.is(repo.git("show", "a@1.0.1:p/a/package.json"), manifest("a", "1.0.1").trim());
  assert.equal([repo.read("p/a/package.json"), status(repo)], [mine("1.0.1"), " M p/a/package.json"]);
});

test("a manifest that is partly staged keeps its staged and its unstaged edits", () => {
  const file = "p/a/package.json";
  const edited = (version, keys) => manifest("a", version).replace("{", `{ ${keys}`);
  const repo = twoPackages().write({ [file]: edited("1.0.0", '"x": 1,') });
  repo.git("add", file);
  repo.write({ [file]: edited("1.0.0", '"x": 1, "y": 2,') }).journal("release", "auto", "--workspaces");
  assert.is(repo.git("show", `HEAD:${file}`), manifest("a", "1.0.1").trim());
  assert.is(repo.git("show", `:${file}`), edited("1.0.1", '"x": 1,').trim());
  assert.is(repo.read(file), edited("1.0.1", '"x": 1, "y": 2,'));
});

test("an edit that a failing hook has staged can be had back", () => {
  const repo = withLog();
  const before = stateOf(repo);
  hook(repo, "pre-commit", `echo MINE >> ${FILE}; git add --update; exit 1`);
  const [, copy] = /git show (\w+)/.exec(refusal(repo, "release", "patch"))!;
  assert.match(repo.git("show", copy), "MINE");
  assert.equal(stateOf(repo), before);
});

test("a hook may add a file to the commit, and reword it", () => {
  const repo = withLog();
  hook(repo, "pre-commit", "echo built > generated; git add generated");
  hook(repo, "commit-msg", 'echo "Ship it" > "$1"');
  repo.journal("release", "patch");
  assert.is(repo.git("show", "--name-only", "--format=%s", "v1.0.1^{}"), `Ship it\n\n${FILE}\ngenerated`);
  assert.is(status(repo), "");
});

test("a commit that a post-commit hook adds leaves a clean tree, and does not get the tag", () => {
  const repo = withLog();
  hook(repo, "post-commit", 'rm "$0"; echo x > built; git add built; git commit -qm "chore: build"');
  repo.journal("release", "patch");
  assert.equal([status(repo), repo.id("v1.0.1")], ["", repo.id("HEAD~")]);
});

test("a second release waits for the first, and then gives up", () => {
  const repo = withLog();
  hook(repo, "pre-commit", `'${process.execPath}' '${BUNDLE}' release minor 2> .git/second; true`);
  repo.journal("release", "patch");
  assert.match(repo.read(".git/second"), "another release is still running");
  assert.equal([tagsAtHead(repo), status(repo)], ["v1.0.1", ""]);
});

for (const isStaged of [false, true]) {
  test(`${isStaged ? "staged" : "unstaged"} edits beside a planned one stay out of the commit, and as they were`, async () => {
    const repo = project().commit("fix: third", { VERSION: "1.0.0\n" }).write({ VERSION: "1.0.0\nmine\n" });
    if (isStaged) repo.git("add", "VERSION");
    const opened = await open(repo);
    const plan = await planRelease(opened, { version: "patch" });
    const [before, after, committed] = ["1.0.0\nmine\n", "1.0.1\nmine\n", "1.0.1\n"].map((text) => Buffer.from(text));
    const edit = { path: join(repo.path, "VERSION"), file: "VERSION", before, after, committed };
    await applyRelease(opened, { ...plan, edits: [...plan.edits, edit] });
    assert.is(repo.git("show", "v1.0.1:VERSION"), "1.0.1");
    assert.equal([repo.read("VERSION"), status(repo)], ["1.0.1\nmine\n", isStaged ? "M  VERSION" : " M VERSION"]);
  });
}

test("a plan that the repository has overtaken is refused", async () => {
  const repo = withLog();
  const opened = await open(repo);
  const plan = await planRelease(opened, { version: "patch" });
  const failure = () => applyRelease(opened, plan).then(String, ({ message }) => message);
  repo.write({ [FILE]: "mine\n" });
  assert.is(await failure(), "the file has changed since the release was planned; nothing has changed");
  assert.is(repo.read(FILE), "mine\n");
  repo.commit("fix: later");
  assert.is(await failure(), "HEAD has moved since the release was planned");
});

test("a changelog that git would leave out of the commit is refused", () => {
  const ignored = project().write({ ".gitignore": FILE });
  assert.match(refusal(ignored, "release", "patch"), "git ignores the changelog");
  const overlooked = withLog();
  overlooked.git("update-index", "--assume-unchanged", FILE);
  assert.match(refusal(overlooked, "release", "patch"), "git is told to overlook the changelog");
});

test("a repository with SHA-256 ids is undone too", () => {
  const repo = history("--object-format=sha256").commit("feat: a").tag("v1.0.0").commit("fix: b");
  const before = stateOf(repo);
  assert.match(failSigning(repo, "tag", ""), "nothing has changed");
  assert.equal(stateOf(repo), before);
});

test.run();
