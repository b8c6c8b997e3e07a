import { idAt, numberAt, textAt, timeAt, valueAt } from "../json";
import type { WritingApi } from "./api";
import {
  type Branches,
  type ForgeRelease,
  type NewRelease,
  newestOf,
  type PullRequest,
  type Rights,
  type Thread,
  type Writer,
} from "./writer";

const PAGING = { query: { per_page: "100" } };
const DEVELOPER = 30;

/** https://docs.gitlab.com/api/releases, https://docs.gitlab.com/api/merge_requests and https://docs.gitlab.com/api/notes */
export function gitlabWriter(api: WritingApi): Writer {
  const notes = ({ kind, number }: Thread): string =>
    `/${kind === "pull" ? "merge_requests" : "issues"}/${number}/notes`;
  const edit = async (number: number, fields: object): Promise<void> =>
    void (await api.change("PUT", `/merge_requests/${number}`, fields));
  return {
    limits: { notes: 1_000_000, body: 1_000_000 },
    draftMark: /^(?:(?:Draft:|\[Draft\]|\(Draft\))\s*)+/i,
    hasDraftReleases: false,
    choosesLatest: true,
    filePage: () => "/-/blob/",
    // A line such as "/merge" would be obeyed as a quick action.
    inert: (markdown) => markdown.replace(/^\/(?=[a-z])/gim, "\\/"),
    missingRight: (rights) => missingRight(api, rights),
    openRequest: async (branches) => (await requestsOf(api, branches)).find(({ state }) => state === "open"),
    lastEndedRequest: async (branches) =>
      newestOf((await requestsOf(api, branches)).filter(({ state }) => state !== "open")),
    async createRequest({ head, base }, { title, body }) {
      const fields = { source_branch: head, target_branch: base, title, description: body };
      return readRequest(await api.create("/merge_requests", fields));
    },
    editRequest: (number, { title, body }) => edit(number, { title, description: body }),
    closeRequest: (number) => edit(number, { state_event: "close" }),
    async descriptionOf(number) {
      const json = await api.find(`/merge_requests/${number}`);
      return json === undefined ? undefined : readRequest(json).body;
    },
    async requestOfCommit(id) {
      const all = await api.find(`/repository/commits/${id}/merge_requests`);
      return (Array.isArray(all) ? all.map(readRequest) : []).find(({ state }) => state === "merged")?.number;
    },
    // Without a `ref`, GitLab refuses a release for a tag that it lacks. Up to 18.7, a job token cannot ask for a tag.
    hasTag: async (tag) =>
      api.remote.tokenHeader !== undefined ||
      (await api.find(`/repository/tags/${encodeURIComponent(tag)}`)) !== undefined,
    async findRelease(tag) {
      // Older servers answer 403 for a release that does not exist.
      const json = await api.find(releasePath(tag), [403, 404]);
      return json === undefined ? undefined : readRelease(json);
    },
    async createRelease(release) {
      const { tag, notes: description, isPrerelease } = release;
      const fields = { tag_name: tag, name: isPrerelease ? `${tag} (pre-release)` : tag, description };
      return readRelease(await api.create("/releases", { ...fields, released_at: await dateOf(api, release) }));
    },
    async hasAsset({ path }, name) {
      const read = (json: unknown): string => idAt(json, "name");
      return (await api.entries({ ...PAGING, path: `${path}/assets/links`, read })).includes(name);
    },
    // A release has only links. The files go to the project's registry of generic packages.
    async addAsset({ path, tag }, asset) {
      const file = packageWord(asset.name);
      const stored = `/packages/generic/release/${packageWord(tag)}/${file}`;
      const body = { type: "application/octet-stream", parts: [asset] };
      await api.send(stored, { method: "PUT", body, isRepeatable: true });
      const link = { name: asset.name, url: api.address + stored, direct_asset_path: `/${file}`, link_type: "package" };
      await api.create(`${path}/assets/links`, link);
    },
    async comments(thread) {
      const read = (json: unknown): [number, string] => [numberAt(json, "id"), textAt(json, "body") ?? ""];
      return (await api.entries({ ...PAGING, path: notes(thread), read })).map(([, body]) => body);
    },
    addComment: async (thread, body) => void (await api.create(notes(thread), { body })),
  };
}

/** The newest hundred. */
async function requestsOf(api: WritingApi, { head, base }: Branches): Promise<PullRequest[]> {
  const filter = { source_branch: head, target_branch: base };
  const all = await api.entries({ ...PAGING, path: "/merge_requests", read: (json) => json }, { filter, mostPages: 1 });
  const isOurs = (json: unknown): boolean => valueAt(json, "source_project_id") === valueAt(json, "target_project_id");
  return all.filter(isOurs).map(readRequest);
}

function readRequest(json: unknown): PullRequest {
  const state = textAt(json, "state");
  // A fast-forward leaves the branch's own last commit.
  const commit = textAt(json, "merge_commit_sha") ?? textAt(json, "squash_commit_sha") ?? textAt(json, "sha");
  return {
    number: numberAt(json, "iid"),
    url: idAt(json, "web_url"),
    title: textAt(json, "title") ?? "",
    body: textAt(json, "description") ?? "",
    // A request is "locked" while it is being merged.
    state: state === "merged" || state === "closed" ? state : "open",
    commit: state === "merged" ? commit : undefined,
  };
}

function releasePath(tag: string): string {
  return `/releases/${encodeURIComponent(tag)}`;
}

function readRelease(json: unknown): ForgeRelease {
  const tag = idAt(json, "tag_name");
  return { path: releasePath(tag), tag, url: idAt(json, "_links.self"), isDraft: false };
}

/** The latest release is the one with the last date, so one that must not be is dated just before it. */
async function dateOf(api: WritingApi, { isLatest }: NewRelease): Promise<string | undefined> {
  if (isLatest) return undefined;
  const read = (json: unknown): number | undefined =>
    valueAt(json, "upcoming_release") === true ? undefined : timeAt(json, "released_at");
  const time = (await api.entries({ ...PAGING, path: "/releases", read }, { mostPages: 1 })).find(Boolean);
  return time === undefined ? undefined : new Date((time - 1) * 1000).toISOString();
}

/** As the registry takes it for a version or a file's name. */
function packageWord(text: string): string {
  return text.replace(/[^\w.+-]|\.(?=\.|$)|^\./g, "_");
}

async function missingRight(api: WritingApi, rights: Rights): Promise<string | undefined> {
  if (api.remote.tokenHeader !== undefined) {
    if (rights.requests || rights.comments) {
      return 'the scope "api": a job token cannot write merge requests or comments';
    }
    await api.read("/releases?per_page=1");
    return undefined;
  }
  const { json } = await api.read("");
  const levels = ["project", "group"].map((of) => valueAt(json, `permissions.${of}_access.access_level`));
  const known = levels.filter((level) => typeof level === "number");
  if (known.length > 0 && Math.max(...known) < DEVELOPER) return "at least the role Developer";
  // Only an access token can tell its scopes, and any other is refused here.
  const self = await api.find(api.urlOf("/personal_access_tokens/self"), [400, 401, 403, 404]);
  const scopes = valueAt(self, "scopes");
  return Array.isArray(scopes) && !scopes.includes("api") && scopes.includes("read_api")
    ? 'the scope "api"'
    : undefined;
}
