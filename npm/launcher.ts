// The base package's command: runs this machine's executable, or else the JavaScript bundle.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import { version } from "../package.json";

const load = createRequire(__filename);
const isWindows = process.platform === "win32";
const SIGNALS: NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

function findExecutable(): string | undefined {
  try {
    const manifest = load.resolve(
      `git-journal-${isWindows ? "windows" : process.platform}-${process.arch}/package.json`,
    );
    // With ours left out, the look-up can reach the package of another install higher up.
    if (JSON.parse(readFileSync(manifest, "utf8")).version !== version) return undefined;
    return join(dirname(manifest), "bin", isWindows ? "git-journal.exe" : "git-journal");
  } catch {
    return undefined;
  }
}

/** Returns false if the executable cannot start, as on musl under a client that ignores the `libc` field. */
function launch(executable: string): boolean {
  // Listening starts before the child does, so that no signal can leave it behind.
  SIGNALS.forEach((signal) => process.on(signal, forward));
  const child = start(executable);
  if (!child) {
    stopForwarding();
    return false;
  }
  child.on("exit", (status, signal) => {
    stopForwarding();
    process.exitCode = signal ? 128 + constants.signals[signal] : (status ?? 1);
    // A shell stops a script or a loop only if the command itself died of the interrupt.
    if (signal && !isWindows && SIGNALS.includes(signal)) process.kill(process.pid, signal);
  });
  return true;

  function forward(signal: NodeJS.Signals): void {
    // A Windows console tells the child itself, and `kill` there would deny it its clean-up.
    if (!isWindows) child?.kill(signal);
  }

  function stopForwarding(): void {
    SIGNALS.forEach((signal) => process.off(signal, forward));
  }
}

function start(executable: string): ReturnType<typeof spawn> | undefined {
  try {
    const child = spawn(executable, process.argv.slice(2), { stdio: "inherit" });
    // A failure to start shows at once as a missing pid; the event only repeats it.
    child.on("error", () => {});
    return child.pid === undefined ? undefined : child;
  } catch {
    return undefined;
  }
}

const executable = findExecutable();
if (!executable || !launch(executable)) load("../dist/git-journal.cjs");
