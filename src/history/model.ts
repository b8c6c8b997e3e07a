import type { BumpLevel } from "../config/settings";
import type { ForgeFacts, Origin } from "../forge/model";
import type { Annotation, DiffStatistics, Person, RawCommit, Tag } from "../git/history";
import type { Message } from "../message/model";
import type { Package } from "../project/package";
import type { Location } from "../support/errors";

/** One entry of a changelog. */
export interface Change {
  readonly commit: RawCommit;
  /** The message that the entry is made from: the commit's own, the note that replaces it, or its part of a squash. */
  readonly text: string;
  readonly message: Message;
  /** What `commit_parsers` and `link_parsers` gave it. */
  readonly group?: string;
  readonly scope?: string;
  readonly defaultScope?: string;
  readonly links?: readonly Link[];
  readonly given?: Given;
  /** The pull request that it stands for, where the end of its summary does not name one. */
  readonly pullRequest?: { readonly number: number; readonly isMergeRequest?: boolean };
  /** The commits of that pull request, which have no entries of their own. */
  readonly merged?: readonly RawCommit[];
  /** The pull request that merged it, where that has an entry for each commit. */
  readonly partOf?: Change["pullRequest"];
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
  /** Where one changelog joins several repositories, the remote of its own. */
  readonly remote?: { readonly origin: Origin | undefined };
  /** By path, the entries of the submodules that moved. */
  readonly submodules?: ReadonlyMap<string, readonly Change[]>;
  readonly given?: Given;
  /** People, as `.mailmap` names them. Present if the layout needs them. */
  readonly contributors?: readonly Person[];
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
