import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { idAt, numberAt, textAt, valueAt } from "../json";
import type { WritingApi } from "./api";
import { type Dialect, findRequests, inGitHubsShapes } from "./github-shapes";
import { type ForgeRelease, newestOf, type Rights, type Writer } from "./writer";

const DIALECT: Dialect = { paging: { query: { limit: "50" }, hasForeignLinks: true } };
/** The server cannot search by branch, and a merged release is looked for among the requests that changed last. */
const PAGES_OF_ENDED_REQUESTS = 4;
const PATIENCE_MS = 15_000;
const PAUSE_MS = 200;

/** https://docs.gitea.com/api */
export function giteaWriter(api: WritingApi): Writer {
  const shared = inGitHubsShapes(api, DIALECT);
  return {
    ...shared,
    async createRelease(release) {
      const made = await shared.createRelease(release);
      if (release.staysDraft) await keepDraft(api, made);
      return made;
    },
    // For the comments of an issue that does not exist, the server answers 500 and not 404.
    comments: (thread) => api.read(`/issues/${thread.number}`).then(() => shared.comments(thread)),
    // The most that a text column of MySQL's holds is 65,535 bytes.
    limits: { notes: 60_000, body: 60_000 },
    draftMark: /^(?:WIP:|\[WIP\])\s*/i,
    hasDraftReleases: true,
    choosesLatest: false,
    filePage: (kind) => `/src/${kind}/`,
    missingRight: (rights) => missingRight(api, rights),
    openRequest: async (branches) => newestOf(await findRequests(api, DIALECT, { branches, query: { state: "open" } })),
    async lastEndedRequest(branches) {
      const query = { state: "closed", sort: "recentupdate" };
      return newestOf(await findRequests(api, DIALECT, { branches, query, mostPages: PAGES_OF_ENDED_REQUESTS }));
    },
    async requestOfCommit(id) {
      const pull = await api.find(`/commits/${id}/pull`);
      return pull === undefined ? undefined : numberAt(pull, "number");
    },
    hasTag: async (tag) => (await api.find(`/tags/${encodeURIComponent(tag)}`)) !== undefined,
    async hasAsset({ path }, name) {
      const assets = valueAt((await api.read(path)).json, "assets");
      return Array.isArray(assets) && assets.some((json) => idAt(json, "name") === name);
    },
    // The reply's `upload_url` begins with the server's ROOT_URL, which may not be the address that we know it by.
    async addAsset({ path }, asset) {
      const boundary = randomUUID();
      const head = `--${boundary}\r\nContent-Disposition: form-data; name="attachment"; filename="asset"\r\n\r\n`;
      const parts = [Buffer.from(head), asset, Buffer.from(`\r\n--${boundary}--\r\n`)];
      const body = { type: `multipart/form-data; boundary=${boundary}`, parts };
      await api.send(`${path}/assets?name=${encodeURIComponent(asset.name)}`, {
        method: "POST",
        body,
        isRepeatable: false,
      });
    },
  };
}

/**
 * The server takes a pushed tag in some time after the push, and then publishes any draft that it finds for it. A release
 * has a target only if it was made before that.
 */
async function keepDraft(api: WritingApi, { path }: ForgeRelease): Promise<void> {
  for (let waited = 0; waited < PATIENCE_MS; waited += PAUSE_MS) {
    const { json } = await api.read(path);
    if (valueAt(json, "draft") !== true) return void (await api.change("PATCH", path, { draft: true }));
    if (!textAt(json, "target_commitish")) return;
    await sleep(PAUSE_MS);
  }
}

/** No reply tells a token's scopes. The server checks them before it finds that a request is empty. */
async function missingRight(api: WritingApi, rights: Rights): Promise<string | undefined> {
  const { json } = await api.read("");
  const name = textAt(json, "full_name") ?? api.remote.repo;
  const repository = `the scope "write:repository", and an account that may push to ${name}`;
  if (rights.releases && (await api.forbids("/releases", {}))) return repository;
  if (rights.requests && (await api.forbids("/pulls", {}))) return repository;
  return rights.comments && (await api.forbids("/issues", {})) ? 'the scope "write:issue"' : undefined;
}
