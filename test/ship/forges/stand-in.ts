import { type IncomingMessage } from "node:http";
import { buffer } from "node:stream/consumers";
import { send, serve } from "../../forge/server";
import { folder, history, Repository } from "../../helpers/repository";

export interface Call {
  method: string;
  url: URL;
  headers: IncomingMessage["headers"];
  bytes: Buffer;
  json;
}

export type Answer = [status: number, body?: unknown, headers?: object];
export type Routes = Record<string, (call: Call, ...parameters: string[]) => Answer>;

/** What the stand-ins for GitHub and GitLab share: a real repository, and lists of all that a forge keeps beside it. */
export abstract class StandIn {
  readonly git = new Repository(folder());
  readonly pulls = [];
  readonly published = [];
  readonly threads = new Map<string, string[]>();
  readonly calls: Call[] = [];
  /** What is wrong with the requests so far. */
  readonly faults: string[] = [];
  origin = "";

  constructor() {
    this.git.git("init", "-q", "--bare", "-b", "main", "--template=");
  }

  get remote() {
    return this.git.path;
  }

  /** A key is a method and a pattern for the path. `screen` may answer first. */
  async listen(routes: Routes, screen: (call: Call) => Answer | undefined) {
    const server = await serve(async (url, response, request) => {
      const bytes = await buffer(request);
      const { method = "", headers } = request;
      const json = headers["content-type"] === "application/json" ? JSON.parse(bytes.toString()) : undefined;
      const call = { method, url, headers, bytes, json };
      this.calls.push(call);
      const [status, body, extra] = screen(call) ?? this.route(routes, call);
      send(response, status, body, extra);
    });
    this.origin = server.origin;
  }

  has(ref: string) {
    return this.git.git("for-each-ref", "--format=%(refname)", ref) === ref;
  }

  /** Gives where the base is afterwards. */
  mergeBranch(pull, style: string) {
    const clone = history();
    clone.git("fetch", "-q", this.remote, "+refs/heads/*:refs/remotes/origin/*");
    const [base, head] = [`origin/${pull.base}`, `origin/${pull.head}`];
    clone.git("checkout", "-q", "--detach", style === "rebase" ? head : base);
    if (style === "rebase") clone.git("rebase", "-q", "--force-rebase", "--no-keep-empty", base);
    else if (style === "merge") clone.git("merge", "-q", "--no-ff", "-m", `Merge pull request #${pull.number}`, head);
    else {
      clone.git("merge", "-q", "--squash", head);
      clone.commit(`${pull.title} (#${pull.number})`);
    }
    clone.git("push", "-q", this.remote, `HEAD:refs/heads/${pull.base}`, `:refs/heads/${pull.head}`);
    return Object.assign(pull, { state: "merged", commit: clone.id() }).commit;
  }

  async merge(number: number, style = "squash") {
    return this.mergeBranch(this.pull(number), style);
  }

  pull(number: number | string) {
    return this.pulls.find((pull) => pull.number === Number(number));
  }

  broughtBy(commit: string) {
    return this.pulls.filter((pull) => pull.commit === commit);
  }

  /** A person's request. Gives its number. */
  async openRequest(head: string, body: string) {
    const number = await this.newThread();
    this.pulls.push({ number, title: "A change", body, head, base: "main", state: "open" });
    return number;
  }

  protected abstract newThread(): Promise<number>;

  async requests() {
    return this.pulls.map(({ number, title, body, state }) => ({ number, title, body, state }));
  }

  async releases() {
    return this.published.map(({ tag, notes, isDraft, isPrerelease, assets }) => ({
      ...{ tag, notes, isDraft, isPrerelease },
      assets: assets.map(({ name, label, content }) => [label ?? name, content]),
    }));
  }

  private route(routes: Routes, call: Call): Answer {
    for (const [key, answer] of Object.entries(routes)) {
      const match = new RegExp(`^${key}$`).exec(`${call.method} ${call.url.pathname}`);
      if (match) return answer(call, ...match.slice(1).map(decodeURIComponent));
    }
    this.faults.push(`${call.method} ${call.url.pathname} is not known`);
    return NOT_FOUND;
  }
}

export const NOT_FOUND: Answer = [404, { message: "Not Found" }];

export function page(url: URL, items: unknown[]): Answer {
  const [size, number] = [Number(url.searchParams.get("per_page") ?? 20), Number(url.searchParams.get("page") ?? 1)];
  const next = new URL(url);
  next.searchParams.set("page", String(number + 1));
  const link = items.length > number * size ? `<${next}>; rel="next"` : `<${url}>; rel="first"`;
  return [200, items.slice((number - 1) * size, number * size), { link }];
}
