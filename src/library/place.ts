import type { Settings } from "../config/settings";
import { createHost, type Environment, type Host, NO_REPORTS, type Reporter } from "../support/host";

/** Where a call runs, and who hears of it. */
export interface PlaceOptions {
  /** Any folder of the repository. The default is the current one. */
  readonly cwd?: string;
  readonly env?: Environment;
  /** As `--untrusted`. */
  readonly untrusted?: boolean;
  /** Warnings and status lines go here. By default they go nowhere. */
  readonly report?: Partial<Reporter>;
  /** Called once the configuration is read, which may ask for fewer status lines or no colours. */
  readonly onSettings?: (settings: Settings) => void;
}

export function hostOf({ cwd = ".", env = process.env, report, untrusted }: PlaceOptions): Host {
  return createHost(cwd, env, { ...NO_REPORTS, ...report }, untrusted);
}
