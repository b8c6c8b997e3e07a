import type { DependencyKind } from "../config/release-settings";
import type { SourceFile } from "../support/read-file";
import type { Field, Span } from "./fields";
import type { ManifestFiles } from "./files";
import type { RangeSyntax } from "./ranges";

/** A package manager's files. Files and folders are given from the root, which is `""`. */
export interface Ecosystem {
  read(files: ManifestFiles, folder: string): Promise<Manifest | undefined>;
  /** The folders that the repository's workspace names. Those with no manifest are no members. */
  memberFolders?(files: ManifestFiles): Promise<string[]>;
  readonly lockFiles?: readonly LockFile[];
  /** Whether a release under its one version passes over the members that have not changed. */
  readonly letsMembersLag?: boolean;
}

/** What a package's own file says of it. */
export interface Manifest {
  readonly ecosystem: Ecosystem;
  readonly file: string;
  readonly folder: string;
  readonly name?: string;
  /** What dependencies call it, if that is not just its name. */
  readonly id?: string;
  /** Other ways to write its name, which mean the same to its ecosystem. */
  readonly spellings?: readonly string[];
  /** As the file spells it. */
  readonly version?: string;
  /** Where the version is written. That can be another file, and several packages can share it. */
  readonly versionField?: VersionField;
  /** The other places that have this version, and get the new one with it. */
  readonly copies?: readonly Field[];
  /** Where it may name the tag that it was released under. */
  readonly tagFields?: readonly Field[];
  /** Where a package's name decides which major version it can have. */
  readonly major?: MajorRule;
  /** It is not meant to be published. */
  readonly isPrivate: boolean;
  /** What its ecosystem usually puts before the version in a tag. */
  readonly tagPrefix?: string;
  readonly dependencies?: readonly Dependency[];
  /** The lowest versions that it needs of other packages, where the tags alone have versions. */
  readonly minimums?: readonly Minimum[];
}

export interface MajorRule {
  /** The highest that it can have, and above 1 also the lowest. */
  readonly number: number;
  /** What to do before a release with a higher one. */
  howToMove(major: number): string;
}

export interface Minimum {
  /** The `id` of the package that is needed. */
  readonly name: string;
  readonly version: Field;
  /** What else is to be done once it has changed. */
  readonly followUp?: string;
}

export interface VersionField extends Field {
  /** A release's version as this place must have it, if it can. */
  spell(version: string): string | undefined;
  /** Whether other packages can inherit it. */
  readonly isShared?: boolean;
}

export interface Dependency {
  /** The `id` or name of the package that is needed. */
  readonly name: string;
  /** Its folder, if the dependency names one. */
  readonly folder?: string;
  readonly kind: DependencyKind;
  /** Whether it always means the repository's own package. Otherwise it may mean an older one from a registry. */
  readonly isLocal: boolean;
  /** Whether a workspace states it once for all its members. */
  readonly isInherited?: boolean;
  /** Its entry in a `package.json`. `resolved` is what a catalog has for it, or else its text. */
  readonly listed?: { readonly table: string; readonly key: string; readonly text: string; readonly resolved: string };
  /** For one that names no version: publishing writes this and the package's version in its place. */
  readonly publishedOperator?: string;
  /** Where the range is written, and in which syntax. */
  readonly range: Field;
  readonly syntax: RangeSyntax;
}

/** In the functions of a lock file, `folder` leads from the lock file to the package. */
export interface LockFile {
  readonly name: string;
  /** The command that brings it up to date. */
  readonly refresh: string;
  /** Where it repeats a package's version, which was last released as `last`. */
  versions?(lock: SourceFile, folder: string, manifest: Manifest, last: string | undefined): Span[];
  /** Where it repeats the range of a package's dependency. */
  ranges?(lock: SourceFile, folder: string, manifest: Manifest, dependency: Dependency): Span[];
  /** Whether it is out of date, despite those edits, once a package has a new version, or else this new range. */
  goesStale?(readLock: () => SourceFile, folder: string, dependency: Dependency | undefined): boolean;
}
