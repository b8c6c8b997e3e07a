import { join } from "node:path";
import { bundle, bundleCommand } from "./bundle";
import { put } from "./files";
import { LICENCES_FILE, licenceText, npmLicences } from "./licences";
import { root } from "./project";
import { run } from "./run";

/** Writes the command and the library into a folder. Returns the files that they were made from. */
export async function writeBundles(folder: string): Promise<string[]> {
  const [command, library] = await Promise.all([bundleCommand("src/main.ts"), bundle("src/index.ts")]);
  put(join(folder, "git-journal.cjs"), command.code);
  put(join(folder, "index.cjs"), library.code);
  return [...command.inputs, ...library.inputs];
}

/** Writes the command line as a function, which the tests call. It is not published. */
export async function writeCallableCli(folder: string): Promise<void> {
  put(join(folder, "cli.cjs"), (await bundle("src/cli/run.ts")).code);
}

/** Writes what action.yml runs. It needs the command beside it. */
export async function writeAction(folder: string): Promise<void> {
  put(join(folder, "action.cjs"), (await bundle("scripts/action.ts")).code);
}

/** Writes all that an install needs in `dist/`. */
export async function writeDist(folder: string): Promise<void> {
  const licences = npmLicences(await writeBundles(folder));
  put(join(folder, LICENCES_FILE), licenceText(licences));
  const { manPage } = await import("./man");
  put(join(folder, "git-journal.1"), manPage());
  const project = join(root, "scripts", "tsconfig.types.json");
  run([process.execPath, require.resolve("typescript/bin/tsc"), "-p", project, "--outDir", join(folder, "types")]);
}
