import type { BumpLevel } from "../../config/settings";
import type { Package } from "../../project/package";
import { sameBytes } from "../../support/bytes";
import type { Notice } from "../../support/errors";

/** What a release is asked to be. */
export interface ReleaseRequest {
  /** `auto`, `major`, `minor`, `patch`, `stable`, a version or a tag. */
  readonly version: string;
  /** Releases only the packages that are due: those with a feature, fix, speed-up, revert or breaking change. */
  readonly onlyDue?: boolean;
  /** The stage of a pre-release to start or continue, such as `beta`. */
  readonly pre?: string;
  /** Versions that stand in place of `version` and make their packages due, by name. The whole repository's is `""`. */
  readonly versions?: ReadonlyMap<string, string>;
}

export interface PlanOptions extends ReleaseRequest {
  /** The default is the whole repository. */
  readonly packages?: readonly Package[];
  /** The title and notes, for the tags and the changelogs. */
  readonly notes?: string;
  /** The name of a throwaway pre-release, which is only written into the manifests. */
  readonly snapshot?: string;
  /** Adds nothing to a section that has the release's version already. */
  readonly keepsSections?: boolean;
  /** Leaves manifests, lock files and version files as they are. */
  readonly noManifests?: boolean;
  /** Begins no development version after the release. */
  readonly noNext?: boolean;
  /** Writes no changelog. The notes are then made from the commits. */
  readonly noChangelog?: boolean;
  /** Whether the tag is left for later. The commit then stands for the release, so any changelog is written. */
  readonly noTag?: boolean;
  /** Where a manifest does not parse, warns and plans the rest. Such a plan is only for looking at. */
  readonly isPreview?: boolean;
  /** Reports what was learned of each changelog's style. */
  readonly showsStyle?: boolean;
}

/** All that a release does, as plain data. Every command that speaks of the next version reads it from here. */
export interface ReleasePlan {
  readonly releases: readonly PlannedRelease[];
  /** The packages for which nothing calls for a release. */
  readonly unchanged: readonly UnchangedPackage[];
  readonly edits: readonly FileEdit[];
  /** Whether its edits are only written, and never committed. */
  readonly isThrowaway?: boolean;
  /** Whether change files, and not the commits, say what is due. */
  readonly goesByFiles?: boolean;
  /** What whoever releases should know. */
  readonly warnings: readonly Notice[];
}

/** A plan with all its files, ready to be applied. */
export interface CompletePlan extends ReleasePlan {
  /** The commit that it was planned on. */
  readonly base: string;
  readonly commitMessage: string;
  /** The title and notes of its tags. */
  readonly notes: string | undefined;
  readonly next?: NextCommit;
}

/** The commit after the tags, which begins the next development version. */
export interface NextCommit {
  readonly version: string;
  readonly commitMessage: string;
  /** From each file as the release leaves it. */
  readonly edits: readonly FileEdit[];
}

/** What a snapshot gives. */
export interface Plan extends Omit<CompletePlan, "base"> {
  /** What was learned on the way, for whoever asks. */
  readonly details: readonly string[];
}

export interface PlannedRelease {
  readonly pkg: Package;
  /** Absent for a first release. */
  readonly previous: TaggedVersion | undefined;
  /** Without the tag's prefix. */
  readonly version: string;
  readonly tag: string;
  /** `false` if the tag only names the release, and is not made. */
  readonly isTagged?: boolean;
  /** Other spellings of its tag that are made too. */
  readonly twinTags?: readonly string[];
  /** Absent for a first release, and for a version that was given. */
  readonly level: BumpLevel | undefined;
  /** For a first release, the manifest's version that it starts from. */
  readonly manifestVersion?: string;
  /** Completes "this is the version because …". */
  readonly reason: string;
  /** Entries that have no commit, such as one for an updated dependency. */
  readonly messages?: readonly string[];
  /** Its section, where change files give that in place of the commits. */
  readonly ready?: ReadyText;
  /** What stands under its title in the changelog, or would if the package kept one. */
  readonly section?: string;
  /** The ids of its commits that have no entry there, merges aside. */
  readonly leftOut?: readonly string[];
  /** The numbers of the issues that its commits close. */
  readonly issues?: readonly number[];
}

export interface ReadyText {
  /** With its title. */
  readonly text: string;
  /** The same, while it has no version. */
  readonly unreleased: string;
  /** The line below which it goes, and the first lines of a new file. */
  readonly after?: string;
  readonly opening?: string;
  /** From the root, where that is not the package's changelog. */
  readonly changelog?: string;
  /** Each change file, with words by which its entry is known. */
  readonly entries: readonly { readonly file: string; readonly text: string }[];
}

export interface UnchangedPackage {
  readonly pkg: Package;
  readonly current: TaggedVersion | undefined;
}

export interface TaggedVersion {
  readonly version: string;
  readonly tag: string;
}

export interface FileEdit {
  /** Absolute. */
  readonly path: string;
  /** As messages show it. */
  readonly file: string;
  /** In the work tree. Absent if the file does not exist. */
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array;
  /** Whether the file goes, as a change file does. `after` is then empty. */
  readonly isDeleted?: boolean;
  /** Where a symbolic link that goes has led. */
  readonly link?: string;
  /** Whether it goes into the commit even if git does not track it yet. */
  readonly isAdded?: boolean;
  /** What the commit gets, as git stores it, where the work tree has other edits that must stay out of it. */
  readonly committed?: Uint8Array;
  /** What the index gets, where it has edits of its own that the work tree has not. */
  readonly staged?: Uint8Array;
  /** Why a file with versions changes, such as "as in v1.4.0". */
  readonly reason?: string;
  /** Set for a changelog, which goes into the commit even if git does not track it yet. */
  readonly changelogOf?: Package;
  /** The texts to show while `after` is still `of`. In a long changelog, old releases are empty lines on both sides. */
  readonly shown?: { readonly before: string; readonly after: string; readonly of: Uint8Array };
}

export function changesFile({ before, after, isDeleted }: Pick<FileEdit, "before" | "after" | "isDeleted">): boolean {
  return !sameBytes(before, isDeleted ? undefined : after);
}
