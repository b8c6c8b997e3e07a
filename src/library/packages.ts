import type { Package } from "../project/package";
import type { Project } from "../project/project";
import { repositoryPackage } from "../project/repository-package";

export interface PackageChoice {
  /** As `--package`. */
  readonly names?: readonly string[];
  /** As `--workspaces`. */
  readonly all?: boolean;
  /** With neither, takes the package whose folder is the current one, as `release` and `show` do. */
  readonly byFolder?: boolean;
  /** With neither, takes the members of a workspace that changesets releases. */
  readonly byChangeFiles?: boolean;
  /** But not where `update` has kept the changelog at the root. */
  readonly isForUpdate?: boolean;
}

/** The packages that a command works on. Where none is picked, the whole repository stands as one. */
export async function choosePackages(project: Project, choice: PackageChoice = {}): Promise<Package[]> {
  if (choice.names || choice.all) return (await import("../project/packages")).findPackages(project, choice.names);
  const looksHere = choice.byFolder && project.history.prefix !== "";
  const here = looksHere ? await (await import("./package-here")).packageHere(project) : undefined;
  if (here) return [here];
  const files = choice.byChangeFiles ? await import("../release/read/change-files") : undefined;
  const keepsRoot = choice.isForUpdate && (await files?.updatesRoot(project));
  const members = !keepsRoot && (await files?.changesetsWorkspace(project));
  return members || [await repositoryPackage(project)];
}
