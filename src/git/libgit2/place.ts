import { existsSync, realpathSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { errorMessage, UserError } from "../../support/errors";
import type { Environment } from "../../support/host";
import { NoRepositoryError, untrustedOwner } from "../failures";
import type { RepositoryPlace } from "../history";
import type { GitPlace } from "../process";
import { type Addon, call, type ConfigIterator, FAILURE, failureOf, type Repository } from "./addon";

const OPEN = { noSearch: 1, fromEnvironment: 16 };

/** libgit2 finds the user's and the system's configuration by the process's environment, not by `env`. */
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

export function describePlace(repository: Repository, place: GitPlace, config: Map<string, string>): RepositoryPlace {
  const folder = realpathSync(place.cwd);
  const gitDir = resolve(repository.path());
  const commonDir = resolve(repository.commondir());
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

export async function readConfig(addon: Addon, repository: Repository, env: Environment): Promise<Map<string, string>> {
  const files = await call<object>((done) => repository.config(done));
  const entries = await call<ConfigIterator>((done) => addon.ConfigIterator.create(files, done));
  const config = new Map<string, string>();
  try {
    for (;;) {
      const entry = await call(entries.next.bind(entries));
      config.set(entry.name(), entry.value() ?? "true");
    }
  } catch (error) {
    if (failureOf(error) !== FAILURE.ended) throw error;
  }
  for (let index = 0; index < Number(env.GIT_CONFIG_COUNT); index++) {
    // Only a subsection keeps its case.
    const key = env[`GIT_CONFIG_KEY_${index}`]?.replace(/^[^.]*|[^.]*$/g, (part) => part.toLowerCase());
    if (key) config.set(key, env[`GIT_CONFIG_VALUE_${index}`] ?? "");
  }
  return config;
}
