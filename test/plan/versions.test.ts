import { test } from "uvu";
import * as assert from "uvu/assert";
import { planFromSnapshot } from "../../src/release/plan";
import { relationToPrepared } from "../../src/release/plan/prepared";
import { isTagName } from "../../src/version/tag-name";
import { parseVersion } from "../../src/version/version";
import { history } from "../helpers/repository";
import { outcomeOf, packageJson, snapshotOf } from "./snapshot";

const [FIX, FEAT, BREAK, CHORE] = ["fix: totals", "feat: lists", "feat!: drop", "chore: tidy"];
const DUE = { onlyDue: true };
const prepared = (version, after, hasSection = true) => ({ prepared: { version, after, hasSection } });
const missing = (flags, ...releases) => ({
  state: { missingTags: { ...flags, releases: releases.map(parseVersion) } },
});
const doubting = (version, after) => ({ prepared: { version, after, doubtful: [after - 1] } });

for (const [what, given, request, expected] of [
  ["the highest level leads", { commits: [FIX, FEAT, CHORE] }, {}, "v1.1.0"],
  ["a chore makes a patch", { commits: [CHORE] }, {}, "v1.0.1"],
  ["but is not due", { commits: [CHORE] }, DUE, ""],
  ["nothing makes nothing", {}, {}, ""],
  ["a named level outranks the commits", { commits: [BREAK] }, { version: "patch" }, "v1.0.1"],
  ["a package that is never released is never due", { commits: [FIX], pkg: { isReleased: false } }, DUE, ""],
  ["a footer names the version, and is due", { commits: [`${CHORE}\n\nRelease-As: 3.0.0`] }, DUE, "v3.0.0"],
  ["the newest footer counts", { commits: [4, 3].map((n) => `${FIX}\n\nRelease-As: ${n}.0.0`) }, {}, "v3.0.0"],
  ["an empty footer is not due", { commits: [`${CHORE}\n\nRelease-As:`] }, DUE, ""],
  ["nor is one that names an old version", { commits: [`${CHORE}\n\nRelease-As: 1.0.0`] }, DUE, ""],
  ["a beta is due to be made stable", { tags: "v1.0.0 v1.1.0-beta.0" }, { ...DUE, version: "stable" }, "v1.1.0"],
  ["a patch of an old line may follow a newer line", { elsewhere: "v1.1.0", commits: [FIX] }, {}, "v1.0.1"],
  ["and a minor a newer major", { elsewhere: "v2.0.0", commits: [FEAT] }, {}, "v1.1.0"],
  ["a beta elsewhere is no rival", { elsewhere: "v1.2.0-beta.0", commits: [FEAT] }, {}, "v1.1.0"],

  ["a prepared version is finished", { commits: [FIX], ...prepared("2.0.0", 1) }, DUE, "v2.0.0"],
  ["also a lower one than its commits call for", { commits: [FEAT], ...prepared("1.0.1", 1) }, DUE, "v1.0.1"],
  ["also one of chores", { commits: [CHORE], ...prepared("1.0.1", 1, false) }, DUE, "v1.0.1"],
  ["also a beta", { commits: [FEAT], ...prepared("1.1.0-beta.0", 1) }, DUE, "v1.1.0-beta.0"],
  ["a late fix does not change it", { commits: [FIX, FIX], ...prepared("1.1.0", 1) }, DUE, "v1.1.0"],
  ["a late feature overtakes a patch", { commits: [FIX, FEAT], ...prepared("1.0.1", 1) }, DUE, "v1.1.0"],
  ["and keeps a beta a beta", { commits: [FIX, FEAT], ...prepared("1.0.1-beta.0", 1) }, {}, "v1.1.0-beta.0"],
  [
    "a feature that it may not have seen overtakes it",
    { commits: [FIX, FEAT], ...doubting("1.0.1", 2) },
    DUE,
    "v1.1.0",
  ],
  ["a fix of that kind does not", { commits: [FIX, FIX], ...doubting("1.0.1", 2) }, DUE, "v1.0.1"],
  [
    "a clone finishes one after a chore",
    { commits: [FIX, CHORE], ...prepared("1.0.1", 1), ...missing({ areLikely: true }) },
    DUE,
    "v1.0.1",
  ],
  [
    "a first tag may be above all untagged releases",
    { tags: "", commits: [FIX], ...missing({}, "0.0.2", "0.0.1") },
    {},
    "0.1.0",
  ],
  ["a named level outranks it", { commits: [FIX], ...prepared("1.0.1", 1) }, { version: "major" }, "v2.0.0"],
  ["and so does another stage", { commits: [FIX], ...prepared("2.0.0-beta.0", 1) }, { pre: "rc" }, "v1.0.1-rc.0"],
  ["a version that only opens the next work is not due", { commits: [CHORE], ...prepared("1.1.0", 0, false) }, DUE, ""],
]) {
  test(what, async () => {
    assert.is((await outcomeOf({ packages: { "": { tags: "v1.0.0", ...given } } }, request)).tags, expected);
  });
}

