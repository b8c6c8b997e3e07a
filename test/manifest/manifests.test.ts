import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused } from "../helpers/output";
import { json, npmPackage, planOf, pyproject, released } from "./helpers";

const FIX = ["fix: one", { "a.txt": "1" }] as const;

test("each manifest at the root gets the version, and nothing else in it changes", async () => {
  const texts = (version) => ({
    "package.json": `{\n\t"config": { "version": "1.0.0" },\n\t"version" : "${version}"}`,
    "npm-shrinkwrap.json": json({ version, packages: { "": { version }, "node_modules/b": { version: "1.0.0" } } }),
    "jsr.json": json({ name: "@a/a", version }),
    "deno.jsonc": `// version 1.0.0\n{ "version": "${version}", }`,
    "lerna.json": json({ version }),
    ".release-please-manifest.json": json({ "p/a": "1.0.0", ".": version }),
    "Cargo.toml": `[dependencies.b]\nversion = "1.0.0"\n[package]\nname = "a"\n"version"  =  '${version}' # 1.0.0\n`,
    "pyproject.toml": `[tool.poetry]\nname = "a"\nversion = """${version}"""\n`,
  });
  const plan = await planOf(released(texts("1.0.0"), "v1.0.0").commit(...FIX));
  assert.equal(plan.files, texts("1.0.1"));
  assert.equal(plan.warnings, []);
});

test("encodings and line ends stay", async () => {
  const text = (version) => `{\r\n"author": "Zoë",\n"name": "a",\r\n"version": "${version}"\r\n}`;
  for (const encode of [
    (clean) => Buffer.from(`\ufeff${clean}`),
    (clean) => Buffer.from(`\ufeff${clean}`, "utf16le"),
    (clean) => Buffer.from(clean, "latin1"),
  ]) {
    const { edits } = await planOf(released({ "package.json": encode(text("1.9.9")) }, "v1.9.9").commit("feat: more"));
    assert.equal(edits[0].after, encode(text("1.10.0")));
  }
});

test("a code page that breaks a manifest is named as the cause", async () => {
  const shiftJis = Buffer.from('{ "description": "\x83\x5c\x83\x74", "version": "1.0.0" }', "latin1");
  const error = await planOf(released({ "package.json": shiftJis }, "v1.0.0").commit(...FIX)).catch((thrown) => thrown);
  assert.match(error.message, "legacy code page");
});

test("a version that was not the last release's, then and now, stays with a line that says so", async () => {
  const placeholder = await planOf(released(npmPackage("", "a", "0.0.0-development"), "v1.0.0").commit(...FIX));
  assert.equal(placeholder.files, {});
  assert.equal(placeholder.warnings, [
    "package.json: the version stays 0.0.0-development, because it is not that of the last release, v1.0.0",
  ]);
  const scripted = released(npmPackage("", "a", "0.9.0"), "v1.0.0").commit("chore: bump", npmPackage("", "a", "1.0.0"));
  const plan = await planOf(scripted.commit(...FIX));
  assert.equal(plan.files, {});
  assert.match(plan.warnings[0], "it was 0.9.0 at v1.0.0");
});

test("under plain tags every member that holds the last version moves, but for one with that tag of its own", async () => {
  const files = {
    ...npmPackage("", "root", "1.0.0", { private: true, workspaces: ["p/*"] }),
    ...npmPackage("p/a", "a", "1.0.0", { dependencies: { b: "1.0.0" } }),
    ...npmPackage("p/b", "b", "1.0.0", { private: true }),
    ...npmPackage("p/c", "c", "0.0.0"),
    ...npmPackage("p/d", "d", "1.0.0"),
  };
  const plan = await planOf(released(files, "v1.0.0", "d@1.0.0").commit(...FIX));
  assert.equal(Object.keys(plan.files), ["package.json", "p/a/package.json", "p/b/package.json"]);
  assert.equal(JSON.parse(plan.files["p/a/package.json"]), {
    name: "a",
    version: "1.0.1",
    dependencies: { b: "1.0.1" },
  });
  assert.equal(plan.warnings, ["these versions stay, because they were not released as v1.0.0: c 0.0.0"]);
});

test("uncommitted edits stay on disk and out of the commit, and a version set by hand goes in", () => {
  for (const version of ["1.0.0", "1.0.1"]) {
    const repo = released({ ...npmPackage("", "a", "1.0.0"), ".gitignore": "*-lock.json" }, "v1.0.0").commit(...FIX);
    repo.write({
      ...npmPackage("", "a", version, { type: "module" }),
      "package-lock.json": json({ version: "1.0.0" }),
    });
    repo.journal("release", "auto", "--notes", "");
    assert.equal(JSON.parse(repo.git("show", "v1.0.1:package.json")), { name: "a", version: "1.0.1" });
    assert.equal(JSON.parse(repo.read("package.json")), { name: "a", version: "1.0.1", type: "module" });
    assert.is(repo.read("package-lock.json"), json({ version: "1.0.1" }));
    assert.is(repo.git("status", "--porcelain", "--ignored"), " M package.json\n!! package-lock.json");
  }
});

