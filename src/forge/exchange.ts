import { createReadStream } from "node:fs";
import * as http from "node:http";
import * as https from "node:https";
import { unescape } from "node:querystring";
import { pipeline } from "node:stream/promises";
import { gunzipSync } from "node:zlib";
import { errorCode } from "../support/errors";

/** One request and its reply, with no redirects or retries. */

export interface Reply {
  readonly url: URL;
  readonly status: number;
  readonly headers: http.IncomingHttpHeaders;
  readonly body: Buffer;
}

/** A file that is sent as it is read, since it may be larger than memory. */
export interface FilePart {
  readonly path: string;
  readonly size: number;
}

export interface Body {
  readonly type: string;
  readonly parts: readonly (Buffer | FilePart)[];
}

export interface Exchange {
  readonly method?: string;
  readonly body?: Body;
  /** Told each time that more of a file has gone out. */
  readonly onProgress?: () => void;
  readonly headers: Readonly<Record<string, string>>;
  readonly proxy: URL | undefined;
  readonly authorities: string[] | undefined;
  readonly sizeLimit: number;
  /** Ends it at any stage, from connecting to the last byte. */
  readonly signal: AbortSignal;
}

/** Also zlib's code for the same fault. */
export const TOO_LARGE = "ERR_BUFFER_TOO_LARGE";

export async function exchange(url: URL, options: Exchange): Promise<Reply> {
  const request = await open(url, options);
  const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
    request.on("response", resolve).on("error", reject);
    if (options.body) pipeline(bytesOf(options.body, options.onProgress), request).catch(reject);
    else request.end();
  });
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > options.sizeLimit) throw Object.assign(new Error("too large"), { code: TOO_LARGE });
    chunks.push(chunk);
  }
  // A reply with no stated length seems to end normally when it is cut off.
  options.signal.throwIfAborted();
  const { statusCode: status = 0, headers } = response;
  const bytes = Buffer.concat(chunks);
  const isPacked = headers["content-encoding"] === "gzip" && size > 0;
  return { url, status, headers, body: isPacked ? gunzipSync(bytes, { maxOutputLength: options.sizeLimit }) : bytes };
}

/** Whether the same request may well work a moment later. */
export function isPassingFault(error: unknown): boolean {
  return ["ECONNRESET", "EPIPE", "EAI_AGAIN"].includes(errorCode(error) ?? "");
}

export function basicAuthorization({ username, password }: URL): string | undefined {
  if (username === "" && password === "") return undefined;
  return `Basic ${Buffer.from(`${unescape(username)}:${unescape(password)}`).toString("base64")}`;
}

async function* bytesOf({ parts }: Body, onProgress?: () => void): AsyncGenerator<Buffer> {
  for (const part of parts) {
    if (!("path" in part)) yield part;
    else if (part.size > 0) {
      for await (const chunk of createReadStream(part.path, { end: part.size - 1 })) {
        yield chunk as Buffer;
        onProgress?.();
      }
    }
  }
}

async function open(url: URL, { proxy, authorities: ca, signal, ...rest }: Exchange): Promise<http.ClientRequest> {
  const { method, body } = rest;
  const length = body?.parts.reduce((sum, part) => sum + ("path" in part ? part.size : part.length), 0);
  const headers = {
    ...rest.headers,
    "accept-encoding": "gzip",
    ...(body && { "content-type": body.type, "content-length": String(length) }),
  };
  const path = url.pathname + url.search;
  const send = (to: URL, options: https.RequestOptions): http.ClientRequest =>
    (to.protocol === "https:" ? https : http).request(to.origin, { method, path, headers, ca, signal, ...options });
  if (!proxy) return send(url, {});
  if (url.protocol === "https:") {
    const { HttpsProxyAgent } = await import("https-proxy-agent");
    return send(url, { agent: new HttpsProxyAgent(proxy, { ca, signal }) });
  }
  const login = basicAuthorization(proxy);
  return send(proxy, {
    path: url.origin + path,
    headers: { ...headers, host: url.host, ...(login && { "proxy-authorization": login }) },
  });
}
