import { test } from "uvu";
import * as assert from "uvu/assert";
import { outcomeOf, packageJson } from "./snapshot";

const DUE = { onlyDue: true };
const needing = (range, version = "1.0.0") => packageJson("ui", version, { dependencies: { core: range } });
const rangeIn = ({ files }) => files["ui/package.json"] && JSON.parse(files["ui/package.json"]).dependencies.core;

function pair(range, commit, more = {}) {
  return {
    packages: { core: { tags: "core@1.0.0", commits: [commit] }, ui: { tags: "ui@1.0.0" } },
    files: { "core/package.json": packageJson("core", "1.0.0"), "ui/package.json": needing(range) },
    ...more,
  };
}

for (const [range, commit, after] of [
  ["workspace:*", "fix: a", "workspace:*"],
  ["workspace:../core", "fix: a", "workspace:../core"],
  ["workspace:~", "fix: a", undefined],
  ["workspace:~", "feat: a", "workspace:~"],
  ["workspace:^", "feat: a", undefined],
  ["workspace:^", "feat!: a", "workspace:^"],
  ["npm:core@^1.0.0", "feat!: a", "npm:core@^2.0.0"],
  ["*", "feat!: a", undefined],
  ["file:../core", "feat!: a", undefined],
]) {
  test(`after "${commit}", a dependent on ${range} is ${after ? "" : "not "}released`, async () => {
    const outcome = await outcomeOf(pair(range, commit), DUE);
    assert.is(outcome.tags.endsWith(" ui@1.0.1"), after !== undefined);
    assert.is(rangeIn(outcome), after);
  });
}

test('dependents = "always" releases one whose range fits, but not one on an older release', async () => {
  const settings = { release: { dependents: "always" } };
  const fitting = await outcomeOf(pair("^1.0.0", "fix: a", { settings }), DUE);
  assert.equal([fitting.tags, rangeIn(fitting)], ["core@1.0.1 ui@1.0.1", "^1.0.1"]);
  assert.is((await outcomeOf(pair("^0.9.0", "fix: a", { settings }), DUE)).tags, "core@1.0.1");
});

test("a dependent that is set to have no releases gets its range, and no tag", async () => {
  const { packages, files } = pair("^1.0.0", "feat!: a");
  const outcome = await outcomeOf(
    { files, packages: { ...packages, ui: { ...packages.ui, pkg: { isReleased: false } } } },
    DUE,
  );
  assert.equal([outcome.tags, rangeIn(outcome)], ["core@2.0.0", "^2.0.0"]);
});

/** `core` has been released without `ui`. */
function after(version, [rangeThen, rangeNow], commits = []) {
  return {
    packages: { core: { tags: `core@1.0.0 core@${version}` }, ui: { tags: "ui@1.0.0", commits } },
    files: { "core/package.json": packageJson("core", version), "ui/package.json": needing(rangeNow) },
    then: { "ui@1.0.0": { "core/package.json": packageJson("core", "1.0.0"), "ui/package.json": needing(rangeThen) } },
  };
}

test("a dependent that an earlier release left out is due, with an entry", async () => {
  for (const ranges of [
    ["^1.0.0", "^2.0.0"],
    ["workspace:^", "workspace:^"],
  ]) {
    const { tags, releases } = await outcomeOf(after("2.0.0", ranges), DUE);
    assert.equal([tags, releases[0].messages], ["ui@1.0.1", ["fix(deps): update core to 2.0.0"]]);
  }
  assert.is((await outcomeOf(after("1.1.0", ["workspace:^", "workspace:^"]), DUE)).tags, "");
  assert.is((await outcomeOf(after("1.1.0", ["^1.0.0", "^1.1.0"]), DUE)).tags, "");
});

