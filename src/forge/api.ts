import { UserError } from "../support/errors";
import type { Host } from "../support/host";
import { firstLine } from "../support/text";
import { ADAPTERS, variableOf } from "./adapters";
import type { Endpoints, List, Query } from "./adapters/adapter";
import type { Reply } from "./exchange";
import { RequestFailure } from "./failure";
import { HttpClient, shownUrl, webUrl } from "./http";
import { malformed, parseJson, textAt } from "./json";
import { Pages } from "./pages";
import { isRateLimited } from "./rate-limit";
import { describeRefusal } from "./refusal";
import type { Remote } from "./remotes";

const REPLY_LIMIT = 32 << 20;
const LONGEST_QUOTE = 200;
/** Where a reply says what is wrong, the most exact first. */
const COMPLAINTS = ["errors.0.message", "message", "message.0", "error.message", "error"];
const OR_OFFLINE = "--offline leaves out the forge's data";

/** The server understood the request and said no. */
export class Refusal extends RequestFailure {
  constructor(
    readonly status: number,
    message: string,
    hint: string | undefined,
    readonly isRateLimit = false,
  ) {
    super(message, { hint });
  }
}

/** One repository on one forge. */
export class Api {
  readonly name: string;
  readonly endpoints: Endpoints;
  /** Tells it from any other. It holds no credentials. */
  readonly address: string;
  readonly home: URL;
  protected readonly token: string | undefined;
  private readonly authorization: string | undefined;
  protected readonly client: HttpClient;
  protected versionHeaders: Endpoints["versionHeaders"];
  private listsPath: string | undefined;
  private requests = 0;

  constructor(
    readonly remote: Remote,
    protected readonly host: Host,
  ) {
    const { name, api: endpoints } = ADAPTERS[remote.forge];
    this.name = name;
    this.endpoints = endpoints;
    const home = webUrl(remote.apiUrl ?? endpoints.publicUrl);
    if (!home) {
      const hint = `check ${variableOf(remote.forge, "API_URL")} and api_url; ${OR_OFFLINE}`;
      throw new UserError(`the API URL of ${name} is not an HTTP or HTTPS address`, { hint });
    }
    this.home = home;
    this.token = remote.token?.trim() || undefined;
    if (this.token && /[^ -~]/.test(this.token)) {
      const hint = `copy it again; ${OR_OFFLINE}`;
      throw new UserError(`the token for ${name} has a character that no token has`, { hint });
    }
    const path = `${remote.owner}/${remote.repo}`;
    // An address is resolved before it is sent, so these would lead the token to another part of the API.
    if (path.split("/").some((part) => /^\.{0,2}$/.test(part))) {
      throw new UserError(`"${path}" is not the name of a repository`, { hint: `check owner and repo; ${OR_OFFLINE}` });
    }
    this.address = this.urlOf(endpoints.repositoryPath(remote.owner, remote.repo)).href;
    const accept = endpoints.accept ?? "application/json";
    this.versionHeaders = endpoints.versionHeaders;
    const scheme = (token: string): string => endpoints.authorization?.(token) ?? `Bearer ${token}`;
    this.authorization = this.token && (remote.tokenHeader ? this.token : scheme(this.token));
    this.client = new HttpClient({
      ...remote,
      home,
      authorization: this.authorization,
      authorizationHeader: remote.tokenHeader,
      takesUploads: (url) =>
        endpoints.uploadHosts?.(home.host).includes(url.host) === true && url.protocol === home.protocol,
      accept,
      sizeLimit: REPLY_LIMIT,
      host,
    });
  }

  async list<Entry>(list: List<Entry>, filter: Query = {}, expectedStatus?: number): Promise<Pages<Entry>> {
    const { endpoints, remote } = this;
    this.listsPath ??=
      endpoints.listsPath?.((await this.get(new URL(this.address))).json) ??
      endpoints.repositoryPath(remote.owner, remote.repo);
    const url = this.urlOf(this.listsPath + list.path);
    url.search = new URLSearchParams({ ...list.query, ...filter }).toString();
    return new Pages(list, url, (page) => this.get(page, expectedStatus));
  }

  close(): void {
    this.client.close();
  }

  /** A failure as the user is told of it. */
  explain(error: unknown): unknown {
    if (!(error instanceof RequestFailure)) return error;
    const { owner, repo } = this.remote;
    const subject = `${owner}/${repo} from ${this.name} (${shownUrl(this.home)})`;
    const hint = error.hint === undefined ? OR_OFFLINE : `${error.hint}; ${OR_OFFLINE}`;
    return new UserError(`cannot fetch ${subject}: ${error.message}`, { hint });
  }

  urlOf(path: string): URL {
    // Gitea's address is given without its /api/v1, but people add it.
    const root = shownUrl(this.home).replace(path.startsWith("/api/v1/") ? /(?:\/api\/v1)?\/*$/ : /\/*$/, "");
    return new URL(root + path);
  }

  protected async get(url: URL, expectedStatus?: number): Promise<Reply & { readonly json: unknown }> {
    this.host.report.progress(`Asking ${this.name}: request ${++this.requests}`);
    const headers = this.versionHeaders;
    const reply = await this.client.get(url, { headers, expectedStatus });
    this.host.report.detail(`GET ${url.origin}${url.pathname}: ${reply.status}`);
    if (headers && refusesVersion(reply)) {
      // The server then chooses the oldest version that it has.
      this.versionHeaders = undefined;
      return this.get(url, expectedStatus);
    }
    const json = parseJson(reply.body);
    if (reply.status !== 200) throw this.refusal(reply, json);
    return { ...reply, json: json ?? malformed("it is not JSON") };
  }

  protected refusal(reply: Reply, json: unknown, advice = this.adviceOn(reply)): Refusal {
    return new Refusal(reply.status, describeRefusal(reply) + this.quote(json), advice, isRateLimited(reply));
  }

  /** A server may repeat the token, so that is blotted out. */
  private quote(json: unknown): string {
    const said = COMPLAINTS.map((path) => textAt(json, path)).find(Boolean);
    if (!said) return "";
    const secrets = this.token ? [this.authorization!.replace(/^\w+ /, ""), this.token] : [];
    const safe = secrets.reduce((text, secret) => text.replaceAll(secret, "***"), said);
    return `; it says "${firstLine(safe).slice(0, LONGEST_QUOTE)}"`;
  }

  private adviceOn(reply: Reply): string | undefined {
    const variable = variableOf(this.remote.forge, "TOKEN");
    const access = this.token ? "check that the token is valid and may read the repository" : `set ${variable}`;
    if (isRateLimited(reply)) return this.token ? undefined : `a token in ${variable} raises the limit`;
    const permission = reply.status === 403 && this.endpoints.neededPermission?.(reply.url.pathname, reply.headers);
    if (permission) return `${access}; it needs the permission ${permission.slice(0, LONGEST_QUOTE)}`;
    // Azure DevOps answers a bad token with 203 and its sign-in page.
    if ([203, 401, 403].includes(reply.status)) return access;
    return reply.status === 404
      ? `check the repository's name and the API URL; if it is private, ${access}`
      : undefined;
  }
}

function refusesVersion({ status, body }: Reply): boolean {
  return status === 410 || (status === 400 && /api.version/i.test(body.toString()));
}
