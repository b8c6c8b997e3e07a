import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused } from "../helpers/output";
import { BUNDLE, ENV, history, runAsync } from "../helpers/repository";
import { leftovers, OLD, released, withChangelog } from "./changelog-file";

const SAVED_AS = {
  "a BOM": (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "UTF-16 LE": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "UTF-16 BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16 with no BOM": (text) => Buffer.from(text, "utf16le"),
};

const shop = () => history().commit("feat: a", { "a/b": "1" });

for (const [file, text, ...args] of [
  [".gitjournal.toml", 'convention = "both"\ncategory_delimiters = ["é", ""]\n'],
  ["t.toml", '[[a]]\ntag = "default"\nname = """é\nb"""\n', "-t", "t.toml"],
  ["CHANGELOG.md", "<!--\nConfig(\n)\nTemplate(\né\nb\n)\n-->\n"],
  ["cliff.toml", '[changelog]\nbody = """é\\\n  b\nc"""\n'],
  ["cliff.yaml", "changelog:\n  body: |\n    é\n    b\n", "--config", "cliff.yaml"],
  ["Cargo.toml", '[package.metadata.git-cliff.changelog]\nbody = "é"\n'],
  ["pyproject.toml", '[tool.git-cliff.changelog]\nbody = "é"\n'],
  ["release-plz.toml", '[changelog]\nbody = "é"\n'],
  ["body.tera", "é\n{{ commits | length }}\n", "--body-file", "body.tera"],
  [
    "context.json",
    '[\n{"version": "é", "commits": []}\n]',
    "--from-context",
    "context.json",
    "--body",
    "{{ version }}",
  ],
]) {
  test(`${file} gives the same however it is saved, or names its code page`, () => {
    const repo = shop();
    const clean = repo.write({ [file]: text }).journal(...args);
    assert.match(clean, "é");
    for (const [name, save] of Object.entries(SAVED_AS))
      assert.is(repo.write({ [file]: save(text) }).journal(...args), clean, name);
    assertRefused(
      repo.write({ [file]: Buffer.from(text, "latin1") }).run(...args),
      new RegExp(`${file}:\\d`),
      "code page",
    );
  });
}

test("a file that is too large or too deep is refused, under a memory cap", () => {
  const capped = (repo) =>
    spawnSync(process.execPath, ["--max-old-space-size=64", BUNDLE], { cwd: repo.path, env: ENV, encoding: "utf8" });
  const repo = shop().write({ ".gitjournal.toml": "" });
  truncateSync(join(repo.path, ".gitjournal.toml"), 1 << 30);
  assertRefused(capped(repo), "limit of 2 MiB");
  assertRefused(capped(repo.write({ ".gitjournal.toml": `a = ${"[".repeat(100_000)}` })), "nesting");
  assertRefused(shop().run("--config", "/dev/zero"), "limit of 2 MiB");
});

test("-o keeps the encoding and line ends of the file", () => {
  const repo = withChangelog(SAVED_AS["UTF-16 LE"](OLD));
  repo.journal("-o", "CHANGELOG.md");
  assert.equal(
    readFileSync(join(repo.path, "CHANGELOG.md")),
    SAVED_AS["UTF-16 LE"](`${OLD}\n---\n\n${repo.journal()}`),
  );
});

for (const args of [["-o", "CHANGELOG.md"], ["update"]]) {
  test(`${args[0]}: a symbolic link stays a link, and the mode stays`, () => {
    const repo = released().write({ "docs/real.md": OLD });
    chmodSync(join(repo.path, "docs/real.md"), 0o640);
    symlinkSync("docs/real.md", join(repo.path, "CHANGELOG.md"));
    repo.journal(...args);
    assert.ok(lstatSync(join(repo.path, "CHANGELOG.md")).isSymbolicLink());
    assert.match(repo.read("docs/real.md"), "Unreleased");
    assert.is(statSync(join(repo.path, "docs/real.md")).mode & 0o777, 0o640);
  });

  test(`${args[0]}: a read-only file is refused`, () => {
    const repo = withChangelog();
    chmodSync(join(repo.path, "CHANGELOG.md"), 0o444);
    assertRefused(repo.run(...args), "read-only");
    assert.equal([repo.read("CHANGELOG.md"), leftovers(repo)], [OLD, []]);
  });

  // A limit on file size fails a write part of the way through, as a full disk does, and needs no privileges.
  test(`${args[0]}: running out of room leaves the old file whole`, () => {
    const old = OLD + "- more\n".repeat(1000);
    const repo = withChangelog(old);
    const limited = ["-c", 'trap "" XFSZ; ulimit -f 4; exec "$@"', "sh", process.execPath, BUNDLE, ...args];
    assertRefused(spawnSync("sh", limited, { cwd: repo.path, env: ENV, encoding: "utf8" }), "cannot write");
    assert.equal([repo.read("CHANGELOG.md"), leftovers(repo)], [old, []]);
  });
}

test("a full device is named", () => {
  assertRefused(shop().run("-o", "/dev/full"), "the disk is full");
});

test("runs at the same time take turns", async () => {
  const repo = withChangelog();
  await Promise.all([1, 2, 3, 4].map(() => runAsync(["-o", "CHANGELOG.md"], { cwd: repo.path })));
  assert.is(repo.read("CHANGELOG.md"), OLD + `\n---\n\n${repo.journal()}`.repeat(4));
});

test.run();
