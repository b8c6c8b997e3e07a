import { listRemote, peeledIn, pushAtomically, tagsIn } from "../../git/push";
import { setRef, type WritingPlace } from "../../git/write";
import type { Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { refuseOtherBranch } from "../steps/check";
import { floatingTags } from "../steps/float";
import { loadLast } from "../steps/last";
import { contains, pushTarget, reachRemote, remoteFor } from "../steps/remote";

/** Sees to it that the remote has these tags, and their commits on the branch. What it has already is not sent. */
export async function pushTags(
  project: Project,
  place: WritingPlace,
  tags: ReadonlyMap<string, string>,
): Promise<void> {
  const remote = await remoteFor(project);
  if (remote === undefined) return project.host.report.info("There is no remote, so nothing is pushed.");
  const refs = await reachRemote(project, place, remote);
  const refspecs = new Set<string>();
  for (const [tag, commit] of tags) {
    const theirs = peeledIn(refs, tag);
    if (theirs === undefined) refspecs.add(`refs/tags/${tag}:refs/tags/${tag}`);
    else if (theirs !== commit) {
      throw new UserError(`${remote} has the tag ${tag} on another commit`, {
        hint: `to take that one, run "git fetch --force ${remote} tag ${tag}"`,
      });
    }
  }
  const unpushed = [...tags].flatMap(([tag, commit]) => (peeledIn(refs, tag) === undefined ? commit : []));
  if (unpushed.length > 0) await refuseOtherBranch(project);
  for (const refspec of await branchUpTo(project, refs, unpushed)) refspecs.add(refspec);
  const floating = new Map<string, string>();
  for (const [tag, commit] of tags)
    for (const name of await floatingTags(project, [tag], tagsIn(refs))) floating.set(name, commit);
  for (const [name, commit] of floating)
    if (peeledIn(refs, name) !== commit) refspecs.add(`+${commit}:refs/tags/${name}`);

  if (refspecs.size > 0 && !(await pushAtomically(place, remote, [...refspecs]))) {
    // The push is atomic, so any part of it answers for the whole.
    const now = await listRemote(place, remote);
    if (!now || [...tags, ...floating].some(([name, commit]) => peeledIn(now, name) !== commit)) {
      throw new UserError(`${remote} did not take the tags`, {
        hint: "mend what git reports above, and run the command again",
      });
    }
  }
  for (const [name, commit] of floating) await setRef(place, `refs/tags/${name}`, commit);
}

/** The branch goes as far as the last of these commits that is on it, and the one that began the next version. Later work stays here. */
async function branchUpTo(
  project: Project,
  refs: ReadonlyMap<string, string>,
  commits: readonly string[],
): Promise<string[]> {
  const target = await pushTarget(project);
  if (target instanceof UserError) return [];
  const ref = `refs/heads/${target.remoteBranch}`;
  const theirs = refs.get(ref);
  let tip: string | undefined;
  for (const commit of new Set(commits)) {
    if (!(await contains(project, "HEAD", commit))) continue;
    const known = [tip, theirs && (await lastKnown(project, target, theirs))];
    const has = await Promise.all(known.map((other) => other !== undefined && contains(project, other, commit)));
    if (!has.includes(true)) tip = commit;
  }
  if (tip === undefined) return [];
  const next = loadLast(project)?.next;
  const hasNext = next?.base === tip && next.commit !== undefined && (await contains(project, "HEAD", next.commit));
  return [`${hasNext ? next.commit : tip}:${ref}`];
}

/** The remote's branch may have moved on to commits that this clone lacks. */
async function lastKnown(
  { history }: Project,
  { remote, remoteBranch }: { remote: string; remoteBranch: string },
  tip: string,
): Promise<string | undefined> {
  return (await history.lookUp([tip, `refs/remotes/${remote}/${remoteBranch}`]))[0]?.id;
}
