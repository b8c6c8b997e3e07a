import type { Bytes } from "../support/node-types";

export interface Person {
  readonly name: string;
  readonly email: string;
}

export interface Signature extends Person {
  /** Seconds since 1970. */
  readonly time: number;
}

export interface RawCommit {
  readonly id: string;
  /** As history is walked: after replace refs, and empty at the edge of a shallow clone. */
  readonly parents: readonly string[];
  readonly author: Signature;
  readonly committer: Signature;
  /** As stored, converted from its `encoding` header, up to the first NUL. */
  readonly message: string;
}

/** What a difference is taken between. The parent may be any commit. */
export type Compared = Pick<RawCommit, "id" | "parents">;

export interface Tag {
  /** Without `refs/tags/`. */
  readonly name: string;
  /** What the tag names in the end, through any nested tags. Nearly always a commit. */
  readonly target: string;
  /** The tag object, if it is an annotated tag. */
  readonly object: string | undefined;
}

export interface Annotation {
  /** Without the signature. */
  readonly message: string;
  readonly tagger: Signature | undefined;
}

export interface Walk {
  /** Git's own revisions and ranges: `HEAD`, `v1..v2`, `a...b`, `^old`. */
  readonly revisions: readonly string[];
  readonly firstParent?: boolean;
  readonly limit?: number;
}

/** Whether the revisions name one commit with all its ancestors. */
export function isOneTip(revisions: readonly string[]): boolean {
  return revisions.length === 1 && !/^\^|\.\.|\^[@!-]/.test(revisions[0]!);
}

/** Limits a diff. At most one of the two is given. */
export interface PathScope {
  /** Git's pathspecs, relative to the folder in which the history was opened. */
  readonly pathspecs?: readonly string[];
  /** Literal files and folders, relative to the root. */
  readonly under?: readonly string[];
}

export interface DiffStatistics {
  readonly filesChanged: number;
  readonly additions: number;
  readonly deletions: number;
}

/** Where a repository is. All paths are absolute. */
export interface RepositoryPlace {
  /** The top of the work tree. A bare repository has none. */
  readonly workTree: string | undefined;
  readonly gitDir: string;
  /** What all worktrees share: objects, refs and hooks. */
  readonly commonDir: string;
  /** The way from the top of the work tree to the folder that was opened: `""` or `"docs/api/"`. */
  readonly prefix: string;
  readonly isShallow: boolean;
}

/** All that is read from a repository. Every reader gives the same answers. */
export interface History extends RepositoryPlace {
  /**
   * Streams commits in batches, in the order of `git rev-list`. Leaving the loop stops the reading. An unknown
   * revision, or a `HEAD` with no commit, is a `UserError`.
   */
  commits(walk: Walk): AsyncIterable<readonly RawCommit[]>;
  /** The commits that these single revisions name, once each and in that order. Those that name none are left out. */
  lookUp(revisions: readonly string[]): Promise<RawCommit[]>;
  /** Sorted by name. */
  tags(): Promise<Tag[]>;
  /** By tag name, for those that are annotated. */
  annotations(tags: readonly Tag[]): Promise<Map<string, Annotation>>;
  /** The notes under a ref, by commit id. */
  notes(ref: string): Promise<Map<string, string>>;
  /** For each commit in turn, the paths from the root that differ from its first parent. Renames count as two. */
  changedPaths(commits: readonly Compared[], scope?: PathScope): Promise<string[][]>;
  /** For each commit in turn, against its first parent, with no detection of renames. */
  diffStatistics(commits: readonly RawCommit[]): Promise<DiffStatistics[]>;
  /** The commit that each submodule is at in a commit, by path. */
  submodules(commitId: string): Promise<Map<string, string>>;
  /** The bytes of a file in a commit, by default `HEAD`, by its path from the root. */
  committedFile(path: string, revision?: string): Promise<Bytes | undefined>;
  /** Each person in turn, as `.mailmap` names them. */
  mailmap(people: readonly Person[]): Promise<Person[]>;
  /** Git's configuration, with keys as `git config --list` spells them. The last value of a key wins. */
  config(): Promise<Map<string, string>>;
  /** The branch that is checked out, without `refs/heads/`. */
  currentBranch(): Promise<string | undefined>;
  /** Keeps open what makes many small questions cheap, until the function that it gives is called. */
  hold?(): () => void;
}
