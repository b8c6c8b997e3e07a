import { spawnSync, type SpawnSyncOptions } from "node:child_process";
import { dirname, join } from "node:path";
import { errorCode, errorMessage, UserError } from "../../src/support/errors";

export type Command = readonly [program: string, ...args: string[]];

export interface Outcome {
  readonly ok: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

export function attempt([program, ...args]: Command, options: SpawnSyncOptions = {}): Outcome {
  const result = spawnSync(program, args, { maxBuffer: Infinity, ...options, encoding: "utf8" });
  if (result.error) throw new UserError(`cannot run ${program}: ${result.error.message}`);
  return { ok: result.status === 0, stdout: result.stdout ?? "", stderr: result.stderr ?? "" };
}

/** Returns the standard output of a command that must succeed. */
export function run(command: Command, options: SpawnSyncOptions = {}): string {
  const { ok, stdout, stderr } = attempt(command, options);
  if (!ok) throw new UserError(`${command.join(" ")} failed\n${stdout}${stderr}`.trimEnd());
  return stdout;
}

/** On Windows `npm` is a batch file, which needs a shell; its script needs none. */
export function npm(...args: string[]): Command {
  if (process.platform !== "win32") return ["npm", ...args];
  const script = process.env.npm_execpath ?? join(dirname(process.execPath), "node_modules/npm/bin/npm-cli.js");
  return [process.execPath, script, ...args];
}

/** A wrong option, or a fault in the sources, which esbuild has shown with its place. */
function isForeseen(error: unknown): boolean {
  return /^ERR_PARSE_ARGS/.test(errorCode(error) ?? "") || errorMessage(error).startsWith("Build failed");
}

/** Runs a script's main function, and reports a foreseen failure without a stack trace. */
export async function script(main: () => unknown): Promise<void> {
  try {
    await main();
  } catch (error) {
    if (error instanceof UserError) console.error([error.message, error.hint].filter(Boolean).join("\n"));
    else console.error(isForeseen(error) ? errorMessage(error) : error);
    process.exitCode = 1;
  }
}
