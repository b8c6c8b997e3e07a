import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { RawCommit } from "../../git/history";
import { STATE_FOLDER } from "../../hooks/script";
import { readOrigin } from "../../project/origin";
import { ownsPath, type Package } from "../../project/package";
import type { Project } from "../../project/project";
import { groupBy } from "../../support/collections";
import { decodeStored } from "../../support/encoding";
import { unlessUserError } from "../../support/errors";
import { SIZE_LIMITS } from "../../support/read-file";
import { nameInPrefix, type VersionTag, versionTags } from "../../version/series";
import { compareVersions } from "../../version/version";
import { coversAllMembers } from "../plan/workspace";
import type { Checkout, PackageState, Workspace } from "../snapshot";
import { readHabits } from "./habits";
import type { Learner } from "./habits/lessons";
import { commitsSince } from "./line";
import { readFiles } from "./workspace";

/** How many commits after a release may begin the next development version. */
const COMMITS_AFTER_TAG = 5;

/** What the last releases of these packages show. `hidden` are the files that a sparse checkout leaves out. */
export async function readFollowed(
  project: Project,
  states: readonly PackageState[],
  workspace: Workspace | undefined,
  hidden: readonly string[],
): Promise<Pick<Checkout, "habits" | "followedFiles">> {
  const released = project.settings.release?.follow === false ? [] : states.filter(({ base }) => base);
  if (released.length === 0) return { habits: new Map(), followedFiles: new Map() };
  const [head] = await project.history.lookUp(["HEAD"]);
  const groups = [...groupBy(released, ({ base }) => base!.name).values()];
  const learners = await Promise.all(
    groups.map((group) => learnerOf(project, group, workspace, head!, groups.length === 1)),
  );
  const habits = await readHabits(project, { head: head!.id, hidden: new Set(hidden) }, learners);
  const wanted = habits.flatMap(({ files }) => files).filter(({ file }) => workspace && !workspace.files.has(file));
  return {
    habits: new Map(groups.map((group, index) => [group[0]!.pkg, habits[index]!])),
    followedFiles: await readFiles(project, new Map(wanted.map(({ file }) => [file, new Set(["HEAD"])])), true),
  };
}

/** The packages of a group have the same last tag. */
async function learnerOf(
  project: Project,
  group: readonly PackageState[],
  workspace: Workspace | undefined,
  head: RawCommit,
  isAlone: boolean,
): Promise<Learner> {
  const { pkg, base, tags } = group[0]!;
  const isWhole = coversAllMembers(pkg, base!.name) && (pkg.isRepository || group.length > 1 || pkg.path === "");
  const folders = isWhole ? [...(workspace?.manifests.keys() ?? [])] : group.map((state) => state.pkg.path);
  const manifests = folders.flatMap((folder) => workspace?.manifests.get(folder) ?? []);
  const repository = isWhole ? [(await readOrigin(project))?.repo, basename(project.files.root)] : [];
  const names = [pkg.name, nameInPrefix(base!.version), ...repository, ...manifests.map(({ name }) => name)];
  const changelogs = new Set(group.map((state) => state.pkg.changelog));
  const apart = isWhole ? (workspace?.packages ?? []).filter((other) => goesItsOwnWay(other, base!)) : [];
  const isInPackage = (file: string): boolean => (isWhole && !pkg.isRepository) || ownsPath(pkg, file);
  // A tag of another branch has its place on this one, but its release was made where it points.
  const targets = new Map((await project.history.tags()).map(({ name, target }) => [name, target]));
  return {
    tags: [base!, ...tags.filter(({ version }) => compareVersions(version, base!.version) <= 0)].map((tag) => ({
      ...tag,
      target: targets.get(tag.name) ?? tag.target,
    })),
    following: await firstCommitsAfter(project, base!, head),
    names: [...new Set(names.flatMap((name) => name || []))],
    mentionedAs: isWhole || !isAlone ? undefined : pkg.name,
    isOwn: (file) => !changelogs.has(file) && isInPackage(file) && !apart.some((other) => ownsPath(other, file)),
  };
}

/** A member that has tags, and none in the series of `base`. */
function goesItsOwnWay({ path, tags }: Package, base: VersionTag): boolean {
  const own = versionTags(tags);
  return (
    path !== "" && own.length > 0 && own.every(({ version }) => nameInPrefix(version) !== nameInPrefix(base.version))
  );
}

async function firstCommitsAfter({ history }: Project, base: VersionTag, head: RawCommit): Promise<RawCommit[]> {
  const since = await commitsSince(history, "HEAD", base.target);
  const line: RawCommit[] = [];
  for (let commit = since.get(head.id); commit; commit = since.get(commit.parents[0] ?? "")) line.push(commit);
  return line.slice(-COMMITS_AFTER_TAG).reverse();
}

/** The other settings say nothing of what a commit's message must be. */
export async function hasMessageRules({ settings: { source }, history, files, host }: Project): Promise<boolean> {
  if (existsSync(join(history.commonDir, STATE_FOLDER))) return true;
  if (source === undefined) return false;
  const bytes = await files.bytes(resolve(host.cwd, source), SIZE_LIMITS.configuration).catch(unlessUserError);
  return !!bytes && /^\s*(?:\[\s*)?(?:convention|categories|verify)\b/m.test(decodeStored(bytes, source).text);
}
