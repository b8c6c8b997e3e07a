import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folder, history, run, runAsync } from "../helpers/repository";

const CONFIG =
  '[changelog]\nheader = "# Log\\n"\nbody = "{{ version }}:{{ commits | length }}\\n\\n"\nfooter = "end"\n';
const shop = () => history().commit("feat: one").tag("v1.0.0").commit("fix: two").write({ "cliff.toml": CONFIG });
const journal = () => history().commit("Added one").tag("v1").commit("Fixed two").tag("v2").commit("Added three");

test("--prepend keeps one header, and the file's encoding and line ends", () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const repo = shop().write({ "CHANGELOG.md": utf16("# Log\nby händ\n") });
  assert.is(repo.journal("--unreleased", "--bump", "--prepend"), "");
  assert.equal(readFileSync(join(repo.path, "CHANGELOG.md")), utf16("# Log\nv1.0.1:1\nby händ\n"));
  assert.match(repo.run("--prepend").stderr, "whole history");
  assert.match(repo.run("--latest", "--prepend", "--output").stderr, "both the output and");
});

test("--prepend finds the end of a changing header by its marker", () => {
  const repo = shop().write({ "cliff.toml": CONFIG.replace("Log", "{{ releases.0.version }}") });
  repo.journal("--latest", "--strip", "footer", "--output");
  repo.journal("--unreleased", "--tag", "v2", "--prepend");
  assert.is(repo.read("CHANGELOG.md"), "# v2\n<!-- git-cliff: end of header -->\nv2:1\n\nv1.0.0:1\n");
});

test("the configured output is overwritten, but never by a version or a context", () => {
  const repo = shop().write({ "cliff.toml": `${CONFIG}output = "OUT.md"`, "OUT.md": "old" });
  repo.journal("--strip", "all");
  assert.is(repo.journal("--bumped-version"), "v1.0.1\n");
  assert.is(JSON.parse(repo.journal("--context")).length, 2);
  assert.is(repo.read("OUT.md"), ":1\nv1.0.0:1\n");
});

test("git-cliff's options act on the journal layout", () => {
  const repo = journal();
  const outline = (...args: string[]) =>
    repo
      .journal("--all", ...args)
      .match(/(?<=^# )\w+|\w+$/gm)!
      .join(" ");
  assert.is(outline("--skip-tags", "v2"), "Unreleased three v1 one");
  assert.is(outline("--ignore-tags", "v2"), "Unreleased three two v1 one");
  assert.is(outline("--count-tags", "v2"), "Unreleased three v2 two one");
  assert.is(
    outline("--skip-commit", repo.id().slice(0, 8), "--with-commit", "Added four"),
    "Unreleased four v2 two v1 one",
  );
  assert.not.match(repo.journal("--limit-tags", "1"), "v1");
  assert.is(
    repo.journal("--body", "{{ version }}={{ commits.0.group }} {{ commits.0.message }};"),
    "=Added three;v2=Fixed two;",
  );
});

test("a context of journal commits renders again, also with no repository", () => {
  const repo = journal();
  const input = repo.journal("--all", "--context");
  assert.is(run(["--from-context", "-"], { cwd: repo.path, input }).stdout, repo.journal("--all"));
  const outside = run(["--from-context", "-", "--body", "{{ commits.0.message }};"], { cwd: folder(), input });
  assert.is(outside.stdout, "three;two;one;");
  assert.match(run(["--from-context", "-"], { cwd: folder(), input: "{}" }).stderr, "list of releases");
});

test("several repositories follow each other, the last first", () => {
  const [first, second] = [shop(), history().commit("feat: other").tag("v7.0.0")];
  assert.is(first.journal("--strip", "all", "--repository", ".", second.path), "v7.0.0:1\n:1\nv1.0.0:1\n");
});

test("short options that mean something else in git-cliff get a hint", () => {
  const repo = shop();
  assert.match(repo.run("-u").stderr, /-u means --skip-unreleased here[^]*--unreleased/);
  assert.match(repo.run("-t", "v1.1.0").stderr, "write --tag");
  assert.match(repo.run("-p", "CHANGELOG.md").stderr, "write --prepend");
  assert.not.match(journal().run("-u").stderr, "git-cliff");
});

test("--init never replaces a file, and takes templates from a folder", () => {
  const repo = shop().write({ "mine/team.toml": "# ours\n" });
  assert.is(repo.run("--init").status, 1);
  assert.is(repo.read("cliff.toml"), CONFIG);
  assert.match(repo.journal("--list-templates", "--templates-dir", "mine"), "statistics\nteam\n");
  repo.journal("--init", "team", "--templates-dir", "mine", "--config", "new.toml");
  assert.is(repo.read("new.toml"), "# ours\n");
  assert.match(repo.run("--init", "minimall").stderr, '"minimal"');
});

test("--config-url downloads the configuration, but not offline", async () => {
  const server = createServer((_, response) => response.end('[changelog]\nbody = "fetched;"'));
  await new Promise<void>((ready) => server.listen(0, "127.0.0.1", ready));
  try {
    const args = ["--config-url", `http://127.0.0.1:${(server.address() as AddressInfo).port}/shared`];
    const { path: cwd } = shop();
    assert.is((await runAsync(args, { cwd })).stdout, "fetched;fetched;");
    assert.match((await runAsync([...args, "--offline"], { cwd })).stderr, "cannot be used together");
  } finally {
    server.close();
  }
});

test.run();
