import { idAt, labelsOf, numberAt, textAt, timeAt, valueAt } from "../json";
import { type Adapter, pathOf, type RemotePull } from "./adapter";

/** https://docs.github.com/rest/commits/commits and https://docs.github.com/rest/pulls/pulls */
export const github: Adapter = {
  name: "GitHub",
  site: { publicUrl: "https://github.com", hosts: /github/ },
  pages: {
    commit: "/commit/",
    issue: "/issues/",
    pullRequest: "/pull/",
    tag: "/releases/tag/",
    history: "/commits",
    compare: (from, to) => `/compare/${from}...${to}`,
  },
  messages: {
    mergeSummaries: [/^Merge pull request #(?<number>\d{1,15})\b/],
    pullRequestSign: "#",
    noReplyAddress: /^(?:\d+\+)?([^@]+)@users\.noreply\.github\.com$/i,
  },
  api: {
    publicUrl: "https://api.github.com",
    accountsOf: ["commits", "pulls"],
    accept: "application/vnd.github+json",
    versionHeaders: { "x-github-api-version": "2022-11-28" },
    uploadHosts: (apiHost) => [`uploads.${apiHost.replace(/^api\./, "")}`],
    neededPermission: (path, headers) =>
      textAt(headers, "x-accepted-github-permissions") ||
      (path.endsWith("/pulls") ? "pull_requests=read" : "contents=read"),
    repositoryPath: (owner, repo) => pathOf("repos", owner, repo),
    commits: {
      path: "/commits",
      query: { per_page: "100" },
      read: (json) => ({
        id: idAt(json, "sha"),
        username: textAt(json, "author.login"),
        time: timeAt(json, "commit.committer.date") ?? timeAt(json, "commit.author.date") ?? timeAt(json, "created"),
      }),
    },
    startingAt: (sha) => ({ sha }),
    writtenBy: (author) => ({ author }),
    pulls: {
      path: "/pulls",
      query: { per_page: "100", state: "closed", sort: "updated", direction: "desc" },
      read: (json) => ({
        number: numberAt(json, "number"),
        title: textAt(json, "title"),
        labels: labelsOf(json),
        author: textAt(json, "user.login"),
        commitId: textAt(json, "merge_commit_sha"),
        merge: untoldMerge(json),
        updated: timeAt(json, "updated_at"),
      }),
    },
  },
};

/** From version 2026-03-10 of the API, a pull request has no `merge_commit_sha`. */
function untoldMerge(json: unknown): RemotePull["merge"] {
  if (valueAt(json, "merge_commit_sha") !== undefined || valueAt(json, "merged_at") === null) return undefined;
  return { time: timeAt(json, "merged_at"), branchTip: textAt(json, "head.sha") };
}
