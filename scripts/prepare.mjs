// npm's `prepare` step. It is plain JavaScript because it may run before any build tool is installed.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, realpathSync, rmSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";

// For `npm install -g git+...`, npm prepares a temporary clone with `--global` still on. That installs none of the
// clone's dependencies, and links the clone where the package is about to be unpacked.
if (process.env.npm_config_global === "true" && !existsSync("node_modules/tsx")) {
  const env = { ...process.env, npm_config_global: "false" };
  execSync("npm ci --ignore-scripts --include=dev --no-audit --no-fund --prefix .", { env, stdio: "inherit" });
  const home = join(execSync("npm root --global", { encoding: "utf8" }).trim(), "git-journal");
  const isTemporaryLink =
    process.env._PACOTE_NO_PREPARE_ && lstatSync(home, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isTemporaryLink && realpathSync(home) === realpathSync(".")) {
    rmSync(home);
    mkdirSync(home);
  }
}
execFileSync(process.execPath, ["--import=tsx", "scripts/build.ts", "--full"], { stdio: "inherit" });
