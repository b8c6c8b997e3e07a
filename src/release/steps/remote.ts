import { fetchCommits, isFolderUrl, listRemote, remoteNames, remoteUrls, tagsIn, upstreamOf } from "../../git/push";
import { objectOf, type WritingPlace } from "../../git/write";
import { shellWord } from "../../support/quote";
import { gitPlaceOf, type Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { requireTrust } from "../../support/host";
import { plural } from "../../support/text";
import { floatingTags } from "./float";

/** Where a release is pushed, and whether the remote would take it. */

export interface PushTarget {
  readonly remote: string;
  /** The branch here, and the one that it updates there. */
  readonly branch: string;
  readonly remoteBranch: string;
}

export interface CheckedTarget extends PushTarget {
  readonly remoteTags: readonly string[];
}

const PULL_FIRST = 'run "git pull", and release again';

/** The target of `--push`, once it is sure that the remote has nothing that the release lacks. */
export async function checkPush(
  project: Project,
  place: WritingPlace,
  tags: readonly string[],
): Promise<CheckedTarget> {
  requireTrust(project.host, "push", "leave out --push");
  const target = await pushTarget(project);
  if (target instanceof UserError) throw target;
  const { remote, branch, remoteBranch } = target;
  const lag = await lagBehindUpstream(project, branch);
  if (lag) throw new UserError(lag, { hint: PULL_FIRST });
  const refs = await reachRemote(project, place, remote);
  const tip = refs.get(`refs/heads/${remoteBranch}`);
  if (tip !== undefined && !(await contains(project, "HEAD", tip))) {
    throw new UserError(`${branch} is behind ${remote}/${remoteBranch}`, { hint: PULL_FIRST });
  }
  const taken = tags.find((tag) => refs.has(`refs/tags/${tag}`));
  if (taken === undefined) return { ...target, remoteTags: tagsIn(refs) };
  throw new UserError(`${remote} already has the tag ${taken}`, { hint: 'run "git fetch --tags", and release again' });
}

/** The refs of a remote that is about to be pushed to. */
export async function reachRemote(project: Project, place: WritingPlace, remote: string): Promise<Map<string, string>> {
  if (project.settings.forges.offline && !(await remoteUrls(place, remote)).every(isFolderUrl)) {
    throw new UserError(`this run is offline, and pushing to ${remote} needs the network`, {
      hint: "leave out --push, or --offline and the setting offline",
    });
  }
  const refs = await listRemote(place, remote);
  if (refs) return refs;
  throw new UserError(`git could not reach ${remote}; nothing has changed`, {
    hint: "mend what git reports above, or leave out --push",
  });
}

/** Where tags go, also from a detached HEAD. Nothing, if the repository has no remote at all. */
export async function remoteFor(project: Project): Promise<string | undefined> {
  const [target, remotes] = [await pushTarget(project), remoteNames(await project.history.config())];
  if (!(target instanceof UserError)) return target.remote;
  if (remotes.length < 2 || remotes.includes("origin")) return remotes.length < 2 ? remotes[0] : "origin";
  throw target;
}

/** What a release that is not pushed should know before it is. The network is not asked. */
export async function warnOfUnpushable(project: Project): Promise<void> {
  const { history, host } = project;
  const branch = await history.currentBranch();
  if (branch === undefined) {
    const hint = 'to keep it on one, run "git switch -c NAME"';
    return host.report.warn({ message: "HEAD is detached, so the release is on no branch", hint });
  }
  const lag = await lagBehindUpstream(project, branch);
  if (lag) host.report.warn({ message: lag, hint: "pull before a release; after one, merge and do not rebase" });
}

/** The command that publishes the branch and these tags. */
export async function pushCommand(project: Project, tags: readonly string[]): Promise<string> {
  const target = await pushTarget(project);
  const branch = await project.history.currentBranch();
  const { remote, remoteBranch } = target instanceof UserError ? { remote: "origin", remoteBranch: branch } : target;
  const refspecs = branch === undefined ? [] : [branch === remoteBranch ? branch : `${branch}:${remoteBranch}`];
  const floating = (await floatingTags(project, tags)).map((name) => `+refs/tags/${name}`);
  return `git push --atomic ${[remote, ...refspecs, ...tags, ...floating].map(shellWord).join(" ")}`;
}

/** After a push that failed: whether the remote has the release. Nothing, if that cannot be told. */
export async function hasArrived(
  project: Project,
  place: WritingPlace,
  { remote, remoteBranch }: PushTarget,
  { commit, tags }: { readonly commit: string; readonly tags: readonly string[] },
): Promise<boolean | undefined> {
  if (place.signal?.aborted || (await remoteUrls(place, remote)).length > 1) return undefined;
  const theirs = await listRemote(place, remote);
  if (!theirs) return undefined;
  // The push is atomic, so the tags answer for the branch, which may have moved on since.
  for (const ref of tags.map((tag) => `refs/tags/${tag}`))
    if (theirs.get(ref) !== (await objectOf(place, ref))) return false;
  const branch = `refs/heads/${remoteBranch}`;
  const tip = theirs.get(branch);
  if (tags.length > 0 || tip === commit) return true;
  if (tip === undefined) return false;
  const isKnown = (await project.history.lookUp([tip])).length > 0 || (await fetchCommits(place, remote, branch));
  return isKnown ? contains(project, tip, commit) : undefined;
}

/** Where `git push` would send the branch, or else a branch of the same name. */
export async function pushTarget(project: Project): Promise<PushTarget | UserError> {
  const [branch, config] = await Promise.all([project.history.currentBranch(), project.history.config()]);
  if (branch === undefined) {
    return new UserError("HEAD is detached, so there is no branch to push", { hint: 'run "git switch BRANCH" first' });
  }
  const remotes = remoteNames(config);
  const followed = config.get(`branch.${branch}.remote`);
  const chosen = [config.get(`branch.${branch}.pushremote`), config.get("remote.pushdefault"), followed];
  const remote = [...chosen, remotes.length === 1 ? remotes[0] : "origin"].find((name) => remotes.includes(name!));
  if (remote === undefined) {
    return new UserError(`${branch} has no remote to push to`, {
      hint: `name one with "git push --set-upstream REMOTE ${shellWord(branch)}", or leave out --push`,
    });
  }
  const merged = config.get(`branch.${branch}.merge`)?.replace(/^refs\/heads\//, "");
  const upstream = remote === followed ? (merged ?? branch) : branch;
  const mode = config.get("push.default");
  if (upstream === branch || mode === "current") return { remote, branch, remoteBranch: branch };
  if (mode === "upstream" || mode === "tracking") return { remote, branch, remoteBranch: upstream };
  return new UserError(`${branch} follows ${remote}/${upstream}, so it is not clear which of the two to push to`, {
    hint: `set push.default to "upstream" for ${upstream}, or to "current" for ${branch}`,
  });
}

async function lagBehindUpstream(project: Project, branch: string): Promise<string | undefined> {
  if (!(await project.history.config()).has(`branch.${branch}.remote`)) return undefined;
  const upstream = await upstreamOf(gitPlaceOf(project), `refs/heads/${branch}`);
  return upstream?.behind ? `${branch} is ${plural(upstream.behind, "commit")} behind ${upstream.name}` : undefined;
}

export async function contains({ history }: Project, tip: string, commit: string): Promise<boolean> {
  if ((await history.lookUp([commit])).length === 0) return false;
  for await (const batch of history.commits({ revisions: [commit, `^${tip}`], limit: 1 }))
    if (batch.length > 0) return false;
  return true;
}
