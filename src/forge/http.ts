import { setTimeout as sleep } from "node:timers/promises";
import { version } from "../../package.json";
import { errorCode, errorMessage } from "../support/errors";
import type { Host } from "../support/host";
import type { Signal } from "../support/node-types";
import { allAuthorities } from "./certificates";
import { basicAuthorization, type Body, exchange, isPassingFault, type Reply, TOO_LARGE } from "./exchange";
import { RequestFailure, UnsureFailure } from "./failure";
import { proxyFor } from "./proxy";
import { isRateLimited, requestedWait } from "./rate-limit";

const DEFAULT_TIMEOUT_SECONDS = 30;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const LONGEST_WAIT_MS = 60_000;
const FIRST_BACKOFF_MS = 250;
export const RETRIES = 3;
const REDIRECTS = 5;

export interface ClientOptions {
  /** The only origin that gets the authorization, or else the credentials in this address. */
  readonly home: URL;
  readonly authorization?: string;
  /** The header for it, if that is not `Authorization`. */
  readonly authorizationHeader?: string;
  /** Whether another origin is the same service, and so gets the authorization for an upload too. */
  takesUploads?(url: URL): boolean;
  readonly accept: string;
  readonly sizeLimit: number;
  readonly timeoutSeconds?: number;
  readonly nativeTls?: boolean;
  readonly host: Host;
}

export interface RequestOptions {
  readonly headers?: Readonly<Record<string, string>>;
  /** A server error that may be the real answer, and so is tried again only once. */
  readonly expectedStatus?: number;
}

export interface Write extends RequestOptions {
  readonly method: "POST" | "PUT" | "PATCH" | "DELETE";
  readonly body?: Body;
  /** Whether doing it twice does no harm. Any other write is sent again only if it was refused for a rate limit. */
  readonly isRepeatable: boolean;
}

/** An address as messages show it. Credentials may also stand in the query. */
export function shownUrl(url: URL): string {
  return url.origin + url.pathname;
}

export function webUrl(text: string, base?: URL): URL | undefined {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  return url && /^https?:$/.test(url.protocol) ? url : undefined;
}

/** Where a redirect or a link to the next page leads. */
export function linkTarget(link: string, from: URL): URL {
  const url = webUrl(link, from);
  if (!url) throw new RequestFailure("the server points to an address that is not HTTP or HTTPS");
  if (from.protocol === "https:" && url.protocol === "http:") {
    throw new RequestFailure(`the server points from HTTPS to the unencrypted ${url.origin}`);
  }
  return url;
}

export class HttpClient {
  private readonly closing = new AbortController();
  private readonly authorities: string[] | undefined;
  /** Aborted once the client is closed. */
  readonly closed: Signal = this.closing.signal;
  /** A wait that the server asks of one request holds for all. */
  private notBefore = 0;

  constructor(private readonly options: ClientOptions) {
    this.authorities = options.nativeTls ? allAuthorities(options.host.env) : undefined;
  }

  /** The last reply after redirects and retries, whatever its status. */
  async get(start: URL, request: RequestOptions = {}): Promise<Reply> {
    let url = start;
    for (let redirects = 0; redirects <= REDIRECTS; redirects++) {
      const reply = await this.askPatiently(url, request);
      const { location } = reply.headers;
      if (![301, 302, 303, 307, 308].includes(reply.status) || location === undefined) return reply;
      url = linkTarget(location, url);
    }
    throw new RequestFailure(`the server redirects more than ${REDIRECTS} times`);
  }

  /** Like `get`. A write goes to no server that does not get the authorization, not along a redirect either. */
  async write(start: URL, request: Write): Promise<Reply> {
    let url = start;
    for (let redirects = 0; redirects <= REDIRECTS; redirects++) {
      if (!this.isTrusted(url, request)) {
        throw new RequestFailure(`the server points to ${url.origin}, which does not get the token`, {
          hint: "check the API URL",
        });
      }
      const reply = await this.askPatiently(url, request);
      const { location } = reply.headers;
      // After any other redirect, a client is meant to turn the write into a GET.
      if (![307, 308].includes(reply.status) || location === undefined) return reply;
      url = linkTarget(location, url);
    }
    throw new RequestFailure(`the server redirects more than ${REDIRECTS} times`);
  }

