import { pushAtomically } from "../../git/push";
import { refsContaining } from "../../git/write";
import { gitPlaceOf } from "../../project/project";
import { UserError } from "../../support/errors";
import { keptCommit, ownCommit, shortRef } from "./own-commit";
import { type CheckedTarget, checkPush, hasArrived, pushCommand, type PushTarget, remoteFor } from "./remote";
import { lastCommit, LateFailure, MEND_AND_RETRY, type Run, type Step } from "./step";
import { ownTags } from "./tag";

/** Pushes the commit and its tags atomically. Only a release that the remote is known to lack may be undone. */
export function push({ needsRemote }: { readonly needsRemote?: boolean }): Step {
  let target: CheckedTarget | undefined;
  return {
    name: "push",
    async check(run) {
      const { project, place, progress } = run;
      if (!needsRemote && (await remoteFor(project)) === undefined) return;
      target = await checkPush(project, place, tagNames(progress));
      run.remoteTags = target.remoteTags;
    },
    describe: () => (target ? [`Would push to ${target.remoteBranch} of ${target.remote}.`] : []),
    run: (run) =>
      target ? pushTo(target, run) : run.project.host.report.info("There is no remote, so nothing is pushed."),
    async undo(project, progress) {
      const commit = await ownCommit(project, progress);
      const holders = commit ? await refsContaining(gitPlaceOf(project), commit.id) : [];
      const branch = holders.find((ref) => ref.startsWith("refs/remotes/"));
      if (!commit || branch === undefined) return undefined;
      return keptCommit(commit, `${shortRef(branch)} has it`, progress, await ownTags(project, progress));
    },
  };
}

async function pushTo(target: PushTarget, { project, place, progress }: Run): Promise<void> {
  if (place.signal?.aborted) throw new UserError("the release was interrupted");
  const [tags, commit] = [tagNames(progress), lastCommit(progress)];
  const refspecs = [
    `${commit}:refs/heads/${target.remoteBranch}`,
    ...tags.map((name) => `refs/tags/${name}:refs/tags/${name}`),
    ...(progress.floating ?? []).map(({ name }) => `+refs/tags/${name}:refs/tags/${name}`),
  ];
  const isPushed =
    (await pushAtomically(place, target.remote, refspecs)) ||
    (await hasArrived(project, place, target, { commit, tags }));
  if (isPushed === false) throw new UserError(`${target.remote} did not take the push`, { hint: MEND_AND_RETRY });
  if (isPushed) return;
  throw new LateFailure("the release is made, but the push did not finish, and may or may not have arrived", {
    hint: `push it again with "${await pushCommand(project, tags)}"`,
  });
}

function tagNames({ tags }: Run["progress"]): string[] {
  return tags.map(({ name }) => name);
}
