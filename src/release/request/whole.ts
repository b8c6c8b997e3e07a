import type { RawCommit } from "../../git/history";
import { differingEntries } from "../../git/staging";
import { manifestFiles, manifestsIn } from "../../manifest";
import { gitPlaceOf, type Project } from "../../project/project";
import { type Notice, unlessUserError, UserError } from "../../support/errors";
import { firstLine } from "../../support/text";
import { compareNumbers, parseVersion } from "../../version/version";
import { planRelease } from "..";
import { withProjectAt } from "../checkout";
import { planNextVersions } from "../next-versions";
import { planFromSnapshot } from "../plan";
import { changesFile } from "../plan/model";
import { allPackages } from "../publish/tagged";
import type { MergedRelease } from "./merged";
import type { RequestRecord } from "./record";

/** Whether a merged release can be tagged as it is. No refresh has seen what happened just before the merge. */

const MOST_NAMED = 5;

/** Gives why it cannot, and warns of what its notes lack. */
export async function whyNotWhole(
  project: Project,
  merged: MergedRelease,
  record: RequestRecord,
): Promise<string | undefined> {
  if (merged.releases.some(({ isTorn }) => isTorn) || (await hasStaleFiles(project, merged, record)))
    return "its files disagree on the version";
  return overtakenBy(project, merged, record);
}

/** After a version was changed by hand: whether a lock file, another version line or a dependent's range was not. */
async function hasStaleFiles(
  project: Project,
  { commit, releases }: MergedRelease,
  record: RequestRecord,
): Promise<boolean> {
  const changed = releases.filter(({ tag }) => !record.releases.some((proposed) => proposed.tag === tag));
  if (changed.length === 0) return false;
  const written = await differingEntries(gitPlaceOf(project), record.base, record.generated);
  // No later plan can mend this: such a range looks like one on a release in a registry.
  const stale = await staleRange(project, changed, written);
  if (stale) throw new UserError(stale.message, stale);
  return withProjectAt(project, commit, async (there) => {
    if (await staleRange(there, changed, written)) return true;
    const { whole, members } = await allPackages(there);
    const versions = new Map(releases.map((release) => [release.package, release.version]));
    const packages = [whole, ...members].filter(({ name }) => versions.has(name));
    const plan = await planRelease(there, {
      version: "auto",
      versions,
      packages,
      noChangelog: true,
      noNext: true,
    }).catch(unlessUserError);
    return plan?.edits.some((edit) => !edit.changelogOf && changesFile(edit)) ?? true;
  });
}

/** A range that we raised to the proposed version, and that does not admit the one that took its place. */
async function staleRange(
  project: Project,
  changed: MergedRelease["releases"],
  written: ReadonlyMap<string, unknown>,
): Promise<Notice | undefined> {
  const files = manifestFiles(project.files);
  const folders = new Set(["", ...(await allPackages(project)).members.map(({ path }) => path)]);
  const manifests = (await Promise.all([...folders].map((folder) => manifestsIn(files, folder)))).flat();
  const targets = manifests.filter(({ folder }) => changed.some(({ pkg }) => pkg.path === folder));
  for (const { name, range, syntax } of manifests.flatMap(({ dependencies = [] }) => dependencies)) {
    const version = targets.find((target) => (target.id ?? target.name) === name)?.version;
    const source = version !== undefined && written.has(range.file) ? await files.read(range.file) : undefined;
    const span = source && range.find(source).find(({ value }) => !syntax.admits(value, version!));
    if (!span) continue;
    return {
      message: `the release that was merged makes ${name} ${version}, but this file asks for ${span.value}, so nothing is tagged`,
      at: { file: project.files.name(range.file) },
      hint: "mend that on this branch; the next run then proposes the release again",
    };
  }
  return undefined;
}

/** Commits that reached the base after the last refresh are in the release, and not in its notes. */
async function overtakenBy(
  project: Project,
  { commit, releases }: MergedRelease,
  record: RequestRecord,
): Promise<string | undefined> {
  const before = await baseAtMerge(project, commit, record);
  const late = new Set((await commitsIn(project, before, record.base)).map(({ id }) => id));
  if (late.size === 0) return undefined;
  const { snapshot } = await planNextVersions(
    project,
    releases.map(({ pkg }) => pkg),
    { revisions: [before] },
  );
  const unlisted = new Set<string>();
  for (const { pkg, version, isChosen } of releases) {
    const state = snapshot.packages.find((each) => each.pkg === pkg)!;
    const changes = state.changes.filter((change) => change.isDue && late.has(change.commit?.id ?? ""));
    for (const { text } of changes) unlisted.add(`"${firstLine(text)}"`);
    if (changes.length === 0 || isChosen) continue;
    const [called] = planFromSnapshot(
      { ...snapshot, packages: [{ ...state, changes, prepared: undefined }] },
      { version: "auto" },
    ).releases;
    const [theirs, ours] = [parseVersion(called?.version ?? ""), parseVersion(version)];
    if (theirs && ours && compareNumbers(theirs, ours) > 0)
      return `commits that were merged just before it call for ${called!.tag}`;
  }
  if (unlisted.size === 0) return undefined;
  project.host.report.warn({
    message: `the release was merged before a refresh, so its notes lack ${[...unlisted].slice(0, MOST_NAMED).join(", ")}`,
    hint: "add those entries to its section by hand",
  });
  return undefined;
}

/** A rebase puts all the request's commits on the base, and the first of them is ours. */
async function baseAtMerge(project: Project, commit: string, record: RequestRecord): Promise<string> {
  const [[own], [merge]] = [await project.history.lookUp([record.generated]), await project.history.lookUp([commit])];
  const commits = await commitsIn(project, commit, record.base, true);
  return (commits.findLast(({ message }) => message === own!.message) ?? merge!).parents[0] ?? commit;
}

async function commitsIn({ history }: Project, tip: string, base: string, firstParent?: boolean): Promise<RawCommit[]> {
  const commits: RawCommit[] = [];
  for await (const batch of history.commits({ revisions: [tip, `^${base}`], firstParent })) commits.push(...batch);
  return commits;
}
