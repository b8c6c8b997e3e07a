import type { ForgeFacts, Origin } from "../changelog/model";
import type { ForgeSettings } from "../config/settings";
import type { RawCommit } from "../git/history";
import type { Host } from "../support/host";

export interface ForgeRequest {
  readonly settings: ForgeSettings;
  readonly origin: Origin | undefined;
  /** Newest first. */
  readonly commits: readonly RawCommit[];
  /** Whether to find out whose first commit is among them. */
  readonly newcomers: boolean;
  /** The repository's common git folder, where answers are cached. */
  readonly gitDir: string;
  readonly host: Host;
}

/** One answer for each forge that is configured or asked for. */
export const fetchForgeFacts: (request: ForgeRequest) => Promise<ForgeFacts[]> = async () => [];
