import { listStarters, writeStarter } from "../../index";
import type { Invocation } from "../arguments";
import { placeOf } from "../place";
import type { Terminal } from "../terminal";

/** `--init` and `--list-templates`. */
export async function run({ flags }: Invocation, terminal: Terminal): Promise<number> {
  const options = { ...placeOf(flags, terminal), folder: flags["templates-dir"] };
  if (flags["list-templates"]) {
    terminal.print((await listStarters(options)).map((name) => `${name}\n`).join(""));
    return 0;
  }
  const file = flags.config ?? "cliff.toml";
  await writeStarter(flags.init?.replace(/\.toml$/, "") || "default", file, options);
  terminal.okay(`Configuration written to ${file}.`);
  return 0;
}
