import { test } from "uvu";
import * as assert from "uvu/assert";
import { crate, json, npmPackage, planOf, released } from "./helpers";

/** Each package is at 1.0.0, and tagged. */
function workspace(packages, files = {}) {
  const manifests = Object.entries(packages).map(([name, more]) => npmPackage(`p/${name}`, name, "1.0.0", more));
  const tags = Object.keys(packages)
    .filter((name) => !packages[name].private)
    .map((name) => `${name}@1.0.0`);
  return released(Object.assign({ "package.json": json({ workspaces: ["p/*"] }) }, ...manifests, files), ...tags);
}
const BREAK = ["feat!: drop", { "p/core/a": "1" }] as const;
const FIX = ["fix: one", { "p/core/a": "1" }] as const;
const ALL = { workspaces: true };
const manifestOf = (plan, name) => JSON.parse(plan.files[`p/${name}/package.json`]);

test("runtime and peer dependents are released, down the chain and round a circle, and the others only get the range", async () => {
  const plan = await planOf(
    workspace({
      core: { dependencies: { cli: "1.0.0" } },
      ui: { peerDependencies: { core: "workspace:^1.0.0" } },
      cli: { dependencies: { ui: "1.0.0" } },
      lint: { devDependencies: { core: "~1.0.0" } },
      site: { private: true, dependencies: { alias: "workspace:core@^1.0.0" } },
      open: { dependencies: { core: ">=1.0.0", ui: "workspace:*" } },
      old: { dependencies: { core: "^0.9.0" } },
    }).commit(...BREAK),
    ALL,
  );
  assert.equal(plan.tags, ["cli@1.0.1", "core@2.0.0", "open@1.0.1", "ui@1.0.1"]);
  assert.equal(manifestOf(plan, "ui"), {
    name: "ui",
    version: "1.0.1",
    peerDependencies: { core: "workspace:^2.0.0" },
  });
  assert.equal(manifestOf(plan, "core").dependencies, { cli: "1.0.1" });
  assert.equal(manifestOf(plan, "lint"), { name: "lint", version: "1.0.0", devDependencies: { core: "~2.0.0" } });
  assert.equal(manifestOf(plan, "site").dependencies, { alias: "workspace:core@^2.0.0" });
  assert.equal(manifestOf(plan, "open").dependencies, { core: ">=1.0.0", ui: "workspace:*" });
  assert.is(Object.keys(plan.files).length, 6);
  assert.match(plan.changelogs["p/ui/CHANGELOG.md"], /1\.0\.1[^]*update core to 2\.0\.0/);
});

test("with --package the ranges are rewritten and the dependents named", async () => {
  const plan = await planOf(workspace({ core: {}, ui: { dependencies: { core: "^1.0.0" } } }).commit(...BREAK), {
    names: ["core"],
  });
  assert.equal(plan.tags, ["core@2.0.0"]);
  assert.equal(manifestOf(plan, "ui"), { name: "ui", version: "1.0.0", dependencies: { core: "^2.0.0" } });
  assert.match(plan.warnings.join(), "a dependency of ui");
});

test("the dependent of a pre-release is a pre-release", async () => {
  const repo = workspace({ core: {}, ui: { dependencies: { core: "^1.0.0" } } }).commit(...BREAK);
  const plan = await planOf(repo, { ...ALL, pre: "beta" });
  assert.equal(plan.tags, ["core@2.0.0-beta.0", "ui@1.0.1-beta.0"]);
  assert.equal(manifestOf(plan, "ui").dependencies, { core: "^2.0.0-beta.0" });
});

test("after a release commit without tags, the same packages are due, and no file changes", async () => {
  const repo = workspace({ core: {}, ui: { dependencies: { core: "^1.0.0" } } }).commit(...BREAK);
  repo.journal("release", "auto", "--workspaces", "--no-tag", "--notes", "");
  const plan = await planOf(repo, ALL);
  assert.equal([plan.tags, plan.files], [["core@2.0.0", "ui@1.0.1"], {}]);
});

test("under release-please's node-workspace every range rises", async () => {
  const packages = {
    core: {},
    ui: { dependencies: { core: "^1.0.0" } },
    cli: { dependencies: { ui: "workspace:*" } },
    lint: { devDependencies: { core: "^1.0.0" } },
  };
  const config = {
    plugins: ["node-workspace"],
    "tag-separator": "@",
    "include-v-in-tag": false,
    packages: Object.fromEntries(Object.keys(packages).map((name) => [`p/${name}`, {}])),
  };
  const plan = await planOf(workspace(packages, { "release-please-config.json": json(config) }).commit(...FIX), ALL);
  assert.equal(plan.tags, ["cli@1.0.1", "core@1.0.1", "ui@1.0.1"]);
  assert.equal(manifestOf(plan, "ui").dependencies, { core: "^1.0.1" });
  assert.equal(manifestOf(plan, "cli").dependencies, { ui: "workspace:*" });
  assert.equal(manifestOf(plan, "lint"), { name: "lint", version: "1.0.0", devDependencies: { core: "^1.0.1" } });
});

