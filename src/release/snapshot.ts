import type { ChangelogSource } from "../changelog";
import type { PendingChange } from "../changes/change";
import type { DependencyKind, VersionFile } from "../config/release-settings";
import type { Settings } from "../config/settings";
import type { RawCommit, Tag } from "../git/history";
import type { ReleaseMark } from "../history/model";
import type { MajorRule, Manifest, VersionField } from "../manifest/ecosystem";
import type { MessageRules } from "../message/fault";
import type { Message } from "../message/model";
import type { Package } from "../project/package";
import type { Notice } from "../support/errors";
import type { SourceFile } from "../support/read-file";
import type { VersionTag } from "../version/series";
import type { Version } from "../version/version";
import type { ChangeFiles } from "./change-files";
import type { Habits } from "./habits";
import type { Group } from "./plan/spread";

/** All that planning knows of a repository. `read/` makes it, and `plan/` reads nothing else. */
export interface Snapshot extends ChangeFiles {
  readonly settings: Settings;
  /** Seconds since 1970. */
  readonly now: number;
  /** Whether a release is to be made. Otherwise only the next versions are asked for, and nothing is refused over a file. */
  readonly isRelease: boolean;
  /** Every tag of the repository. */
  readonly tags: readonly Tag[];
  /** Those that the run works on. */
  readonly packages: readonly PackageState[];
  /** Those of them that it was not asked for, and that are only released along with others. */
  readonly companions?: ReadonlySet<Package>;
  readonly groups?: readonly Group<Package>[];
  /** Whether it is for `--snapshot`. All packages are then among the companions, and every dependent goes along. */
  readonly isThrowaway?: boolean;
  /** The commit that a release is made on. */
  readonly head?: RawCommit;
  /** Absent if manifests are left alone, cannot matter, or could not be read. */
  readonly workspace?: Workspace;
  /** Why they could not be read. A fault in a file's text does not stop a preview. */
  readonly workspaceFault?: Notice & { readonly stopsPreview: boolean };
  /** Read once it is known which packages are released. Without it, the plan has versions and no edits. */
  readonly checkout?: Checkout;
}

/** Where a package stands. */
export interface PackageState {
  readonly pkg: Package;
  readonly changes: readonly PendingChange[];
  /** The commits that no release has, the newest first. */
  readonly commits: readonly RawCommit[];
  /** The release just before those, whatever its name is. */
  readonly latest: ReleaseMark | undefined;
  /** Its version tags, on any branch. */
  readonly tags: readonly VersionTag[];
  /** Those of another branch whose release has reached this one all the same, each on the commit that stands for it here. */
  readonly movedTags: readonly VersionTag[];
  /** For the whole repository, the tags of its packages. */
  readonly foreignTags: readonly VersionTag[];
  /** The version to go on from. */
  readonly base: VersionTag | undefined;
  /** The highest version that HEAD contains, even if the configuration passes over its tag. */
  readonly highest: VersionTag | undefined;
  /** A stable release that the branch has made after a pre-release base, which may thus have been given up. */
  readonly laterStable?: VersionTag;
  /** What its manifest says, and for the whole repository what its published packages' do. */
  readonly manifestVersions: readonly (string | undefined)[];
  /** Set if its manifest allows only some major versions. */
  readonly major?: MajorRule;
  readonly prepared?: PreparedRelease;
  readonly missingTags?: MissingTags;
}

/** What shows that the repository has releases whose tags are not here. */
export interface MissingTags {
  /** There is no version tag, and the clone was told to fetch none. */
  readonly areCertain: boolean;
  /** Only one of the two holds, in a clone. */
  readonly areLikely: boolean;
  /** Where there is no version tag: those that the changelog and the messages name, the highest first. */
  readonly releases: readonly Version[];
}

/** A release whose files a commit has written, and which has no tag yet. */
export interface PreparedRelease {
  readonly version: Version;
  readonly commit: RawCommit;
  /** The ids of the commits that were known when it was prepared. */
  readonly covered: ReadonlySet<string>;
  /** Those of them that it does not list: their entries were taken out, or a squash has put it on top of them. */
  readonly doubtful: ReadonlySet<string>;
  /** Whether the changelog says something under its title. */
  readonly hasSection: boolean;
}

/** The manifests, and the text of each file that holds a version or a range. */
export interface Workspace {
  /** Those of the root, of the workspace's members and of all packages, by folder. */
  readonly manifests: ReadonlyMap<string, readonly Manifest[]>;
  /** Those that a plain range on their name can mean. */
  readonly members: ReadonlySet<Manifest>;
  /** Those with a lock file of their own, members or not. */
  readonly lockedApart?: readonly Manifest[];
  /** The packages that take part in releases, whether or not this one asks for them. */
  readonly packages: readonly Package[];
  readonly extraFiles: ReadonlyMap<Package, readonly ExtraFile[]>;
  /** By their path from the root. Files that do not exist are left out. */
  readonly files: ReadonlyMap<string, TrackedFile>;
  readonly alwaysRaised: readonly DependencyKind[];
}

/** A file that carries a package's version besides its manifests. */
export interface ExtraFile {
  readonly file: string;
  readonly fields: readonly VersionField[];
  /** What the configuration says of it. */
  readonly entry?: VersionFile;
}

export interface TrackedFile {
  /** Absolute, with links resolved. */
  readonly path: string;
  /** As messages show it. */
  readonly name: string;
  /** Whether it lies in a submodule, where a commit of ours cannot change it. */
  readonly isForeign?: boolean;
  readonly onDisk: FileState;
  /** Only where it differs both from `HEAD` and from the file on disk. */
  readonly staged?: FileState;
  /** In `HEAD`, and at the last tags of the packages that it speaks of. */
  readonly at: ReadonlyMap<string, FileState>;
}

export interface FileState {
  readonly bytes: Buffer;
  /** Decoded on first use: most lock files are never looked into. */
  readonly source: () => SourceFile;
}

/** What writing and committing a release takes. */
export interface Checkout {
  readonly changelogs: ReadonlyMap<Package, ChangelogSource>;
  readonly wording: Wording;
  readonly hidden: HiddenFiles;
  /** A package that shares its tags with one before it has none of its own. */
  readonly habits: ReadonlyMap<Package, Habits>;
  /** The files with version lines, beyond those of the workspace. */
  readonly followedFiles: ReadonlyMap<string, TrackedFile>;
}

/** What the message of the release's commit has to fit. */
export interface Wording {
  readonly rules: MessageRules;
  readonly usualGrammar: Message["grammar"];
  readonly branch: string | undefined;
  /** Whether the project has chosen these rules, or checks them with our hook. */
  readonly hasOwnRules: boolean;
}

/** What a sparse checkout leaves out. */
export interface HiddenFiles {
  /** From the root. */
  readonly paths: readonly string[];
  /** Those that are hidden, or whose version or lock file is, each with that file. */
  readonly manifests: readonly { readonly file: string; readonly manifest: Manifest; readonly source: SourceFile }[];
}
