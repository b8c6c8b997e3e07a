import type { Notice } from "./errors";

export type Environment = Readonly<Record<string, string | undefined>>;

/** Receives everything that is not the result. */
export interface Reporter {
  okay(message: string): void;
  info(message: string): void;
  warn(notice: Notice): void;
  /** Shown only on request (`--verbose`). */
  detail(message: string): void;
  /** The state of a long step. Each call replaces the one before. */
  progress(message: string): void;
}

/** What a run may know of the process around it. */
export interface Host {
  readonly cwd: string;
  readonly env: Environment;
  /** Seconds since 1970, fixed for the whole run. */
  readonly now: number;
  readonly report: Reporter;
}
