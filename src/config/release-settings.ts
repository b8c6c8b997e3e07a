import type { Regex } from "../regex";
import type { Location, Notice } from "../support/errors";

export interface ReleaseSettings extends PackageGroups {
  readonly versionFiles?: readonly VersionFile[];
  /** The kinds of dependency whose ranges rise with each release, even if they still admit it. */
  readonly alwaysRaised?: readonly DependencyKind[];
  /** `false` learns nothing from the last releases. */
  readonly follow?: boolean;
  /** A Tera template for the message of the release's commit. */
  readonly message?: { readonly text: string; readonly origin: Location };
  /** `false` if a release writes no changelog. */
  readonly changelog?: boolean;
  /** Whether a section that people wrote for the coming release gets the entries that it lacks. */
  readonly completeSections?: boolean;
  readonly commands?: Readonly<Record<CommandStage, readonly Command[]>>;
  /** Globs for the only branches that a release is made from. */
  readonly branches?: { readonly value: readonly string[]; readonly at?: Location };
  /** Tags such as `v2` and `v2.1`, which follow the newest stable release of their line. */
  readonly floatingTags?: readonly FloatingTag[];
  /** With `always`, a dependent is released even where its range still admits the new version. */
  readonly dependents?: "always" | "out-of-range";
  /** The keys of another tool's configuration that would change a release, and are not followed. */
  readonly unfollowed?: readonly Notice[];
}

/** Packages whose releases go on from the highest version among them. */
export interface PackageGroups {
  /** When one is released, all are. */
  readonly fixed?: readonly PackageGroup[];
  /** Only those that are due are released. */
  readonly linked?: readonly PackageGroup[];
}

export interface PackageGroup {
  /** Names and globs. A `!` before one takes its matches out again. */
  readonly patterns: readonly string[];
  /** Whether it takes the highest of its packages' own next versions, as release-please and release-plz have it. */
  readonly takesHighestNext?: boolean;
  readonly at?: Location;
}

/** How a configuration has one package released. */
export interface PackageRules {
  /** `false` if its releases get no tag. The last one is then the commit that set its manifest's version. */
  readonly isTagged?: boolean;
  /** What follows the version in its tags. */
  readonly tagSuffix?: string;
  /** Whether release-please notes its versions, and the last one that it has. */
  readonly isNoted?: boolean;
  readonly notedVersion?: string;
  /** Until it has a tag, this commit and those before it do not count. */
  readonly startsAfter?: string;
  /** Its next version, whatever the commits call for. */
  readonly releaseAs?: string;
  /** The level of each of its changes. */
  readonly level?: "major" | "minor" | "patch";
  /** Further types that make it due. */
  readonly dueTypes?: readonly string[];
  /** Only a message that matches makes it due. */
  readonly dueMessages?: Regex;
}

export type CommandStage = "check" | "prepare" | "publish";

/** A line for the shell. */
export interface Command {
  readonly value: string;
  readonly at?: Location;
}

export const FLOATING_TAGS = ["major", "minor"] as const;
export type FloatingTag = (typeof FLOATING_TAGS)[number];

export type DependencyKind = "runtime" | "peer" | "development";

export interface ChangelogSection {
  readonly type: string;
  readonly section: string;
  readonly hidden?: boolean;
}

/** `/name`, or `//name` at any depth. The name may be `*`. */
export interface XPathStep {
  readonly name: string;
  readonly isDeep: boolean;
  /** An `@attribute` or a child, with the text that it must have. */
  readonly where?: readonly [key: string, value: string];
}

/** A file besides the manifests that carries the version. */
export type VersionFile = {
  /** From the root. */
  readonly path: string;
  readonly isGlob?: boolean;
  /** Whether it may be missing, or hold no version. */
  readonly isOptional?: boolean;
  /** Where it is named. */
  readonly at?: Location;
} & (
  | { readonly kind: "pattern"; readonly pattern: Regex }
  | { readonly kind: "key"; readonly format: "json" | "yaml" | "toml"; readonly keys: readonly (string | number)[] }
  | { readonly kind: "xml"; readonly steps: readonly XPathStep[] }
  /** Lines with release-please's `x-release-please-version`. */
  | { readonly kind: "marks" }
  /** Another tool finds the version there in a way that we do not. */
  | { readonly kind: "unsupported" }
);

/** Where release-please notes the version of each package, by its folder. */
export const RELEASE_PLEASE_MANIFESTS = [
  ".release-please-manifest.json",
  ".github/.release-please-manifest.json",
  ".github/release-please-manifest.json",
];
