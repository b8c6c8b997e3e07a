import { spawn, spawnSync } from "node:child_process";
import { utimesSync, watch } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused } from "../helpers/output";
import { BUNDLE, ENV } from "../helpers/repository";
import { leftovers, OLD, released, withChangelog } from "./changelog-file";

test("a template that runs away is stopped, under a memory cap", () => {
  const loop = (body) =>
    `{% for a in range(end=100000) %}{% for b in range(end=100000) %}${body}{% endfor %}{% endfor %}`;
  for (const body of [
    "{% macro m() %}{{ self::m() }}{% endmacro %}{{ self::m() }}",
    `{% set s = "xx" %}${loop("{% set_global s = s ~ s %}")}`,
    loop("x"),
  ]) {
    assertRefused(
      spawnSync(process.execPath, ["--max-old-space-size=512", BUNDLE, "--body", body], {
        cwd: released().path,
        env: ENV,
        encoding: "utf8",
      }),
      /limit|too/,
    );
  }
});

for (const args of [["-o", "CHANGELOG.md"], ["update"]]) {
  test(`${args[0]}: a kill in mid-write leaves a whole file, and the next run cleans up`, async () => {
    const old = OLD + `- ${"more ".repeat(13)}\n`.repeat(100_000);
    const [repo, untouched] = [withChangelog(old), withChangelog(old)];
    untouched.journal(...args);
    const child = spawn(process.execPath, [BUNDLE, ...args], { cwd: repo.path, env: ENV });
    const watcher = watch(repo.path, (_, name) => name.endsWith("-lock") || child.kill("SIGKILL"));
    await new Promise((done) => child.on("close", done));
    watcher.close();
    assert.ok([old, untouched.read("CHANGELOG.md")].includes(repo.read("CHANGELOG.md")));
    for (const name of leftovers(repo)) utimesSync(join(repo.path, name), 0, 0);
    repo.commit("fix: later").journal(...args);
    assert.equal(leftovers(repo), []);
  });
}

test.run();
