import { pathOf } from "../adapters/adapter";
import { linkTarget } from "../http";
import { idAt, malformed, numberAt, textAt, valueAt } from "../json";
import type { WritingApi } from "./api";
import { type Dialect, findRequests, inGitHubsShapes } from "./github-shapes";
import { type Branches, newestOf, type PullRequest, type Rights, type Writer } from "./writer";

const DIALECT: Dialect = {
  paging: { query: { per_page: "100" } },
  releaseFields: ({ isLatest }) => ({ make_latest: String(isLatest) }),
};

/** An app's token, a workflow's, or a fine-grained one. No reply lists what these may do. */
const FINE_GRAINED = /^(?:gh[su]_|github_pat_)/;

const NO_TAG = "git-journal-check";

/** https://docs.github.com/rest/releases, https://docs.github.com/rest/pulls and https://docs.github.com/rest/issues */
export function githubWriter(api: WritingApi): Writer {
  api.writesPerMinute = 80;
  const requests = (branches: Branches, state: string): Promise<PullRequest[]> => {
    const query = { state, head: `${api.remote.owner}:${branches.head}`, base: branches.base };
    return findRequests(api, DIALECT, { branches, query });
  };
  return {
    ...inGitHubsShapes(api, DIALECT),
    limits: { notes: 125_000, body: 65_536 },
    hasDraftReleases: true,
    choosesLatest: true,
    filePage: () => "/blob/",
    missingRight: (rights) => missingRight(api, rights),
    openRequest: async (branches) => newestOf(await requests(branches, "open")),
    lastEndedRequest: async (branches) => newestOf(await requests(branches, "closed")),
    // From version 2026-03-10 of the API, only the request's events name its commit.
    async mergeCommitOf({ number }) {
      const read = (json: unknown): unknown => json;
      const events = await api.entries({ ...DIALECT.paging, path: `/issues/${number}/events`, read });
      const merge = events.find((json) => textAt(json, "event") === "merged");
      return textAt(merge, "commit_id");
    },
    async requestOfCommit(id) {
      const pulls = await api.find(`/commits/${id}/pulls`);
      const merged = Array.isArray(pulls) ? pulls.find((json) => textAt(json, "merged_at") !== undefined) : undefined;
      return merged === undefined ? undefined : numberAt(merged, "number");
    },
    hasTag: async (tag) => (await api.find(pathOf("git/ref/tags", tag))) !== undefined,
    async hasAsset({ path }, name) {
      const assets = await api.entries({ ...DIALECT.paging, path: `${path}/assets`, read: (json) => json });
      const asset = assets.find((json) => idAt(json, "name") === name || textAt(json, "label") === name);
      if (asset === undefined) return false;
      if (textAt(asset, "state") === "uploaded") return true;
      await api.send(`/releases/assets/${numberAt(asset, "id")}`, { method: "DELETE", isRepeatable: false });
      return false;
    },
    async addAsset({ uploadUrl }, asset) {
      const template = uploadUrl ?? malformed('a release has no "upload_url"');
      const url = linkTarget(template.replace(/\{.*/, ""), api.home);
      // GitHub renames a file with unusual characters in its name, which is then known by its label.
      const label = /^[\w-]+(?:\.[\w-]+)*$/.test(asset.name) ? undefined : { label: asset.name };
      url.search = new URLSearchParams({ name: asset.name, ...label }).toString();
      const body = { type: "application/octet-stream", parts: [asset] };
      await api.send(url, { method: "POST", body, isRepeatable: false });
    },
  };
}

async function missingRight(api: WritingApi, rights: Rights): Promise<string | undefined> {
  const { json, headers } = await api.read("");
  // The token of an app has no account behind it, and is shown as one that may not even read.
  const hasAccount = valueAt(json, "permissions.pull") === true && !api.remote.token?.startsWith("ghs_");
  if (hasAccount && valueAt(json, "permissions.push") === false) return "an account that may push to the repository";
  if (!FINE_GRAINED.test(api.remote.token?.trim() ?? "")) {
    const scopes = textAt(headers, "x-oauth-scopes")?.split(/,\s*/) ?? ["repo"];
    const isEnough = scopes.includes("repo") || (scopes.includes("public_repo") && valueAt(json, "private") !== true);
    return isEnough ? undefined : 'the scope "repo"';
  }
  const branch = idAt(json, "default_branch");
  // Generated notes are not saved; a branch cannot be merged into itself; and an issue needs a title.
  const probes = [
    [rights.releases, "contents", "/releases/generate-notes", { tag_name: NO_TAG, previous_tag_name: NO_TAG }],
    [rights.requests, "pull-requests", "/pulls", { title: "Check", head: branch, base: branch }],
    [rights.comments, "issues", "/issues", { title: "" }],
  ] as const;
  for (const [isWanted, permission, path, body] of probes) {
    if (isWanted && (await api.forbids(path, body))) return `the permission "${permission}: write"`;
  }
  return undefined;
}
