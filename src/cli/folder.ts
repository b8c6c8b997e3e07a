import { resolve } from "node:path";
import type { Flags } from "./options";
import type { Surroundings } from "./surroundings";

/** The folder whose repository a run works on. */
export function repositoryFolder({ workdir = ".", path = "." }: Flags, { cwd }: Surroundings): string {
  return resolve(cwd, workdir, path);
}

/** A file that the user named. `--path` moves the repository, but not what such names are relative to. */
export function namedFile({ path, workdir = "." }: Flags, file: string, { cwd }: Surroundings): string {
  return path === undefined ? file : resolve(cwd, workdir, file);
}
