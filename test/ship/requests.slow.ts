import { test } from "uvu";
import * as assert from "uvu/assert";
import { stopServers } from "../forge/server";
import { GitHub } from "./forges/github";
import { BRANCH, LINE, manifest, MONOREPO, ONE_PACKAGE, teamOn, writesTo } from "./team";

const PR = ["release", "auto", "--pr"];
const TIP = `origin/${BRANCH}`;

test.after.each(stopServers);

async function proposed(files = {}) {
  const forge = await GitHub.start();
  // This kind of token is not tried out, so that every write is a real one.
  forge.token = "classic";
  const team = await teamOn(forge, { ...ONE_PACKAGE, files: { ...ONE_PACKAGE.files, ...files } });
  team.land("fix: oil the door");
  await team.ci(PR);
  return { forge, team };
}

test("nothing is written while nothing changes, and the request is closed when nothing is due", async () => {
  const { forge, team } = await proposed();
  const [tip, writes] = [team.id(TIP), writesTo(forge)];
  await team.ci(PR, { env: { SOURCE_DATE_EPOCH: "1800000000" } });
  const fix = team.author.id();
  team.land("ci: cache", { cache: "" });
  await team.ci(PR);
  assert.equal([team.id(TIP), writesTo(forge)], [tip, writes]);

  team.land(`Revert "fix: oil the door"\n\nThis reverts commit ${fix}.`);
  const { stdout } = await team.ci([...PR, "--json"]);
  assert.equal([forge.pulls.map(({ state }) => state), JSON.parse(stdout).releases], [["closed"], []]);
});

test("the user's own work stays as it was, and out of the request", async () => {
  const { team } = await proposed({ mine: "1", staged: "1" });
  team.land("feat: add a bell");
  const clone = team.checkout().write({ mine: "2", staged: "2", scratch: "2" });
  clone.git("add", "staged");
  const state = () => [
    clone.git("status", "--porcelain", "--branch"),
    clone.id(),
    clone.git("branch"),
    clone.git("tag"),
  ];
  const before = state();
  await team.ci(PR, { clone });
  assert.equal(state(), before);
  assert.is(team.id(`${TIP}^`), team.author.id());
  assert.is(team.author.git("diff", "--name-only", "main", TIP), "CHANGELOG.md\npackage.json");
});