test("a package that needs a pre-release becomes one, and cannot be given a stable version", async () => {
  const repository = after("1.1.0-beta.0", ["^1.0.0", "^1.1.0-beta.0"], ["feat: colours"]);
  assert.is((await outcomeOf(repository, DUE)).tags, "ui@1.1.0-beta.0");
  const { refusal } = await outcomeOf(repository, { version: "ui@1.1.0" });
  assert.is(refusal, "ui@1.1.0 would be stable, but needs core 1.1.0-beta.0");
});

test("a stable package that has needed a pre-release before stays stable", async () => {
  const repository = after("1.1.0-beta.1", ["^1.1.0-beta.0", "^1.1.0-beta.0"], ["fix: colours"]);
  assert.is((await outcomeOf(repository, DUE)).tags, "ui@1.0.1");
});

for (const [own, request, tags] of [
  ["1.0.1-beta.0", "stable", "core@2.0.0 ui@1.0.1"],
  ["1.0.1-beta.0", "core@2.0.0", "core@2.0.0 ui@1.0.1"],
  ["3.0.0-beta.0", "core@2.0.0", "core@2.0.0 ui@3.0.0-beta.1"],
]) {
  test(`"release ${request}" takes a dependent at ${own} to ${tags}`, async () => {
    const outcome = await outcomeOf(
      {
        packages: { core: { tags: "core@1.0.0 core@2.0.0-beta.0" }, ui: { tags: `ui@1.0.0 ui@${own}` } },
        files: {
          "core/package.json": packageJson("core", "2.0.0-beta.0"),
          "ui/package.json": needing("^2.0.0-beta.0", own),
        },
      },
      { version: request, ...DUE },
    );
    assert.equal([outcome.tags, rangeIn(outcome)], [tags, "^2.0.0"]);
  });
}

test("a package at 0.0.0 gets its first version, and a placeholder stays", async () => {
  const first = (version) =>
    outcomeOf({
      packages: { cart: { commits: ["feat: a"] } },
      files: { "cart/package.json": packageJson("cart", version) },
    });
  assert.equal((await first("0.0.0")).files, { "cart/package.json": packageJson("cart", "0.1.0") });
  assert.equal((await first("0.0.0-development")).files, {});
});

function trio(release, commits, more = {}) {
  const versions = { core: "1.0.0", ui: "1.2.0", cli: "3.0.0" };
  const names = Object.keys(versions);
  return {
    settings: { release },
    packages: Object.fromEntries(
      names.map((name) => [name, { tags: `${name}@${versions[name]}`, commits: commits[name], pkg: more[name] }]),
    ),
    files: {
      ...Object.fromEntries(names.map((name) => [`${name}/package.json`, packageJson(name, versions[name])])),
      "cli/package.json": packageJson("cli", "3.0.0", { dependencies: { ui: "~1.2.0" } }),
    },
  };
}
const GROUP = { patterns: ["core", "u*"] };
const FEATURE = { core: ["feat: a"] };
const BOTH = { core: ["feat: a"], ui: ["fix: b"] };

for (const [name, repository, tags] of [
  ["fixed moves all, and their dependents", trio({ fixed: [GROUP] }, FEATURE), "core@1.3.0 ui@1.3.0 cli@3.0.1"],
  ["fixed passes over release = false", trio({ fixed: [GROUP] }, FEATURE, { ui: { isReleased: false } }), "core@1.3.0"],
  ["linked moves only what is due", trio({ linked: [GROUP] }, FEATURE), "core@1.3.0"],
  ["linked shares the highest level", trio({ linked: [GROUP] }, BOTH), "core@1.3.0 ui@1.3.0 cli@3.0.1"],
  [
    "release-plz takes the highest next version",
    trio({ linked: [{ ...GROUP, takesHighestNext: true }] }, BOTH),
    "core@1.2.1 ui@1.2.1",
  ],
  [
    "no member goes back",
    trio({ fixed: [{ ...GROUP, takesHighestNext: true }] }, FEATURE),
    "core@1.3.0 ui@1.3.0 cli@3.0.1",
  ],
]) {
  test(`groups: ${name}`, async () => assert.is((await outcomeOf(repository, DUE)).tags, tags));
}

test.run();