test("a manifest that does not parse stops the release before any write, unless manifests are left alone", () => {
  const repo = released(npmPackage("", "a", "1.0.0"), "v1.0.0").commit("fix: one", {
    "package-lock.json": '{\n"version": "1.0.0"\n"name": "a"}',
  });
  assertRefused(repo.run("release", "auto", "--notes", ""), "package-lock.json:3");
  assert.equal([repo.git("status", "--porcelain"), repo.git("tag")], ["", "v1.0.0"]);
  repo.journal("release", "auto", "--notes", "", "--no-manifests");
  assert.is(repo.git("show", "--format=", "--name-only", "v1.0.1^{}"), "CHANGELOG.md");
});

test("Python gets its own spelling, in the file that a dynamic version names, and none that it cannot read", async () => {
  const files = {
    ...pyproject("", "a", undefined, '[tool.hatch.version]\npath = "a.py"'),
    "a.py": "__version__ = '1.1.0b0'\n",
  };
  const repo = released(files, "v1.1.0-beta.0").commit(...FIX);
  assert.equal((await planOf(repo, { version: "1.1.0-rc.1" })).files, { "a.py": "__version__ = '1.1.0rc1'\n" });
  const canary = await planOf(repo, { version: "1.1.0-canary.1" });
  assert.equal(canary.files, {});
  assert.match(canary.warnings[0], "no way to write 1.1.0-canary.1");
});

test("version_files changes the group of its pattern, and refuses what it cannot follow", async () => {
  const config = (path, pattern) => ({
    ".gitjournal.toml": `[release]\nversion_files = [{ path = "${path}", pattern = '${pattern}' }]`,
  });
  const text = (version) => `a, b = "v1.0.0", "v${version}"\r\nc = "v1.0.0"\r\n`;
  const repo = released({ "main.go": text("1.0.0") }, "v1.0.0").commit(...FIX);
  assert.equal((await planOf(repo.write(config("./main.go", '(?m)b = ".*", "(.*)"$')))).files, {
    "main.go": text("1.0.1"),
  });
  for (const [path, pattern, message] of [
    ["main.go", "Version", "it has no group"],
    ["main.go", "Version (.*)", "finds no version in main.go"],
    ["mian.go", "(.*)", "mian.go does not exist"],
    ["../main.go", "(.*)", "outside the repository"],
  ]) {
    const error = await planOf(repo.write(config(path, pattern))).catch((thrown) => thrown);
    assert.match(error.message, message);
    assert.is(error.at.line, 2);
  }
});

test("release-please's extra files: marks, blocks, keys and globs", async () => {
  const texts = (version) => ({
    "a.js": `v = "${version}"; // x-release-please-version\nw = "1.0.0";\nm = ${version[0]}; // x-release-please-major\n`,
    "docs/b.md": `<!-- x-release-please-start-version -->\nuse a@v${version}\nwith b@3.1.4\n<!-- x-release-please-end -->\n1.0.0\n`,
    "c.json": json({ tools: [{ "@a/a": `^${version}` }] }),
    "Chart.yaml": `version: "${version}" # ours\nappVersion: 1.0.0\n`,
  });
  const extras = [
    "a.js",
    "Chart.yaml",
    "missing.js",
    { type: "generic", path: "**/*.md", glob: true },
    { type: "json", path: "/c.json", jsonpath: "$.tools[0]['@a/a']" },
    { type: "xml", path: "d.xml", xpath: "(//version)[last()]" },
  ];
  const config = json({ packages: { ".": { "release-type": "simple", "extra-files": extras } } });
  const repo = released(
    { ...texts("1.0.0"), "d.xml": "<version>1.0.0</version>", "release-please-config.json": config },
    "v1.0.0",
  );
  const plan = await planOf(repo.commit("feat!: drop"));
  assert.equal(plan.files, texts("2.0.0"));
  assert.is(plan.warnings.length, 1);
  assert.match(plan.warnings[0], "d.xml keeps its version");
});

test("a linked manifest is changed where it really is", () => {
  const repo = released({ "meta/package.json": json({ name: "a", version: "1.0.0" }) }, "v1.0.0");
  symlinkSync("meta/package.json", join(repo.path, "package.json"));
  repo.git("add", "-A");
  repo.commit(...FIX).journal("release", "auto", "--notes", "");
  assert.match(repo.git("show", "v1.0.1:meta/package.json"), "1.0.1");
  assert.is(repo.git("status", "--porcelain"), "");
});

test.run();
