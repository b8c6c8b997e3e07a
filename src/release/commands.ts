import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isatty } from "node:tty";
import type { Command, CommandStage } from "../config/release-settings";
import type { WritingPlace } from "../git/write";
import type { Project } from "../project/project";
import { errorMessage, UserError } from "../support/errors";

/** The project's own commands. All that comes from commits reaches them in variables or a file, never as shell text. */

/** The release that a command is told of. */
export interface CommandSubject {
  readonly name: string;
  readonly version: string;
  readonly previous: string | undefined;
  readonly tag: string;
  readonly notes: string;
}

/** None under `--no-exec` and `--untrusted`. */
export function commandsOf({ settings }: Project, stage: CommandStage): readonly Command[] {
  return (settings.output.runsCommands && settings.release?.commands?.[stage]) || [];
}

export function describeCommands(project: Project, stage: CommandStage): string[] {
  return commandsOf(project, stage).map(({ value }) => `Would run the ${stage} command: ${value}`);
}

/** Standard output carries only our result, so a command's goes to standard error. */
export async function runCommand(
  { host }: Project,
  place: WritingPlace,
  { stage, command, subject }: { stage: CommandStage; command: Command; subject: CommandSubject },
): Promise<void> {
  host.report.info(`Running ${command.value}${stage === "publish" && subject.name ? ` for ${subject.name}` : ""}`);
  const folder = mkdtempSync(join(tmpdir(), "git-journal-notes-"));
  try {
    const notesFile = join(folder, "notes.md");
    writeFileSync(notesFile, subject.notes && `${subject.notes}\n`);
    const env = {
      ...host.env,
      RELEASE_VERSION: subject.version,
      RELEASE_PREVIOUS: subject.previous ?? "",
      RELEASE_TAG: subject.tag,
      RELEASE_PACKAGE: subject.name,
      RELEASE_NOTES_FILE: notesFile,
    };
    const failure = await runShell(command.value, { ...place, env });
    if (failure === undefined) return;
    throw new UserError(`the ${stage} command "${command.value}" ${failure}`, {
      at: command.at && { ...command.at, excerpt: undefined },
      hint: "mend what it reports above",
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Says how it failed, if it did. */
function runShell(line: string, { cwd, env, signal, onStart }: WritingPlace): Promise<string | undefined> {
  if (signal?.aborted) return Promise.resolve("was interrupted");
  // On a terminal it may ask for a password, and Ctrl-C reaches all its processes. Elsewhere they are stopped as a group.
  const hasTerminal = isatty(0);
  const detached = !hasTerminal && process.platform !== "win32";
  const child = spawn(line, { shell: true, cwd, env, detached, stdio: [hasTerminal ? "inherit" : "ignore", 2, 2] });
  const { pid } = child;
  if (pid !== undefined) onStart?.(pid);
  const stop = (): void => void (detached && pid !== undefined ? process.kill(-pid) : child.kill());
  signal?.addEventListener("abort", stop);
  return new Promise<string | undefined>((done) => {
    child.on("error", (error) => done(`could not start: ${errorMessage(error)}`));
    child.on("exit", (status, cause) =>
      done(status === 0 ? undefined : status === null ? `was stopped by ${cause}` : `ended with status ${status}`),
    );
  }).finally(() => signal?.removeEventListener("abort", stop));
}
