import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

export type Handler = (url: URL, response: ServerResponse, request: IncomingMessage) => unknown;

const running = new Set<Server>();

/** A loopback server that records what it is asked. */
export async function serve(handler: Handler, server: Server = createServer(), scheme = "http") {
  const requests: { url: URL; headers: IncomingMessage["headers"]; time: number }[] = [];
  server.on("request", (request, response) => {
    const url = new URL(request.url!, origin);
    requests.push({ url, headers: request.headers, time: Date.now() });
    handler(url, response, request);
  });
  await new Promise<void>((done) => server.listen(0, "127.0.0.1", done));
  running.add(server);
  const origin = `${scheme}://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { origin, requests, server };
}

/** For a program that has to be told its port. */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export function stopServers() {
  for (const server of running) server.close().closeAllConnections();
  running.clear();
}

export function send(response: ServerResponse, status: number, body: unknown, headers = {}) {
  response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
}

/** A host that keeps what it is told. */
export function quietHost(env = {}) {
  const said: string[] = [];
  const note = (message: string) => void said.push(message);
  const report = { okay: note, info: note, detail: note, progress: note, warn: ({ message }) => note(message) };
  return { cwd: "/", env, now: 0, report, said };
}

/** The message and hint of the `UserError` that must come. */
export async function failureOf(work: Promise<unknown>) {
  const error = await work.then(
    () => new Error("it did not fail"),
    (reason) => reason,
  );
  if (error.name !== "UserError") throw error;
  return `${error.message}\n${error.hint}`;
}
