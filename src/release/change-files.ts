import type { CitationStyle, Provenance } from "../changes/changesets/citations";
import type { ChangesetsConfig } from "../changes/changesets/config";
import type { Member } from "../changes/changesets/members";
import type { ChangesetFile, Changesets } from "../changes/changesets/read";
import type { TowncrierConfig } from "../changes/towncrier/config";
import type { Layout } from "../changes/towncrier/layout";
import type { FragmentFile } from "../changes/towncrier/read";
import type { BumpLevel } from "../config/settings";
import type { Package } from "../project/package";
import type { Notice } from "../support/errors";

/** What a snapshot has of change files. */
export interface ChangeFiles {
  readonly changesets?: ChangesetsProject;
  readonly looseFiles?: readonly LooseFile[];
  readonly towncrier?: ReadonlyMap<Package, TowncrierPackage>;
}

/** A file in changesets' format, with the packages of the run that it names. */
export interface PendingFile extends ChangesetFile {
  readonly levels: ReadonlyMap<Package, BumpLevel | undefined>;
  readonly provenance?: Provenance;
}

/** A project that changesets releases: its files alone decide. */
export interface ChangesetsProject {
  readonly config: ChangesetsConfig;
  readonly pre: Changesets["pre"];
  /** Where `pre.json` is, or would be. */
  readonly prePlace: { readonly path: string; readonly file: string };
  readonly members: ReadonlyMap<Package, Member>;
  /** Those that the configuration keeps from being released. */
  readonly held: ReadonlySet<Package>;
  /** Those whose only section has no tag yet, as after the release pull request of a new package. */
  readonly newlyPrepared: ReadonlySet<Package>;
  readonly files: readonly PendingFile[];
  readonly style: CitationStyle;
  readonly warnings: readonly Notice[];
}

/** A file in that format where no configuration is. It counts beside the commits. */
export interface LooseFile extends PendingFile {
  /** The package of the run that each name stands for. */
  readonly packageOf: ReadonlyMap<string, Package>;
  /** The ids of the commits that added it, which get no entry. */
  readonly addedBy: readonly string[];
  /** The packages whose last pre-release has had it. */
  readonly prereleased: ReadonlySet<Package>;
}

/** A package whose changelog towncrier builds. */
export interface TowncrierPackage {
  readonly config: TowncrierConfig;
  readonly layout: Layout;
  /** As its titles have it. */
  readonly name: string;
  readonly fragments: readonly FragmentFile[];
  /** New files that are meant as fragments, and have no known type. They stop a release. */
  readonly faults: readonly Notice[];
  readonly warnings: readonly Notice[];
}
