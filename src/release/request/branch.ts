import { fetchCommits, listRemote, pushAtomically } from "../../git/push";
import type { WritingPlace } from "../../git/write";
import type { Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { pushTarget, reachRemote } from "../steps/remote";
import { readRecord, recordRef, type RequestRecord, storeRecord } from "./record";

/** The branch of a release request, as the remote has it. It has no branch in this clone. */
export interface RequestBranch {
  readonly remote: string;
  readonly head: string;
  readonly base: string;
  readonly tip: string | undefined;
  readonly baseTip: string | undefined;
  readonly record: RequestRecord | undefined;
  /** All that the remote has. */
  readonly refs: ReadonlyMap<string, string>;
}

/** `names` are those of the packages that the request is limited to, which then have one of their own. */
export async function readBranch(
  project: Project,
  place: WritingPlace,
  names: readonly string[],
): Promise<RequestBranch> {
  const target = await pushTarget(project);
  if (target instanceof UserError) throw target;
  const { remote, remoteBranch: base } = target;
  const words = names.toSorted().map((name) => name.replace(/[^\p{L}\p{N}_]+/gu, "-").replace(/^-|-$/g, ""));
  const head = [`journal-release/${base}`, ...words].join("--");
  const refs = await reachRemote(project, place, remote);
  const [tip, recordId] = [refs.get(`refs/heads/${head}`), refs.get(recordRef(head))];
  await fetchMissing(project, place, { remote, refs }, [`refs/heads/${head}`, recordRef(head)]);
  const record = recordId === undefined ? undefined : await readRecord(project, recordId, recordRef(head));
  return { remote, head, base, tip, baseTip: refs.get(`refs/heads/${base}`), record, refs };
}

async function fetchMissing(
  { history }: Project,
  place: WritingPlace,
  { remote, refs }: Pick<RequestBranch, "remote" | "refs">,
  wanted: readonly string[],
): Promise<void> {
  const isMissing = async (ref: string): Promise<boolean> =>
    refs.has(ref) && (await history.lookUp([refs.get(ref)!])).length === 0;
  for (const ref of wanted) {
    if ((await isMissing(ref)) && (!(await fetchCommits(place, remote, ref)) || (await isMissing(ref)))) {
      throw new UserError(`git could not fetch ${ref} from ${remote}`, { hint: "run the command again" });
    }
  }
}

/** Only if nobody has pushed to it since it was read. */
export async function pushBranch(
  place: WritingPlace,
  { remote, head, refs }: RequestBranch,
  tip: string,
  record: RequestRecord,
): Promise<void> {
  const ids = new Map([
    [`refs/heads/${head}`, tip],
    [recordRef(head), await storeRecord(place, record)],
  ]);
  const leases = [...ids.keys()].map((ref) => `${ref}:${refs.get(ref) ?? ""}`);
  const refspecs = [...ids].map(([ref, id]) => `${id}:${ref}`);
  if (await pushAtomically(place, remote, refspecs, { leases })) return;
  const now = await listRemote(place, remote);
  if ([...ids].every(([ref, id]) => now?.get(ref) === id)) return;
  throw new UserError(`${remote} did not take the branch ${head}`, {
    hint: "mend what git reports above, and run the command again; whatever was pushed there meanwhile is then kept",
  });
}