for (const path of ["package.json", "CHANGELOG.md"]) {
  test(`a version written into ${path} reaches the other files, and outlasts later refreshes`, async () => {
    const { forge, team } = await proposed();
    team.edit("1.0.1", "1.5.0", path);
    for (const message of ["feat: add a bell", "feat!: remove the door"]) {
      team.land(message);
      await team.ci(PR);
      assert.is(forge.pulls[0].title, "chore(release): v1.5.0");
      assert.match(team.show(TIP, "package.json"), '"1.5.0"');
      assert.equal(
        team
          .show(TIP, "CHANGELOG.md")
          .match(/^## \W*[\d.]+/gm)![0]
          .match(/[\d.]+/)![0],
        "1.5.0",
      );
    }
  });
}

test("a version that is changed just before the merge is tagged, unless the files disagree", async () => {
  const whole = await proposed();
  whole.team.edit("1.0.1", "2.0.0", "package.json", "CHANGELOG.md");
  await whole.forge.merge(1);
  await whole.team.ci(LINE);
  assert.equal([whole.team.tags(), whole.team.published()], [["v1.0.0", "v2.0.0"], ["shop 2.0.0"]]);

  const { forge, team } = await proposed();
  team.edit("1.0.1", "2.0.0", "package.json");
  await forge.merge(1);
  assert.match((await team.ci(LINE)).stderr, "disagree");
  assert.equal([team.tags(), forge.pulls[1].title], [["v1.0.0"], "chore(release): v2.0.0"]);
  await forge.merge(2);
  await team.ci(LINE);
  assert.equal(team.tags(), ["v1.0.0", "v2.0.0"]);
  assert.not.match(team.show("v2.0.0", "CHANGELOG.md"), "1.0.1");
});

const REWRITES = {
  amended: (clone) => clone.git("reset", "-q", "--soft", "HEAD^") + clone.git("commit", "-q", "--amend", "--no-edit"),
  rebased: (clone) => clone.git("rebase", "-q", "origin/main"),
  "merged with its base": (clone) => clone.merge("origin/main"),
};

for (const [name, rewrite] of Object.entries(REWRITES)) {
  test(`edits outlast two refreshes on a branch that was ${name}`, async () => {
    const { team } = await proposed({ "README.md": "A shop\n", code: "1\n" });
    team.land("ci: cache", { code: "2\n" });
    team.edit("A shop", "The shop", "README.md");
    const clone = team.edit("il the door", "il every hinge", "CHANGELOG.md");
    rewrite(clone);
    clone.git("push", "-q", "--force");
    for (const [message, code] of [
      ["feat: add a bell", "3"],
      ["fix: paint the door", "4"],
    ]) {
      team.land(message, { code: `${code}\n` });
      await team.ci(PR);
      assert.equal([team.show(TIP, "README.md"), team.show(TIP, "code")], ["The shop", code]);
      assert.equal(team.show(TIP, "CHANGELOG.md").match(/il (?:the door|every hinge)|dd a bell/g), [
        "dd a bell",
        "il every hinge",
      ]);
      assert.equal(
        [team.id(`${TIP}~2`), team.author.git("log", "-1", "--format=%an", TIP)],
        [team.author.id(), "Editor"],
      );
    }
  });
}

test("an edit that conflicts with the base is left as it is, and closing the request starts afresh", async () => {
  const { forge, team } = await proposed({ "README.md": "A shop\n" });
  const tip = team.edit("A shop", "The shop", "README.md").id();
  team.land("feat: rename it", { "README.md": "A store\n" });
  const { status, stderr } = await team.attempt(PR);
  assert.match(stderr, /README\.md: the edits on .* conflict/);
  assert.equal([status, team.id(TIP)], [1, tip]);
  forge.pulls[0].state = "closed";
  await team.ci(PR);
  assert.equal([team.show(TIP, "README.md"), forge.pulls[1].state], ["A store", "open"]);
});

test("a merged release opens no other request, without --publish or in a run that is out of date", async () => {
  const { forge, team } = await proposed();
  const stale = team.checkout();
  await forge.merge(1);
  assert.match((await team.ci(LINE, { clone: stale })).stderr, "has moved on");
  assert.match((await team.ci(PR)).stderr, "--publish");
  assert.equal([forge.pulls.length, team.tags()], [1, ["v1.0.0"]]);
});

test("a publish that failed is finished by the next push's run", async () => {
  const { forge, team } = await proposed();
  const merged = await forge.merge(1);
  assert.is((await team.attempt([...LINE, "--asset", "missing/*"])).status, 1);
  team.land("docs: explain the door");
  await team.ci(LINE);
  assert.equal([team.id("v1.0.1"), forge.published.length, forge.pulls.length], [merged, 1, 1]);
});

test("the request has what the prepare commands made, and the checkout does not", async () => {
  const config = `convention = "conventional"\n[release.commands]\nprepare = ["echo $RELEASE_VERSION >about; echo new >new; git add new"]\n`;
  const { team } = await proposed({ about: "" });
  team.land("feat: add a bell", { ".gitjournal.toml": config });
  const { clone } = await team.ci(PR);
  assert.equal(
    [team.show(TIP, "about"), team.show(TIP, "new"), clone.git("status", "--porcelain")],
    ["1.1.0", "new", ""],
  );
});

test("change files are used up in the request, and a reworded entry outlasts the next one", async () => {
  const change = (name: string, level: string) => ({
    [`.changeset/${name}.md`]: `---\n"shop": ${level}\n---\n\nAdd ${name}\n`,
  });
  const { forge, team } = await proposed({ ".changeset/config.json": "{}", ...change("oil", "patch") });
  team.edit("Add oil", "Add fine oil", "CHANGELOG.md");
  team.land("Ring", change("bells", "minor"));
  assert.is((await team.ci(PR)).clone.git("status", "--porcelain"), "");
  await forge.merge(1);
  await team.ci(LINE);
  assert.equal(forge.published[0].notes.match(/Add [\w ]+/g), ["Add bells", "Add fine oil"]);
  assert.is(team.id("v1.1.0") && team.author.git("ls-tree", "--name-only", "v1.1.0:.changeset"), "config.json");
});

test("a package that is named has a request of its own", async () => {
  const forge = await GitHub.start();
  const team = await teamOn(forge, MONOREPO);
  team.land("fix: oil it", { "p/app/a": "", "p/zoo/a": "" });
  for (const name of ["app", "zoo"]) await team.ci([...LINE, "--package", name]);
  assert.equal(
    forge.pulls.map(({ head }) => head),
    [`${BRANCH}--shop-app`, `${BRANCH}--zoo`],
  );
  await forge.merge(1);
  for (const name of ["zoo", "app"]) await team.ci([...LINE, "--package", name]);
  assert.equal([team.published(), forge.pulls.map(({ state }) => state)], [["@shop/app 1.0.1"], ["merged", "open"]]);
});

test("commits that land just before the merge are named, and stop the tag if they call for a higher version", async () => {
  for (const style of ["squash", "merge", "rebase"]) {
    const { forge, team } = await proposed();
    team.land("fix: paint the door", { paint: "" });
    await forge.merge(1, style);
    assert.match((await team.ci(LINE)).stderr, /notes lack "fix: paint the door"\n/);
    assert.equal(team.tags(), ["v1.0.0", "v1.0.1"]);
  }
  const { forge, team } = await proposed();
  team.land("feat!: drop the door", { door: "" });
  await forge.merge(1);
  assert.match((await team.ci(LINE)).stderr, "call for v2.0.0");
  assert.equal([team.tags(), forge.pulls[1].title], [["v1.0.0"], "chore(release): v2.0.0"]);
  assert.match(forge.pulls[1].body, /rop the door[^]*il the door/);
});

test("a version that is changed just before the merge is not tagged while a lock file or a dependent has the old one", async () => {
  const lock = manifest({ name: "shop", version: "1.0.0", lockfileVersion: 3, packages: { "": { version: "1.0.0" } } });
  const one = await proposed({ "package-lock.json": lock });
  one.team.edit("1.0.1", "2.0.0", "package.json", "CHANGELOG.md");
  await one.forge.merge(1);
  await one.team.ci(LINE);
  assert.equal([one.team.tags(), JSON.parse(one.team.show(TIP, "package-lock.json")).version], [["v1.0.0"], "2.0.0"]);

  const forge = await GitHub.start();
  const team = await teamOn(forge, MONOREPO);
  const line = [...LINE, "--workspaces"];
  team.land("fix: oil it", { "p/zoo/a": "" });
  await team.ci(line);
  team.edit("1.0.1", "2.0.0", "p/zoo/package.json", "p/zoo/CHANGELOG.md");
  await forge.merge(1);
  assert.match((await team.attempt(line)).stderr, /p\/app\/package\.json: .* asks for 1\.0\.1, so nothing is tagged/);
  const app = team.show("origin/main", "p/app/package.json").replace('"zoo": "1.0.1"', '"zoo": "2.0.0"');
  team.land("chore: need the new zoo", { "p/app/package.json": app });
  await team.ci(line);
  assert.equal(team.published(), []);
  await forge.merge(2);
  await team.ci(line);
  assert.equal(team.published(), ["zoo 2.0.0", "@shop/app 1.0.1"]);
});

test("a package whose files are set back leaves the request, and stays out", async () => {
  const forge = await GitHub.start();
  const team = await teamOn(forge, MONOREPO);
  const line = [...LINE, "--workspaces"];
  team.land("fix: oil it", { "p/app/a": "" });
  team.land("chore: loosen it", { "p/app/package.json": manifest({ name: "@shop/app", version: "1.0.0" }) });
  team.land("fix: feed them", { "p/zoo/a": "" });
  await team.ci(line);
  const clone = team.checkout(BRANCH);
  clone.git("restore", "--source=HEAD^", "--staged", "--worktree", "p/app");
  clone.commit("chore: hold the app back").git("push", "-q");
  for (const path of ["p/zoo/b", "p/zoo/c"]) {
    team.land("fix: feed them more", { [path]: "" });
    await team.ci(line);
    assert.equal(
      [forge.pulls[0].title, team.author.git("diff", "main", team.id(TIP), "p/app")],
      ["chore(release): zoo@1.0.1", ""],
    );
  }
});

test("a changelog with edits that are not committed is refused", async () => {
  const { team } = await proposed({ "CHANGELOG.md": "# Changelog\n" });
  team.land("feat: add a bell");
  const clone = team.checkout().write({ "CHANGELOG.md": "# Changelog\n\nPrivate words.\n" });
  assert.match((await team.attempt(PR, { clone })).stderr, "edits that are not committed");
  assert.not.match(team.show(TIP, "CHANGELOG.md"), "Private");
});

test("a version that the command gives is kept by later runs", async () => {
  const { forge, team } = await proposed();
  await team.ci(["release", "major", "--pr"]);
  team.land("fix: paint the door");
  await team.ci(PR);
  assert.equal(
    forge.pulls.map(({ title }) => title),
    ["chore(release): v2.0.0"],
  );
});

test("a dry run writes nothing, and commits that are not pushed are refused", async () => {
  const { forge, team } = await proposed();
  team.land("feat: add a bell");
  const [tip, writes] = [team.id(TIP), writesTo(forge)];
  assert.match((await team.ci([...PR, "--dry-run"])).stderr, /Would .*v1\.1\.0/);
  const clone = team.checkout().commit("feat: a secret");
  assert.match((await team.attempt(PR, { clone })).stderr, "not pushed");
  assert.equal([writesTo(forge), team.id(TIP)], [writes, tip]);
  await team.ci(PR);
  await forge.merge(1);
  const refs = forge.git.git("for-each-ref");
  assert.match((await team.ci([...LINE, "--dry-run"])).stderr, /Would tag .*v1\.1\.0/);
  assert.equal([forge.git.git("for-each-ref"), forge.published, team.published()], [refs, [], []]);
});

test.run();
