import { resolve } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { history } from "../helpers/repository";
import { crate, json, npmPackage, pyproject, testWith, tool } from "./helpers";

function release(repo, tags, change, ...args) {
  repo.git("add", "-A");
  repo.commit("feat: start");
  for (const tag of tags) repo.tag(tag);
  repo.commit("feat!: drop", { [change]: "" }).journal("release", "auto", "--notes", "", ...args);
  assert.is(repo.git("status", "--porcelain"), "");
  return repo.git("tag", "--points-at", "HEAD").split("\n");
}

for (const lockVersion of [2, 3]) {
  test(`npm installs and packs a released workspace, and leaves its lock file of version ${lockVersion} as it is`, () => {
    const repo = history().write({
      ".gitignore": "node_modules\n",
      "package.json": json({ name: "root", private: true, workspaces: ["p/*"], devDependencies: { core: "~1.0.0" } }),
      ...npmPackage("p/core", "core", "1.0.0"),
      ...npmPackage("p/ui", "@x/ui", "1.0.0", { dependencies: { core: "^1.0.0" } }),
      ...npmPackage("p/lint", "lint", "1.0.0", {
        devDependencies: { core: "1.0.0" },
        peerDependencies: { core: "1.x" },
      }),
    });
    tool(repo, "npm", "install", "--package-lock-only", `--lockfile-version=${lockVersion}`);
    release(repo, ["core@1.0.0", "@x/ui@1.0.0", "lint@1.0.0"], "p/core/a", "--workspaces");
    tool(repo, "npm", "ci");
    const packed = tool(repo, "npm", "pack", "--workspaces", "--dry-run", "--silent");
    assert.equal(packed.trim().split("\n").sort(), ["core-2.0.0.tgz", "lint-1.0.1.tgz", "x-ui-1.0.1.tgz"]);
    tool(repo, "npm", "install", "--package-lock-only");
    assert.is(repo.git("diff"), "");
  });
}

const PNPM = resolve(__dirname, "../../node_modules/pnpm/bin/pnpm.cjs");
const pnpm = (repo, ...args) => tool(repo, process.execPath, PNPM, ...args);

function pnpmWorkspace(members) {
  const repo = history().write({
    ".gitignore": "node_modules\n*.tgz\n",
    "package.json": json({ name: "root", private: true, devDependencies: { core: "~1.0.0" } }),
    "pnpm-workspace.yaml": "packages: [p/*]\nlinkWorkspacePackages: true\ncatalog:\n  core: ^1.0.0\n",
    ...npmPackage("p/core", "core", "1.0.0"),
    ...Object.assign(
      {},
      ...Object.entries(members).map(([name, more]) => npmPackage(`p/${name}`, name, "1.0.0", more)),
    ),
  });
  pnpm(repo, "install", "--lockfile-only");
  repo.git("add", "-A");
  repo.commit("feat: start");
  for (const name of ["core", ...Object.keys(members)]) repo.tag(`${name}@1.0.0`);
  repo.commit("feat!: drop", { "p/core/a": "" });
  return { repo, stderr: repo.run("release", "auto", "--workspaces", "--notes", "").stderr };
}

function packedManifest(repo, name) {
  pnpm(repo, "--dir", `p/${name}`, "pack");
  return JSON.parse(tool(repo, "tar", "-xOf", `p/${name}/${name}-1.0.1.tgz`, "package/package.json"));
}

test("pnpm installs and packs a released workspace, and leaves its lock file as it is", () => {
  const { repo, stderr } = pnpmWorkspace({
    star: { dependencies: { core: "workspace:*" } },
    caret: { dependencies: { core: "workspace:^" } },
    range: { dependencies: { core: "workspace:^1.0.0" } },
    alias: { dependencies: { base: "npm:core@^1.0.0" }, peerDependencies: { core: ">=1.0.0 <2" } },
  });
  assert.not.match(stderr, "WARN");
  pnpm(repo, "install", "--frozen-lockfile");
  assert.equal(
    ["star", "caret", "range", "alias"].map((name) => packedManifest(repo, name).dependencies),
    [{ core: "2.0.0" }, { core: "^2.0.0" }, { core: "^2.0.0" }, { base: "npm:core@^2.0.0" }],
  );
  pnpm(repo, "install", "--no-frozen-lockfile");
  assert.is(repo.git("status", "--porcelain"), "");
});

test("after a new range in a catalog, the command that the release names mends pnpm's lock file", () => {
  const { repo, stderr } = pnpmWorkspace({ ui: { dependencies: { core: "catalog:" } } });
  pnpm(repo, .../run "pnpm (.*?)"/.exec(stderr)[1].split(" "));
  pnpm(repo, "install", "--frozen-lockfile");
  assert.equal(packedManifest(repo, "ui").dependencies, { core: "^2.0.0" });
});

