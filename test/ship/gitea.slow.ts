import { test } from "uvu";
import * as assert from "uvu/assert";
import { stopServers } from "../forge/server";
import { Gitea, startGitea } from "./forges/gitea";
import { testMergeStyles, testRound } from "./round";
import { BRANCH, LINE, teamOn } from "./team";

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
  await team.ci(["release", "auto", "--pre", "beta", "--publish", "--draft", "--no-exec"]);
  // Gitea works through pushes in order, so this one's end is after that of the tag's.
  team.land("docs: explain it");
  await forge.settle(team.author.id());
  const marks = async () =>
    (await forge.releases()).map(({ tag, isDraft, isPrerelease }) => [tag, isDraft, isPrerelease]);
  assert.equal(await marks(), [["v1.1.0-beta.0", true, true]]);
  assert.match((await team.ci(["publish", "--comment"])).stderr, "issue 99 gets no comment");
  assert.equal([await marks(), team.published()], [[["v1.1.0-beta.0", false, true]], []]);
});

const LINE_WITH_ALL = [...LINE, "--asset", "dist/*.tgz", "--comment"];

/**
 * After each request in turn, git's too, the forge fails for the rest of the run, and a second run in a fresh clone must
 * finish. Where that request is a write to the API, its reply is also lost just once, and the run must finish by itself.
 */
async function withEachFault(forge: Gitea, team, reset: () => Promise<void>, check: () => Promise<void>) {
  forge.calls = [];
  await team.ci(LINE_WITH_ALL);
  const calls = [...forge.calls];
  await check();
  for (const [index, { method, url }] of calls.entries()) {
    for (const lasts of method !== "GET" && url.pathname.startsWith("/api/") ? [true, false] : [true]) {
      await reset();
      Object.assign(forge, { calls: [], fault: { after: index + 1, lasts } });
      const { status, stderr, clone } = await team.attempt(LINE_WITH_ALL);
      assert.is(status, lasts ? 1 : 0, `after ${method} ${url.pathname}: ${stderr}`);
      forge.fault = undefined;
      // Between a command and the note of it on the remote, only its own clone can know that it has run.
      if (lasts) await team.ci(LINE_WITH_ALL, stderr.includes("finish it in this clone") ? { clone } : {});
      await check();
    }
  }
  return calls.length;
}

test("with a fault after each request in turn, there is one pull request in the end", async () => {
  const forge = await start();
  const team = await teamOn(forge);
  team.land("fix: oil the door");
  let rounds = 1;
  const reset = async () => {
    await forge.ask("PATCH", `/pulls/${rounds++}`, { state: "closed" });
    team.author.git("push", "-q", "origin", `:${BRANCH}`, `:refs/git-journal/${BRANCH}`);
  };
  const count = await withEachFault(forge, team, reset, async () => {
    const open = (await forge.requests()).filter(({ state }) => state === "open");
    assert.equal(
      open.map(({ number, title }) => [number, title]),
      [[rounds, "chore(release): v1.0.1"]],
    );
    assert.is(team.id(`origin/${BRANCH}^`), team.author.id());
  });
  assert.ok(count > 10, `only ${count} requests`);
});

test("with a fault after each request in turn, a merged release ends with one of everything", async () => {
  const forge = await start();
  const team = await teamOn(forge);
  const issue = await forge.openIssue();
  team.land(`fix: oil the door\n\nCloses #${issue}`);
  await team.ci(LINE);
  const merged = await forge.merge(issue + 1);
  let rounds = 1;
  const reset = async () => {
    rounds++;
    for (const { id } of await forge.ask("GET", "/issues/comments"))
      await forge.ask("DELETE", `/issues/comments/${id}`);
    await forge.ask("DELETE", "/releases/tags/v1.0.1");
    await forge.ask("DELETE", "/tags/v1.0.1");
    team.author.git("tag", "-d", "v1.0.1");
    const notes = team.author.git("ls-remote", "origin", "refs/git-journal/published/*").match(/refs\S+/g);
    if (notes) team.author.git("push", "-q", "--delete", "origin", ...notes);
  };
  const count = await withEachFault(forge, team, reset, async () => {
    const releases = (await forge.releases()).map(({ tag, isDraft, assets }) => [tag, isDraft, assets]);
    assert.equal(releases, [["v1.0.1", false, [["shop 1.tgz", "packed"]]]]);
    assert.equal([team.id("v1.0.1"), (await forge.requests()).length, team.published().length], [merged, 1, rounds]);
    for (const number of [issue, issue + 1]) assert.is((await forge.comments(number)).length, 1);
  });
  assert.ok(count > 20, `only ${count} requests`);
});

test.run();
