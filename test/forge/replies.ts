/** Each forge's addresses, parameters and replies, as its API reference gives them. The repository is `acme/shop`. */

export type Commit = { id: string; parents: string[]; name: string; email: string; time: number };
export type Pull = { number: number; title: string; labels: string[]; author: string; commit: string; updated: number };

const iso = (time: number) => new Date(time * 1000).toISOString().replace(".000", "");
const person = ({ name, email, time }: Commit) => ({ name, email, date: iso(time) });
const named = (labels: string[]) => labels.map((name, id) => ({ id, name }));
/** Addresses at nowhere.example belong to no account. */
const login = ({ name, email }: Commit) => (email.endsWith("@nowhere.example") ? undefined : name.toLowerCase());

const github = {
  base: "/repos/acme/shop",
  paths: ["/commits", "/pulls"],
  size: "per_page",
  start: "sha",
  author: "author",
  sorted: "sort=updated&direction=desc",
  username: login,
  wrap: (entries: unknown[]): unknown => entries,
  commit: (commit: Commit): unknown => ({
    sha: commit.id,
    created: iso(commit.time),
    commit: { author: person(commit), committer: person(commit) },
    author: login(commit) ? { login: login(commit), id: 1 } : null,
    parents: commit.parents.map((sha) => ({ sha })),
  }),
  pull: (pull: Pull): unknown => ({
    id: 9000 + pull.number,
    number: pull.number,
    state: "closed",
    title: pull.title,
    user: { login: pull.author },
    labels: named(pull.labels),
    updated_at: iso(pull.updated),
    merged_at: iso(pull.updated),
    merge_commit_sha: pull.commit,
  }),
};

export const DIALECTS = {
  github,
  gitea: { ...github, base: "/api/v1/repos/acme/shop", size: "limit", author: "", sorted: "sort=recentupdate" },
  gitlab: {
    ...github,
    base: "/projects/7",
    paths: ["/repository/commits", "/merge_requests"],
    start: "ref_name",
    sorted: "order_by=updated_at&sort=desc",
    username: ({ name }: Commit) => name,
    commit: ({ id, parents, name, email, time }: Commit) => ({
      id,
      short_id: id.slice(0, 8),
      author_name: name,
      author_email: email,
      authored_date: iso(time),
      committed_date: iso(time),
      parent_ids: parents,
    }),
    pull: (pull: Pull) => ({
      id: 9000 + pull.number,
      iid: pull.number,
      state: "merged",
      title: pull.title,
      author: { id: 1, name: "Some Name", username: pull.author },
      labels: pull.labels,
      updated_at: iso(pull.updated),
      sha: "f".repeat(40),
      merge_commit_sha: pull.number % 2 === 0 ? pull.commit : null,
      squash_commit_sha: pull.number % 2 === 0 ? null : pull.commit,
    }),
  },
  bitbucket: {
    base: "/acme/shop",
    paths: ["/commits", "/pullrequests"],
    size: "pagelen",
    start: "include",
    author: "",
    sorted: "sort=-updated_on",
    username: ({ name, email }: Commit) => `${name} <${email}>`,
    wrap: (values: unknown[], next?: string, pagelen?: number) => ({ values, pagelen, next }),
    commit: ({ id, name, email, time }: Commit) => ({
      hash: id,
      date: iso(time),
      author: { raw: `${name} <${email}>` },
    }),
    pull: (pull: Pull) => ({
      id: pull.number,
      state: "MERGED",
      title: pull.title,
      author: { nickname: pull.author },
      updated_on: iso(pull.updated),
      merge_commit: { hash: pull.commit.slice(0, 12) },
    }),
  },
  azure_devops: {
    base: "/acme/_apis/git/repositories/shop",
    paths: ["/commits", "/pullrequests"],
    size: "$top",
    start: "searchCriteria.itemVersion.version",
    author: "searchCriteria.author",
    sorted: "",
    username: ({ name }: Commit) => name,
    wrap: (value: unknown[]) => ({ count: value.length, value }),
    commit: (commit: Commit) => ({ commitId: commit.id, author: person(commit), committer: person(commit) }),
    pull: (pull: Pull) => ({
      pullRequestId: pull.number,
      status: "completed",
      title: pull.title,
      createdBy: { displayName: pull.author },
      labels: named(pull.labels),
      closedDate: iso(pull.updated),
      lastMergeCommit: { commitId: pull.commit },
    }),
  },
};
