// Runs the scripts of the recipes in docs/ci.md.
import { execFile } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { stopServers } from "../forge/server";
import { BUNDLE, ENV, type Repository } from "../helpers/repository";
import { hostedProject, RECIPES, standIns } from "../packaging/hosted";
import { Job } from "../packaging/runner";
import { GitHub } from "../ship/forges/github";
import { GitLab } from "../ship/forges/gitlab";
import { teamOn } from "../ship/team";

test.after.each(stopServers);

async function github(name: string, clone: Repository, options = {}, change = (yaml: string) => yaml) {
  const [steps] = Object.values(parse(change(RECIPES.find((recipe) => recipe.name.endsWith(`/${name}`))!.yaml)).jobs);
  const job = new Job(clone.path, options);
  return { ok: await job.run(steps), log: job.log };
}

/** The command is installed already, and the checkout is detached, as GitLab leaves it. */
function gitlab(name: string, clone: Repository, variables = {}, change = (script: string) => script) {
  const { before_script, script } = RECIPES.map(({ yaml }) => parse(yaml)[name]).find((job) => job?.script);
  const { PATH } = standIns({ "git-journal": `exec '${process.execPath}' '${BUNDLE}' "$@"`, npm: "true" });
  const forgeUrl = clone.git("remote", "get-url", "origin");
  clone.git("config", `url.${forgeUrl}.insteadOf`, "https://release:glpat-secret@127.0.0.1/team/shop.git");
  clone.git("checkout", "-q", "--detach");
  const env = {
    ...{ PATH, HOME: ENV.HOME, GIT_CONFIG_NOSYSTEM: "1", CI_COMMIT_BRANCH: "main", CI_COMMIT_SHA: clone.id() },
    ...{ CI_SERVER_FQDN: "127.0.0.1", CI_PROJECT_PATH: "team/shop" },
    ...{ GITLAB_USER_NAME: "Author", GITLAB_USER_EMAIL: "author@example.com", ...variables },
  };
  const args = ["-eo", "pipefail", "-c", change([...before_script, ...script].join("\n"))];
  return new Promise<{ ok: boolean; log: string }>((done) =>
    execFile("bash", args, { cwd: clone.path, env }, (error, _, log) => done({ ok: !error, log })),
  );
}

async function passes(job: Promise<{ ok: boolean; log: string }>) {
  const { ok, log } = await job;
  assert.ok(ok, log);
}

/** The token is the one that the test runner gives as `github.token`. */
async function onGitHub() {
  const forge = Object.assign(await GitHub.start(), { token: "token" });
  return { forge, team: await teamOn(forge), env: { ...forge.env, GITHUB_TOKEN: undefined } };
}

test("GitHub and GitLab: the checks refuse a bad commit or a bad title", async () => {
  for (const [message, title, expected, draft = "Draft:"] of [
    ["fix: oil it", "fix: oil it", true, "[Draft]"],
    ["fix: oil it", "fix: oil it", true, "(draft)"],
    ["fix: oil it", "fix: oil it", true],
    ["stuff", "fix: oil it", false],
    ["fix: oil it", "stuff", false],
  ] as const) {
    const { author, checkout } = hostedProject();
    author.branch("topic", message);
    const clone = checkout("--branch=topic");
    const event = { pull_request: { title, base: { ref: "main" }, head: { sha: clone.id() } } };
    const variables = { CI_MERGE_REQUEST_DIFF_BASE_SHA: author.id(), CI_MERGE_REQUEST_TITLE: `${draft} ${title}` };
    for (const { ok, log } of [
      await github("messages.yml", clone, { event }),
      await gitlab("messages", clone, variables),
    ]) {
      assert.is(ok, expected, log);
    }
  }
});

test("GitHub: without pr, a push releases only what is due, and the notes stay text", async () => {
  const { forge, team, env } = await onGitHub();
  const run = () => passes(github("release.yml", team.checkout(), { env }, (yaml) => yaml.replace("pr: true, ", "")));
  team.land("ci: cache");
  await run();
  assert.equal(forge.published, []);
  team.land("fix: quote `echo $0`");
  await run();
  assert.match(forge.published[0].notes, "uote `echo $0`");
  assert.is(team.id("v1.0.1"), team.id("origin/main"));
});

for (const how of ["merge", "squash", "rebase"]) {
  test(`GitHub: a release pull request follows main, and is tagged after a ${how} on a later day`, async () => {
    const { forge, team, env } = await onGitHub();
    const run = (more = {}) => passes(github("release.yml", team.checkout(), { env: { ...env, ...more } }));
    team.land("fix: oil it");
    await run();
    assert.match(`${forge.pulls[0].title} ${forge.pulls[0].body}`, /^chore\(release\): v1\.0\.1 .*il it/s);
    team.land("feat: add a bell");
    await run();
    assert.match(`${forge.pulls[0].title} ${forge.pulls[0].body}`, /^chore\(release\): v1\.1\.0 .*dd a bell/s);
    assert.equal([team.tags(), team.id("origin/main")], [["v1.0.0"], team.author.id()]);

    const merged = await forge.merge(1, how);
    await run({ SOURCE_DATE_EPOCH: String(Date.parse("2024-07-01") / 1000) });
    assert.match(forge.published[0].notes, "dd a bell");
    assert.equal([team.id("v1.1.0"), team.id("origin/main")], [merged, merged]);
    assert.match(team.show("v1.1.0", "package.json"), '"1.1.0"');
    await run();
    assert.equal([forge.published.length, forge.pulls.length], [1, 1]);
  });
}

test("GitHub: a pushed tag gets its section of the changelog as notes", async () => {
  const { forge, team, env } = await onGitHub();
  team.author.commit("fix: oil it").journal("release", "auto", "--push");
  await passes(github("publish.yml", team.checkout("v1.0.1"), { env: { ...env, GITHUB_REF_NAME: "v1.0.1" } }));
  assert.is(forge.published[0].tag, "v1.0.1");
  assert.match(forge.published[0].notes, "il it");
  assert.not.match(forge.published[0].notes, "tart");
});

test("GitLab: without --pr, a push releases, and the release's own pipeline does nothing", async () => {
  const forge = await GitLab.start();
  const team = await teamOn(forge);
  team.land("fix: oil it");
  for (let runs = 0; runs < 2; runs++)
    await passes(gitlab("release", team.checkout(), forge.env, (script) => script.replace("--pr ", "--if-needed ")));
  assert.equal(
    [team.tags(), team.id("v1.0.1"), team.published()],
    [["v1.0.0", "v1.0.1"], team.id("origin/main"), ["shop 1.0.1"]],
  );
});

test("GitLab: a release merge request is tagged once it is merged", async () => {
  const forge = await GitLab.start();
  const team = await teamOn(forge);
  team.land("fix: oil it");
  await passes(gitlab("release", team.checkout(), forge.env));
  assert.equal([forge.pulls[0].title, team.tags()], ["chore(release): v1.0.1", ["v1.0.0"]]);
  const merged = await forge.merge(1, "merge");
  await passes(gitlab("release", team.checkout(), forge.env));
  assert.equal([team.id("v1.0.1"), team.id("origin/main"), forge.published.length], [merged, merged, 1]);
});

test.run();
