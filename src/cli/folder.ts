import { resolve } from "node:path";
import type { Flags } from "./options";

/** The folder whose repository a run works on. */
export function repositoryFolder({ workdir = ".", path = "." }: Flags): string {
  return resolve(workdir, path);
}

/** A file that the user named. `--path` moves the repository, but not what such names are relative to. */
export function namedFile({ path, workdir = "." }: Flags, file: string): string {
  return path === undefined ? file : resolve(workdir, file);
}
