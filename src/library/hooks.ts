import { projectFiles } from "../config/files";
import { openHistory } from "../git/open";
import type { Launch } from "../hooks/script";
import { setUp, uninstall } from "../hooks/setup";
import { requireTrust } from "../support/host";
import { type OpenOptions, openProject } from "./open";
import { hostOf } from "./place";

export interface HookOptions extends OpenOptions {
  /** How the hooks start the command: the program, and its script if that is Node. */
  readonly launch: Launch;
  /** Texts to keep in the git folder, by file name. */
  readonly extras?: Readonly<Record<string, string>>;
}

/** Writes the configuration and the hooks, as `setup` does. Gives the folder of the extras. */
export async function installHooks(options: HookOptions): Promise<string> {
  requireHookTrust(options);
  return setUp(await openProject(options), options.launch, options.extras ?? {});
}

/** As `setup --uninstall`. It reads no configuration, since that may be broken. */
export async function removeHooks(options: OpenOptions = {}): Promise<void> {
  requireHookTrust(options);
  const host = hostOf(options);
  const history = await openHistory(host, options.reader);
  await uninstall({ host, history, files: projectFiles(host, history) });
}

function requireHookTrust(options: OpenOptions): void {
  requireTrust(options, "change git's hooks", "leave it out in a repository that you work on");
}
