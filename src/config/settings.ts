import type { ForgeSettings } from "../forge/settings";
import type { StyleRules } from "../message/fault";
import { DEFAULT_GRAMMAR, type Grammar } from "../message/model";
import type { Regex } from "../regex";
import type { TextRule } from "../regex/rewrite";
import { defined } from "../support/collections";
import type { Location } from "../support/errors";
import type { Processing } from "./processing";
import type { ChangelogSection, PackageRules, ReleaseSettings, VersionFile } from "./release-settings";

/** Every configuration dialect is read into this. A difference between tools is a named setting here. */
export interface Settings {
  /** The file that the settings came from. */
  readonly source: string | undefined;
  readonly terminal: TerminalSettings;
  readonly grammar: Grammar;
  readonly verify: VerifyRules;
  readonly tags: TagRules;
  readonly commits: CommitRules;
  readonly bump: BumpRules;
  readonly layout: Layout;
  readonly style: Style;
  readonly output: OutputSettings;
  readonly forges: ForgeSettings;
  readonly packages: readonly PackageSettings[];
  /** What holds for a package of the workspace unless `packages` says otherwise. */
  readonly workspace: {
    readonly defaultsOf?: (name: string) => Partial<PackageSettings>;
    /** Whether the members that `packages` leaves out can still be asked for by name. */
    readonly keepsUnlisted?: boolean;
    /** Whether the first tag of the only published member is `v1.2.3`, without its name. */
    readonly tagsSolePackagePlainly?: boolean;
  };
  readonly release?: ReleaseSettings;
}

/** A setting that can leave a commit out remembers where it was set, for `explain`. */
export interface Located<Value> {
  readonly value: Value;
  readonly at?: Location;
}

export interface TerminalSettings {
  readonly colored: boolean;
  /** Whether `OKAY` and `INFO` lines are shown. */
  readonly chatty: boolean;
}

export interface VerifyRules extends StyleRules {
  /** Where messages are held to another convention than the one that the changelog reads. */
  readonly convention?: Grammar["convention"];
  /** The ticket that `prepare` puts in a new message. */
  readonly templatePrefix: string;
  readonly types?: readonly string[];
  /** Without `types`, whether any type passes that is no evident slip. For formats that cannot list them. */
  readonly allowsOtherTypes?: boolean;
  /** Whether a message that follows no convention passes too. */
  readonly allowsPlain?: boolean;
  readonly scopes?: readonly string[];
  readonly requireScope: boolean;
  /** Any ticket, or one of these projects' (`JIRA` for `JIRA-1234`). */
  readonly requireTicket: boolean | readonly string[];
}

export interface TagRules {
  /** Tags that contain this text are no releases. */
  readonly exclude: string;
  /** Only tags that match are releases. */
  readonly pattern?: Regex;
  /** Where the repository has versions of its own, other tags (`name@1.2.3`, `nightly`) are no releases of it. */
  readonly preferPlainVersions: boolean;
  /** Whether a pre-release's entries move to its stable release once there is one. The default is `separate`. */
  readonly prereleases?: "fold" | "separate";
  /** These releases are dropped with their commits. */
  readonly skipped?: Located<Regex>;
  /** These tags, and those that `counted` does not match, are no releases. */
  readonly ignored?: Regex;
  readonly counted?: Regex;
  /** Of several tags on a commit, the highest version or the last name is the release. */
  readonly rivals: "version" | "name";
  /** What makes a tag the latest. All but `ancestry` look beyond the current branch unless `branchOnly` is set. */
  readonly rangesBy: "ancestry" | "date" | "version";
  readonly branchOnly?: boolean;
  /** Whether the path globs also tell which tags are another package's. */
  readonly followsPaths?: boolean;
  /** How many of the newest tags are read. */
  readonly limit?: number;
}

export interface CommitRules {
  readonly firstParent: boolean;
  /** `topological` keeps the commits of a merged branch together. */
  readonly order: "date" | "topological";
  readonly oldestFirst: boolean;
  /** Commits before this one are not read. */
  readonly rootCommit?: Located<string>;
  /** Commit ids, or their beginnings. */
  readonly ignoredIds: readonly Located<string>[];
  /** Globs from the root. A commit stays if it changes a path that is included and not excluded. */
  readonly includePaths: Located<readonly string[]>;
  readonly excludePaths: Located<readonly string[]>;
  /** Only these types and categories are listed. */
  readonly acceptTypes?: Located<readonly string[]>;
  /** Whether a breaking change is listed even if `acceptTypes` lacks its type. */
  readonly acceptsBreaking?: boolean;
  /** Without `acceptTypes`, these are not listed unless they are breaking. */
  readonly housekeepingTypes: readonly string[];
  /** A commit with one of these tags in any part is left out. */
  readonly ignoredTags: readonly string[];
  /** A part with one of these tags is left out, and the commit with it if it is the summary. */
  readonly excludedTags: Located<readonly string[]>;
  readonly cancelReverts: boolean;
  /** Whether a `Changelog: skip` footer hides a commit. */
  readonly skipFooter: boolean;
  /** Whether a pull request, the commits of a squash and a cherry-pick each get one entry. */
  readonly readsPullRequests?: boolean;
  readonly processing?: Processing;
  /** How many of the newest commits are read. */
  readonly limit?: Located<number>;
  readonly submodules?: boolean;
  /** Whether the commits in `.cliffignore` and `.git-blame-ignore-revs` are left out. */
  readonly readsIgnoreFiles?: boolean;
  /** Whether a run in a subfolder prints only the commits that change it. */
  readonly followsFolder?: boolean;
}

