import { accountInAddress, pullRequestNamedBy } from "../forge/message";
import type { History, RawCommit } from "../git/history";
import { readForgeFacts } from "../history/enrich";
import { readOrigin } from "../project/origin";
import type { Project } from "../project/project";
import { commonest, groupBy } from "../support/collections";
import type { Provenance } from "./changesets/citations";

/** How a file came into the history. */
export interface Arrival {
  readonly commit: RawCommit;
  /** The merges that brought it along, the newest first. */
  readonly merges: readonly RawCommit[];
}

const COMMITS_AT_ONCE = 500;

/** By path from the root, for those of the files that HEAD has. */
export async function readArrivals(history: History, paths: readonly string[]): Promise<Map<string, Arrival>> {
  const committed = await Promise.all(paths.map((path) => history.committedFile(path)));
  const wanted = new Map(
    paths.flatMap((path, index) => (committed[index] ? [[path, [] as RawCommit[]] as const] : [])),
  );
  const found = new Map<string, Arrival>();
  const under = [...new Set(paths.map((path) => path.slice(0, path.lastIndexOf("/"))))];
  const search = async (commits: readonly RawCommit[]): Promise<void> => {
    const changed = await history.changedPaths(commits, { under });
    for (const [index, commit] of commits.entries()) {
      for (const path of changed[index]!.filter((each) => wanted.has(each))) {
        const [inFirst, ...inOthers] = await Promise.all(commit.parents.map((id) => history.committedFile(path, id)));
        if (inFirst) continue;
        if (inOthers.some(Boolean)) wanted.get(path)!.push(commit);
        else {
          found.set(path, { commit, merges: wanted.get(path)! });
          wanted.delete(path);
        }
      }
    }
  };
  if (wanted.size === 0) return found;
  for await (const batch of history.commits({ revisions: ["HEAD"] })) {
    for (let start = 0; start < batch.length && wanted.size > 0; start += COMMITS_AT_ONCE)
      await search(batch.slice(start, start + COMMITS_AT_ONCE));
    if (wanted.size === 0) break;
  }
  return found;
}

/** The messages and addresses tell most of it, with the users that were `thanked` for earlier commits. */
export async function readProvenance(
  project: Project,
  arrivals: ReadonlyMap<string, Arrival>,
  { thanked, asksForge }: { readonly thanked: ReadonlyMap<string, string>; readonly asksForge: boolean },
): Promise<Map<string, Provenance>> {
  const commits = [...new Set([...arrivals.values()].map(({ commit }) => commit))];
  const needs = { forge: "commits", impliesGitHub: true } as const;
  const [facts] =
    (asksForge && commits.length > 0 && (await readForgeFacts(project, commits, await readOrigin(project), needs))) ||
    [];
  const earlier = commits.length > 0 ? await project.history.lookUp([...thanked.keys()]) : [];
  const byAddress = groupBy(earlier, ({ author }) => author.email);
  const usualUser = (address: string): string | undefined =>
    commonest(byAddress.get(address)?.map(({ id }) => thanked.get(id)) ?? [undefined]);
  const provenanceOf = ({ commit, merges }: Arrival): Provenance => {
    const known = facts?.commits.get(commit.id);
    const named = [commit, ...merges.toReversed()].map(({ message }) => pullRequestNamedBy(message)).find(Boolean);
    const user = known?.username ?? accountInAddress(commit.author.email) ?? usualUser(commit.author.email);
    return { commit: commit.id, pullRequest: (known?.pullRequest ?? named)?.number, users: user ? [user] : [] };
  };
  return new Map([...arrivals].map(([path, arrival]) => [path, provenanceOf(arrival)]));
}
