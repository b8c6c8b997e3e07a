// What is particular to GitHub. The slow tier runs it again, with each request checked against GitHub's description.
import * as assert from "uvu/assert";
import { serve } from "../forge/server";
import type { GitHub } from "./forges/github";
import { LINE, MONOREPO, teamOn } from "./team";

const PUBLISH = ["release", "auto", "--publish"];

export function testGitHub(test, start: () => Promise<GitHub>) {
  async function due(message = "fix: oil the door") {
    const forge = await start();
    const team = await teamOn(forge);
    team.land(message);
    return { forge, team };
  }

  test("GitHub: a missing token or permission is refused before anything is written", async () => {
    const { forge, team } = await due();
    const clone = team.checkout();
    const refusal = async (args: string[], env = {}) => (await team.attempt(args, { clone, env })).stderr;
    assert.match(await refusal(PUBLISH, { GITHUB_TOKEN: "" }), /no token for GitHub.*\n.*set GITHUB_TOKEN/);
    assert.match(await refusal(PUBLISH, { GITHUB_TOKEN: "ghs_wrong" }), "401");
    forge.permissions = ["contents"];
    assert.match(await refusal(LINE), '"pull-requests: write"');
    assert.match(await refusal([...PUBLISH, "--comment"]), '"issues: write"');
    forge.permissions = [];
    assert.match(await refusal(PUBLISH), '"contents: write"');
    assert.equal([clone.id(), clone.git("status", "--porcelain"), clone.git("tag")], [team.author.id(), "", "v1.0.0"]);
    assert.is(forge.git.git("for-each-ref", "--format=%(refname:short)"), "main\nv1.0.0");
  });

  test("GitHub: neither a pre-release nor a backport becomes the latest", async () => {
    const { forge, team } = await due("feat!: rebuild the door");
    await team.ci([...PUBLISH, "--asset", "dist/*"]);
    team.land("feat: add a bell");
    await team.ci([...PUBLISH, "--pre", "beta"]);
    team.author.git("checkout", "-qb", "1.x", "v1.0.0");
    team.author.commit("fix: oil the old door").git("push", "-q", "origin", "1.x");
    await team.ci([...PUBLISH, "--asset", "dist/*"], { clone: team.checkout("1.x") });
    const marks = forge.published.map(({ tag, isPrerelease }) => `${tag} ${isPrerelease}`);
    assert.equal([marks, forge.latest], [["v2.0.0 false", "v2.1.0-beta.0 true", "v1.0.1 false"], "v2.0.0"]);
  });

  test("GitHub: a draft is found though its tag is not, and a broken upload is replaced", async () => {
    const { forge, team } = await due();
    await team.ci([...PUBLISH, "--draft", "--asset", "dist/*", "--comment"]);
    assert.equal([forge.published[0].isDraft, forge.latest], [true, undefined]);
    Object.assign(forge.published[0].assets[0], { state: "starter", content: "" });
    await team.ci(["publish", "--asset", "dist/*"]);
    const [{ isDraft, assets }, ...others] = await forge.releases();
    assert.equal([isDraft, assets, others], [false, [["shop 1.tgz", "packed"]], []]);
    assert.equal([forge.latest, team.published()], ["v1.0.1", ["shop 1.0.1"]]);
  });

  test("GitHub: the same line finishes a publish that failed, and takes no later commit for a sign of that", async () => {
    const { forge, team } = await due();
    const line = [...PUBLISH, "--if-needed", "--json"];
    assert.is((await team.attempt([...line, "--asset", "missing/*"])).status, 1);
    const released = async (clone?) => JSON.parse((await team.ci(line, { clone })).stdout).releases.length;
    assert.equal([await released(team.checkout().commit("ci: cache")), forge.published], [0, []]);
    assert.equal([await released(), await released(), forge.published.length], [1, 0, 1]);
  });

  test("GitHub: a fresh clone goes on after the last command that succeeded, also for packages that share a tag", async () => {
    const forge = await start();
    const team = await teamOn(forge, { ...MONOREPO, tags: ["v1.0.0"] });
    const config = team.author
      .read(".gitjournal.toml")
      .replace("['echo", `['test "$RELEASE_PACKAGE" != "$BROKEN" && echo`);
    team.land("fix: oil it", { ".gitjournal.toml": config });
    const line = [...PUBLISH, "--if-needed"];
    assert.is((await team.attempt(line, { env: { BROKEN: "@shop/app" } })).status, 1);
    assert.is((await team.attempt([...line, "--asset", "missing/*"])).status, 1);
    await team.ci(line);
    assert.equal([team.published(), forge.published.length], [["zoo 1.0.1", "@shop/app 1.0.1"], 1]);
    assert.is(forge.git.git("for-each-ref", "refs/git-journal"), "");
  });

  test("GitHub: an asset that git tracks is the tag's, and any other is the checkout's", async () => {
    const forge = await start();
    const team = await teamOn(forge, { files: { "schema.json": "tagged" }, tags: ["v1.0.0"] });
    team.land("feat: change it", { "schema.json": "newer" });
    await team.ci(["publish", "v1.0.0", "--no-exec", "--asset", "schema.json", "--asset", "dist/*"]);
    assert.equal((await forge.releases())[0].assets, [
      ["schema.json", "tagged"],
      ["shop 1.tgz", "packed"],
    ]);
  });

  test("GitHub: no release is made for a tag that went to another repository", async () => {
    const { team } = await due();
    const other = await start();
    const { status, stderr } = await team.attempt(PUBLISH, { env: other.env });
    assert.match(stderr, /does not have the tag v1\.0\.1.*stays tagged and pushed\n.*git journal publish v1\.0\.1/);
    assert.equal([status, other.published, team.published(), team.tags()], [1, [], [], ["v1.0.0", "v1.0.1"]]);
  });

  test("GitHub: an upload goes to no server that does not get the token", async () => {
    const { forge, team } = await due();
    const other = await serve((_, response) => response.end());
    forge.uploadOrigin = other.origin;
    assert.match((await team.attempt([...PUBLISH, "--asset", "dist/*"])).stderr, "which does not get the token");
    assert.equal([other.requests, forge.published[0].isDraft], [[], true]);
  });

  test("GitHub: an upload goes to the service's own host for uploads, with the token", async () => {
    const { forge, team } = await due();
    forge.uploadOrigin = "http://uploads.forge.test";
    // As the proxy, the stand-in gets the requests for both names.
    const env = { GITHUB_API_URL: "http://api.forge.test", http_proxy: forge.origin };
    await team.ci([...PUBLISH, "--asset", "dist/*"], { env });
    const upload = forge.calls.find(({ bytes }) => bytes.toString() === "packed")!;
    assert.equal([upload.headers.host, upload.headers.authorization], ["uploads.forge.test", "Bearer ghs_secret"]);
  });

  test("GitHub: long notes are cut at an entry, and link to the file", async () => {
    const { forge, team } = await due();
    await team.ci(LINE);
    const entries = Array.from({ length: 2000 }, (_, index) => `- Entry ${index} ${"of some length ".repeat(5)}ends`);
    team.edit("il the door", `il the door\n${entries.join("\n")}`, "CHANGELOG.md");
    await team.ci(LINE);
    assert.match(
      forge.pulls[0].body,
      /ends\n\nThe rest is in \[the changelog\]\(.*\/blob\/journal-release\/main\/CHANGELOG\.md\)\.$/,
    );
    assert.ok(forge.pulls[0].body.length > 65_000);
    await forge.merge(1);
    await team.ci(LINE);
    assert.match(forge.published[0].notes, /ends\n\nThe rest is in .*\/blob\/v1\.0\.1\/CHANGELOG\.md\)\.$/);
    assert.ok(forge.published[0].notes.length > 124_000);
  });

  test("GitHub: a fork's request is not ours, and a merge is found where only its events name the commit", async () => {
    const { forge, team } = await due();
    const fork = { number: 90, title: "Mine", body: "", head: "journal-release/main", base: "main", state: "open" };
    forge.pulls.push({ ...fork, isFork: true });
    forge.namesMergeCommits = false;
    await team.ci(LINE);
    const merged = await forge.merge(1);
    await team.ci(LINE);
    assert.equal([team.id("v1.0.1"), forge.pull(90)], [merged, { ...fork, isFork: true }]);
  });

  test("GitHub: an issue that a pull request's description closes is told too", async () => {
    const { forge, team } = await due("fix: oil the door (#2)\n\nSee #3. Closes other/shop#3");
    const [closed, pull, mentioned] = [await forge.openIssue(), await forge.openIssue(), await forge.openIssue()];
    forge.pulls.push({ number: pull, title: "", body: `Fixes #${closed}`, head: "x", base: "main", state: "merged" });
    await team.ci([...PUBLISH, "--comment"]);
    const counts = [closed, pull, mentioned].map((number) => forge.threads.get(String(number))!.length);
    assert.equal(counts, [1, 1, 0]);
  });
}
