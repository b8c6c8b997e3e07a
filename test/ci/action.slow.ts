import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { stopServers } from "../forge/server";
import { history } from "../helpers/repository";
import { hostedProject } from "../packaging/hosted";
import { Job } from "../packaging/runner";
import { GitHub } from "../ship/forges/github";
import { MONOREPO, teamOn } from "../ship/team";

const SHELL_TEXT = `it's "$(touch ran)" \`touch ran\`; touch ran #`;

test.after.each(stopServers);

async function use(workspace: string, inputs: Record<string, string>, event?: object) {
  const job = new Job(workspace, { event });
  return { ...(await job.useAction(inputs)), log: job.log };
}

function pullRequest(...messages: string[]) {
  const { author, checkout } = hostedProject();
  author.commit("an old slip on main").branch("topic", ...messages);
  const event = { pull_request: { title: "fix: it", base: { ref: "main" }, head: { sha: author.id("topic") } } };
  return { author, checkout, event };
}

test("check-commits annotates the faults of the pull request's own commits", async () => {
  const good = pullRequest("fix: oil it");
  const passed = await use(good.checkout().path, { command: "check-commits" }, good.event);
  assert.ok(passed.ok, passed.log);

  const bad = pullRequest("fix: oil it", "more stuff");
  const { ok, log } = await use(bad.checkout().path, { command: "check-commits" }, bad.event);
  assert.equal([ok, log.match(/^::error /gm)?.length], [false, 1]);
  assert.match(log, "more stuff");
});

test("check-commits fails in a shallow checkout, and names the setting", async () => {
  const { checkout, event } = pullRequest("fix: oil it");
  const { ok, log } = await use(checkout("--depth=1").path, { command: "check-commits" }, event);
  assert.is(ok, false);
  assert.match(log, "fetch-depth: 0");
});

test("in a merge queue, the commits are checked and the title passes", async () => {
  const { author, checkout } = pullRequest("more stuff");
  const event = { merge_group: { base_sha: author.id(), head_sha: author.id("topic") } };
  const { path } = checkout();
  assert.match((await use(path, { command: "check-commits" }, event)).log, /^::error .*more stuff/m);
  assert.is((await use(path, { command: "check-title" }, event)).ok, true);
});

test("a title is checked as text, whatever a shell or the runner would make of it", async () => {
  const { path } = history();
  const check = (title: string) => use(path, { command: "check-title" }, { pull_request: { title } });
  assert.is((await check(`fix: ${SHELL_TEXT}`)).ok, true);
  for (const title of [SHELL_TEXT, "--version", "::notice::all is well"]) {
    const { ok, log } = await check(title);
    assert.equal([ok, log.match(/^\s*::\w+/gm)], [false, ["::error"]], log);
  }
  assert.not.ok(existsSync(join(path, "ran")));
});

test("a check is untrusted, so it reads no file outside the checkout", async () => {
  const outside = history().write({ "template.toml": '[[section]]\ntag = "default"\nname = "All"\n' });
  const repo = history().write({ ".gitjournal.toml": `default_template = "${outside.path}/template.toml"\n` });
  assert.is(repo.commit("Fixed the door").run("verify", "--range=HEAD").status, 0);
  const { ok, log } = await use(repo.path, { command: "check-title" }, { pull_request: { title: "Fixed the door" } });
  assert.is(ok, false);
  assert.match(log, "--untrusted forbids");
});

test("release pushes the commit and the tag as the bot, and gives the plan as outputs", async () => {
  const { author, forge, checkout } = hostedProject();
  author.commit("feat: add a bell");
  const { ok, outputs, log } = await use(checkout().path, { command: "release" });
  assert.ok(ok, log);
  assert.equal([outputs.released, outputs.due, outputs.version, outputs.tag], ["true", "true", "1.1.0", "v1.1.0"]);
  assert.match(outputs.notes, /\n.*dd a bell/);
  assert.is(JSON.parse(outputs.plan).releases[0].notes, outputs.notes);
  assert.is(forge.id("v1.1.0"), forge.id("main"));
  assert.is(forge.git("log", "-1", "--format=%an %cn"), "github-actions[bot] github-actions[bot]");
  assert.match(forge.git("show", "main:package.json"), '"1.1.0"');
});

test("release does nothing when none is due, or in a dry run", async () => {
  const { author, checkout } = hostedProject();
  author.commit("docs: explain the door");
  const idle = await use(checkout().path, { command: "release" });
  assert.equal([idle.ok, idle.outputs.released, idle.outputs.due, idle.outputs.tag], [true, "false", "false", ""]);

  author.commit("fix: oil it");
  const clone = checkout();
  for (const inputs of [{ "dry-run": "true" }, { args: "--dry-run" }]) {
    const { outputs, log } = await use(clone.path, { command: "release", ...inputs });
    assert.equal([outputs.released, outputs.due, outputs.tag], ["false", "true", "v1.0.1"], log);
  }
  assert.equal([clone.git("tag"), clone.git("status", "--porcelain"), clone.id()], ["v1.0.0", "", author.id()]);
});

test("release takes a level, options, a folder and the user's own identity, and can leave the push out", async () => {
  const { author, forge, checkout } = hostedProject();
  author.commit("fix: oil it");
  const clone = checkout();
  clone.git("config", "user.name", "Own");
  clone.git("config", "user.email", "own@example.com");
  const inputs = { version: "major", args: "--pre\n  beta", push: "false", "working-directory": clone.path };
  const { outputs, log } = await use(history().path, { command: "release", ...inputs });
  assert.is(outputs.tag, "v2.0.0-beta.0", log);
  assert.equal([clone.git("log", "-1", "--format=%an"), forge.git("tag")], ["Own", "v1.0.0"]);
});

test("pr and publish give the request's number, and then each package's release", async () => {
  const forge = await GitHub.start();
  const team = await teamOn(forge, MONOREPO);
  team.land("feat: add lions", { "p/zoo/a": "" });
  const inputs = { command: "release", pr: "true", publish: "true", token: forge.token, args: "--workspaces" };
  const outputsOf = async () => {
    const job = new Job(team.checkout().path, { env: { ...forge.env, GITHUB_TOKEN: undefined } });
    const { ok, outputs } = await job.useAction(inputs);
    assert.ok(ok, job.log);
    return outputs;
  };
  const proposed = await outputsOf();
  assert.equal([proposed.released, proposed.due, proposed.pr, proposed.url], ["false", "true", "1", ""]);
  await forge.merge(1);
  const { released, pr, paths, packages } = await outputsOf();
  assert.equal([released, pr, JSON.parse(paths).sort()], ["true", "", ["p/app", "p/zoo"]]);
  const { zoo, "@shop/app": app } = JSON.parse(packages);
  assert.equal([zoo.tag, app.needs], ["zoo@1.1.0", ["zoo"]]);
  assert.match(app.url, "/releases/tag/");
});

test("a wrong input or event fails with its cause, and runs nothing", async () => {
  const { path } = hostedProject().checkout();
  for (const [inputs, cause] of [
    [{ command: "chek" }, /unknown command "chek"\nchoose from check-commits/],
    [{ command: "release", "dry-run": "yes" }, /dry-run must be true or false/],
    [{ command: "check-title" }, /the event is push/],
    [{ command: "release", args: SHELL_TEXT }, /the release failed/],
  ] as const) {
    const { ok, log } = await use(path, inputs);
    assert.is(ok, false);
    assert.match(log, cause);
    assert.not.match(log, /^\s+at /m);
  }
  assert.not.ok(existsSync(join(path, "ran")));
});

test.run();
