import type { FilePart } from "../exchange";

/** What a run is about to write, so that a token that may not can be refused first. */
export interface Rights {
  readonly requests?: boolean;
  readonly releases?: boolean;
  readonly drafts?: boolean;
  readonly comments?: boolean;
}

export interface Branches {
  readonly head: string;
  readonly base: string;
}

export interface RequestText {
  readonly title: string;
  readonly body: string;
}

/** A pull or merge request. */
export interface PullRequest extends RequestText {
  readonly number: number;
  readonly url: string;
  readonly state: "open" | "merged" | "closed";
  /** Where the base was after the merge, if the list tells. */
  readonly commit: string | undefined;
}

export interface NewRelease {
  readonly tag: string;
  readonly notes: string;
  readonly isPrerelease: boolean;
  /** A pre-release is not, nor is a backport. */
  readonly isLatest: boolean;
  readonly isDraft: boolean;
  /** Whether it is still to be one when it has its assets. */
  readonly staysDraft?: boolean;
}

export interface ForgeRelease {
  /** Its address, from the repository's. */
  readonly path: string;
  readonly tag: string;
  readonly url: string;
  readonly isDraft: boolean;
  readonly uploadUrl?: string;
}

export interface Asset extends FilePart {
  readonly name: string;
}

/** Where comments go. */
export interface Thread {
  readonly kind: "issue" | "pull";
  readonly number: number;
}

/** The requests with which a forge is written to. None looks whether its work is done already: `Publisher` does. */
export interface Writer {
  /** In characters. */
  readonly limits: { readonly notes: number; readonly body: number };
  /** How a title says that its request is a draft, where the title does. */
  readonly draftMark?: RegExp;
  readonly hasDraftReleases: boolean;
  /** Whether a new release can be kept from becoming the latest. */
  readonly choosesLatest: boolean;
  /** The way from the repository's page to a file's, before the tag or branch. */
  filePage(kind: "tag" | "branch"): string;
  /** Markdown as it must be sent so that the forge only shows it. */
  inert?(markdown: string): string;
  /** What the token lacks, as far as the forge lets that be known. */
  missingRight(rights: Rights): Promise<string | undefined>;

  /** From this very repository, and not from a fork's branch of the same name. */
  openRequest(branches: Branches): Promise<PullRequest | undefined>;
  /** The one with the highest number among those that are merged or closed. */
  lastEndedRequest(branches: Branches): Promise<PullRequest | undefined>;
  mergeCommitOf?(request: PullRequest): Promise<string | undefined>;
  createRequest(branches: Branches, text: RequestText): Promise<PullRequest>;
  editRequest(number: number, text: RequestText): Promise<void>;
  closeRequest(number: number): Promise<void>;
  /** The description of a request, or nothing if the number is none's. */
  descriptionOf(number: number): Promise<string | undefined>;
  /** The number of the merged request that brought a commit. */
  requestOfCommit(id: string): Promise<number | undefined>;

  hasTag(tag: string): Promise<boolean>;
  /** Drafts too. */
  findRelease(tag: string): Promise<ForgeRelease | undefined>;
  createRelease(release: NewRelease): Promise<ForgeRelease>;
  publishDraft?(draft: ForgeRelease, release: NewRelease): Promise<ForgeRelease>;
  /** Also clears away what a broken upload of it has left. */
  hasAsset(release: ForgeRelease, name: string): Promise<boolean>;
  addAsset(release: ForgeRelease, asset: Asset): Promise<void>;

  comments(thread: Thread): Promise<string[]>;
  addComment(thread: Thread, text: string): Promise<void>;
}

export function newestOf(requests: readonly PullRequest[]): PullRequest | undefined {
  return requests.toSorted((a, b) => b.number - a.number)[0];
}
