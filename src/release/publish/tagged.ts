import { readReleaseNotes, sectionIn } from "../../changelog";
import { pullRequestNamedBy } from "../../forge/message";
import type { Thread } from "../../forge/writing/writer";
import type { Tag } from "../../git/history";
import type { Changelog } from "../../history/model";
import { readHistory } from "../../history/read";
import { declarePackages } from "../../project/declared-packages";
import type { Package } from "../../project/package";
import { listPackages } from "../../project/packages";
import type { Project } from "../../project/project";
import { repositoryPackage } from "../../project/repository-package";
import { renderForFile, rendererOf } from "../../render/render";
import { groupBy } from "../../support/collections";
import { unlessUserError, UserError } from "../../support/errors";
import { NO_REPORTS } from "../../support/host";
import { didYouMean } from "../../support/nearest";
import { highestOf, nameInPrefix, versionTags, withoutFloating } from "../../version/series";
import { compareVersions, parseVersion, versionText } from "../../version/version";
import { threadsOf } from "../threads";

/** What a tag that exists stands for. */

export interface Shipment {
  readonly pkg: Package;
  readonly tag: string;
}

export interface TaggedRelease extends Shipment {
  readonly commit: string;
  readonly version: string;
  readonly previous: string | undefined;
  readonly notes: string;
  /** The changelog that has the notes. */
  readonly file: string | undefined;
  readonly isPrerelease: boolean;
  /** Whether it is stable, and its package has no higher stable version. */
  readonly isLatest: boolean;
  readonly threads: readonly Thread[];
  /** The ids of its commits that name no pull request, as after a rebase. */
  readonly unnamed: readonly string[];
}

/** The packages that these tags release. With no names, the tags are those of the last release in `HEAD`. */
export async function findShipments(project: Project, names: readonly string[]): Promise<Shipment[]> {
  const { whole, members } = await allPackages(project);
  const tags = await project.history.tags();
  const wanted =
    names.length > 0 ? names.map((name) => tagNamed(name, tags)) : await lastTags(project, [whole, ...members]);
  const shipments: Shipment[] = [];
  for (const tag of new Set(wanted)) {
    const owners = members.filter((pkg) => pkg.tags.some(({ name }) => name === tag));
    const isPlain = nameInPrefix(parseVersion(tag) ?? { prefix: "" }) === "";
    // A plain tag is the repository's, unless only packages have a section for it.
    const own = isPlain ? await withSection(project, [whole], tag) : owners;
    const found = own.length > 0 ? own : await withSection(project, owners, tag);
    shipments.push(...(found.length > 0 ? found : [whole]).map((pkg) => ({ pkg, tag })));
  }
  return shipments;
}

/** Also those that are released only when they are named. */
export async function allPackages(project: Project): Promise<{ whole: Package; members: Package[] }> {
  const names = (await declarePackages(project)).map(({ name }) => name);
  // What it says of package tags is advice for a changelog.
  const whole = await repositoryPackage({ ...project, host: { ...project.host, report: NO_REPORTS } });
  return { whole, members: await listPackages(project, names) };
}

export async function describeShipments(project: Project, shipments: readonly Shipment[]): Promise<TaggedRelease[]> {
  const tags = new Map((await project.history.tags()).map((tag) => [tag.name, tag]));
  const releases: TaggedRelease[] = [];
  for (const [commit, group] of groupBy(shipments, ({ tag }) => tags.get(tag)!.target)) {
    const names = new Set(group.map(({ tag }) => tag));
    // A package that was read before its release does not know of its tag.
    const packages = group.map(({ pkg, tag }) => ({
      ...pkg,
      tags: [...pkg.tags.filter(({ name, target }) => name !== tag && target !== commit), tags.get(tag)!],
    }));
    const settings = { ...project.settings, tags: { ...project.settings.tags, exclude: "" } };
    const selection = { revisions: [commit], wanted: ({ name }: Tag) => names.has(name), skipUnreleased: true };
    const stored = await Promise.all(packages.map((pkg, index) => storedNotes(project, pkg, group[index]!.tag)));
    const layoutNeeds = stored.includes(undefined) ? rendererOf(project).then(({ needs }) => needs) : undefined;
    const changelogs = await readHistory({ ...project, settings }, { packages, selection, layoutNeeds });
    for (const [index, { pkg, tag }] of group.entries()) {
      const changelog = changelogs[index]!;
      const release = changelog.releases.find(({ version }) => version === tag);
      releases.push({
        ...{ pkg, tag, commit, ...standingOf(pkg, tag) },
        previous: release?.previous && versionIn(release.previous.version),
        notes: stored[index] ?? (await renderedNotes(project, changelog, packages[index]!, tag)),
        file: stored[index] === undefined ? undefined : pkg.changelog,
        threads: threadsOf(release?.commits ?? []),
        unnamed: release?.commits.flatMap(({ id, message }) => (pullRequestNamedBy(message) ? [] : id)) ?? [],
      });
    }
  }
  return releases;
}

export function versionIn(tag: string): string {
  const version = parseVersion(tag);
  return version ? versionText(version) : tag;
}

function standingOf(pkg: Package, tag: string): Pick<TaggedRelease, "version" | "isPrerelease" | "isLatest"> {
  const version = parseVersion(tag);
  const isPrerelease = Boolean(version?.prerelease);
  const highest = highestOf(withoutFloating(versionTags(pkg.tags)).filter((each) => !each.version.prerelease));
  const isBackport = version && highest && compareVersions(highest.version, version) > 0;
  return { version: versionIn(tag), isPrerelease, isLatest: !isPrerelease && !isBackport };
}

function storedNotes(project: Project, pkg: Package, tag: string): Promise<string | undefined> {
  return readReleaseNotes(project, { version: tag, pkg }).catch(unlessUserError);
}

async function withSection(project: Project, packages: readonly Package[], tag: string): Promise<Package[]> {
  const notes = await Promise.all(packages.map((pkg) => storedNotes(project, pkg, tag)));
  return packages.filter((_, index) => notes[index] !== undefined);
}

/** The section that a release would have, where its changelog has none. */
async function renderedNotes(project: Project, changelog: Changelog, pkg: Package, tag: string): Promise<string> {
  const { sections, footer } = await renderForFile(project, changelog);
  return sectionIn(sections.map(({ text }) => text).join("") + footer, pkg, tag);
}

function tagNamed(name: string, tags: readonly Tag[]): string {
  const names = tags.map((tag) => tag.name);
  const found = [name, `v${name}`].find((candidate) => names.includes(candidate));
  if (found !== undefined) return found;
  const hint = didYouMean(name, names) ?? 'run "git fetch --tags", or make the release first';
  throw new UserError(`there is no tag "${name}"`, { hint });
}

async function lastTags({ history }: Project, packages: readonly Package[]): Promise<string[]> {
  const tags = packages.flatMap((pkg) => withoutFloating(versionTags(pkg.tags)));
  const tagsAt = groupBy(tags, ({ target }) => target);
  for await (const batch of history.commits({ revisions: ["HEAD"] })) {
    const found = batch.map(({ id }) => tagsAt.get(id)).find(Boolean);
    // A pre-release and its stable version may share a commit.
    if (found)
      return [...groupBy(found, ({ version }) => version.prefix).values()].map((line) => highestOf(line)!.name);
  }
  throw new UserError("there is no release to publish", {
    hint: 'make one with "git journal release auto --publish", or name a tag',
  });
}