const withCargo = testWith(test, ["cargo", "--version"]);

function lockedVersions(repo) {
  const { packages } = JSON.parse(tool(repo, "cargo", "metadata", "--locked", "--offline", "--format-version=1"));
  return packages.map(({ name, version }) => `${name} ${version}`).sort();
}

withCargo("Cargo accepts released crates, with renamed, inherited and patched dependencies and a namesake", () => {
  const repo = history().write({
    "Cargo.toml": `[workspace]\nresolver = "2"\nmembers = ["c/*"]\nexclude = ["old"]\n
      [workspace.dependencies]\nbase = { path = "c/base", version = "1.0" }\n
      [patch.crates-io]\nbase = { path = "c/base" }\n`,
    ...crate("old", "base", "0.5.0"),
    ...crate("c/base", "base", "1.0.0"),
    ...crate("c/a", "a", "0.1.0", "[dependencies]\nbase.workspace = true"),
    ...crate(
      "c/b",
      "b",
      "0.1.0",
      `[target.'cfg(unix)'.dependencies.other]\npackage = "base"\npath = "../base"\nversion = "=1.0.0"`,
    ),
    ...crate(
      "c/c",
      "c",
      "0.1.0",
      '[dev-dependencies]\nbase = "1"\nold = { package = "base", path = "../../old", version = "0.5" }',
    ),
  });
  tool(repo, "cargo", "generate-lockfile", "--offline");
  const tags = release(repo, ["base-v1.0.0", "a-v0.1.0", "b-v0.1.0", "c-v0.1.0"], "c/base/src/x.rs", "--workspaces");
  assert.equal(tags, ["a-v0.1.1", "b-v0.1.1", "base-v2.0.0"]);
  assert.equal(lockedVersions(repo), ["a 0.1.1", "b 0.1.1", "base 0.5.0", "base 2.0.0", "c 0.1.0"]);
});

withCargo("Cargo accepts a pre-release of a workspace with one version", () => {
  const repo = history().write({
    "Cargo.toml": `[workspace]\nmembers = ["a", "b"]\npackage.version = "1.0.0"\ndependencies.a = { path = "a", version = "1.0.0" }\n`,
    ...crate("a", "a"),
    ...crate("b", "b", undefined, "publish = false\n[dependencies]\na.workspace = true"),
  });
  tool(repo, "cargo", "generate-lockfile", "--offline");
  release(repo, ["v1.0.0"], "a/x", "--pre", "rc");
  assert.equal(lockedVersions(repo), ["a 2.0.0-rc.0", "b 2.0.0-rc.0"]);
});

testWith(test, ["python3", "-c", "import tomllib"])("Python reads a released uv workspace", () => {
  const locked = (name, source) => `[[package]]\nname = "${name}"\nversion = "1.0.0"\nsource = { ${source} }\n\n`;
  const repo = history().write({
    "pyproject.toml": '[tool.uv.workspace]\nmembers = ["p/*"]\n[tool.uv.sources]\nmy-core = { workspace = true }\n',
    ...pyproject("p/core", "My_Core", "1.0.0"),
    ...pyproject(
      "p/ui",
      "ui",
      "1.0.0",
      String.raw`dependencies = ["z==1.0.0", "my.core[x] >=1.0.0,<2 ; os_name == \"posix\""]`,
    ),
    "uv.lock": `version = 1\n\n${locked("my-core", 'editable = "p/core"')}${locked("ui", 'editable = "p/ui"')}${locked("z", 'registry = "https://example.com"')}`,
  });
  release(repo, ["My_Core-v1.0.0", "ui-v1.0.0"], "p/core/a", "--workspaces", "--pre", "beta");
  const script =
    "import json, sys, tomllib; print(json.dumps([tomllib.load(open(name, 'rb')) for name in sys.argv[1:]]))";
  const [core, ui, lock] = JSON.parse(
    tool(repo, "python3", "-c", script, "p/core/pyproject.toml", "p/ui/pyproject.toml", "uv.lock"),
  );
  assert.equal([core.project.version, ui.project.version], ["2.0.0b0", "1.0.1b0"]);
  assert.equal(ui.project.dependencies, ["z==1.0.0", 'my.core[x] >=2.0.0b0,<3 ; os_name == "posix"']);
  assert.equal(
    lock.package.map(({ version }) => version),
    ["2.0.0b0", "1.0.1b0", "1.0.0"],
  );
});

test.run();
