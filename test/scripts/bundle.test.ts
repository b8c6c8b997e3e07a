import { build, transform } from "esbuild";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { put } from "../../scripts/lib/files";
import { root } from "../../scripts/lib/project";
import { attempt } from "../../scripts/lib/run";
import { BUNDLE, ENV, folder, history } from "../helpers/repository";

test("the bundle, alone in a folder, still works after a minifier has renamed and stripped all that it can", async () => {
  const minified = join(folder(), "git-journal.cjs");
  const { code } = await transform(readFileSync(BUNDLE, "utf8"), { minify: true, legalComments: "none" });
  put(minified, code);
  const repo = history().commit("feat: add a door", { ".gitjournal.toml": 'convention = "conventional"\n' });
  const journal = (args: string[], input = "") =>
    attempt([process.execPath, minified, ...args], { cwd: repo.path, env: ENV, input });

  const changelog = journal([]).stdout;
  assert.match(changelog, "dd a door");
  assert.is(changelog, repo.journal());
  assert.is(journal(["verify", "-"], "fix: oil it\n").ok, true);
  const refusal = journal(["verify", "-"], "stuff\n");
  assert.is(refusal.ok, false);
  assert.match(refusal.stderr, "stuff");
});

test("the bundle is ASCII, since the executable reads it a byte at a time", () => {
  assert.not.match(readFileSync(BUNDLE, "latin1"), /[^\0-\x7f]/);
});

test("the commit hooks run no code for history, rendering or releases", async () => {
  const options = { absWorkingDir: root, bundle: true, packages: "external", metafile: true, write: false } as const;
  const { inputs } = (await build({ ...options, entryPoints: ["src/main.ts"], platform: "node" })).metafile;
  const running = new Set([
    "src/main.ts",
    "src/cli/commands/verify.ts",
    "src/cli/commands/prepare.ts",
    "src/library/messages.ts",
  ]);
  for (const file of running) {
    for (const { path, kind, external } of inputs[file].imports)
      if (kind === "import-statement" && !external) running.add(path);
  }
  assert.ok(running.has("src/index.ts"));
  assert.equal(
    [...running].filter((file) => /^src\/(?:release|change\w+|render|history|project|manifest|tera)\//.test(file)),
    [],
  );
});

test.run();
