import { type Answer, type Call, NOT_FOUND, page, type Routes, StandIn } from "./stand-in";

const REPO = "/repos/acme/shop";
const SITE = "https://github.example/acme/shop";
const invalid = (message: string): Answer => [422, { message: "Validation Failed", errors: [{ message }] }];

/** GitHub, with immutable releases turned on, as https://docs.github.com/rest describes it. */
export class GitHub extends StandIn {
  token = "ghs_secret";
  /** What the token may write. */
  permissions = ["contents", "pull_requests", "issues"];
  /** Another version of the API does not tell which commit a request became. */
  namesMergeCommits = true;
  uploadOrigin?: string;
  latest?: string;
  private numbers = 0;
  private assetIds = 0;

  /** `check` says what is wrong with a request. */
  static async start(check?: (call: Call) => string[]) {
    const forge = new GitHub();
    await forge.listen(forge.routes(), (call) => {
      forge.faults.push(...(check?.(call) ?? []));
      return forge.screen(call);
    });
    return forge;
  }

  get env() {
    return { GITHUB_REPO: "acme/shop", GITHUB_API_URL: this.origin, GITHUB_TOKEN: this.token };
  }

  async openIssue() {
    this.threads.set(String(++this.numbers), []);
    return this.numbers;
  }

  protected newThread() {
    return this.openIssue();
  }

  async comments(number: number) {
    return this.threads.get(String(number));
  }

  private screen({ method, url, headers }: Call): Answer | undefined {
    if (headers.authorization !== `Bearer ${this.token}`) return [401, { message: "Bad credentials" }];
    const needed = /\/pulls/.test(url.pathname)
      ? "pull_requests"
      : /\/issues/.test(url.pathname)
        ? "issues"
        : "contents";
    if (method === "GET" || this.permissions.includes(needed)) return undefined;
    const accepted = { "x-accepted-github-permissions": `${needed}=write` };
    return [403, { message: "Resource not accessible by integration" }, accepted];
  }

  private pullJson({ number, title, body, state, head, base, commit, isFork }) {
    return {
      ...{ number, title, body, html_url: `${SITE}/pull/${number}` },
      state: state === "open" ? state : "closed",
      merged_at: state === "merged" ? "2024-06-01T00:00:00Z" : null,
      // An open request names a trial merge.
      ...(this.namesMergeCommits && { merge_commit_sha: commit ?? "f".repeat(40) }),
      head: { ref: head, label: `acme:${head}`, repo: { id: isFork ? 2 : 1 } },
      base: { ref: base, repo: { id: 1 } },
    };
  }

  private releaseJson({ id, tag, isDraft }) {
    return {
      ...{ id, tag_name: tag, draft: isDraft },
      html_url: `${SITE}/releases/tag/${isDraft ? `untagged-${id}` : encodeURIComponent(tag)}`,
      upload_url: `${this.uploadOrigin ?? this.origin}${REPO}/releases/${id}/assets{?name,label}`,
    };
  }

  private publish(release, { make_latest = "true" }) {
    if (release.isDraft) return;
    if (!this.has(`refs/tags/${release.tag}`)) this.git.git("tag", release.tag, "main");
    if (make_latest === "true" && !release.isPrerelease) this.latest = release.tag;
  }

