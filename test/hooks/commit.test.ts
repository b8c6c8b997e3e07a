import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import type { Repository } from "../helpers/repository";
import { attempt, commit, CONVENTIONAL, editor, hooked, lastMessage } from "./hooked";

function passes(repo: Repository, args: string[], env = {}) {
  const { status, stderr } = attempt(repo, args, env);
  assert.is(status, 0, stderr);
}

const EDIT = ["commit", "--allow-empty"];

test("-m is checked once, and --no-verify skips the check", () => {
  const repo = hooked();
  assert.is(commit(repo, "Added a thing").status, 0);
  const refused = commit(repo, "Add a thing");
  assert.is(refused.status, 1);
  assert.is(refused.stderr.match(/did you mean "Added"/g)?.length, 1);
  assert.is(lastMessage(repo), "Added a thing");
  assert.is(commit(repo, "wip", "--no-verify").status, 0);
});

test("the editor opens on the template, which fails untouched and leaves no trace", () => {
  const repo = hooked();
  const idle = editor();
  assert.match(attempt(repo, EDIT, idle.env).stderr, "the template is not filled in");
  assert.match(idle.shown(), /^JIRA-1234 Added \.\.\.\n\n# Add a more[^]*# - Removed \.\.\.\n[^]*# Please enter/);
  passes(repo, [...EDIT, "-s"], editor("Fixed it").env);
  assert.is(lastMessage(repo), "Fixed it\n\nSigned-off-by: Author <author@example.com>");
});

test("the conventional template lists the types", () => {
  const typed = editor("fix: it");
  passes(hooked(CONVENTIONAL), EDIT, typed.env);
  assert.match(typed.shown(), /^feat: \.\.\.\n[^]*# Types: feat, fix/);
});

for (const [key, value] of [
  ["core.commentChar", "#"],
  ["core.commentChar", ";"],
  ["core.commentChar", "auto"],
]) {
  test(`with ${key} ${value}, the command in a refusal brings back the message without the -v diff`, () => {
    const repo = hooked();
    repo.git("config", key!, value!);
    repo.write({ file: Buffer.from("caf\xe9\r\n", "latin1") }).git("add", "file");
    const first = editor("Add café\n\nA long story.");
    const { stderr } = attempt(repo, ["commit", "-v"], first.env);
    assert.match(first.shown(), "diff --git a/file b/file");
    assert.match(stderr, "    Add café\n    ^");
    const second = editor("Added café");
    passes(repo, /: git (.*-F .*)/.exec(stderr)![1]!.replaceAll("'", "").split(" "), second.env);
    assert.match(second.shown(), /^Add café\n/);
    assert.is(lastMessage(repo), "Added café\n\nA long story.");
  });
}

test("a # line is text where git keeps it", () => {
  const repo = hooked();
  assert.match(commit(repo, "#123 broke\nAdded a thing").stderr, "    #123 broke");
  repo.git("config", "commit.cleanup", "strip");
  assert.is(commit(repo, "#123 broke\nAdded a thing").status, 0);
  repo.git("config", "commit.cleanup", "scissors");
  passes(repo, EDIT, editor("Added more").env);
  assert.is(lastMessage(repo), "Added more");
});

test("a message in i18n.commitEncoding is read in it, and keeps its bytes", () => {
  const repo = hooked('categories = ["Добавлено"]\n');
  repo.git("config", "i18n.commitEncoding", "cp1251");
  const bytes = Buffer.from("c4eee1e0e2ebe5edee20780a", "hex");
  passes(repo.write({ message: bytes }), [...EDIT, "-F", "message"]);
  assert.equal(readFileSync(join(repo.path, ".git/COMMIT_EDITMSG")), bytes);
});

test("-m with -e, an allowed empty message, --amend, --fixup and commit.template are left to the user", () => {
  const repo = hooked();
  passes(repo, [...EDIT, "-m", "draft", "-e"], editor("Added a thing").env);
  const amend = editor("Added two things");
  passes(repo, [...EDIT, "--amend"], amend.env);
  assert.match(amend.shown(), /^Added a thing\n\n# Please/);
  assert.is(attempt(repo, [...EDIT, "--amend"], editor("nonsense").env).status, 1);
  for (const flag of ["--fixup=HEAD", "--squash=HEAD", "--fixup=amend:HEAD"])
    passes(repo, [...EDIT, flag], editor().env);
  passes(repo, [...EDIT, "--allow-empty-message", "-m", ""]);
  passes(repo, [...EDIT, "--allow-empty-message", "--no-edit"]);
  assert.is(lastMessage(repo), "");
  assert.is(commit(repo, "").status, 1);
  repo.write({ own: "\n# ours\n" }).git("config", "commit.template", "own");
  const templated = editor("Fixed it");
  passes(repo, EDIT, templated.env);
  assert.match(templated.shown(), /^\n?# ours/);
});

function withSideBranch() {
  const repo = hooked();
  repo.git("checkout", "-qb", "side");
  repo.commit("legacy one", { a: "1" }).commit("legacy two", { b: "2" }).git("checkout", "-q", "main");
  return repo.commit("Added base", { c: "3" });
}

test("merges pass, with any message", () => {
  for (const flags of [["--no-edit"], ["--edit"], ["-m", "Bring in side"]]) {
    passes(withSideBranch(), ["merge", ...flags, "side"], editor().env);
  }
  const repo = withSideBranch();
  repo.git("merge", "--squash", "side");
  passes(repo, ["commit"], editor().env);
  assert.match(lastMessage(repo), /^Squashed commit/);
});

test("reverts and cherry-picks of old commits pass, also after a conflict", () => {
  const repo = withSideBranch();
  passes(repo, ["cherry-pick", "side"]);
  passes(repo, ["revert", "--no-edit", "HEAD"]);
  passes(repo, ["revert", "--no-commit", "HEAD"]);
  passes(repo, ["commit"], editor().env);
  repo.commit("Added a", { a: "other" });
  assert.is(attempt(repo, ["cherry-pick", "side~"]).status, 1);
  repo.write({ a: "both" }).git("add", "a");
  assert.is(attempt(repo, ["commit"], editor("nonsense").env).status, 1);
  passes(repo, ["cherry-pick", "--continue"], editor().env);
  assert.is(lastMessage(repo), "legacy one");
});

test("rebase -i squashes and rewords old commits, and refuses only a new bad summary", () => {
  const rebase = (edit: string, summary?: string) => {
    const repo = withSideBranch();
    const env = { ...editor(summary).env, GIT_SEQUENCE_EDITOR: `sed -i.bak '${edit}'` };
    return { ...attempt(repo, ["rebase", "-i", "main", "side"], env), message: lastMessage(repo) };
  };
  assert.is(rebase("2s/pick/squash/").message, "legacy one\n\nlegacy two");
  assert.is(rebase("s/^pick/reword/").status, 0);
  assert.is(rebase("2s/pick/reword/", "Added b").message, "Added b");
  assert.match(rebase("2s/pick/reword/", "Add b").stderr, 'did you mean "Added"');
});

test.run();
