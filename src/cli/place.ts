import { resolve } from "node:path";
import type { PlaceOptions } from "../index";
import type { Flags } from "./options";
import type { Surroundings } from "./surroundings";
import type { Terminal } from "./terminal";

/** The repository that a run works on, with the terminal to report to. */
export function placeOf(
  { workdir = ".", path = ".", untrusted }: Flags,
  terminal: Terminal,
): PlaceOptions & { cwd: string } {
  const { cwd, env } = terminal.surroundings;
  return {
    cwd: resolve(cwd, workdir, path),
    env,
    untrusted,
    report: terminal,
    onSettings: (settings) => void (terminal.settings = settings.terminal),
  };
}

/** A file that the user named. `--path` moves the repository, but not what such names are relative to. */
export function namedFile({ path, workdir = "." }: Flags, file: string, { cwd }: Surroundings): string {
  return path === undefined ? file : resolve(cwd, workdir, file);
}

/** Like `namedFile`, where "-" is standard input. */
export function namedInput(flags: Flags, file: string, surroundings: Surroundings): string | number {
  return file === "-" ? surroundings.streams.input : namedFile(flags, file, surroundings);
}