for (const [given, request, words] of [
  [{ elsewhere: "v1.0.2", commits: [FIX] }, {}, "1.0.1 is lower than v1.0.2"],
  [{ elsewhere: "v1.2.0", commits: [FEAT] }, {}, "1.1.0 is lower than v1.2.0"],
  [{ elsewhere: "v1.1.0", commits: [FEAT] }, { pre: "beta" }, "1.1.0-beta.0 is lower than v1.1.0"],
  [{ elsewhere: "v1.1.0", commits: [FEAT] }, {}, "the tag v1.1.0 already exists"],
  [{ elsewhere: "1.1.0" }, { version: "v1.1.0" }, "the tag 1.1.0 already exists"],
  [{}, { version: "a b-1.1.0" }, "cannot be the name of a tag"],
  [{}, { version: "stable" }, "nothing to make stable"],
  [{ tags: "", commits: [FIX], ...missing({ areCertain: true }) }, DUE, "made without them"],
  [{ tags: "", commits: [FIX], ...missing({}, "0.1.0", "0.0.9") }, {}, "have 0.1.0 and 0.0.9"],
  [{ commits: [FIX, FIX], ...prepared("1.0.1", 1), ...missing({ areLikely: true }) }, {}, "released 1.0.1, and work"],
]) {
  test(`refused: ${words}`, async () => {
    assert.match((await outcomeOf({ packages: { "": { tags: "v1.0.0", ...given } } }, request)).refusal, words);
  });
}

test("whoever only asks for the version is warned of a rival", async () => {
  const packages = { "": { tags: "v1.0.0", elsewhere: "v1.0.2", commits: [FIX] } };
  const { tags, warnings } = await outcomeOf({ packages, isRelease: false });
  assert.equal([tags, warnings], ["v1.0.1", "1.0.1 is lower than v1.0.2, a release that this branch does not contain"]);
});

for (const [base, commits, expected] of [
  ["v1.0.0", [FIX], "v1.0.2"],
  ["v1.0.0", [FEAT], "v1.1.0"],
  ["v1.0.0", [], ""],
  ["v0.9.0", [FIX], "v1.0.2"],
]) {
  test(`where ${base} leads and HEAD has v1.0.1, ${commits.join() || "nothing"} gives ${expected || "nothing"}`, async () => {
    const snapshot = await snapshotOf({ packages: { "": { tags: "v0.9.0 v1.0.0 v1.0.1", base, commits } } });
    const { releases, unchanged } = planFromSnapshot(snapshot, { version: "auto" });
    assert.equal([releases[0]?.tag ?? "", unchanged[0]?.current.tag], [expected, expected ? undefined : "v1.0.1"]);
  });
}

