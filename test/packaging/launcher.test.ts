import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import project from "../../package.json";
import { bundleCommand } from "../../scripts/lib/bundle";
import { put } from "../../scripts/lib/files";
import { folder } from "../helpers/repository";

const test = suite("the launcher");
let launcherCode = "";
test.before(async () => void (launcherCode = (await bundleCommand("npm/launcher.ts")).code));

/** An install whose executable is the given script. Returns the launcher's path. */
function install(executable?: string, version = project.version) {
  const modules = join(folder(), "node_modules");
  const platform = join(modules, `git-journal-${process.platform}-${process.arch}`);
  put(join(modules, "git-journal/bin/git-journal.cjs"), launcherCode);
  put(join(modules, "git-journal/dist/git-journal.cjs"), "console.log('bundle', ...process.argv.slice(2))");
  if (executable !== undefined) {
    put(join(platform, "package.json"), JSON.stringify({ version }));
    put(join(platform, "bin/git-journal"), executable);
  }
  return join(modules, "git-journal/bin/git-journal.cjs");
}

const launch = (launcher: string, args: string[] = [], input = "") =>
  spawnSync(process.execPath, [launcher, ...args], { input, encoding: "utf8" });

test("passes on arguments, the three streams and the exit status", () => {
  const launcher = install(`#!/bin/sh\nprintf '[%s]' "$@"; cat; echo oops >&2; exit 7`);
  const { status, stdout, stderr } = launch(launcher, ["a b", "", "$HOME", "--help"], "input");
  assert.equal([status, stdout, stderr], [7, "[a b][][$HOME][--help]input", "oops\n"]);
});

test("never takes a killed executable for a success", () => {
  assert.is(launch(install("#!/bin/sh\nkill -KILL $$")).status, 137);
  assert.is(launch(install("#!/bin/sh\nkill -INT $$")).signal, "SIGINT");
});

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  test(`passes on ${signal} and waits for the executable`, async () => {
    const listener = `process.on("${signal}", () => process.exit(42)); setTimeout(() => {}, 30000); console.log()`;
    const child = spawn(process.execPath, [install(`#!${process.execPath}\n${listener}`)]);
    await once(child.stdout, "data");
    child.kill(signal);
    assert.equal(await once(child, "exit"), [42, null]);
  });
}

for (const [reason, executable, version] of [
  ["no platform package is installed"],
  ["the platform package is of another version", "#!/bin/sh\necho native", "0.0.1"],
  ["the executable's loader is missing, as on musl", "#!/lib/no-such-loader"],
  ["the executable may not be run", "no execute permission"],
]) {
  test(`runs the bundle when ${reason}`, () => {
    const { status, stdout, stderr } = launch(install(executable, version), ["-a"]);
    assert.equal([status, stdout, stderr], [0, "bundle -a\n", ""]);
  });
}

test.run();
