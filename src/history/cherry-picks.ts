import type { History, RawCommit } from "../git/history";
import { cherryPickedIds, revertedIds } from "../message/generated";
import { NONE } from "../message/model";
import { groupBy } from "../support/collections";
import { firstLine } from "../support/text";
import type { Omission } from "./model";
import type { PlacedSegment, Timeline, Walk } from "./timeline";

/** Of a change that was picked more often than this, only the oldest copies are looked at. */
const MOST_TWINS = 16;

/** The commits that hold the same change, by all that a copy can be known from. */
export class Twins {
  /** By the id of an original, the commits that `git cherry-pick -x` made of it, and the original itself. */
  private readonly byOriginal = new Map<string, RawCommit[]>();
  /** For the commits that share it with another, those with what a cherry-pick keeps even without `-x`. */
  private readonly alike = new Map<RawCommit, RawCommit[]>();
  /** By the id of its target, the oldest revert. */
  private readonly reverts = new Map<string, RawCommit>();

  /** `commits` come newest first. */
  constructor(commits: readonly RawCommit[]) {
    for (const group of groupBy(sharingTheirDate(commits), authorshipOf).values()) {
      const oldest = group.slice(-MOST_TWINS);
      if (group.length > 1) for (const commit of group) this.alike.set(commit, oldest);
    }
    for (const commit of commits) {
      for (const id of cherryPickedIds(commit.message)) this.copiesOf(id).push(commit);
      if (commit.message.includes("This reverts commit"))
        for (const id of revertedIds(commit.message)) this.reverts.set(id, commit);
    }
    if (this.byOriginal.size > 0) for (const commit of commits) this.byOriginal.get(commit.id)?.push(commit);
  }

  private copiesOf(id: string): RawCommit[] {
    if (!this.byOriginal.has(id)) this.byOriginal.set(id, []);
    return this.byOriginal.get(id)!;
  }

  of(commit: RawCommit): readonly RawCommit[] {
    // A copy is committed later than its original. Only a script commits one summary twice in the same second.
    const alike = this.alike.get(commit)?.filter(({ committer }) => committer.time !== commit.committer.time) ?? NONE;
    if (this.byOriginal.size === 0) return alike;
    const ids = [commit.id, ...cherryPickedIds(commit.message)];
    return [...ids.flatMap((id) => this.byOriginal.get(id)?.slice(-MOST_TWINS) ?? []), ...alike];
  }

  revertOf({ id }: RawCommit): RawCommit | undefined {
    return this.reverts.get(id);
  }
}

/** Nearly every commit has a date of its own, which spares it the making of a key. */
function sharingTheirDate(commits: readonly RawCommit[]): Set<RawCommit> {
  const firstAt = new Map<number, RawCommit>();
  const sharing = new Set<RawCommit>();
  for (const commit of commits) {
    const { time } = commit.author;
    const first = firstAt.get(time);
    if (first) sharing.add(first).add(commit);
    else firstAt.set(time, commit);
  }
  return sharing;
}

function authorshipOf({ author, message }: RawCommit): string {
  return `${author.time} ${author.email} ${firstLine(message)}`;
}

/** Both copies of a change get into one history only by a merge, so a reading with none costs nothing. */
export async function readTwins(history: History, walk: Walk): Promise<Twins | undefined> {
  if (!walk.selected.some(({ parents }) => parents.length > 1)) return undefined;
  const commits = walk.commits();
  if (walk.unread.length === 0) return new Twins(commits);
  // No copy is committed before its change was written.
  const since = walk.selected.reduce((oldest, { author }) => Math.min(oldest, author.time), Infinity);
  const known = new Set(commits.map(({ id }) => id));
  for await (const batch of history.commits({ revisions: walk.unread })) {
    const further = batch.filter(({ id }) => !known.has(id));
    for (const commit of further) commits.push(commit);
    if (further.some(({ committer }) => committer.time < since)) break;
  }
  return new Twins(commits);
}

/** The commits of a release whose change an earlier release has shipped. One that was reverted since is news again. */
export function findShippedCopies(
  kept: readonly RawCommit[],
  segment: PlacedSegment,
  { rankOf }: Timeline,
  twins: Twins,
): Map<RawCommit, Omission> {
  const isShipped = (twin: RawCommit): boolean => {
    const revert = twins.revertOf(twin);
    return rankOf(twin) > segment.rank && !(revert && rankOf(revert) >= segment.rank);
  };
  const copies = new Map<RawCommit, Omission>();
  for (const commit of kept) {
    const twin = twins.of(commit).findLast(isShipped);
    if (!twin) continue;
    const reason = `an earlier release has shipped the same change as ${twin.id.slice(0, 7)}, by a cherry-pick`;
    copies.set(commit, { commit, cause: "rule", reason });
  }
  if (copies.size > 0 && !segment.commits().some(({ parents }) => parents.length > 1)) copies.clear();
  return copies;
}