for (const [commits, hasSection, expected] of [
  [[FIX], true, { isFinished: true }],
  [[FIX, CHORE], true, { isFinished: true }],
  [[FIX], false, { isFinished: false }],
  [[FIX, FIX], true, { isFinished: false }],
  [[FIX, FEAT], true, { supersedes: "v1.0.1" }],
]) {
  test(`the prepared section after ${commits.join(", ")} is ${JSON.stringify(expected)}`, async () => {
    const snapshot = await snapshotOf({
      packages: { "": { tags: "v1.0.0", commits, ...prepared("1.0.1", 1, hasSection) } },
    });
    const [release] = planFromSnapshot(snapshot, { version: "auto" }).releases;
    assert.equal(relationToPrepared(release, snapshot.packages[0]), expected);
  });
}

const chain = (core, ui = "ui@1.0.0") => ({
  packages: { core: { tags: "core@1.0.0", commits: core }, ui: { tags: ui }, app: { tags: "app@1.0.0" } },
  files: {
    "core/package.json": packageJson("core", "1.0.0"),
    "ui/package.json": packageJson("ui", ui.split("@").at(-1), { dependencies: { core: "^1.0.0" } }),
    "app/package.json": packageJson("app", "1.0.0", { devDependencies: { core: "^1.0.0" } }),
  },
});

for (const [what, repository, request, expected] of [
  ["a range that fits releases no dependent", chain([FEAT]), {}, "core@1.1.0"],
  ["one that breaks does, but not for development", chain([BREAK]), {}, "core@2.0.0 ui@1.0.1"],
  ["also for whoever only asks", { ...chain([BREAK]), isRelease: false }, {}, "core@2.0.0 ui@1.0.1"],
  ["a beta's dependent is a beta", chain([BREAK]), { pre: "beta" }, "core@2.0.0-beta.0 ui@1.0.1-beta.0"],
  ["a dependent in a beta stays there", chain([BREAK], "ui@1.1.0-beta.0"), {}, "core@2.0.0 ui@1.1.0-beta.1"],
]) {
  test(what, async () => assert.is((await outcomeOf(repository, { ...DUE, ...request })).tags, expected));
}

test("planning twice gives the same plan, and leaves the snapshot as it was", async () => {
  const snapshot = await snapshotOf(chain([BREAK]));
  const before = JSON.stringify(snapshot);
  const [first, second] = [0, 1].map(() => planFromSnapshot(snapshot, { version: "auto" }));
  assert.equal(first, second);
  assert.is(JSON.stringify(snapshot), before);
});

test("a manifest that cannot be read stops a release that is due, and only warns whoever looks", async () => {
  const workspaceFault = { message: "it is broken", stopsPreview: false };
  const broken = async (commits, more = {}) => ({
    ...(await snapshotOf({ packages: { "": { tags: "v1.0.0", commits } } })),
    ...{ workspace: undefined, workspaceFault, ...more },
  });
  const warningsOf = (snapshot, request = {}) => planFromSnapshot(snapshot, { version: "auto", ...request }).warnings;
  const due = await broken([FIX]);
  assert.throws(() => warningsOf(due), /it is broken/);
  assert.is(warningsOf(due, { isPreview: true })[0].message, "it is broken");
  assert.is(warningsOf({ ...due, isRelease: false })[0].message, "it is broken");
  assert.equal(warningsOf(await broken([])), []);
});

test("a tag's name is judged as git judges it", () => {
  const repo = history();
  const names =
    "v1.0.0 @a/b@1.0.0 é-1 a+b a.lock a.lock/b .a a/.b a..b a. a/ /a a//b a@{b @ a~1 a^ a:b a? a* a[ a\\b a\x7f";
  for (const name of [...names.split(" "), "a b", "a\tb"]) {
    let isTaken = true;
    try {
      repo.git("check-ref-format", `refs/tags/${name}`);
    } catch {
      isTaken = false;
    }
    assert.is(isTagName(name), isTaken, name);
  }
  assert.equal(["-a", "HEAD", ""].filter(isTagName), []);
});

test.run();
