import { readReleaseNotes as readSection } from "../changelog";
import type { Package } from "../project/package";
import type { Project } from "../project/project";
import { packageHere } from "./package-here";

export interface NotesOptions {
  /** A version, a tag or `unreleased`. The default is the newest release in the file. */
  readonly version?: string;
  /** The default is the package whose tag `version` is, or else the whole repository. */
  readonly pkg?: Package;
  /** Without `pkg`, takes the package whose folder is the current one, as `show` does. */
  readonly byFolder?: boolean;
}

/** A release's section of the changelog file, hand edits included. It needs no history, so a shallow clone will do. */
export async function readReleaseNotes(project: Project, options: NotesOptions = {}): Promise<string> {
  const { version, pkg, byFolder } = options;
  // A tag with a package's name in it means the same in every folder.
  const namesPackage = /^(?![vV]?\d).*\d/.test(version ?? "");
  return readSection(project, {
    version,
    pkg: pkg ?? (byFolder && !namesPackage ? await packageHere(project) : undefined),
  });
}
