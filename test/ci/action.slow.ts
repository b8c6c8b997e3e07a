import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { history } from "../helpers/repository";
import { hostedProject } from "../packaging/hosted";
import { Job } from "../packaging/runner";

const SHELL_TEXT = `it's "$(touch ran)" \`touch ran\`; touch ran #`;

function use(workspace: string, inputs: Record<string, string>, event?: object) {
  const job = new Job(workspace, { event });
  return { ...job.useAction(inputs), log: job.log };
}

function pullRequest(...messages: string[]) {
  const { author, checkout } = hostedProject();
  author.commit("an old slip on main").branch("topic", ...messages);
  const event = { pull_request: { title: "fix: it", base: { ref: "main" }, head: { sha: author.id("topic") } } };
  return { author, checkout, event };
}

test("check-commits annotates the faults of the pull request's own commits", () => {
  const good = pullRequest("fix: oil it");
  const passed = use(good.checkout().path, { command: "check-commits" }, good.event);
  assert.ok(passed.ok, passed.log);

  const bad = pullRequest("fix: oil it", "more stuff");
  const { ok, log } = use(bad.checkout().path, { command: "check-commits" }, bad.event);
  assert.equal([ok, log.match(/^::error /gm)?.length], [false, 1]);
  assert.match(log, "more stuff");
});

test("check-commits fails in a shallow checkout, and names the setting", () => {
  const { checkout, event } = pullRequest("fix: oil it");
  const { ok, log } = use(checkout("--depth=1").path, { command: "check-commits" }, event);
  assert.is(ok, false);
  assert.match(log, "fetch-depth: 0");
});

test("in a merge queue, the commits are checked and the title passes", () => {
  const { author, checkout } = pullRequest("more stuff");
  const event = { merge_group: { base_sha: author.id(), head_sha: author.id("topic") } };
  const { path } = checkout();
  assert.match(use(path, { command: "check-commits" }, event).log, /^::error .*more stuff/m);
  assert.is(use(path, { command: "check-title" }, event).ok, true);
});

test("a title is checked as text, whatever a shell or the runner would make of it", () => {
  const { path } = history();
  const check = (title: string) => use(path, { command: "check-title" }, { pull_request: { title } });
  assert.is(check(`fix: ${SHELL_TEXT}`).ok, true);
  for (const title of [SHELL_TEXT, "--version", "::notice::all is well"]) {
    const { ok, log } = check(title);
    assert.equal([ok, log.match(/^\s*::\w+/gm)], [false, ["::error"]], log);
  }
  assert.not.ok(existsSync(join(path, "ran")));
});

test("a check is untrusted, so it reads no file outside the checkout", () => {
  const outside = history().write({ "template.toml": '[[section]]\ntag = "default"\nname = "All"\n' });
  const repo = history().write({ ".gitjournal.toml": `default_template = "${outside.path}/template.toml"\n` });
  assert.is(repo.commit("Fixed the door").run("verify", "--range=HEAD").status, 0);
  const { ok, log } = use(repo.path, { command: "check-title" }, { pull_request: { title: "Fixed the door" } });
  assert.is(ok, false);
  assert.match(log, "--untrusted forbids");
});

test("release pushes the commit and the tag as the bot, and gives the plan as outputs", () => {
  const { author, forge, checkout } = hostedProject();
  author.commit("feat: add a bell");
  const { ok, outputs, log } = use(checkout().path, { command: "release" });
  assert.ok(ok, log);
  assert.equal([outputs.released, outputs.due, outputs.version, outputs.tag], ["true", "true", "1.1.0", "v1.1.0"]);
  assert.match(outputs.notes, /\n.*dd a bell/);
  assert.is(JSON.parse(outputs.plan).releases[0].notes, outputs.notes);
  assert.is(forge.id("v1.1.0"), forge.id("main"));
  assert.is(forge.git("log", "-1", "--format=%an %cn"), "github-actions[bot] github-actions[bot]");
  assert.match(forge.git("show", "main:package.json"), '"1.1.0"');
});

test("release does nothing when none is due, or in a dry run", () => {
  const { author, checkout } = hostedProject();
  author.commit("docs: explain the door");
  const idle = use(checkout().path, { command: "release" });
  assert.equal([idle.ok, idle.outputs.released, idle.outputs.due, idle.outputs.tag], [true, "false", "false", ""]);

  author.commit("fix: oil it");
  const clone = checkout();
  for (const inputs of [{ "dry-run": "true" }, { args: "--dry-run" }]) {
    const { outputs, log } = use(clone.path, { command: "release", ...inputs });
    assert.equal([outputs.released, outputs.due, outputs.tag], ["false", "true", "v1.0.1"], log);
  }
  assert.equal([clone.git("tag"), clone.git("status", "--porcelain"), clone.id()], ["v1.0.0", "", author.id()]);
});

test("release takes a level, options, a folder and the user's own identity, and can leave the push out", () => {
  const { author, forge, checkout } = hostedProject();
  author.commit("fix: oil it");
  const clone = checkout();
  clone.git("config", "user.name", "Own");
  clone.git("config", "user.email", "own@example.com");
  const inputs = { version: "major", args: "--pre\n  beta", push: "false", "working-directory": clone.path };
  const { outputs, log } = use(history().path, { command: "release", ...inputs });
  assert.is(outputs.tag, "v2.0.0-beta.0", log);
  assert.equal([clone.git("log", "-1", "--format=%an"), forge.git("tag")], ["Own", "v1.0.0"]);
});

test("a wrong input or event fails with its cause, and runs nothing", () => {
  const { path } = hostedProject().checkout();
  for (const [inputs, cause] of [
    [{ command: "chek" }, /unknown command "chek"\nchoose from check-commits/],
    [{ command: "release", "dry-run": "yes" }, /dry-run must be true or false/],
    [{ command: "check-title" }, /the event is push/],
    [{ command: "release", args: SHELL_TEXT }, /the release failed/],
  ] as const) {
    const { ok, log } = use(path, inputs);
    assert.is(ok, false);
    assert.match(log, cause);
    assert.not.match(log, /^\s+at /m);
  }
  assert.not.ok(existsSync(join(path, "ran")));
});

test.run();
