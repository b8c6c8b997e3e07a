import { execFileSync, spawn } from "node:child_process";
import { closeSync, openSync, readFileSync, readSync, truncateSync, writeFileSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";

type Environment = Record<string, string | undefined>;

/**
 * A process that has loaded the command line once, and calls it for each run. It is no thread, because git and its
 * hooks write to the standard error of the process that starts them. Named pipes let a test wait for it synchronously.
 */
export class Resident {
  hasEnded = false;
  private readonly requests: number;
  private readonly answers: number;

  constructor(
    private readonly folder: string,
    bundle: string,
    env: Environment,
  ) {
    execFileSync("mkfifo", ["requests", "answers"], { cwd: folder });
    // Opening one end of a pipe waits for the other, unless it is opened for both.
    this.requests = openSync(this.file("requests"), "r+");
    const modes = { stdout: "a", stderr: "a", requests: "r", answers: "r+" };
    const itsEnds = Object.entries(modes).map(([name, mode]) => openSync(this.file(name), mode));
    this.answers = openSync(this.file("answers"), "r");
    const files = [join(dirname(bundle), "cli.cjs"), bundle, this.file("request"), this.file("stdin")];
    const stdio = ["ignore" as const, ...itsEnds];
    spawn(process.execPath, [join(__dirname, "resident.mjs"), ...files], { cwd: folder, env, stdio }).unref();
    for (const end of itsEnds) closeSync(end);
  }

  /** The status is `null` if the run ended the process. */
  run(args: string[], cwd: string, env: Environment, input: string | Buffer = "") {
    writeFileSync(this.file("request"), JSON.stringify({ args, cwd, env }));
    writeFileSync(this.file("stdin"), input);
    writeSync(this.requests, "\n");
    const answer = new Uint8Array(1);
    this.hasEnded = readSync(this.answers, answer) === 0;
    return { status: this.hasEnded ? null : answer[0], stdout: this.take("stdout"), stderr: this.take("stderr") };
  }

  private take(stream: string) {
    const text = readFileSync(this.file(stream), "utf8");
    if (text !== "") truncateSync(this.file(stream));
    return text;
  }

  private file(name: string) {
    return join(this.folder, name);
  }
}