  /** Waits as before a retry of its own. */
  backOff(retries: number): void {
    this.notBefore = Math.max(this.notBefore, Date.now() + FIRST_BACKOFF_MS * 2 ** retries);
  }

  /** Drops the requests that are still under way. */
  close(): void {
    this.closing.abort();
  }

  private isTrusted(url: URL, { method }: Partial<Write>): boolean {
    return url.origin === this.options.home.origin || (method === "POST" && !!this.options.takesUploads?.(url));
  }

  private async askPatiently(url: URL, request: Partial<Write>): Promise<Reply> {
    const { isRepeatable = true } = request;
    for (let retries = 0; ; retries++) {
      while (Date.now() < this.notBefore) {
        await sleep(this.notBefore - Date.now(), undefined, { signal: this.closing.signal });
      }
      const reply = await this.askOnce(url, request, isRepeatable && retries < RETRIES);
      if (reply && retries > 0 && reply.status === request.expectedStatus) return reply;
      const isLimited = reply !== undefined && isRateLimited(reply);
      if (reply && (retries === RETRIES || !(isLimited || (isRepeatable && isServerFault(reply))))) return reply;
      const wait = (reply && requestedWait(reply)) ?? FIRST_BACKOFF_MS * 2 ** retries;
      if (reply && wait > LONGEST_WAIT_MS) return reply;
      if (isLimited) this.options.host.report.info(`Waiting ${Math.ceil(wait / 1000)} s for ${url.host}'s rate limit.`);
      this.notBefore = Math.max(this.notBefore, Date.now() + wait);
    }
  }

  /** Gives `undefined` after a fault that is worth another try. */
  private async askOnce(url: URL, request: Partial<Write>, mayRetry: boolean): Promise<Reply | undefined> {
    const { home, accept, sizeLimit, host, authorizationHeader = "authorization" } = this.options;
    const seconds = this.options.timeoutSeconds || DEFAULT_TIMEOUT_SECONDS;
    const authorization = this.isTrusted(url, request) && (this.options.authorization ?? basicAuthorization(home));
    const headers = {
      ...request.headers,
      accept,
      "user-agent": `git-journal/${version}`,
      ...(authorization && { [authorizationHeader]: authorization }),
    };
    const proxy = proxyFor(url, host.env);
    this.closing.signal.throwIfAborted();
    const ending = new AbortController();
    const end = (): void => ending.abort();
    const timer = setTimeout(end, Math.min(seconds * 1000, LONGEST_TIMER_MS));
    this.closing.signal.addEventListener("abort", end);
    try {
      const { method, body } = request;
      // An upload may take any time, as long as it moves.
      const sending = { method, body, onProgress: () => void timer.refresh(), signal: ending.signal };
      return await exchange(url, { ...sending, headers, proxy, authorities: this.authorities, sizeLimit });
    } catch (error) {
      const route = proxy ? ` (through the proxy ${proxy.host})` : "";
      if (ending.signal.aborted) throw new UnsureFailure(`the request timed out after ${seconds} s${route}`);
      if (mayRetry && isPassingFault(error)) return undefined;
      throw new (isPassingFault(error) ? UnsureFailure : RequestFailure)(causeOf(error, sizeLimit) + route);
    } finally {
      clearTimeout(timer);
      this.closing.signal.removeEventListener("abort", end);
    }
  }
}

/** The server may have done what it was asked all the same. */
export function isServerFault({ status }: Pick<Reply, "status">): boolean {
  return status >= 500 || status === 408;
}

function causeOf(error: unknown, sizeLimit: number): string {
  const code = errorCode(error) ?? "";
  if (code === TOO_LARGE) return `the reply is larger than the limit of ${sizeLimit >> 20} MiB`;
  if (code === "ECONNREFUSED") return "the connection was refused";
  if (code === "ECONNRESET") return "the connection broke before the reply was complete";
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return "the host name was not found";
  if (/CERT|SIGNATURE/.test(code)) return `the server's certificate is not trusted (${errorMessage(error)})`;
  return errorMessage(error).trim() || code;
}
