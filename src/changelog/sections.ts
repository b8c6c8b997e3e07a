import type { Package } from "../project/package";
import type { Project } from "../project/project";
import { unlessUserError } from "../support/errors";
import { openChangelogFile } from "./open";
import { sectionOf, titledVersions } from "./section";

/** What a changelog says of releases, whether or not they have tags. */
export interface Sections {
  /** The newest first, as the titles spell them. */
  readonly versions: readonly string[];
  textOf(version: string): string | undefined;
}

/** A file that is missing, or cannot be read, has none. */
export async function readSections(project: Project, pkg: Package): Promise<Sections> {
  const file = await openChangelogFile(project, pkg, { tags: pkg.tags, abridges: true }).catch(unlessUserError);
  return { versions: file ? titledVersions(file) : [], textOf: (version) => file && sectionOf(file, version) };
}
