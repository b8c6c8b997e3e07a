import { isFolderUrl, listRemote, peeledIn, remoteNames, remoteUrls } from "../../git/push";
import { objectOf, refsContaining } from "../../git/write";
import { gitPlaceOf, liveProject, type Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { hasPublished } from "../publish/record";
import { undoRelease } from ".";
import { refuseBusyRepository, requireReleaseTrust } from "./files";
import { editedSince, type LastRelease, loadLast, reopenLast, uncommittedRelease } from "./last";
import { withReleaseLock } from "./lock";
import { shortRef } from "./own-commit";
import { endProgress, isUnfinished } from "./progress";
import { contains } from "./remote";
import { lastCommit, releasedCommit } from "./step";

/** Takes back the last release of this checkout in full, or refuses and changes nothing. Gives its tags. */
export async function undoLastRelease(
  given: Project,
  { dryRun }: { readonly dryRun?: boolean } = {},
): Promise<string[]> {
  const project = liveProject(given);
  requireReleaseTrust(project);
  await refuseBusyRepository(project);
  return withReleaseLock(project, async () => {
    const last = isUnfinished(project) ? undefined : loadLast(project);
    if (!last) {
      throw new UserError("there is no release to take back", {
        hint: "only the last release that was made in this checkout can be, and only once",
      });
    }
    const tags = [...new Set(last.outcome.releases.map(({ tag }) => tag))];
    await refuseIfPushed(project, last, tags.join(", "));
    await refuseIfBuiltOn(project, last, tags.join(", "));
    if (dryRun) return tags;
    reopenLast(project);
    const leftover = await undoRelease(project, last);
    endProgress(project);
    if (leftover) throw new UserError(`this is left of the release: ${leftover.what}`, { hint: leftover.remedy });
    return tags;
  });
}

/** A pushed tag leaves no trace here, so the remotes are asked. */
async function refuseIfPushed(project: Project, last: LastRelease, names: string): Promise<void> {
  if (last.outcome.isUncommitted) return;
  const place = gitPlaceOf(project);
  const refusal = (where: string): UserError =>
    new UserError(`${names} is pushed to ${where}, so others may have it`, {
      hint: "make a new release that mends it",
    });
  const holders = last.commit === undefined ? [] : await refsContaining(place, last.commit);
  const branch = holders.find((ref) => ref.startsWith("refs/remotes/"));
  if (branch !== undefined) throw refusal(shortRef(branch));
  if (hasPublished(project, releasedCommit(last))) {
    throw new UserError(`the publish commands have run for ${names}, so others may have it`, {
      hint: "make a new release that mends it",
    });
  }
  const addresses = await Promise.all(
    remoteNames(await project.history.config()).map(async (remote) =>
      (await remoteUrls(place, remote)).map((url) => ({ remote, url })),
    ),
  );
  for (const { remote, url } of addresses.flat()) {
    if (project.settings.forges.offline && !isFolderUrl(url)) continue;
    const refs = await listRemote(place, url);
    if (!refs) {
      throw new UserError(`git could not ask ${remote} whether ${names} is pushed`, {
        hint: "if you know that it is not, add --offline",
      });
    }
    const hasCommit = [last.commit, last.next?.commit].some((id) => [...refs.values()].includes(id!));
    if (hasCommit || last.tags.some(({ name }) => peeledIn(refs, name) === releasedCommit(last))) throw refusal(remote);
  }
}

async function refuseIfBuiltOn(project: Project, last: LastRelease, names: string): Promise<void> {
  const place = gitPlaceOf(project);
  const refusal = (reason: string): UserError =>
    new UserError(`${names} cannot be taken back, because ${reason}`, {
      hint: "take that back first, or revert the release",
    });
  const tip = lastCommit(last);
  if (last.outcome.isUncommitted && (await uncommittedRelease(project))) return refuseIfEdited(project, last, names);
  for (const { name } of last.tags) {
    const target = await objectOf(place, `refs/tags/${name}^{commit}`);
    if (target !== undefined && target !== releasedCommit(last)) throw refusal(`${name} has been moved`);
  }
  // A release that is only tags leaves the branch free to go on.
  if (tip === last.base && last.files.length === 0) return;
  const branch = await project.history.currentBranch();
  if ((branch === undefined ? "HEAD" : `refs/heads/${branch}`) !== last.ref)
    throw refusal(`${shortRef(last.ref)} is not checked out`);
  if ((await objectOf(place, "HEAD")) !== tip)
    throw refusal(
      (await contains(project, "HEAD", tip)) ? "other commits were made on top of it" : "the branch has been rewritten",
    );
  const own = [last.ref, ...[...last.tags, ...(last.floating ?? [])].map(({ name }) => `refs/tags/${name}`)];
  const holders = tip === last.base ? [] : await refsContaining(place, last.commit ?? tip);
  const holder = holders.find((ref) => !own.includes(ref));
  if (holder !== undefined) throw refusal(`${shortRef(holder)} has it`);
  refuseIfEdited(project, last, names);
}

function refuseIfEdited(project: Project, last: LastRelease, names: string): void {
  const [file] = editedSince(project, last);
  if (file === undefined) return;
  throw new UserError(`the file has been edited since ${names}, and that would be lost`, {
    at: { file: project.files.name(file) },
    hint: "take your edit back first",
  });
}
