import { test } from "uvu";
import * as assert from "uvu/assert";
import { entriesOf, releasesOf } from "../helpers/output";
import { history } from "../helpers/repository";

const bytes = (text) => Buffer.from(text, "latin1");

/** `git commit` would mend or refuse these bytes. */
function rawCommit(message: Buffer, header = "") {
  const repo = history();
  const people = "author A <a@example.com> 1 +0000\ncommitter A <a@example.com> 1 +0000";
  const input = Buffer.concat([bytes(`tree ${repo.git("write-tree")}\n${people}\n${header}\n`), message]);
  repo.git("update-ref", "HEAD", repo.gitWith({ input }, "hash-object", "-tcommit", "-w", "--literally", "--stdin"));
  return repo;
}

const entries = (repo) => entriesOf(repo.journal(), "Unreleased");

test("an encoding header is honoured", () => {
  assert.equal(entries(rawCommit(bytes("Added caf\xe9"), "encoding ISO-8859-1\n")), ["[Added] café"]);
  assert.equal(entries(rawCommit(bytes("Added \x93\xfa\x96\x7b"), "encoding Shift_JIS\n")), ["[Added] 日本"]);
});

test("invalid UTF-8 and a NUL cost the commit no entry", () => {
  assert.equal(entries(rawCommit(bytes("Added a\xff b"))), ["[Added] a\ufffd b"]);
  assert.equal(entries(rawCommit(bytes("Added a\0b")).commit("Added c")), ["[Added] c", "[Added] a"]);
});

test("an empty message is skipped", () => {
  assert.equal(entries(history().commits("Added a", "", "Added b")), ["[Added] b", "[Added] a"]);
});

test("a 10 MB message comes through whole in every preset", () => {
  const line = "é and some more words to fill a line of the body with\n";
  const repo = history().commit(`feat!: big\n\n${line.repeat(190_000)}`);
  for (const preset of ["journal", "keepachangelog", "detailed"]) {
    assert.is(repo.journal("--preset", preset).split(line).length - 1, 190_000, preset);
  }
});

test("control characters reach neither the changelog nor the status lines", () => {
  const repo = history().commits("feat(\x1b[1mx): a\x1b[2J\x07\rb\n\nc\x1b]0;t\x07", "skipped \x1b[31m\x9b");
  for (const preset of ["journal", "keepachangelog", "detailed", "github"]) {
    const { stdout, stderr } = repo.run("--preset", preset, "--verbose");
    assert.match(stdout, "ab");
    assert.not.match(stdout + stderr, /[\x00-\x09\x0b-\x1f\x7f-\x9f]/);
  }
});

test("a message that imitates git's output or a release is only text", () => {
  const id = "1".repeat(40);
  const repo = history().commit(
    `feat!: a\n\ncommit ${id}\n\nA\na@example.com\n1\nA\na@example.com\n1\nfeat: fake\n# v9 (2024-01-01):\n## [9.0.0]`,
  );
  for (const preset of ["journal", "keepachangelog", "detailed"]) {
    const output = repo.journal("--preset", preset);
    assert.equal(releasesOf(output.replace(/^ +/gm, "")), ["Unreleased"]);
    assert.is(entriesOf(output, "Unreleased").length, 1);
  }
});

test.run();
