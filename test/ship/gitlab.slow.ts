import { test } from "uvu";
import * as assert from "uvu/assert";
import { stopServers } from "../forge/server";
import { GitLab } from "./forges/gitlab";
import { testMergeStyles, testRound } from "./round";
import { LINE, teamOn } from "./team";

const PUBLISH = ["release", "auto", "--publish"];

test.after.each(stopServers);

testRound(test, "GitLab", GitLab.start);
testMergeStyles(test, "GitLab", GitLab.start);

async function due() {
  const forge = await GitLab.start();
  const team = await teamOn(forge);
  team.land("fix: oil the door");
  return { forge, team };
}

test("a job token makes a release with its assets, and is refused a merge request or a comment at once", async () => {
  const { forge, team } = await due();
  const env = { GITLAB_TOKEN: "", CI_JOB_TOKEN: forge.jobToken, CI_API_V4_URL: forge.env.GITLAB_API_URL };
  for (const args of [LINE, [...PUBLISH, "--comment"]]) {
    assert.match((await team.attempt(args, { env })).stderr, "a job token cannot write merge requests or comments");
  }
  const elsewhere = { ...env, CI_API_V4_URL: "https://gitlab.example/api/v4" };
  assert.match((await team.attempt(PUBLISH, { env: elsewhere })).stderr, "no token for GitLab");
  assert.equal([forge.calls, team.tags()], [[], ["v1.0.0"]]);
  await team.ci([...PUBLISH, "--asset", "dist/*"], { env });
  assert.equal((await forge.releases())[0].assets, [["shop 1.tgz", "packed"]]);
});

test("a draft release, a low role and a reading token are refused before anything is written", async () => {
  const { forge, team } = await due();
  assert.match((await team.attempt([...PUBLISH, "--draft"])).stderr, "GitLab has no draft releases");
  forge.scopes = ["read_api"];
  assert.match((await team.attempt(PUBLISH)).stderr, 'needs the scope "api"');
  forge.accessLevel = 20;
  assert.match((await team.attempt(PUBLISH)).stderr, "the role Developer");
  assert.equal(team.tags(), ["v1.0.0"]);
});

test("a request stays a draft in each spelling, and no line of it is a quick action", async () => {
  const { forge, team } = await due();
  await team.ci(LINE);
  team.edit("il the door", "il the door\n/merge", "CHANGELOG.md");
  for (const mark of ["Draft: ", "[Draft] ", "(draft) "]) {
    forge.pulls[0].title = `${mark}an old title`;
    await team.ci(LINE);
    assert.is(forge.pulls[0].title, `${mark}chore(release): v1.0.1`);
  }
  assert.match(forge.pulls[0].body, "\n\\/merge");
});

test("a pre-release is named as one, and dated so that it is not the latest", async () => {
  const { forge, team } = await due();
  await team.ci(PUBLISH);
  team.land("feat: add a bell");
  await team.ci([...PUBLISH, "--pre", "beta"]);
  assert.equal([forge.published.map(({ isPrerelease }) => isPrerelease), forge.latest], [[false, true], "v1.0.1"]);
});

test.run();
