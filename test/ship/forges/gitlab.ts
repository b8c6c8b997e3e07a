import { type Answer, type Call, NOT_FOUND, page, type Routes, StandIn } from "./stand-in";

const PROJECT = "/api/v4/projects/acme%2Fshop";
const SITE = "https://gitlab.example/acme/shop";
/** https://docs.gitlab.com/ci/jobs/ci_job_token/#job-token-access */
const OPEN_TO_JOBS = /^\w+ \/(?:releases|packages)|^GET \/merge_requests/;

/** GitLab, as https://docs.gitlab.com/api describes it. */
export class GitLab extends StandIn {
  token = "glpat-secret";
  jobToken = "job-secret";
  scopes = ["api"];
  accessLevel = 30;
  private readonly files = new Map<string, string>();
  private issues = 0;

  static async start() {
    const forge = new GitLab();
    await forge.listen(forge.routes(), (call) => forge.screen(call));
    return forge;
  }

  get env() {
    return { GITLAB_REPO: "acme/shop", GITLAB_API_URL: `${this.origin}/api/v4`, GITLAB_TOKEN: this.token };
  }

  get latest() {
    return this.newestFirst()[0]?.tag;
  }

  async openIssue() {
    this.threads.set(`issues/${++this.issues}`, []);
    return this.issues;
  }

  protected async newThread() {
    this.threads.set(`merge_requests/${this.pulls.length + 1}`, []);
    return this.pulls.length + 1;
  }

  async comments(number: number, kind = "issue") {
    return this.threads.get(`${kind === "pull" ? "merge_requests" : "issues"}/${number}`);
  }

  override mergeBranch(pull, style: string) {
    return super.mergeBranch(Object.assign(pull, { style }), style);
  }

  private newestFirst() {
    return this.published.toSorted((a, b) => b.time - a.time);
  }

  private screen({ method, url, headers, json }: Call): Answer | undefined {
    if (/^\/[a-z]/m.test(json?.description ?? json?.body ?? "")) this.faults.push("a quick action would be obeyed");
    const isJobs = headers["job-token"] === this.jobToken;
    const isKnown = isJobs
      ? OPEN_TO_JOBS.test(`${method} ${url.pathname.slice(PROJECT.length)}`)
      : headers.authorization === `Bearer ${this.token}`;
    if (!isKnown) return [401, { message: "401 Unauthorized" }];
    return method === "GET" || isJobs || this.scopes.includes("api")
      ? undefined
      : [403, { error: "insufficient_scope" }];
  }

  private pullJson({ number, title, body, state, commit, style, isFork }) {
    return {
      ...{ iid: number, title, description: body, web_url: `${SITE}/-/merge_requests/${number}` },
      state: state === "open" ? "opened" : state,
      source_project_id: isFork ? 2 : 1,
      target_project_id: 1,
      merge_commit_sha: style === "merge" ? commit : null,
      squash_commit_sha: style === "squash" ? commit : null,
      sha: style === "rebase" ? commit : "f".repeat(40),
    };
  }

  private releaseJson({ tag, time }) {
    const links = { self: `${SITE}/-/releases/${encodeURIComponent(tag)}` };
    return { tag_name: tag, released_at: new Date(time).toISOString(), upcoming_release: false, _links: links };
  }

  private routes(): Routes {
    const release = (tag: string) => this.published.find((each) => each.tag === tag);
    return {
      "GET /api/v4/personal_access_tokens/self": () => [200, { scopes: this.scopes }],
      [`GET ${PROJECT}`]: () => [
        200,
        { id: 1, permissions: { project_access: { access_level: this.accessLevel }, group_access: null } },
      ],
      [`GET ${PROJECT}/repository/tags/([^/]+)`]: (_, name) =>
        this.has(`refs/tags/${name}`) ? [200, { name }] : NOT_FOUND,
      [`GET ${PROJECT}/repository/commits/(\\w+)/merge_requests`]: (_, id) => [
        200,
        this.broughtBy(id).map((pull) => this.pullJson(pull)),
      ],
      [`GET ${PROJECT}/merge_requests`]: ({ url }) => {
        const { source_branch, target_branch } = Object.fromEntries(url.searchParams);
        const matching = this.pulls.filter(({ head, base }) => head === source_branch && base === target_branch);
        return page(url, matching.map((pull) => this.pullJson(pull)).reverse());
      },
      [`POST ${PROJECT}/merge_requests`]: ({
        json: { source_branch: head, target_branch: base, title, description },
      }) => {
        const open = this.pulls.find((pull) => pull.state === "open" && pull.head === head && !pull.isFork);
        if (open) return [409, { message: [`Another open merge request already exists: !${open.number}`] }];
        if (!this.has(`refs/heads/${head}`) || !title) return [400, { message: "400 Bad request" }];
        const number = this.pulls.length + 1;
        this.pulls.push({ number, title, body: description, head, base, state: "open" });
        this.threads.set(`merge_requests/${number}`, []);
        return [201, this.pullJson(this.pulls.at(-1))];
      },
      [`GET ${PROJECT}/merge_requests/(\\d+)`]: (_, number) =>
        this.pull(number) ? [200, this.pullJson(this.pull(number))] : NOT_FOUND,
      [`PUT ${PROJECT}/merge_requests/(\\d+)`]: ({ json }, number) => {
        const changes =
          json.state_event === "close" ? { state: "closed" } : { title: json.title, body: json.description };
        return [200, this.pullJson(Object.assign(this.pull(number), changes))];
      },
      [`GET ${PROJECT}/(\\w+/\\d+)/notes`]: ({ url }, thread) => {
        const notes = this.threads.get(thread)?.map((body, id) => ({ id, body }));
        return notes ? page(url, notes) : NOT_FOUND;
      },
      [`POST ${PROJECT}/(\\w+/\\d+)/notes`]: ({ json }, thread) => [
        201,
        { id: this.threads.get(thread)!.push(json.body) },
      ],
      [`GET ${PROJECT}/releases`]: ({ url }) => page(url, this.newestFirst().map(this.releaseJson)),
      [`GET ${PROJECT}/releases/([^/]+)`]: (_, tag) =>
        release(tag) ? [200, this.releaseJson(release(tag))] : NOT_FOUND,
      [`POST ${PROJECT}/releases`]: ({ json: { tag_name: tag, name, description: notes, released_at, ref } }) => {
        if (release(tag)) return [409, { message: "Release already exists" }];
        if (!this.has(`refs/tags/${tag}`) && !ref) return [422, { message: "Ref is not specified" }];
        const time = released_at ? Date.parse(released_at) : Date.now();
        this.published.push({ tag, notes, time, isDraft: false, isPrerelease: /pre-release/.test(name), assets: [] });
        return [201, this.releaseJson(release(tag))];
      },
      [`PUT ${PROJECT}/packages/generic/[\\w.+-]+/(?:\\.?[\\w+-]+\\.?)+/[\\w.+-]+`]: ({ url, bytes }) => {
        this.files.set(url.href, bytes.toString());
        return [201, { message: "201 Created" }];
      },
      [`GET ${PROJECT}/releases/([^/]+)/assets/links`]: ({ url }, tag) => page(url, release(tag).assets),
      [`POST ${PROJECT}/releases/([^/]+)/assets/links`]: ({ json: { name, url } }, tag) => {
        const { assets } = release(tag);
        if (assets.some((link) => link.name === name || link.url === url)) return [400, { message: ["already taken"] }];
        return [201, { id: assets.push({ name, url, content: this.files.get(url) }) }];
      },
    };
  }
}
