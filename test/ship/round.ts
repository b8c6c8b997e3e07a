// The whole life of a release on a forge. The same tests run against each stand-in and against the real Gitea.
import * as assert from "uvu/assert";
import { BRANCH, LINE, MONOREPO, teamOn } from "./team";

const EVERYTHING = [...LINE, "--asset", "dist/*.tgz", "--comment", "--json"];
const ASSETS = [["shop 1.tgz", "packed"]];
const NEXT_WEEK = { SOURCE_DATE_EPOCH: String(Date.parse("2024-06-08") / 1000) };

export function testRound(test, name: string, start) {
  test(`${name}: one package is proposed, refreshed, edited, squashed and published once`, async () => {
    const forge = await start();
    const team = await teamOn(forge);
    const issue = await forge.openIssue();
    team.land(`fix: oil the door\n\nCloses #${issue}`);
    const first = await team.ci(EVERYTHING);
    const [{ number, ...opened }] = await forge.requests();
    assert.equal([opened.title, opened.state], ["chore(release): v1.0.1", "open"]);
    assert.match(opened.body, "il the door");
    assert.is(JSON.parse(first.stdout).pullRequest.number, number);
    assert.equal([first.clone.id(), first.clone.git("status", "--porcelain")], [team.author.id(), ""]);

    team.land("feat: add a bell");
    await team.ci(EVERYTHING);
    team.edit("il the door", "il every hinge", "CHANGELOG.md");
    team.land("fix: paint the door");
    await team.ci(EVERYTHING, { env: NEXT_WEEK });
    const [refreshed, ...others] = await forge.requests();
    assert.equal([refreshed.title, others], ["chore(release): v1.1.0", []]);
    for (const text of [refreshed.body, team.show(`origin/${BRANCH}`, "CHANGELOG.md")]) {
      for (const entry of ["il every hinge", "dd a bell", "aint the door"])
        assert.is(text.split(entry).length, 2, text);
      assert.not.match(text, "il the door");
    }
    assert.equal([team.tags(), team.id("origin/main"), team.published()], [["v1.0.0"], team.author.id(), []]);

    const merged = await forge.merge(number);
    for (let runs = 0; runs < 2; runs++) {
      const { stdout, clone } = await team.ci(EVERYTHING);
      const notes = clone.journal("show").trim();
      assert.match(notes, "il every hinge");
      const release = { tag: "v1.1.0", notes, isDraft: false, isPrerelease: false, assets: ASSETS };
      assert.equal(await forge.releases(), [release]);
      assert.equal([team.id("v1.1.0"), team.id("origin/main"), team.published()], [merged, merged, ["shop 1.1.0"]]);
      const [{ url, issues }] = JSON.parse(stdout).releases;
      assert.match(url, /\/v1\.1\.0$/);
      assert.equal(issues, [issue]);
      for (const comments of [await forge.comments(issue), await forge.comments(number, "pull")]) {
        assert.is(comments.length, 1);
        assert.match(comments[0], url);
      }
      assert.is((await forge.requests()).length, 1);
    }
  });

  test(`${name}: a monorepo gets one request, and a release for each package`, async () => {
    const forge = await start();
    const team = await teamOn(forge, MONOREPO);
    const line = [...EVERYTHING, "--workspaces"];
    const issue = await forge.openIssue();
    team.land(`fix: feed the cats\n\nCloses #${issue}`, { "p/zoo/a": "1", "p/app/a": "1" });
    await team.ci(line);
    team.land("feat: add lions", { "p/zoo/b": "1" });
    await team.ci(line);
    team.edit("dd lions", "dd two lions", "p/zoo/CHANGELOG.md");
    team.edit("1.0.1", "3.0.0", "p/app/package.json");
    team.land("fix: lock the gate", { "p/zoo/c": "1" });
    await team.ci(line, { env: NEXT_WEEK });
    const [request, ...others] = await forge.requests();
    assert.equal(others, []);
    assert.match(request.body, /@shop\/app@3\.0\.0[^]*zoo@1\.1\.0|zoo@1\.1\.0[^]*@shop\/app@3\.0\.0/);
    assert.match(team.show(`origin/${BRANCH}`, "p/app/CHANGELOG.md"), "3.0.0");

    const merged = await forge.merge(request.number);
    for (let runs = 0; runs < 2; runs++) {
      await team.ci(line);
      const releases = new Map((await forge.releases()).map((release) => [release.tag, release]));
      assert.equal([...releases.keys()].sort(), ["@shop/app@3.0.0", "zoo@1.1.0"]);
      assert.match(releases.get("zoo@1.1.0").notes, /dd two lions[^]*ock the gate/);
      assert.not.match(releases.get("@shop/app@3.0.0").notes, "lions");
      for (const { tag, assets } of releases.values()) assert.equal([team.id(tag), assets], [merged, ASSETS]);
      assert.equal(team.published(), ["zoo 1.1.0", "@shop/app 3.0.0"]);
      const [comment, ...more] = await forge.comments(issue);
      assert.equal([comment.match(/git-journal:released/g).length, more], [2, []]);
      assert.equal([(await forge.releases()).length, (await forge.requests()).length], [2, 1]);
    }
  });
}

export function testMergeStyles(test, name: string, start) {
  for (const style of ["merge", "rebase"]) {
    test(`${name}: after a ${style}, the commit that brought the release is tagged, and later work is proposed`, async () => {
      const forge = await start();
      const team = await teamOn(forge);
      team.land("fix: oil the door");
      await team.ci(LINE);
      team.edit("il the door", "il every hinge", "CHANGELOG.md");
      const merged = await forge.merge((await forge.requests())[0].number, style);
      team.land("feat: add a bell");
      await team.ci(LINE, { env: NEXT_WEEK });
      assert.equal([team.id("v1.0.1"), team.published()], [merged, ["shop 1.0.1"]]);
      assert.match((await forge.releases())[0].notes, "il every hinge");
      const [, next] = await forge.requests();
      assert.equal([next.title, next.state], ["chore(release): v1.1.0", "open"]);
      assert.not.match(next.body, "il ");
    });
  }

  test(`${name}: a pull request that was rebased, and the issue that its description closes, are told`, async () => {
    const forge = await start();
    const team = await teamOn(forge);
    const issue = await forge.openIssue();
    team.author.git("checkout", "-qb", "topic");
    team.author.commit("fix: oil the door", { door: "oiled" }).git("push", "-q", "origin", "topic");
    const pull = await forge.openRequest("topic", `Fixes #${issue}`);
    await forge.merge(pull, "rebase");
    await team.ci(["release", "auto", "--publish", "--comment"]);
    assert.equal([(await forge.comments(issue)).length, (await forge.comments(pull, "pull")).length], [1, 1]);
  });

  test(`${name}: a release that changes no file is an empty commit, and is tagged after a squash`, async () => {
    const forge = await start();
    const team = await teamOn(forge, { files: {}, tags: ["v1.0.0"] }, "[release]\nchangelog = false");
    team.land("fix: oil the door");
    await team.ci(LINE);
    assert.equal([team.id(`origin/${BRANCH}^`), team.author.git("diff", `origin/${BRANCH}`)], [team.author.id(), ""]);
    const merged = await forge.merge((await forge.requests())[0].number);
    await team.ci(LINE);
    assert.is(team.id("v1.0.1"), merged);
    assert.match((await forge.releases())[0].notes, "il the door");
  });
}