export const BUMP_LEVELS = ["major", "minor", "patch"] as const;
export type BumpLevel = (typeof BUMP_LEVELS)[number];

export interface BumpRules {
  /** Below 1.0.0, whether a feature raises the minor number, and a breaking change the major. */
  readonly featuresAlwaysBumpMinor: boolean;
  readonly breakingAlwaysBumpMajor: boolean;
  readonly initialTag: string;
  /** Whether `initialTag` was chosen, and so outranks the manifest's version. */
  readonly hasInitialTag?: boolean;
  /** A format in calver.org's tokens, such as `YYYY.0M.MICRO`. */
  readonly calver?: string;
  /**
   * Whether the next version is the latest tag with one number raised, by the commits' types alone. Otherwise it
   * follows the highest version of the series, and manifests and `Release-As:` have a say.
   */
  readonly raisesLatestTag?: boolean;
  /** Matched against a commit's type. */
  readonly majorTypes?: Regex;
  readonly minorTypes?: Regex;
  readonly neutralTypes?: Regex;
  readonly majorCategories: readonly string[];
  readonly minorCategories: readonly string[];
  /** Whether commits that are left out for their type or form still call for a patch release. */
  readonly countsUnlisted: boolean;
  /** Whether changes that call for no new version are shown under the current one. */
  readonly repeatsVersion?: boolean;
  readonly level?: BumpLevel;
}

export const PRESETS = ["journal", "keepachangelog", "detailed", "github"] as const;
export type Preset = (typeof PRESETS)[number];

export type Layout =
  | { readonly kind: "journal"; readonly template?: SectionTemplate }
  | { readonly kind: Exclude<Preset, "journal"> }
  | DocumentTemplateLayout
  | ReleaseTemplateLayout;

export interface TemplateSource {
  readonly text: string;
  readonly origin: Location;
  /** The place of the template's nth visible character, where the file spells it differently. */
  readonly locate?: (index: number) => Location;
}

/** A Tera template for each release, between a header and a footer. */
export interface ReleaseTemplateLayout {
  readonly kind: "release-template";
  readonly view: "git-cliff" | "release-plz";
  readonly header?: TemplateSource;
  readonly body: TemplateSource;
  readonly footer?: TemplateSource;
  /** Whether each line of the templates loses the white space around it. */
  readonly trim: boolean;
  /** Whether the oldest release of a range is rendered even with no entry. */
  readonly rendersEmpty: boolean;
  /** Follows a header that has variables, so that `--prepend` finds its end. */
  readonly headerMarker: string;
  readonly formatsMarkdown: boolean;
  readonly postprocessors: readonly TextRule[];
  /** The name of the package at the root. */
  readonly packageName?: string;
}

/** One Tera template for the whole changelog. */
export interface DocumentTemplateLayout {
  readonly kind: "document-template";
  readonly template: TemplateSource;
}

export interface SectionTemplate {
  readonly file: string;
  readonly header?: TemplateText;
  readonly footer?: TemplateText;
  readonly sections: readonly Section[];
}

export interface TemplateText {
  readonly text: string;
  /** Once a run, not once a release. */
  readonly once: boolean;
}

export interface Section {
  /** A section with no tag only holds others. */
  readonly tag: string | undefined;
  readonly name: string | undefined;
  readonly footers: readonly string[];
  readonly sections: readonly Section[];
}

/** How the built-in layouts show things. */
export interface Style {
  readonly short: boolean;
  readonly sortByCategory: boolean;
  readonly showFooters: boolean;
  readonly showHash: boolean;
  readonly showTicket: boolean;
  /** The titles and notes of annotated tags. */
  readonly showReleaseNotes: boolean;
  readonly showContributors: boolean;
  /** Whether the heading of a release holds its link, in place of a definition at the end. */
  readonly linksInHeadings?: boolean;
  /** The footers that name further contributors, in lower case. */
  readonly contributorFooters: readonly string[];
  readonly typeHeaders: ReadonlyMap<string, string>;
  readonly scopeHeaders: ReadonlyMap<string, string>;
}

