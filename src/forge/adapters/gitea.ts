import { type Adapter, pathOf } from "./adapter";
import { github } from "./github";

/** Gitea and Forgejo answer in GitHub's shapes: https://docs.gitea.com/api */
export const gitea: Adapter = {
  name: "Gitea",
  publicApi: "https://codeberg.org",
  repositoryPath: (owner, repo) => pathOf("api/v1/repos", owner, repo),
  // By default, the server works out a diff and checks a signature for every commit.
  commits: { ...github.commits, query: { limit: "100", stat: "false", verification: "false", files: "false" } },
  startingAt: github.startingAt,
  pulls: { ...github.pulls, query: { limit: "100", state: "closed", sort: "recentupdate" } },
};
