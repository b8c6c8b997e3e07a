import type { Tag } from "../git/history";
import { type Package, unlessRepository } from "../project/package";
import type { Needs } from "./model";
import type { Segment } from "./segments";

/** Which part of a history to read, and what to call the unreleased changes. */
export interface Selection {
  /** Git's own revisions and ranges. The default is `HEAD`. */
  readonly revisions?: readonly string[];
  /** Git's pathspecs: only commits that change these have entries. */
  readonly paths?: readonly string[];
  /** How many releases to read after the unreleased changes. The default comes from the settings. */
  readonly releases?: number | "all";
  readonly skipUnreleased?: boolean;
  /** In place of `releases`: the releases whose tag passes this test. */
  readonly wanted?: (tag: Tag, pkg: Package | undefined) => boolean;
  /** In place of `releases`: all down to the release of this commit id. */
  readonly containing?: string;
  /** From the root. A commit that changes only these files has no entry. */
  readonly changelogFiles?: readonly string[];
  /** Makes the unreleased changes a release of this name, dated now. */
  readonly tag?: string;
  /** Like `tag`, with the next version as the name. */
  readonly bump?: boolean;
  /** With `bump`, makes that version a pre-release of this stage, such as `beta`. */
  readonly pre?: string;
  /** The title and notes of the newest release. */
  readonly tagMessage?: string;
  /** Unreleased messages that have no commit. */
  readonly messages?: readonly string[];
  /** Facts to read besides those that the layout needs. */
  readonly needs?: Needs;
}

/** How many segments a selection takes, the unreleased one included. */
export function depthOf(
  selection: Selection & { readonly releases: number | "all" },
  expected: readonly Tag[],
  pkg: Package,
): (segments: readonly Segment[]) => number | undefined {
  const { releases, wanted, containing } = selection;
  if (containing !== undefined) {
    return (segments) =>
      segments.findIndex(({ commits }) => commits().some(({ id }) => id === containing)) + 1 || undefined;
  }
  if (!wanted) return () => (releases === "all" ? undefined : releases + 1);
  const isWanted = (tag: Tag): boolean => wanted(tag, unlessRepository(pkg));
  const awaited = new Set(expected.filter(isWanted));
  return (segments) => {
    const hasAll = segments.filter(({ tag }) => tag && awaited.has(tag)).length === awaited.size;
    return hasAll ? segments.findLastIndex(({ tag }) => !tag || isWanted(tag)) + 1 : undefined;
  };
}
