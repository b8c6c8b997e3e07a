import type { BumpRules, PackageSettings, Settings } from "../config/settings";
import type { Tag } from "../git/history";
import type { Regex } from "../regex";

export interface Package {
  readonly name: string;
  /** From the root, with `/` between folders. The root itself is `""`. */
  readonly path: string;
  /** Whether it stands for the whole repository, with the commits of all packages in it. */
  readonly isRepository?: boolean;
  /** The folders whose commits are its own, and the folders inside them that belong to other packages. */
  readonly folders: readonly string[];
  readonly foreignFolders: readonly string[];
  /** From the root. */
  readonly changelog: string;
  readonly updatesChangelog: boolean;
  readonly tags: readonly Tag[];
  /** What its tags must match, if the configuration says so. */
  readonly tagPattern?: Regex;
  /** What stands before the version in its first tag. */
  readonly tagPrefix: string;
  /** The name that its tags have, if it was renamed since its last release. */
  readonly formerName?: string;
  /** Where its versions rise otherwise than the repository's. */
  readonly bump?: Partial<BumpRules>;
  /** As its manifest spells it. */
  readonly version?: string;
  /** Its manifest says that it is not published. */
  readonly isPrivate?: boolean;
  /** The only major version that its name allows, or 1 for both 0 and 1. It shares no tag with another package. */
  readonly major?: number;
  /** `false` if the configuration keeps it out of a release of all packages. */
  readonly isReleased?: boolean;
  readonly versionFiles?: PackageSettings["versionFiles"];
  readonly sections?: PackageSettings["sections"];
  readonly rules?: PackageSettings["rules"];
  /** Other ways to write its name. */
  readonly spellings?: readonly string[];
}

/** A `Changelog` names its package only if that is a part of the repository. */
export function unlessRepository(pkg: Package): Package | undefined {
  return pkg.isRepository ? undefined : pkg;
}

export function liesIn(path: string, folder: string): boolean {
  return folder === "" || (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/"));
}

export function ownsPath({ folders, foreignFolders }: Package, path: string): boolean {
  return folders.some((folder) => liesIn(path, folder)) && !foreignFolders.some((folder) => liesIn(path, folder));
}

export function bumpRulesOf({ bump }: Settings, pkg: Package): BumpRules {
  return { ...bump, ...pkg.bump };
}

/** A package below such a folder is there to be tested with, even if its manifest does not say that it is private. */
export function isFixture(folder: string): boolean {
  return /(?:^|\/)(?:__\w+__(?:\/|$)|(?:tests?|e2e|fixtures?|testdata|playgrounds?)\/)/.test(folder);
}
