import { resolve } from "node:path";
import { UserError } from "../support/errors";
import type { Environment, Host, Reporter } from "../support/host";

const LAST_SECOND_OF_9999 = 253_402_300_799;

export function createHost(cwd: string, env: Environment, report: Reporter): Host {
  return { cwd: resolve(cwd), env, report, now: currentTime(env) };
}

/** `SOURCE_DATE_EPOCH` makes a run reproducible. */
function currentTime({ SOURCE_DATE_EPOCH: fixed }: Environment): number {
  if (!fixed) return Math.floor(Date.now() / 1000);
  if (/^\d+$/.test(fixed) && Number(fixed) <= LAST_SECOND_OF_9999) return Number(fixed);
  throw new UserError(`SOURCE_DATE_EPOCH is "${fixed}", which is not a time`, {
    hint: "give seconds since 1970, or unset it",
  });
}
