import { ok } from "node:assert";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, mkdtempSync, readFileSync, openSync, rmSync, writeFileSync } from "node:fs";
import { request as forward } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort, send, serve } from "../../forge/server";
import { tools } from "./tools";

const NOBODY = 65_534;
const [OWNER, PASSWORD] = ["acme", "only-for-this-test"];

/** Everything that could reach another machine is off. */
const settings = (home: string, port: number) => `RUN_MODE = prod
WORK_PATH = ${home}
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = http://127.0.0.1:${port}/
LOCAL_ROOT_URL = http://127.0.0.1:${port}/
OFFLINE_MODE = true
DISABLE_SSH = true
[database]
DB_TYPE = sqlite3
PATH = ${home}/gitea.db
SQLITE_JOURNAL_MODE = WAL
[security]
INSTALL_LOCK = true
DISABLE_WEBHOOKS = true
[picture]
DISABLE_GRAVATAR = true
ENABLE_FEDERATED_AVATAR = false
[openid]
ENABLE_OPENID_SIGNIN = false
ENABLE_OPENID_SIGNUP = false
[cron]
ENABLED = false
[cron.update_checker]
ENABLED = false
[mirror]
ENABLED = false
[repository]
DISABLE_MIGRATIONS = true
[actions]
ENABLED = false
[mailer]
ENABLED = false
[indexer]
ISSUE_INDEXER_TYPE = db
[log]
LEVEL = warn
`;

async function patiently<Result>(what: string, attempt: () => Promise<Result>): Promise<Result> {
  for (let tries = 0; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (tries === 600) throw new Error(`${what} did not happen`, { cause: error });
      await sleep(200);
    }
  }
}

