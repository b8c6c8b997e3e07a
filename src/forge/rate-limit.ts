import type { Reply } from "./exchange";

/** What GitHub asks for after a secondary limit that names no time. */
const SECONDARY_LIMIT_MS = 60_000;

/** GitHub also answers 403 when a limit is reached. */
export function isRateLimited(reply: Reply): boolean {
  const { status, headers } = reply;
  if (status !== 403) return status === 429;
  return headers["retry-after"] !== undefined || isUsedUp(reply) || isSecondaryLimit(reply);
}

/** How many milliseconds the server wants to be left alone, if it says. */
export function requestedWait(reply: Reply): number | undefined {
  const { "retry-after": retryAfter = "", date = "" } = reply.headers;
  if (/^\d+(?:\.\d+)?$/.test(retryAfter)) return Number(retryAfter) * 1000;
  const reset = reply.status === 429 || isUsedUp(reply) ? Number(limitHeader(reply, "reset")) : NaN;
  // The forges give a time; gateways in front of them may give a number of seconds.
  if (retryAfter === "" && reset < 1e9) return reset * 1000;
  const until = Date.parse(retryAfter) || reset * 1000;
  // Its own clock is the one that counts.
  if (until) return Math.max(0, until - (Date.parse(date) || Date.now()));
  return isSecondaryLimit(reply) ? SECONDARY_LIMIT_MS : undefined;
}

function isUsedUp(reply: Reply): boolean {
  return limitHeader(reply, "remaining") === "0";
}

function isSecondaryLimit({ body }: Reply): boolean {
  return body.includes("secondary rate limit");
}

function limitHeader({ headers }: Reply, name: string): unknown {
  return headers[`x-ratelimit-${name}`] ?? headers[`ratelimit-${name}`];
}
