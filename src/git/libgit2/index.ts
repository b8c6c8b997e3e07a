import type { History } from "../history";
import type { GitPlace } from "../process";
import { loadAddon } from "./addon";
import { readChangedPaths, readDiffStatistics } from "./diff";
import { applyMailmap, readMailmap } from "./mailmap";
import { listSubmodules, listTags, readAnnotations, readBlob, readCurrentBranch, readNotes } from "./objects";
import { compileScope } from "./pathspec";
import { describePlace, openRepository, readConfig } from "./place";
import { openStore } from "./store";
import { lookUpCommits, walkCommits } from "./walk";

/** The reader that needs no `git` program. Gives `undefined` where the addon is not installed. */
export async function openLibgit2History(place: GitPlace): Promise<History | undefined> {
  const addon = loadAddon(place);
  if (!addon) return undefined;
  const { env } = place;
  const repository = await openRepository(addon, place);
  const config = await readConfig(addon, repository, env);
  const found = describePlace(repository, place, config);
  const shunsReplacements = /^(?:0|false|no|off|)$/i.test(config.get("core.usereplacerefs") ?? "true");
  const store = await openStore({ addon, repository }, !shunsReplacements && env.GIT_NO_REPLACE_OBJECTS === undefined);
  return {
    ...found,
    commits: (walk) => walkCommits(store, walk),
    lookUp: (revisions) => lookUpCommits(store, revisions),
    tags: () => listTags(store),
    annotations: (tags) => readAnnotations(store, tags),
    notes: (ref) => readNotes(store, ref),
    changedPaths: async (commits, scope) => readChangedPaths(store, commits, compileScope(found, scope)),
    diffStatistics: (commits) => readDiffStatistics(store, commits),
    submodules: (commitId) => listSubmodules(store, commitId),
    committedFile: (path) => readBlob(store, `HEAD:${path}`),
    mailmap: async (people) => applyMailmap(await readMailmap(store, found, config, env.HOME), people),
    config: () => readConfig(addon, repository, env),
    currentBranch: () => readCurrentBranch(store),
  };
}