export interface OutputSettings {
  /** How many releases a run prints unless it is told otherwise. */
  readonly releases: number | "all";
  /** Whether `--output` adds to a file instead of replacing it. */
  readonly appends: boolean;
  /** Text that holds the configuration inside the changelog, and ends every rendering unchanged. */
  readonly trailer?: string;
  /** Where a run writes unless it is told otherwise. */
  readonly file?: string;
  readonly stripsHeader?: boolean;
  readonly stripsFooter?: boolean;
  /** Whether a run prints the unreleased changes as the next version. */
  readonly showsNextVersion?: boolean;
  /** Whether `replace_command` is run. */
  readonly runsCommands: boolean;
  /** Whether no layout is named, so that `update` writes in the style that it finds in the file. */
  readonly followsFile?: boolean;
}

/** A package as a configuration declares it. One with no path adds to the workspace's package of that name. */
export interface PackageSettings {
  readonly name: string;
  readonly at?: Location;
  readonly path?: string;
  readonly tagPattern?: Regex;
  /** From the root. */
  readonly changelog?: string;
  /** Whether `update` keeps its changelog. */
  readonly updatesChangelog?: boolean;
  /** Other packages whose commits it lists too. */
  readonly includes?: readonly string[];
  /** Further files and folders whose changes count for it, and some in its folder whose changes do not. From the root. */
  readonly paths?: readonly string[];
  readonly excludedPaths?: readonly string[];
  /** Whether the packages inside its folder count for it too. */
  readonly includesNested?: boolean;
  /** What stands before the version in its tags. */
  readonly tagPrefix?: string;
  /** Its name in tags, where that is another. */
  readonly component?: string;
  /** Whether these settings also hold for a run on the whole repository. */
  readonly isRepository?: boolean;
  /** Whether it is released along with the others. If not, it must be asked for by name. */
  readonly isReleased?: boolean;
  readonly versionFiles?: readonly VersionFile[];
  /** The types that its changelog lists and their headers. */
  readonly sections?: readonly ChangelogSection[];
  readonly bump?: Partial<BumpRules>;
  readonly rules?: PackageRules;
}

/** The settings of the Rust git-journal with its default configuration. Each dialect starts from these. */
export const BASE_SETTINGS: Settings = {
  source: undefined,
  terminal: { colored: true, chatty: true },
  grammar: { ...DEFAULT_GRAMMAR, convention: "journal" },
  verify: { templatePrefix: "JIRA-1234", requireScope: false, requireTicket: false },
  tags: { exclude: "rc", preferPlainVersions: false, rivals: "version", rangesBy: "ancestry" },
  commits: {
    firstParent: false,
    order: "date",
    oldestFirst: false,
    ignoredIds: [],
    includePaths: { value: [] },
    excludePaths: { value: [] },
    housekeepingTypes: [],
    ignoredTags: [],
    excludedTags: { value: [] },
    cancelReverts: false,
    skipFooter: false,
  },
  bump: {
    featuresAlwaysBumpMinor: true,
    breakingAlwaysBumpMajor: true,
    initialTag: "0.1.0",
    majorCategories: ["Removed"],
    minorCategories: ["Added"],
    countsUnlisted: true,
  },
  layout: { kind: "journal" },
  style: {
    short: false,
    sortByCategory: false,
    showFooters: false,
    showHash: false,
    showTicket: false,
    showReleaseNotes: false,
    showContributors: false,
    contributorFooters: ["co-authored-by"],
    typeHeaders: new Map(),
    scopeHeaders: new Map(),
  },
  output: { releases: 1, appends: true, runsCommands: true },
  forges: { offline: false, remotes: {} },
  packages: [],
  workspace: {},
};

type GroupName = Exclude<keyof Settings, "source" | "layout" | "packages">;

/** Changes to settings. A value that is `undefined` leaves the setting as it is. */
export type SettingsPatch = { readonly [Name in GroupName]?: Partial<Settings[Name]> } & Partial<
  Omit<Settings, GroupName>
>;

export function patched(settings: Settings, ...patches: readonly SettingsPatch[]): Settings {
  const result: Record<string, unknown> = { ...settings };
  for (const [name, change] of patches.flatMap((patch) => Object.entries(defined(patch)))) {
    const isWhole = name === "source" || name === "layout" || name === "packages";
    result[name] = isWhole ? change : { ...(result[name] as object), ...defined(change as object) };
  }
  return result as unknown as Settings;
}
