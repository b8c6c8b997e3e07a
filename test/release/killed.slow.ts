import fc from "fast-check";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { BUNDLE, ENV, folder, Repository } from "../helpers/repository";
import { refusal } from "../update/helpers";
import { hook, manifest, stateOf, status, tagsAtHead, workspace } from "./helpers";

const SEED = Number(process.env.KILL_SEED ?? 12);
const KILLS = Number(process.env.KILLS ?? 14);
const RELEASE = ["release", "auto", "--workspaces"];

/** Two packages to release, with a line written by hand, an edited manifest and a staged file that must survive. */
const original = workspace("a", "b")
  .commit("fix: both", { "p/a/x": "", "p/b/x": "", "p/a/CHANGELOG.md": "# Changelog\n" })
  .write({
    "p/a/CHANGELOG.md": "# Changelog\n\n## Unreleased\n\nWritten by hand.\n",
    "p/b/package.json": manifest("b").replace("{", '{\n  "mine": true,'),
    staged: "x",
  });
original.git("add", "staged");

function copy() {
  const path = folder();
  cpSync(original.path, path, { recursive: true });
  return new Repository(path);
}

/** In a process group of its own, which is what a terminal or a CI runner signals. */
async function releaseKilledAt(repo: Repository, moment) {
  const args = ["--import", join(__dirname, "kill-at.mjs"), BUNDLE, ...RELEASE];
  const env = { ...ENV, KILL_AT: JSON.stringify(moment) };
  await once(spawn(process.execPath, args, { cwd: repo.path, env, detached: true, stdio: "ignore" }), "exit");
}

/** Runs the command again, and does what its hints say. */
function releaseAgain(repo: Repository) {
  const { status: exit, stderr } = repo.run(...RELEASE);
  if (exit === 0 || /all made|nothing in any package calls for a release/.test(stderr)) return;
  const removal = /run "(rm [^"]+)"/.exec(stderr);
  assert.ok(removal, stderr);
  execFileSync("sh", ["-c", removal[1]!], { cwd: repo.path });
  releaseAgain(repo);
}

const outcomeOf = (repo: Repository) => ({
  tags: tagsAtHead(repo),
  parentAndTree: repo.git("log", "-1", "--format=%P %T"),
  rest: stateOf(repo).slice(1),
});

test("wherever a release is killed, the next run ends as an undisturbed one does", async () => {
  const undisturbed = copy();
  await releaseKilledAt(undisturbed, {});
  const expected = outcomeOf(undisturbed);
  assert.is(expected.tags, "a@1.0.1 b@1.0.1");
  assert.match(undisturbed.git("show", "HEAD:p/a/CHANGELOG.md"), "Written by hand.");
  const steps = Number(undisturbed.read(".git/steps"));
  const moments = fc.record({
    step: fc.integer({ min: 1, max: steps }),
    signal: fc.constantFrom("SIGKILL", "SIGKILL", "SIGKILL", "SIGTERM", "SIGINT"),
    toGroup: fc.boolean(),
    delay: fc.integer({ min: 0, max: 8 }),
  });
  for (const moment of fc.sample(moments, { seed: SEED, numRuns: KILLS, unbiased: true })) {
    const repo = copy();
    await releaseKilledAt(repo, moment);
    releaseAgain(repo);
    assert.equal(outcomeOf(repo), expected, JSON.stringify(moment));
  }
});

/** Has git's hook for refs kill the program and git, as a ref of this name is about to be written, or just has been. */
async function killedAtRef(state: "prepared" | "committed", ref: string) {
  const repo = copy();
  hook(repo, "reference-transaction", `[ $1 = ${state} ] && grep -q ${ref} && rm "$0" && kill -KILL 0; exit 0`);
  await releaseKilledAt(repo, {});
  return repo;
}

test("a lock that git has left is named, with the command that removes it", async () => {
  const repo = await killedAtRef("prepared", "b@1.0.1");
  assert.match(refusal(repo, ...RELEASE), 'run "rm .git/refs/tags/b@1.0.1.lock"');
  releaseAgain(repo);
  assert.is(tagsAtHead(repo), "a@1.0.1 b@1.0.1");
});

test("a release that was killed after its last tag is not made a second time", async () => {
  const repo = await killedAtRef("committed", "b@1.0.1");
  assert.match(refusal(repo, "release", "patch", "--package", "a"), "git push --atomic origin main a@1.0.1 b@1.0.1");
  assert.is(tagsAtHead(repo), "a@1.0.1 b@1.0.1");
});

test("work on top of a killed release stays, and --dry-run takes nothing back", async () => {
  const repo = await killedAtRef("committed", "a@1.0.1");
  repo.commit("fix: mine", { "p/a/y": "" });
  const before = stateOf(repo);
  assert.match(repo.run(...RELEASE, "--dry-run").stderr, "an earlier release has not finished");
  assert.equal(stateOf(repo), before);
  const [, commands] = /to finish the release, run "([^"]+)"/.exec(refusal(repo, ...RELEASE))!;
  execFileSync("sh", ["-c", commands!], { cwd: repo.path, env: ENV });
  assert.is(repo.git("log", "-1", "--format=%s"), "fix: mine");
  assert.is(repo.git("tag", "--points-at", "HEAD~"), "a@1.0.1\nb@1.0.1");
  assert.is(status(repo), before[2]);
});

test("a record that is damaged is not acted on", async () => {
  const repo = await killedAtRef("committed", "a@1.0.1");
  const before = stateOf(repo.write({ ".git/journal-release/bytes": "" }));
  assert.match(refusal(repo, ...RELEASE), "then delete .git/journal-release");
  assert.equal(stateOf(repo), before);
});

test.run();
