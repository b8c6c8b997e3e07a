import type { Signal } from "../../support/node-types";

export interface ApplyOptions {
  /** Commits the files, and makes no tag. */
  readonly noTag?: boolean;
  /** Pushes the commit and its tags atomically. */
  readonly push?: boolean;
  /** Stops the release, which is then undone. */
  readonly signal?: Signal;
}
