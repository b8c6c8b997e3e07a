import type { Settings } from "../../config/settings";
import type { Omission } from "../../history/model";
import type { Selection } from "../../history/selection";
import type { Palette } from "../../render/palette";
import type { Notice } from "../../support/errors";
import type { PackageChoice } from "../packages";

type Selected =
  "revisions" | "paths" | "releases" | "skipUnreleased" | "tag" | "bump" | "pre" | "tagMessage" | "messages";

export interface PrintOptions extends Pick<Selection, Selected> {
  /** In place of the changelog: its template context, the next version, or a section template for its tags. */
  readonly form?: "context" | "version" | "template";
  readonly packages?: PackageChoice;
  readonly range?: "unreleased" | "current" | "latest";
  /**
   * Whether a configuration that follows the current folder adds it to its own paths (`"also"`), or never keeps to it.
   * By default the folder counts where no paths are given.
   */
  readonly keepsToFolder?: "also" | "never";
  /** A file to write, or "-" for none although the configuration names one. */
  readonly output?: string;
  /** A file that gets the changelog at its top. */
  readonly prepend?: string;
  /** What the names of those files are relative to, if not the project's `cwd`. */
  readonly filesFrom?: string;
  /** Colours for the journal layout, unless the configuration forbids them. */
  readonly palette?: Palette;
}

export interface Printed {
  /** The result, unless it went into files. */
  readonly text?: string;
  /** The layout of that text, if it is a changelog. */
  readonly layout?: Settings["layout"]["kind"];
  /** The name of the file that was written. */
  readonly written?: string;
  readonly isPrepended?: boolean;
  /** The commits that have no entry. */
  readonly omissions?: readonly Omission[];
  /** Why the changelog has no entries, if it has none. */
  readonly whyEmpty?: Notice;
}
