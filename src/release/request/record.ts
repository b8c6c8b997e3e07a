import type { GitPlace } from "../../git/process";
import { storeCommit } from "../../git/trees";
import type { Project } from "../../project/project";
import { UserError } from "../../support/errors";

/**
 * What we last put on a request's branch. People may add to that branch, amend it or rebase it, so the record is a
 * commit on a ref of its own, pushed together with the branch. Its parent is the release commit as we made it, and its
 * message is JSON.
 */
export interface RequestRecord {
  /** The release commit, and the one that it was made on. */
  readonly generated: string;
  readonly base: string;
  /** The number of the last request that had ended by then. Only a later one is this record's. */
  readonly after: number;
  readonly releases: readonly ProposedRelease[];
  /** The packages that people have taken out of the request. */
  readonly held?: readonly string[];
  /** The message of the tags. */
  readonly notes?: string;
}

export interface ProposedRelease {
  /** Empty for the whole repository. */
  readonly package: string;
  readonly previous?: string;
  readonly version: string;
  readonly tag: string;
  readonly hasNoTag?: boolean;
  /** From the root, if the release writes one. */
  readonly changelog?: string;
  /** Whether a person chose the version, which then stays. */
  readonly isChosen?: boolean;
}

const FORMAT = 1;

export function recordRef(branch: string): string {
  return `refs/git-journal/${branch}`;
}

export function storeRecord(place: GitPlace, record: RequestRecord): Promise<string> {
  const message = `${JSON.stringify({ format: FORMAT, ...record })}\n`;
  return storeCommit(place, { tree: `${record.generated}^{tree}`, parents: [record.generated], message });
}

export async function readRecord({ history }: Project, id: string, ref: string): Promise<RequestRecord> {
  const [commit] = await history.lookUp([id]);
  try {
    const stored = JSON.parse(commit!.message) as RequestRecord & { format: unknown };
    const isRelease = ({ package: name, version, tag }: ProposedRelease): boolean =>
      typeof name === "string" && /^\w/.test(version) && tag.endsWith(version);
    const isWhole = stored.generated === commit!.parents[0] && /^[\da-f]+$/.test(stored.base) && stored.after >= 0;
    if (stored.format === FORMAT && isWhole && stored.releases.every(isRelease)) return stored;
  } catch {
    // Damaged, and told below.
  }
  throw new UserError(`${ref} is no record of a release request that this version can read`, {
    hint: `update git-journal, or close the request and run "git push origin :${ref}"`,
  });
}
