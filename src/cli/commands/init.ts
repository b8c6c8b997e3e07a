import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { saveNewFile } from "../../changelog/save";
import { STARTER_NAMES, starterConfig } from "../../config/dialects/cliff/starters";
import { namedPath, projectFiles } from "../../config/files";
import { UserError } from "../../support/errors";
import { didYouMean } from "../../support/nearest";
import { readSource, SIZE_LIMITS } from "../../support/read-file";
import type { Invocation } from "../arguments";
import { repositoryFolder } from "../folder";
import type { Terminal } from "../terminal";

/** `--init` and `--list-templates`. */
export function run({ flags }: Invocation, terminal: Terminal): number {
  const cwd = repositoryFolder(flags, terminal.surroundings);
  const folder = flags["templates-dir"] && resolve(cwd, flags["templates-dir"]);
  if (folder && !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`${flags["templates-dir"]} is not a folder`, { hint: "check --templates-dir" });
  }
  const own = folder ? readdirSync(folder).flatMap((file) => /^(.+)\.toml$/.exec(file)?.[1] ?? []) : [];
  const names = [...new Set([...STARTER_NAMES, ...own])].sort();
  if (flags["list-templates"]) {
    terminal.print(names.map((name) => `${name}\n`).join(""));
    return 0;
  }
  const files = projectFiles({ cwd, untrusted: flags.untrusted });
  const name = flags.init?.replace(/\.toml$/, "") || "default";
  const text = own.includes(name)
    ? readSource(namedPath(files, join(folder!, `${name}.toml`)), SIZE_LIMITS.configuration)?.text
    : starterConfig(name);
  if (text === undefined) {
    throw new UserError(`there is no template "${name}"`, {
      hint: didYouMean(name, names) ?? `use ${names.join(", ")}`,
    });
  }
  const file = flags.config ?? "cliff.toml";
  saveNewFile({ files }, file, text);
  terminal.okay(`Configuration written to ${file}.`);
  return 0;
}