  private routes(): Routes {
    const release = (id: string) => this.published[Number(id) - 1];
    return {
      [`GET ${REPO}`]: () => [200, { default_branch: "main", permissions: { pull: false, push: false } }],
      [`GET ${REPO}/git/ref/(.+)`]: (_, ref) => (this.has(`refs/${ref}`) ? [200, { ref: `refs/${ref}` }] : NOT_FOUND),
      [`GET ${REPO}/pulls`]: ({ url }) => {
        const query = Object.fromEntries(url.searchParams);
        const all = this.pulls.toReversed().map((pull) => this.pullJson(pull));
        const matches = ({ state, head, base }) =>
          state === query.state && head.label === query.head && base.ref === query.base;
        return page(url, all.filter(matches));
      },
      [`POST ${REPO}/pulls`]: ({ json: { title, body = "", head, base } }) => {
        if (!this.has(`refs/heads/${head}`)) return invalid("head is invalid");
        if (this.git.git("rev-list", `${base}..${head}`) === "")
          return invalid(`No commits between ${base} and ${head}`);
        if (body.length > 65_536) return invalid("body is too long (maximum is 65536 characters)");
        if (this.pulls.some((pull) => pull.state === "open" && pull.head === head && !pull.isFork)) {
          return invalid(`A pull request already exists for acme:${head}.`);
        }
        this.pulls.push({ number: ++this.numbers, title, body, head, base, state: "open" });
        this.threads.set(String(this.numbers), []);
        return [201, this.pullJson(this.pulls.at(-1))];
      },
      [`GET ${REPO}/pulls/(\\d+)`]: (_, number) =>
        this.pull(number) ? [200, this.pullJson(this.pull(number))] : NOT_FOUND,
      [`PATCH ${REPO}/pulls/(\\d+)`]: ({ json }, number) => [
        200,
        this.pullJson(Object.assign(this.pull(number), json)),
      ],
      [`GET ${REPO}/commits/(\\w+)/pulls`]: (_, id) => [200, this.broughtBy(id).map((pull) => this.pullJson(pull))],
      [`POST ${REPO}/issues`]: ({ json }) => (json.title === "" ? invalid("title can't be blank") : [500]),
      [`GET ${REPO}/issues/(\\d+)/events`]: ({ url }, number) =>
        page(url, [{ event: "labeled" }, { event: "merged", commit_id: this.pull(number).commit }]),
      [`GET ${REPO}/issues/(\\d+)/comments`]: ({ url }, number) => {
        const comments = this.threads.get(number)?.map((body, id) => ({ id, body }));
        return comments ? page(url, comments) : NOT_FOUND;
      },
      [`POST ${REPO}/issues/(\\d+)/comments`]: ({ json }, number) => [
        201,
        { id: this.threads.get(number)!.push(json.body) },
      ],
      [`POST ${REPO}/releases/generate-notes`]: () => [200, { name: "", body: "" }],
      [`GET ${REPO}/releases`]: ({ url }) => page(url, this.published.map((each) => this.releaseJson(each)).reverse()),
      [`GET ${REPO}/releases/tags/(.+)`]: (_, tag) => {
        const found = this.published.find((each) => each.tag === tag && !each.isDraft);
        return found ? [200, this.releaseJson(found)] : NOT_FOUND;
      },
      [`POST ${REPO}/releases`]: ({ json }) => {
        const { tag_name: tag, body: notes, draft: isDraft = false, prerelease: isPrerelease = false } = json;
        if (notes.length > 125_000) return invalid("body is too long (maximum is 125000 characters)");
        // Any number of drafts can have one tag.
        if (!isDraft && this.published.some((each) => each.tag === tag && !each.isDraft))
          return invalid("already_exists");
        this.published.push({ id: this.published.length + 1, tag, notes, isDraft, isPrerelease, assets: [] });
        this.publish(this.published.at(-1), json);
        return [201, this.releaseJson(this.published.at(-1))];
      },
      [`PATCH ${REPO}/releases/(\\d+)`]: ({ json }, id) => {
        this.publish(Object.assign(release(id), { isDraft: json.draft, isPrerelease: json.prerelease }), json);
        return [200, this.releaseJson(release(id))];
      },
      [`GET ${REPO}/releases/(\\d+)/assets`]: ({ url }, id) => page(url, release(id).assets),
      [`POST ${REPO}/releases/(\\d+)/assets`]: ({ url, bytes }, id) => {
        const { assets, isDraft } = release(id);
        const name = url.searchParams.get("name")!.replace(/[^\w.+@-]/g, ".");
        if (!isDraft) return invalid("Cannot upload assets to an immutable release.");
        if (assets.some((asset) => asset.name === name)) return invalid("already_exists");
        const label = url.searchParams.get("label");
        assets.push({ id: ++this.assetIds, name, label, state: "uploaded", content: bytes.toString() });
        return [201, assets.at(-1)];
      },
      [`DELETE ${REPO}/releases/assets/(\\d+)`]: (_, id) => {
        for (const each of this.published) each.assets = each.assets.filter((asset) => asset.id !== Number(id));
        return [204];
      },
    };
  }
}
