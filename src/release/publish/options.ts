export interface PublishOptions {
  /** Leaves the releases on the forge as drafts. */
  readonly draft?: boolean;
  /** Globs for the files to upload, from the current folder. */
  readonly assets?: readonly string[];
  /** Tells the issues and pull requests of a release that it is out. */
  readonly comment?: boolean;
}
