import { test } from "uvu";
import * as assert from "uvu/assert";
import { crate, json, npmPackage, planOf, pyproject, released } from "./helpers";

const ALL = { workspaces: true };
const WORKSPACE = { "package.json": json({ private: true, workspaces: ["p/*"] }) };
const members = (...names) =>
  Object.assign({}, WORKSPACE, ...names.map((name) => npmPackage(`p/${name}`, name, "1.0.0")));
const config = (text) => ({ ".gitjournal.toml": `convention = "conventional"\n${text}\n` });

test("a range in a catalog rises there", async () => {
  const catalogs = (range) => `packages: [p/*]\ncatalog:\n  core: ^1.0.0\ncatalogs:\n  new:\n    core: "${range}"\n`;
  const files = {
    ...members("core"),
    ...npmPackage("p/ui", "ui", "1.0.0", { dependencies: { core: "catalog:new" } }),
    "pnpm-workspace.yaml": catalogs("^1.0.0"),
  };
  const plan = await planOf(released(files, "core@1.0.0", "ui@1.0.0").commit("feat!: a", { "p/core/a": "" }), ALL);
  assert.equal(plan.tags, ["core@2.0.0", "ui@1.0.1"]);
  assert.is(plan.files["pnpm-workspace.yaml"], catalogs("^2.0.0"));
});

test("Deno's members are found, and their imports rise", async () => {
  const ui = (version, range) => json({ name: "@s/ui", version, imports: { cart: `jsr:@s/core@${range}/cart` } });
  const files = {
    "deno.json": json({ workspace: { members: ["./p/*"] } }),
    "p/core/deno.json": json({ name: "@s/core", version: "1.0.0" }),
    "p/ui/deno.json": ui("1.0.0", "^1.0.0"),
  };
  const repo = released(files, "@s/core@1.0.0", "@s/ui@1.0.0").commit("feat!: a", { "p/core/a": "" });
  assert.is((await planOf(repo, ALL)).files["p/ui/deno.json"], ui("1.0.1", "^2.0.0"));
});

test("Poetry's path members are found by any spelling, and its ranges and lock files follow", async () => {
  const poetry = (name, version, needs = "") =>
    `[tool.poetry]\nname = "${name}"\nversion = "${version}"\n[tool.poetry.dependencies]\n${needs}\n`;
  const locked = (version) =>
    `[[package]]\nname = "shop-core"\nversion = "${version}"\n\n[package.source]\ntype = "directory"\nurl = "core"\n\n[[package]]\nname = "x"\nversion = "1.0.0"\n`;
  const files = {
    "pyproject.toml":
      '[tool.poetry]\npackage-mode = false\n[tool.poetry.dependencies]\nshop-core.path = "core"\nui.path = "ui"\n',
    "poetry.lock": locked("1.0.0"),
    "core/pyproject.toml": poetry("Shop-Core", "1.0.0"),
    "ui/pyproject.toml": poetry("ui", "1.0.0", 'shop_core = { version = "~1.0", extras = ["a"] }'),
  };
  const plan = await planOf(released(files, "shop_core-v1.0.0", "ui-v1.0.0").commit("feat: a", { "core/a": "" }), ALL);
  assert.equal(plan.tags, ["shop_core-v1.1.0", "ui-v1.0.1"]);
  assert.is(
    plan.files["ui/pyproject.toml"],
    poetry("ui", "1.0.1", 'shop_core = { version = "~1.1.0", extras = ["a"] }'),
  );
  assert.is(plan.files["poetry.lock"], locked("1.1.0"));
});

test("a lock file elsewhere follows where it has the package from its path, and is not behind", async () => {
  const lock = (version) => `[[package]]\nname = "shop"\nversion = "${version}"\n`;
  const user = (folder, range = "1") =>
    crate(folder, "user", "1.0.0", `[dependencies]\nshop = { path = "..", version = "${range}" }`);
  const files = {
    ...crate("", "shop", "1.0.0"),
    ...user("fuzz"),
    "fuzz/Cargo.lock": lock("1.0.0"),
    ...user("stale", "*"),
    "stale/Cargo.lock": lock("0.9.0"),
    ...crate("copy", "shop", "1.0.0"),
    "copy/Cargo.lock": lock("1.0.0"),
  };
  const plan = await planOf(released(files, "v1.0.0").commit("feat!: a"));
  assert.equal(Object.keys(plan.files).sort(), ["Cargo.toml", "fuzz/Cargo.lock", "fuzz/Cargo.toml"]);
  assert.is(plan.files["fuzz/Cargo.lock"], lock("2.0.0"));
  assert.is(plan.files["fuzz/Cargo.toml"], user("fuzz", "2")["fuzz/Cargo.toml"]);
});

test("uv's lock file elsewhere is told by the path", async () => {
  const lock = (version, path) =>
    `[[package]]\nname = "shop"\nversion = "${version}"\nsource = { editable = "${path}" }\n`;
  const user = (folder, path) => ({
    ...pyproject(folder, folder, "0.1.0", `dependencies = ["shop"]\n[tool.uv.sources]\nshop = { path = "${path}" }`),
    [`${folder}/uv.lock`]: lock("1.0.0", path),
  });
  const files = { ...pyproject("", "shop", "1.0.0"), ...user("site", "../"), ...user("other", "../../shop") };
  const plan = await planOf(released(files, "v1.0.0").commit("fix: a"));
  assert.equal([plan.files["site/uv.lock"], plan.files["other/uv.lock"]], [lock("1.0.1", "../"), undefined]);
});

test("--package takes a fixed group along, and a slip in a group is refused with its line", async () => {
  const files = { ...members("core", "ui", "cli"), ...config('[release]\nfixed = [["core", "ui"]]') };
  const repo = released(files, "core@1.0.0", "ui@1.0.0", "cli@1.0.0").commit("feat: a", { "p/core/a": "" });
  assert.equal((await planOf(repo, { names: ["core"] })).tags, ["core@1.1.0", "ui@1.1.0"]);
  repo.commit("fix: b", { "p/ui/a": "" });
  assert.equal((await planOf(repo, { names: ["ui"] })).tags, ["core@1.1.0", "ui@1.1.0"]);
  assert.is(repo.journal("--bumped-version", "--workspaces"), "cli cli@1.0.0\ncore core@1.1.0\nui ui@1.1.0\n");
  const { status, stderr } = repo
    .write(config('[release]\nfixed = [["croe", "ui"]]'))
    .run("release", "auto", "--workspaces");
  assert.is(status, 1);
  assert.match(stderr, /\.gitjournal\.toml:3:\d+: there is no package "croe"[^]*did you mean "core"/);
});

test("a package can have further paths, or be kept out", async () => {
  const entries = '[[packages]]\nname = "core"\npaths = ["schema.json"]\n[[packages]]\nname = "cli"\nrelease = false';
  const repo = released({ ...members("core", "cli"), ...config(entries) }, "core@1.0.0", "cli@1.0.0");
  repo.commit("feat: a", { "schema.json": "", "p/cli/a": "" });
  assert.equal((await planOf(repo, ALL)).tags, ["core@1.1.0"]);
});

test.run();
