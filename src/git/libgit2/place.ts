import { existsSync, realpathSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { errorMessage, UserError } from "../../support/errors";
import { NoRepositoryError, untrustedOwner } from "../failures";
import type { RepositoryPlace } from "../history";
import type { GitPlace } from "../process";
import { type Addon, call, FAILURE, failureOf, type Repository } from "./addon";

const OPEN = { noSearch: 1, fromEnvironment: 16 };

/** libgit2 reads `safe.directory` and the rarer `GIT_*` variables by the process's environment, not by `env`. */
export async function openRepository(addon: Addon, { cwd, env }: GitPlace): Promise<Repository> {
  const start = resolve(cwd, env.GIT_DIR ?? "");
  const flags = (env.GIT_DIR ? OPEN.noSearch : 0) | OPEN.fromEnvironment;
  try {
    return await call((done) => addon.Repository.openExt(start, flags, env.GIT_CEILING_DIRECTORIES ?? "", done));
  } catch (error) {
    const cause = errorMessage(error);
    if (failureOf(error) === FAILURE.notFound) throw new NoRepositoryError(cwd);
    if (failureOf(error) === FAILURE.owner) throw untrustedOwner(resolve(/'(.*)'/.exec(cause)?.[1] ?? start));
    throw new UserError(`libgit2 cannot open the repository: ${cause}`, {
      hint: "install git, which also reads SHA-256 and reftable repositories",
    });
  }
}

/** The way from `top` down to `path`, with git's slashes, or `undefined` if `path` lies elsewhere. */
export function wayDown(top: string, path: string): string | undefined {
  const steps = relative(top, path).split(sep);
  return steps[0] === ".." || isAbsolute(steps.join(sep)) ? undefined : steps.join("/");
}

export function describePlace(
  repository: Repository,
  { gitDir, commonDir }: Pick<RepositoryPlace, "gitDir" | "commonDir">,
  place: GitPlace,
  config: Map<string, string>,
): RepositoryPlace {
  const folder = realpathSync(place.cwd);
  const top = wayDown(gitDir, folder) === undefined ? workTreeOf(repository, place, config) : undefined;
  const way = top && wayDown(top, folder);
  return {
    workTree: way === undefined ? undefined : top,
    gitDir,
    commonDir,
    prefix: way ? `${way}/` : "",
    isShallow: existsSync(join(commonDir, "shallow")),
  };
}

function workTreeOf(repository: Repository, { cwd, env }: GitPlace, config: Map<string, string>): string | undefined {
  if (env.GIT_WORK_TREE) return realpathSync(resolve(cwd, env.GIT_WORK_TREE));
  const found = repository.workdir();
  if (!found) return undefined;
  // Told only where the repository is, git takes the current folder for the top.
  return env.GIT_DIR && !config.has("core.worktree") ? realpathSync(cwd) : resolve(found);
}
