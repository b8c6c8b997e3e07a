import { resolve } from "node:path";
import { type Notice, UserError } from "./errors";

export type Environment = Readonly<Record<string, string | undefined>>;

/** Receives everything that is not the result. */
export interface Reporter {
  okay(message: string): void;
  info(message: string): void;
  warn(notice: Notice): void;
  /** Shown only on request (`--verbose`). */
  detail(message: string): void;
  /** The state of a long step. Each call replaces the one before, and an empty text clears it. */
  progress(message: string): void;
}

/** What a run may know of the process around it. */
export interface Host {
  readonly cwd: string;
  readonly env: Environment;
  /** Seconds since 1970, fixed for the whole run. */
  readonly now: number;
  readonly report: Reporter;
  /** Whether the repository may be anyone's: its files then get no command run, no variable and no path outside it. */
  readonly untrusted?: boolean;
  /** Whether git may fetch what a partial clone lacks. It is asked each time, since the settings are read through git. */
  readonly mayFetch?: () => boolean;
}

const LAST_SECOND_OF_9999 = 253_402_300_799;

export function createHost(cwd: string, env: Environment, report: Reporter, untrusted?: boolean): Host {
  return { cwd: resolve(cwd), env, report, now: currentTime(env), untrusted };
}

/** What a template's `get_env` sees. */
export function variablesForTemplates({ env, untrusted }: Host): Environment {
  return untrusted ? {} : env;
}

/** Git names its index to every commit hook. */
export function isInHook(env: Environment): boolean {
  return env.GIT_INDEX_FILE !== undefined;
}

/** `SOURCE_DATE_EPOCH` makes a run reproducible. */
function currentTime({ SOURCE_DATE_EPOCH: fixed }: Environment): number {
  if (!fixed) return Math.floor(Date.now() / 1000);
  if (/^\d+$/.test(fixed) && Number(fixed) <= LAST_SECOND_OF_9999) return Number(fixed);
  throw new UserError(`SOURCE_DATE_EPOCH is "${fixed}", which is not a time`, {
    hint: "give seconds since 1970, or unset it",
  });
}

const ignore = (): void => {};
export const NO_REPORTS: Reporter = { okay: ignore, info: ignore, warn: ignore, detail: ignore, progress: ignore };

/** Several readings of one history meet the same things, and each is said once. */
export function sayingOnce(host: Host): Host {
  const { report } = host;
  const said = new Set<string>();
  const isNew = (key: string): boolean => said.size < said.add(key).size;
  const once: Reporter = {
    okay: (message) => report.okay(message),
    detail: (message) => report.detail(message),
    progress: (message) => report.progress(message),
    info: (message) => void (isNew(message) && report.info(message)),
    warn: (notice) => void (isNew(`${notice.at?.file}:${notice.at?.line} ${notice.message}`) && report.warn(notice)),
  };
  return { ...host, report: once };
}

/** For a step that starts the repository's hooks or writes into git's folder. */
export function requireTrust({ untrusted }: Pick<Host, "untrusted">, step: string, hint: string): void {
  if (untrusted) throw new UserError(`--untrusted cannot ${step}`, { hint });
}
