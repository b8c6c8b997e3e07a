import { spawnSync } from "node:child_process";
import { ENV, run } from "../helpers/repository";

const platform = process.platform === "win32" ? "windows" : process.platform;
export const GIT_CLIFF = require.resolve(
  `git-cliff-${platform}-${process.arch}/bin/git-cliff${platform === "windows" ? ".exe" : ""}`,
);

/** git-cliff knows no fixed clock, so ours must use the real one too. */
export const REAL_CLOCK = { SOURCE_DATE_EPOCH: undefined };

const outcome = ({ status, stdout }: { status: number | null; stdout: string }) =>
  status === 0
    ? stdout.replace(/\b\d{10}\b/g, (time) => (Number(time) > Date.now() / 1000 - 600 ? "NOW" : time))
    : "FAILS";

/** What git-cliff prints and what we print, with no network. */
export function both(cwd: string, args: string[], env: typeof ENV = {}) {
  const options = { cwd, env: { ...ENV, ...env }, encoding: "utf8", maxBuffer: 1 << 28 } as const;
  const theirs = spawnSync(GIT_CLIFF, ["--offline", ...args], options);
  const ours = run(["--offline", ...args], { cwd, env: { ...REAL_CLOCK, ...env } });
  return { theirs: outcome(theirs), ours: outcome(ours), errors: theirs.stderr + ours.stderr };
}
