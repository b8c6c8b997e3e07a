import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { saveNewFile } from "../changelog/save";
import { STARTER_NAMES, starterConfig } from "../config/dialects/cliff/starters";
import { namedPath, projectFiles } from "../config/files";
import { UserError } from "../support/errors";
import { didYouMean } from "../support/nearest";
import { readSource, SIZE_LIMITS } from "../support/read-file";
import type { PlaceOptions } from "./place";

export interface StarterOptions extends Pick<PlaceOptions, "cwd" | "untrusted"> {
  /** A folder whose TOML files are starters too, and win over the built-in ones. */
  readonly folder?: string;
}

/** The names of the configurations that `--init` can write. */
export function listStarters(options: StarterOptions = {}): string[] {
  return [...new Set([...STARTER_NAMES, ...ownStarters(options).keys()])].sort();
}

/** Writes one of them to a file that is not there yet. */
export function writeStarter(name: string, file: string, options: StarterOptions = {}): void {
  const files = projectFiles({ cwd: resolve(options.cwd ?? "."), untrusted: options.untrusted });
  const own = ownStarters(options).get(name);
  const text = own ? readSource(namedPath(files, own), SIZE_LIMITS.configuration)?.text : starterConfig(name);
  if (text === undefined) {
    const names = listStarters(options);
    throw new UserError(`there is no template "${name}"`, {
      hint: didYouMean(name, names) ?? `use ${names.join(", ")}`,
    });
  }
  saveNewFile({ files }, file, text);
}

/** The path of each, by its name. */
function ownStarters({ cwd = ".", folder }: StarterOptions): Map<string, string> {
  if (!folder) return new Map();
  const path = resolve(cwd, folder);
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`${folder} is not a folder`, { hint: "check --templates-dir" });
  }
  const names = readdirSync(path).flatMap((file) => /^(.+)\.toml$/.exec(file)?.[1] ?? []);
  return new Map(names.map((name) => [name, join(path, `${name}.toml`)]));
}
