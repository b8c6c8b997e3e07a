import type { Regex } from "../regex";
import type { Location } from "../support/errors";

export interface ReleaseSettings {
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

/** A file besides the manifests that carries the version. */
export type VersionFile = {
  /** From the root. */
  readonly path: string;
  readonly isGlob?: boolean;
  /** Where it is named. */
  readonly at?: Location;
} & (
  | { readonly kind: "pattern"; readonly pattern: Regex }
  | { readonly kind: "key"; readonly format: "json" | "yaml" | "toml"; readonly keys: readonly (string | number)[] }
  /** Lines with release-please's `x-release-please-version`. */
  | { readonly kind: "marks" }
  /** Another tool finds the version there in a way that we do not. */
  | { readonly kind: "unsupported" }
);