/** The real Gitea, on loopback. It refuses to run as root. */
export async function startGitea() {
  const home = mkdtempSync(join(tmpdir(), "git-journal-gitea-"));
  const [port, config, log] = [await freePort(), join(home, "app.ini"), join(home, "output.log")];
  writeFileSync(config, settings(home, port));
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  for (const path of user ? [home, config] : []) chownSync(path, NOBODY, NOBODY);
  const bin = join(tools(), "gitea", "bin");
  const env = { HOME: home, USER: user ? "nobody" : process.env.USER, PATH: `${bin}:/usr/bin:/bin` };
  const options = { ...user, cwd: home, env };
  const gitea = (...args: string[]) => execFileSync(join(bin, "gitea"), ["--config", config, ...args], options);
  gitea("migrate");
  const account = ["--username", OWNER, "--password", PASSWORD, "--email", "acme@example.com"];
  gitea("admin", "user", "create", ...account, "--must-change-password=false");
  const tokenFor = (scopes: string) => {
    const flags = ["--username", OWNER, "--token-name", scopes, "--scopes", scopes, "--raw"];
    return gitea("admin", "user", "generate-access-token", ...flags)
      .toString()
      .trim();
  };
  const tokens = { all: tokenFor("all"), release: tokenFor("write:repository,write:issue") };
  const output = openSync(log, "a");
  const child = spawn(join(bin, "gitea"), ["--config", config, "web"], {
    ...options,
    stdio: ["ignore", output, output],
  });
  process.on("exit", () => child.kill("SIGKILL"));
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
  const server = { port, tokens, tokenFor, origin: `http://127.0.0.1:${port}` };
  await patiently("Gitea's start", () => fetch(`${server.origin}/api/healthz`)).catch((error) => {
    throw new Error(readFileSync(log, "utf8"), { cause: error });
  });
  const stop = async () => {
    child.kill("SIGKILL");
    await once(child, "exit");
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  return { ...server, stop };
}

let repositories = 0;

/** A new repository there. git-journal reaches it through a relay, which can lose a reply. */
export class Gitea {
  readonly name = `shop-${++repositories}`;
  readonly faults: string[] = [];
  calls: { method: string; url: URL }[] = [];
  /** The call with this number is done, and answered with 502. If it `lasts`, all that follow are refused. */
  fault?: { after: number; lasts: boolean };
  origin = "";

  constructor(private readonly server: Awaited<ReturnType<typeof startGitea>>) {}

  async start() {
    await this.ask("POST", "/user/repos", { name: this.name, default_branch: "main", private: true }, "");
    const relay = await serve((url, response, request) => {
      const { method = "", headers } = request;
      const number = this.calls.push({ method, url });
      const { after = Infinity, lasts } = this.fault ?? {};
      if (number > after && lasts) return send(response, 400, { message: "an injected fault" });
      const onward = forward(
        { host: "127.0.0.1", port: this.server.port, path: request.url, method, headers },
        (reply) => {
          if (number !== after) reply.pipe(response.writeHead(reply.statusCode!, reply.headers));
          else reply.resume().on("end", () => send(response, 502, { message: "an injected fault" }));
        },
      );
      request.pipe(onward.on("error", () => response.destroy()));
    });
    this.origin = relay.origin;
    return this;
  }

  get remote() {
    return `${this.origin}/${OWNER}/${this.name}.git`.replace("//", `//${OWNER}:${this.server.tokens.all}@`);
  }

  /** Not through the relay, which cannot answer while a test waits for git. */
  get directRemote() {
    return this.remote.replace(new URL(this.origin).host, `127.0.0.1:${this.server.port}`);
  }

  get env() {
    return { GITEA_API_URL: this.origin, GITEA_TOKEN: this.server.tokens.release };
  }

  async ask(method: string, path: string, body?: object, root = `/repos/${OWNER}/${this.name}`) {
    const reply = await this.fetch(`${this.server.origin}/api/v1${root}${path}`, {
      method,
      body: JSON.stringify(body),
    });
    const text = await reply.text();
    if (!reply.ok) throw new Error(`${method} ${path}: ${reply.status} ${text}`);
    return text && JSON.parse(text);
  }

  /** Waits until it has worked through the push of a commit. Before the first, it takes no pull request. */
  async settle(commit: string) {
    await patiently("the push", async () => {
      ok(!(await this.ask("GET", "")).empty);
      ok(JSON.stringify(await this.ask("GET", "/activities/feeds")).includes(commit));
    });
  }

  async openIssue() {
    return (await this.ask("POST", "/issues", { title: "An issue" })).number;
  }

  async openRequest(head: string, body: string) {
    return (await this.ask("POST", "/pulls", { head, base: "main", title: "A change", body })).number;
  }

  async comments(number: number) {
    return (await this.ask("GET", `/issues/${number}/comments`)).map(({ body }) => body);
  }

  async requests() {
    return (await this.all("/pulls?state=all"))
      .map(({ number, title, body, state, merged }) => ({ number, title, body, state: merged ? "merged" : state }))
      .sort((a, b) => a.number - b.number);
  }

  async releases() {
    const contentOf = async ({ name, uuid }) => [
      name,
      await (await this.fetch(`${this.server.origin}/attachments/${uuid}`)).text(),
    ];
    const read = async ({ tag_name: tag, body: notes, draft: isDraft, prerelease: isPrerelease, assets }) => ({
      ...{ tag, notes, isDraft, isPrerelease },
      assets: await Promise.all(assets.map(contentOf)),
    });
    return Promise.all((await this.all("/releases?")).sort((a, b) => a.id - b.id).map(read));
  }

  /** Gitea works out in the background whether a request can be merged. */
  async merge(number: number, style = "squash") {
    await patiently("the merge", () =>
      this.ask("POST", `/pulls/${number}/merge`, { Do: style, delete_branch_after_merge: true }),
    );
    return (await this.ask("GET", `/pulls/${number}`)).merge_commit_sha;
  }

  private async all(path: string, page = 1) {
    const items = await this.ask("GET", `${path}&limit=50&page=${page}`);
    return items.length < 50 ? items : [...items, ...(await this.all(path, page + 1))];
  }

  private fetch(url: string, options = {}) {
    const headers = {
      authorization: `token ${this.server.tokens.all}`,
      "content-type": "application/json",
      connection: "close",
    };
    return fetch(url, { ...options, headers });
  }
}
