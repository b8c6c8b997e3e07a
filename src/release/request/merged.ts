import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { PullRequest } from "../../forge/writing/writer";
import { fetchCommits } from "../../git/push";
import { createTag, refsContaining, type WritingPlace } from "../../git/write";
import type { Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { allPackages, type Shipment } from "../publish/tagged";
import { MEND_AND_RETRY } from "../steps/step";
import type { RequestBranch } from "./branch";
import type { RequestRecord } from "./record";
import { type EditedRelease, releasesAt } from "./versions";

/** A release whose request has been merged. */
export interface MergedRelease {
  readonly request: PullRequest;
  readonly commit: string;
  readonly releases: readonly (EditedRelease & Shipment & { readonly isTagged: boolean })[];
  readonly notes: string | undefined;
}

/** Without what another release has overtaken since. */
export async function readMerged(
  project: Project,
  place: WritingPlace,
  { remote, refs }: RequestBranch,
  { request, commit, record }: { request: PullRequest; commit: string; record: RequestRecord },
): Promise<MergedRelease> {
  const edited = (await releasesAt(project, record, commit)).filter(({ hasNoTag }) => !hasNoTag);
  for (const ref of new Set(edited.map(({ tag }) => `refs/tags/${tag}`))) {
    const isElsewhere = refs.has(ref) && (await project.history.lookUp([ref])).length === 0;
    if (isElsewhere && !(await fetchCommits(place, remote, `${ref}:${ref}`)))
      throw new UserError(`git could not fetch ${ref} from ${remote}`, { hint: MEND_AND_RETRY });
  }
  const { whole, members } = await allPackages(project);
  const existing = new Set((await project.history.tags()).map(({ name }) => name));
  const later = new Set(await refsContaining(place, commit));
  const releases = edited.flatMap((release) => {
    const pkg = [whole, ...members].find(({ name }) => name === release.package);
    const isTagged = existing.has(release.tag);
    // After a rebase that dropped an empty commit, the last release's tag may be on this very commit.
    const isOvertaken = pkg?.tags.some(
      ({ name }) => later.has(`refs/tags/${name}`) && !name.endsWith(release.previous ?? "\0"),
    );
    return pkg && (isTagged || !isOvertaken) ? { ...release, pkg, isTagged } : [];
  });
  return { request, commit, releases, notes: record.notes };
}

/** A tag that was made stays, pushed or not: the next run goes on from there. */
export async function tagMerged({ history }: Project, place: WritingPlace, merged: MergedRelease): Promise<void> {
  const file = join(history.gitDir, "journal-tag-message");
  try {
    for (const tag of new Set(merged.releases.flatMap(({ tag: name, isTagged }) => (isTagged ? [] : name)))) {
      writeFileSync(file, `${merged.notes ?? tag}\n`);
      if (!(await createTag(place, tag, merged.commit, file)))
        throw new UserError(`git could not make the tag ${tag}`, { hint: MEND_AND_RETRY });
    }
  } finally {
    rmSync(file, { force: true });
  }
}
