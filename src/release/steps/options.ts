import type { Signal } from "../../support/node-types";
import type { PublishOptions } from "../publish/options";

export interface ApplyOptions {
  /** Commits the files, and makes no tag. */
  readonly noTag?: boolean;
  /** Pushes the commit and its tags atomically. */
  readonly push?: boolean;
  /** Only writes the files. A later release finishes this one. */
  readonly noCommit?: boolean;
  /** Pushes, runs the publish commands, and makes a release on the forge for each tag. */
  readonly publish?: PublishOptions;
  /** Stops the release, which is then undone. */
  readonly signal?: Signal;
}
