import { execFileSync, spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { Resident } from "./resident";

export const BUNDLE = resolve(__dirname, "../../dist/git-journal.cjs");
export const TODAY = "2024-06-01";
const FIRST_COMMIT_TIME = Date.parse("2024-01-01T12:00:00Z") / 1000;
const DAY = 86_400;

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "git-journal-test-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

// Git would start one more process after each commit.
writeFileSync(join(scratch, ".gitconfig"), "[maintenance]\n\tauto = false\n");

/** Nothing of the developer's own git settings, tokens or proxies reaches a test. */
export const ENV: Record<string, string | undefined> = {
  PATH: process.env.PATH,
  HOME: scratch,
  TZ: "UTC",
  LANG: "C.UTF-8",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_CEILING_DIRECTORIES: scratch,
  GIT_AUTHOR_NAME: "Author",
  GIT_AUTHOR_EMAIL: "author@example.com",
  GIT_COMMITTER_NAME: "Author",
  GIT_COMMITTER_EMAIL: "author@example.com",
  SOURCE_DATE_EPOCH: String(Date.parse(TODAY) / 1000),
};

export const folder = () => mkdtempSync(join(scratch, "folder-"));

type RunOptions = { cwd?: string; env?: typeof ENV; input?: string | Buffer };

/** What Node itself reads, as it starts. */
const ENGINE_VARIABLE = /^(?:NODE_|LC_|LANG$|TZ$)/;
let resident: Resident | undefined;

/** Runs the command line, in a process that serves the whole test file. */
export function run(args: string[], { cwd = scratch, env = {}, input }: RunOptions = {}) {
  if (Object.keys(env).some((name) => ENGINE_VARIABLE.test(name))) return runProcess(args, { cwd, env, input });
  if (!resident || resident.hasEnded) resident = new Resident(folder(), BUNDLE, ENV);
  return resident.run(args, realpathSync(cwd), { ...ENV, ...env }, input);
}

/** Starts the built program, for what needs a process of its own: a signal, a pipe, or the way that it ends. */
export function runProcess(args: string[], { cwd = scratch, env, input }: RunOptions = {}) {
  const options = { cwd, env: { ...ENV, ...env }, input, encoding: "utf8", maxBuffer: 1 << 28 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [BUNDLE, ...args], options);
  return { status, stdout, stderr };
}

/** Like `runProcess`, for tests whose own process must go on serving. */
export function runAsync(args: string[], { cwd = scratch, env, input }: RunOptions = {}) {
  const child = spawn(process.execPath, [BUNDLE, ...args], { cwd, env: { ...ENV, ...env } });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  child.stdin.end(input);
  return new Promise<ReturnType<typeof run>>((done) => child.on("close", (status) => done({ status, ...output })));
}

/** A real repository. Each commit is a day after the one before, from 2024-01-01. */
export class Repository {
  private time = FIRST_COMMIT_TIME - DAY;

  constructor(readonly path: string) {}

  gitWith({ env, input }: RunOptions, ...args: string[]) {
    const date = `${this.time} +0000`;
    const fullEnv = { ...ENV, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, ...env };
    const options = { cwd: this.path, env: fullEnv, input, encoding: "utf8", stdio: "pipe" } as const;
    return execFileSync("git", args, options).trimEnd();
  }

  git(...args: string[]) {
    return this.gitWith({}, ...args);
  }

  /** Dates the next commit. */
  on(date: string) {
    this.time = Date.parse(`${date}T12:00:00Z`) / 1000 - DAY;
    return this;
  }

  write(files: Record<string, string | Buffer>) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.path, name)), { recursive: true });
      writeFileSync(join(this.path, name), content);
    }
    return this;
  }

  read(name: string) {
    return readFileSync(join(this.path, name), "utf8");
  }

  commit(message: string | Buffer, files: Record<string, string | Buffer> = {}, env?: typeof ENV) {
    this.time += DAY;
    if (Object.keys(files).length > 0) this.write(files).git("--literal-pathspecs", "add", "--", ...Object.keys(files));
    const flags = ["-q", "--allow-empty", "--allow-empty-message", "--no-verify", "--cleanup=verbatim", "-F", "-"];
    this.gitWith({ input: message, env }, "commit", ...flags);
    return this;
  }

  commits(...messages: string[]) {
    for (const message of messages) this.commit(message);
    return this;
  }

  /** Annotated when it has a message. */
  tag(name: string, message?: string) {
    this.git("tag", ...(message === undefined ? [] : ["--cleanup=verbatim", "-m", message]), name);
    return this;
  }

  /** Makes commits on a new branch, then returns to the branch before. */
  branch(name: string, ...messages: string[]) {
    this.git("checkout", "-qb", name);
    this.commits(...messages).git("checkout", "-q", "-");
    return this;
  }

  merge(...branches: string[]) {
    this.time += DAY;
    this.git("merge", "-q", "--no-ff", "--no-edit", "--allow-unrelated-histories", ...branches);
    return this;
  }

  id(revision = "HEAD") {
    return this.git("rev-parse", `${revision}^{commit}`);
  }

  run(...args: string[]) {
    return run(args, { cwd: this.path });
  }

  /** The standard output of a run that must succeed. */
  journal(...args: string[]) {
    const { status, stdout, stderr } = this.run(...args);
    if (status !== 0) throw new Error(`git journal ${args.join(" ")} exited with ${status}: ${stderr}`);
    return stdout;
  }
}

export function history(...initFlags: string[]) {
  const repository = new Repository(folder());
  repository.git("init", "-q", "-b", "main", "--template=", ...initFlags);
  return repository;
}
