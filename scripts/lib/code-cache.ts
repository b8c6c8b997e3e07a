import { mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { run } from "./run";
import { pinnedNode } from "./toolchain";

const MESSAGES = ["feat(cart): add coupons (#1)\n\n- For `guests` too.\n\nCloses #2", "Fix the totals", "fix: round"];
/** Each function that runs makes the cache longer for all commands, so these are only the usual ones. */
const TRIAL_RUNS = [["--all"], ["--config", "default"], ["verify", "--config", "rules.toml", ".git/COMMIT_EDITMSG"]];

/** Runs the program, and saves the cache with what it has compiled. A cache fits only the flags that it was made with. */
const TRIAL = `
const { readFileSync, writeFileSync } = require("node:fs");
const [program, cache] = process.argv.splice(1, 2, "git-journal");
require("node:v8").setFlagsFromString = () => {};
const script = new (require("node:vm").Script)(readFileSync(program, "latin1"), { cachedData: readFileSync(cache) });
process.on("exit", () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require);`;

/** Fills the file `cache` with V8's bytecode for `program`, from runs in a small repository. */
export function fillCodeCache(program: string, cache: string): void {
  const cwd = mkdtempSync(join(dirname(cache), "trial-"));
  // Neither the builder's own settings nor those of a git that runs the build may reach the trial.
  const own = Object.entries(process.env).filter(([name]) => !/^(?:GIT_|NODE_OPTIONS$|XDG_)/.test(name));
  const env = { ...Object.fromEntries(own), HOME: cwd, USERPROFILE: cwd, GIT_CONFIG_NOSYSTEM: "1" };
  const git = (...args: string[]): string =>
    run(["git", "-c", "user.name=Author", "-c", "user.email=author@example.com", ...args], { cwd, env });
  git("init");
  git("remote", "add", "origin", "https://github.com/example/example.git");
  MESSAGES.forEach((message, index) => {
    git("commit", "--allow-empty", "--message", message);
    git("tag", "--message", "A release", `v1.0.${index}`);
  });
  writeFileSync(join(cwd, "rules.toml"), 'convention = "conventional"\n');
  for (const args of TRIAL_RUNS) run([pinnedNode(), "-e", TRIAL, program, cache, ...args], { cwd, env });
}