test("under release-plz a range rises as far as it has numbers, and only then is its dependent released", async () => {
  const needs = (version) => `[dependencies]\ncore = { path = "../core", version = "${version}" }`;
  const files = {
    "release-plz.toml": "",
    "Cargo.toml": 'workspace.members = ["p/*"]',
    ...crate("p/core", "core", "1.0.0"),
    ...crate("p/a", "a", "1.0.0", needs("1.0.0")),
    ...crate("p/b", "b", "1.0.0", needs("1.0")),
  };
  const plan = await planOf(released(files, "core-v1.0.0", "a-v1.0.0", "b-v1.0.0").commit(...FIX), ALL);
  assert.equal(plan.tags, ["a-v1.0.1", "core-v1.0.1"]);
  assert.equal(Object.keys(plan.files).sort(), ["p/a/Cargo.toml", "p/core/Cargo.toml"]);
  assert.match(plan.files["p/a/Cargo.toml"], needs("1.0.1"));
});

test("a tag that is given in full is one package's, and no other takes its version", async () => {
  const repo = workspace({ core: {}, ui: {} }).commit("feat: both", { "p/core/a": "1", "p/ui/a": "1" });
  const plan = await planOf(repo, { ...ALL, version: "core@1.5.0" });
  assert.equal([plan.tags, Object.keys(plan.files)], [["core@1.5.0"], ["p/core/package.json"]]);
  const error = await planOf(repo, { ...ALL, version: "cor@1.5.0" }).catch((thrown) => thrown);
  assert.match(error.message, "several packages cannot share the tag cor@1.5.0");
});

test("a lock file that goes stale is named with its command, and only then", async () => {
  const locks = { "pnpm-lock.yaml": "", "yarn.lock": "", "bun.lockb": Buffer.from([0xff, 0xfe, 0]) };
  const repo = () => workspace({ core: {}, ui: { devDependencies: { core: "^1.0.0" } } }, locks);
  const commands = async (commit) =>
    (await planOf(repo().commit(...commit), ALL)).hints.map((hint) => /"(.*)"/.exec(hint)[1]).sort();
  assert.equal(await commands(FIX), ["bun install"]);
  assert.equal(await commands(BREAK), ["bun install", "pnpm install --lockfile-only", "yarn install"]);
});

test("a package that uses its own last release from the registry keeps that range", async () => {
  const repo = released(npmPackage("", "a", "1.0.0", { devDependencies: { a: "^1.0.0" } }), "v1.0.0").commit(
    "feat!: drop",
  );
  assert.equal(JSON.parse((await planOf(repo)).files["package.json"]).devDependencies, { a: "^1.0.0" });
});

test("crates that inherit one version are released together, at the highest", async () => {
  const files = {
    "Cargo.toml": '[workspace]\nmembers = ["a", "b", "c"]\npackage.version = "1.0.0"\n',
    ...crate("a", "a"),
    ...crate("b", "b"),
    ...crate("c", "c"),
  };
  const repo = released(files, "a-v1.0.0", "b-v1.0.0", "c-v1.0.0")
    .commit("fix: one", { "a/x": "" })
    .commit("feat: more", { "b/x": "" });
  const plan = await planOf(repo, ALL);
  assert.equal(plan.tags, ["a-v1.1.0", "b-v1.1.0", "c-v1.1.0"]);
  assert.equal(plan.files, { "Cargo.toml": files["Cargo.toml"].replace("1.0.0", "1.1.0") });
  assert.match((await planOf(repo, { names: ["b"] })).warnings.join(), "1.1.0 is also the version of a, c,");
});

test("a stable release repeats the updates of its betas, with the versions that they have become", async () => {
  const uses = { dependencies: { core: "^1.0.0", icons: "^1.0.0" } };
  const repo = workspace({ core: {}, icons: {}, ui: uses }).commit(...BREAK);
  repo.journal("release", "auto", "--workspaces", "--pre", "beta", "--notes", "");
  const { changelogs } = await planOf(repo, { ...ALL, version: "stable" });
  const [, section] = changelogs["p/ui/CHANGELOG.md"].split(/^## /m);
  assert.equal(section.match(/^- .*/gm), ["- **deps:** update core to 2.0.0"]);
});

test.run();
