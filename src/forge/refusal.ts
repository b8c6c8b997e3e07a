import { STATUS_CODES } from "node:http";
import type { Reply } from "./exchange";
import { isRateLimited, requestedWait } from "./rate-limit";

/** Why a reply is not the one that was asked for, and when to try again if the server says. */
export function describeRefusal(reply: Reply): string {
  const status = `${reply.status} ${STATUS_CODES[reply.status] ?? ""}`.trim();
  const isLimited = isRateLimited(reply);
  const cause = isLimited ? `the rate limit is reached (${status})` : `the server answered ${status}`;
  const wait = isLimited || reply.status >= 500 ? requestedWait(reply) : undefined;
  const time = new Date(wait ? Date.now() + wait : NaN);
  if (Number.isNaN(time.getTime())) return cause;
  const when = `${time.toISOString().slice(0, 19).replace("T", " ")} UTC`;
  return `${cause}; try again in ${Math.ceil(wait! / 60_000)} min, at ${when}`;
}
