import { test } from "uvu";
import * as assert from "uvu/assert";
import { stopServers } from "../forge/server";
import { Gitea, startGitea } from "./forges/gitea";
import { testMergeStyles, testRound } from "./round";
import { LINE, teamOn } from "./team";

let server: Awaited<ReturnType<typeof startGitea>>;
const start = () => new Gitea(server).start();

test.before(async () => void (server = await startGitea()));
test.after.each(stopServers);
test.after(() => server.stop());

testRound(test, "Gitea", start);
testMergeStyles(test, "Gitea", start);

test("a token without a scope is refused before anything is written", async () => {
  const forge = await start();
  const team = await teamOn(forge);
  team.land("fix: oil the door");
  for (const [scopes, lacking] of [
    ["read:repository", "write:repository"],
    ["write:repository", "write:issue"],
  ]) {
    const env = { GITEA_TOKEN: server.tokenFor(scopes) };
    const { status, stderr, clone } = await team.attempt(["release", "auto", "--publish", "--comment"], { env });
    assert.match(stderr, `needs the scope "${lacking}"`);
    assert.equal([status, clone.id(), team.tags(), await forge.releases()], [1, team.author.id(), ["v1.0.0"], []]);
  }
});

test("a pre-release is marked, a draft is finished later, and an issue that does not exist is passed over", async () => {
  const forge = await start();
  const team = await teamOn(forge);
  team.land("feat: add a bell\n\nCloses #99");
  await team.ci(["release", "auto", "--pre", "beta", "--publish", "--draft"]);
  const marks = async () =>
    (await forge.releases()).map(({ tag, isDraft, isPrerelease }) => [tag, isDraft, isPrerelease]);
  assert.equal(await marks(), [["v1.1.0-beta.0", true, true]]);
  assert.match((await team.ci(["publish", "--comment"])).stderr, "issue 99 gets no comment");
  assert.equal([await marks(), team.published()], [[["v1.1.0-beta.0", false, true]], ["shop 1.1.0-beta.0"]]);
});

/** Each round is a release of its own. Git's requests count too, and every run has a fresh clone. */
for (const lasts of [true, false]) {
  test(`with ${lasts ? "an outage" : "one lost reply"} after each request in turn, everything is made once`, async () => {
    const forge = await start();
    const team = await teamOn(forge);
    const line = [...LINE, "--asset", "dist/*.tgz", "--comment"];
    const twice = async (after: number) => {
      Object.assign(forge, { calls: [], fault: { after, lasts } });
      await team.attempt(line);
      const wasReached = forge.calls.length >= after;
      forge.fault = undefined;
      await team.ci(line);
      return wasReached;
    };
    let round = 0;
    for (let isOver = false; !isOver;) {
      const version = `1.0.${++round}`;
      const issue = await forge.openIssue();
      team.land(`fix: oil door ${round}\n\nCloses #${issue}`);
      const inProposing = await twice(round);
      const requests = await forge.requests();
      assert.equal([requests.length, requests.at(-1).title], [round, `chore(release): v${version}`]);
      const merged = await forge.merge(requests.at(-1).number);
      isOver = !(await twice(round)) && !inProposing;

      const releases = await forge.releases();
      const { tag, isDraft, assets } = releases.at(-1);
      assert.equal([releases.length, tag, isDraft, assets], [round, `v${version}`, false, [["shop 1.tgz", "packed"]]]);
      assert.equal([team.id(tag), (await forge.requests()).length], [merged, round]);
      assert.equal(team.published().slice(round - 1), [`shop ${version}`]);
      for (const number of [issue, requests.at(-1).number]) assert.is((await forge.comments(number)).length, 1);
    }
    assert.ok(round > 20, `only ${round} requests`);
  });
}

test.run();
