import type { RawCommit } from "../git/history";
import { changedFiles } from "../git/staging";
import { gitPlaceOf, type Project } from "../project/project";
import { foldersAround } from "../support/paths";
import type { ChangeChoices } from "./add";

const USUAL_BASES = ["origin/HEAD", "origin/main", "origin/master", "main", "master"];

/** The names of the packages that the branch has changed since it left its base, or that the work tree has. */
export async function packagesChangedOnBranch(project: Project, choices: ChangeChoices): Promise<string[]> {
  const { history } = project;
  const { baseBranch, packages } = choices;
  const bases = await history.lookUp(baseBranch === undefined ? USUAL_BASES : [`origin/${baseBranch}`, baseBranch]);
  const commits: RawCommit[] = [];
  if (bases.length > 0) {
    for await (const batch of history.commits({ revisions: ["HEAD", ...bases.map(({ id }) => `^${id}`)] }))
      commits.push(...batch.filter(({ parents }) => parents.length < 2));
  }
  const uncommitted = await changedFiles(gitPlaceOf(project));
  const paths = [...(await history.changedPaths(commits)).flat(), ...uncommitted.keys()];
  const names = new Map(packages.map(({ name, path }) => [path, name]));
  const changed = new Set(paths.map((path) => foldersAround(path).find((folder) => names.has(folder))));
  return packages.filter(({ path }) => changed.has(path)).map(({ name }) => name);
}
