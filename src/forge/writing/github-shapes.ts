import type { List, Query } from "../adapters/adapter";
import { idAt, numberAt, textAt, valueAt } from "../json";
import type { WritingApi } from "./api";
import type { Branches, ForgeRelease, NewRelease, PullRequest, Writer } from "./writer";

/** What Gitea and Forgejo do as GitHub does. */

/** A draft can only be found in the list, where it is among the newest. */
const PAGES_WITH_DRAFTS = 3;

export interface Dialect {
  readonly paging: Pick<List<unknown>, "query" | "hasForeignLinks">;
  /** What else it is told of a release. */
  releaseFields?(release: NewRelease): object;
}

type SharedPart = Pick<
  Writer,
  | "createRequest"
  | "editRequest"
  | "closeRequest"
  | "descriptionOf"
  | "findRelease"
  | "createRelease"
  | "publishDraft"
  | "comments"
  | "addComment"
>;

export function inGitHubsShapes(api: WritingApi, { paging, releaseFields }: Dialect): SharedPart {
  const comments = (number: number): string => `/issues/${number}/comments`;
  return {
    createRequest: async ({ head, base }, { title, body }) =>
      readRequest(await api.create("/pulls", { head, base, title, body })),
    editRequest: async (number, text) => void (await api.change("PATCH", `/pulls/${number}`, text)),
    closeRequest: async (number) => void (await api.change("PATCH", `/pulls/${number}`, { state: "closed" })),
    async descriptionOf(number) {
      const json = await api.find(`/pulls/${number}`);
      return json === undefined ? undefined : readRequest(json).body;
    },
    async findRelease(tag) {
      const published = await api.find(`/releases/tags/${encodeURIComponent(tag)}`);
      if (published !== undefined) return readRelease(published);
      const isIt = (release: ForgeRelease): boolean => release.tag === tag;
      const list = { ...paging, path: "/releases", read: readRelease };
      return (await api.entries(list, { until: isIt, mostPages: PAGES_WITH_DRAFTS })).find(isIt);
    },
    async createRelease(release) {
      const { tag, notes, isDraft, isPrerelease } = release;
      const fields = { tag_name: tag, name: tag, body: notes, draft: isDraft, prerelease: isPrerelease };
      return readRelease(await api.create("/releases", { ...fields, ...releaseFields?.(release) }));
    },
    async publishDraft({ path }, release) {
      const fields = { tag_name: release.tag, draft: false, prerelease: release.isPrerelease };
      return readRelease(await api.change("PATCH", path, { ...fields, ...releaseFields?.(release) }));
    },
    async comments({ number }) {
      const read = (json: unknown): [number, string] => [numberAt(json, "id"), textAt(json, "body") ?? ""];
      return (await api.entries({ ...paging, path: comments(number), read })).map(([, body]) => body);
    },
    addComment: async ({ number }, body) => void (await api.create(comments(number), { body })),
  };
}

export interface RequestSearch {
  readonly branches: Branches;
  readonly query: Query;
  readonly mostPages?: number;
}

/** Those of the first page that has any. */
export async function findRequests(
  api: WritingApi,
  { paging }: Dialect,
  { branches, query, mostPages }: RequestSearch,
): Promise<PullRequest[]> {
  const read = (json: unknown): PullRequest & { isOurs: boolean } => ({
    ...readRequest(json),
    isOurs:
      // Gitea forgets the ref of a branch that is deleted, and keeps its label.
      [textAt(json, "head.ref"), textAt(json, "head.label")].includes(branches.head) &&
      textAt(json, "base.ref") === branches.base &&
      valueAt(json, "head.repo.id") === valueAt(json, "base.repo.id"),
  });
  const search = { filter: query, mostPages, until: ({ isOurs }: { isOurs: boolean }) => isOurs };
  return (await api.entries({ ...paging, path: "/pulls", read }, search)).filter(search.until);
}

function readRequest(json: unknown): PullRequest {
  const isMerged = textAt(json, "merged_at") !== undefined;
  return {
    number: numberAt(json, "number"),
    url: idAt(json, "html_url"),
    title: textAt(json, "title") ?? "",
    body: textAt(json, "body") ?? "",
    state: isMerged ? "merged" : textAt(json, "state") === "open" ? "open" : "closed",
    commit: isMerged ? textAt(json, "merge_commit_sha") : undefined,
  };
}

function readRelease(json: unknown): ForgeRelease {
  return {
    path: `/releases/${numberAt(json, "id")}`,
    tag: idAt(json, "tag_name"),
    url: idAt(json, "html_url"),
    isDraft: valueAt(json, "draft") === true,
    uploadUrl: textAt(json, "upload_url"),
  };
}
