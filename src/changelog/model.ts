import type { BumpLevel, BumpRules, Forge } from "../config/settings";
import type { Annotation, DiffStatistics, Person, RawCommit, Tag } from "../git/history";
import type { Message } from "../message/model";
import type { Location } from "../support/errors";

/** One entry of a changelog. */
export interface Change {
  readonly commit: RawCommit;
  /** The message that the entry is made from: the commit's own, or the note that replaces it. */
  readonly text: string;
  readonly message: Message;
  /** What `commit_parsers` and `link_parsers` gave it. */
  readonly group?: string;
  readonly scope?: string;
  readonly defaultScope?: string;
  readonly links?: readonly Link[];
  readonly given?: Given;
}

export type Link = { readonly text: string; readonly href: string };

/** The fields of a context that was read from JSON. Templates see them as they are. */
export type Given = Readonly<Record<string, unknown>>;

/** Why a commit has no entry. */
export interface Omission {
  readonly commit: RawCommit;
  readonly cause: "unparsed" | "merge" | "type" | "rule" | "revert";
  /** Completes "it is left out because …". */
  readonly reason: string;
  /** The setting that did it. */
  readonly at?: Location;
}

export interface ReleaseMark {
  readonly version: string;
  readonly commitId: string;
  readonly time: number;
  /** Whether the range of the run leaves it out. */
  readonly isBelowRange?: boolean;
}

export interface Release {
  /** The name of its tag. Unreleased changes have none, unless the run gives them one. */
  readonly version: string | undefined;
  readonly tag: Tag | undefined;
  /** Of its newest commit. */
  readonly commitId: string | undefined;
  /** When the tagged commit was made, or now for a release that is not tagged yet. */
  readonly time: number | undefined;
  readonly annotation: Annotation | undefined;
  readonly previous: ReleaseMark | undefined;
  /** All its commits that the path filters keep, whether they have an entry or not. Newest first. */
  readonly commits: readonly RawCommit[];
  readonly changes: readonly Change[];
  readonly omissions: readonly Omission[];
  /** How the version was reached, if the run worked it out. */
  readonly bump?: BumpLevel;
  readonly isBumped?: boolean;
  /** The release just before it, if `skip_tags` dropped that. */
  readonly skippedBefore?: ReleaseMark;
  /** The messages that the run added, as commits that the repository does not have. */
  readonly added?: readonly RawCommit[];
  /** The root of its repository. */
  readonly repository?: string;
  /** By path, the entries of the submodules that moved. */
  readonly submodules?: ReadonlyMap<string, readonly Change[]>;
  readonly given?: Given;
  /** People, as `.mailmap` names them. Present if the layout needs them. */
  readonly contributors?: readonly Person[];
}

/** A repository on a forge, as a remote's URL tells it. */
export interface Origin {
  /** Its web page, with no credentials. */
  readonly url: string;
  /** Where the host's name gives it away. */
  readonly forge: Forge | undefined;
  readonly owner: string;
  readonly repo: string;
}

/** What a forge knows of a commit. */
export interface ForgeCommit {
  readonly username: string | undefined;
  readonly pullRequest:
    | {
        readonly number: number;
        readonly title: string | undefined;
        readonly labels: readonly string[];
        readonly author: string | undefined;
      }
    | undefined;
}

export interface ForgeFacts {
  readonly forge: Forge;
  /** By commit id. */
  readonly commits: ReadonlyMap<string, ForgeCommit>;
  /** By username, the id of their first commit in the repository, if it is among those asked about. */
  readonly firstCommits: ReadonlyMap<string, string>;
}

export interface Package {
  readonly name: string;
  /** From the root, with `/` between folders. The root itself is `""`. */
  readonly path: string;
  /** The folders whose commits are its own, and the folders inside them that belong to other packages. */
  readonly folders: readonly string[];
  readonly foreignFolders: readonly string[];
  /** From the root. */
  readonly changelog: string;
  readonly updatesChangelog: boolean;
  readonly tags: readonly Tag[];
  /** What stands before the version in its first tag. */
  readonly tagPrefix: string;
  /** Where its versions rise otherwise than the repository's. */
  readonly bump?: Partial<BumpRules>;
}

export interface Changelog {
  /** Newest first, the unreleased changes before all. A release may have no entries; layouts choose what to show. */
  readonly releases: readonly Release[];
  readonly package: Package | undefined;
  readonly origin: Origin | undefined;
  /** Present if the layout needs them. */
  readonly forgeFacts?: readonly ForgeFacts[];
  /** By commit id. Present if the layout needs them. */
  readonly statistics?: ReadonlyMap<string, DiffStatistics>;
}

/** The facts that cost something to get. */
export interface Needs {
  readonly annotations?: boolean;
  readonly contributors?: boolean;
  readonly statistics?: boolean;
  readonly origin?: boolean;
  /** Pull requests and usernames, and who is new among them. */
  readonly forge?: "commits" | "newcomers";
  /** Whether GitHub is asked about the `origin` repository where no forge is configured. */
  readonly impliesGitHub?: boolean;
}
