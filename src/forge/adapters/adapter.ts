/** All that differs between forges. Every run loads the adapters, so they import no HTTP code. */
export interface Adapter {
  readonly name: string;
  /** Other software that answers in the same way. */
  readonly alsoKnownAs?: string;
  readonly site: Site;
  readonly pages: PagePaths;
  /** Where the product for one's own server is another than the public service. */
  readonly selfHostedPages?: PagePaths;
  readonly messages: MessageForms;
  readonly api: Endpoints;
}

/** Where repositories are, and how remote URLs spell them. */
export interface Site {
  readonly publicUrl: string;
  /** The host names, in lower case, that give the forge away. */
  readonly hosts: RegExp;
  /** How an option names a repository, if not as `OWNER/REPO`. */
  readonly repositoryForm?: string;
  /** The path of a repository's web page, if it is not `owner/repo`. */
  webPath?(owner: string, repo: string): string;
  /** Whether the form of a URL gives the forge away, on a host of any name. */
  recognizes?(remote: RemoteUrl): boolean;
  /** The repository's web page, where that is not at the path of the remote URL. */
  locate?(remote: RemoteUrl): WebPage | undefined;
}

export interface RemoteUrl {
  readonly isWeb: boolean;
  readonly user: string;
  /** With no port, and without what an SSH alias adds. */
  readonly host: string;
  readonly port: string | undefined;
  /** The last has no `.git`. */
  readonly folders: readonly string[];
}

export interface WebPage {
  readonly host?: string;
  readonly folders: readonly string[];
  readonly owner: string;
  readonly repo: string;
}

/** From a repository's web page. An id, a number or a tag follows each. */
export interface PagePaths {
  readonly commit: string;
  /** Missing where the forge has no issues. */
  readonly issue?: string;
  /** Whether issues belong to no repository, so that `owner/repo#7` is none of them. */
  readonly sharesIssues?: boolean;
  readonly pullRequest: string;
  /** Where `!12` leads, if the forge reads that. */
  readonly mergeRequest?: string;
  readonly tag: string;
  readonly history: string;
  compare(from: string, to: string): string;
}

/** What the forge writes into commits. */
export interface MessageForms {
  /** The summaries of its merges, with the groups `number` and perhaps `title`. With no title, that opens the body. */
  readonly mergeSummaries: readonly RegExp[];
  /** The last line of a merge or a squash, with the number as its group. */
  readonly mergeTrailer?: RegExp;
  /** `!` where pull requests are numbered apart from issues, so that `#12` is always an issue. */
  readonly pullRequestSign: "#" | "!";
  /** An address that hides the real one, with the account as its group. */
  readonly noReplyAddress?: RegExp;
}

export type Query = Readonly<Record<string, string>>;

export interface RemoteCommit {
  readonly id: string;
  readonly username: string | undefined;
  readonly time: number | undefined;
}

export interface PullRequestDetails {
  readonly number: number;
  readonly title: string | undefined;
  readonly labels: readonly string[];
  readonly author: string | undefined;
}

export interface RemotePull extends PullRequestDetails {
  /** The commit that it became, perhaps shortened. */
  readonly commitId: string | undefined;
  /** What is known of a merge whose commit the forge does not tell. */
  readonly merge?: { readonly time: number | undefined; readonly branchTip: string | undefined };
  /** When it was last changed in any way. */
  readonly updated: number | undefined;
}

/** An endpoint that gives a list in pages. */
export interface List<Entry> {
  /** From the repository's address. */
  readonly path: string;
  readonly query: Query;
  /** The key of the entries, where the reply is an object. */
  readonly envelope?: string;
  /** The parameter that counts entries to pass over, where pages have no numbers. */
  readonly offsetParameter?: string;
  /** Whether the server's links may have another address than the one that it was asked at. */
  readonly hasForeignLinks?: boolean;
  read(json: unknown): Entry;
}

export interface Endpoints {
  readonly publicUrl: string;
  /** Whose authors are given by account. The others are given by name. */
  readonly accountsOf: readonly ("commits" | "pulls")[];
  /** Whether a pull request's author is credited before its commit's even where they are one commit. */
  readonly prefersPullAuthor?: boolean;
  readonly accept?: string;
  /** The headers that ask for the version of the API that we know. */
  readonly versionHeaders?: Readonly<Record<string, string>>;
  /** The `Authorization` header, if it is not `Bearer`. */
  authorization?(token: string): string;
  /** The other hosts of the service at this one, to which it sends uploads. */
  uploadHosts?(apiHost: string): string[];
  /** What a token needs for the request that was refused. */
  neededPermission?(path: string, headers: Readonly<Record<string, unknown>>): string;
  /** A server error that may only mean that a commit is not there. */
  readonly unknownCommitStatus?: number;
  /** From the API's address. */
  repositoryPath(owner: string, repo: string): string;
  /** Where the lists are, if the repository's own record has to tell. */
  listsPath?(repository: unknown): string;
  /** Newest first. */
  readonly commits: List<RemoteCommit>;
  startingAt(commitId: string): Query;
  writtenBy?(username: string): Query;
  /** Last changed first, where the API can sort them so. */
  readonly pulls: List<RemotePull>;
  /** For an API that cannot. */
  closedSince?(time: number): Query;
}

export function pathOf(...names: readonly string[]): string {
  return names.map((name) => `/${name.split("/").map(encodeURIComponent).join("/")}`).join("");
}
