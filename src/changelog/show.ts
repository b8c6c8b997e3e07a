import type { Tag } from "../git/history";
import { readHistory } from "../history/read";
import type { Selection } from "../history/selection";
import type { Package } from "../project/package";
import { listPackages } from "../project/packages";
import type { Project } from "../project/project";
import { wholeRepository } from "../project/repository-package";
import { rendererOf, renderForFile } from "../render/render";
import { joinRendered } from "../render/renderer";
import { UserError } from "../support/errors";
import { compareTagNames, parseVersion } from "../version/version";
import { type Document, parseDocument, reparse } from "./document";
import { finderOf } from "./document/titles";
import { type ChangelogFile, newestTags, openChangelogFile } from "./file/open";
import { changelogFiles } from "./file/paths";
import { sectionText } from "./section";

const MOST_VERSIONS_NAMED = 3;

/**
 * A release's section of the changelog file, hand edits included. That needs no history, so a shallow clone will do.
 * A release that the file does not have gets its notes from its commits.
 */
export async function readReleaseNotes(
  project: Project,
  options: { version?: string; pkg?: Package },
): Promise<string> {
  const { version } = options;
  const tags = await project.history.tags();
  const pkg = options.pkg ?? (await ownerOfTag(project, version)) ?? wholeRepository(project.settings, tags);
  const opened = await openChangelogFile(project, pkg, { tags: pkg.isRepository ? tags : pkg.tags });
  const { stored, trailer } = opened;
  // A template that makes the file as a whole leaves it unread.
  const document =
    opened.document.text === ""
      ? reparse(opened.document, stored.text.slice(0, stored.text.length - trailer.length))
      : opened.document;
  const isOpen = /^unreleased$/i.test(version ?? "");
  const section =
    version === undefined ? document.releases.at(-1) : isOpen ? document.unreleased : document.find(version);
  const selection = isOpen ? unreleasedOf(project, opened) : tagged(document, pkg, version);
  const isAsked = version !== undefined && section;
  const notes =
    selection && !isAsked && !project.history.isShallow
      ? await notesFromCommits(project, pkg, selection, section?.name)
      : undefined;
  if (notes !== undefined) return notes;
  if (section) return sectionText(document, section);
  throw opened.bytes ? noSuchSection(document, version) : noChangelog(opened);
}

function unreleasedOf({ settings }: Project, { bytes }: ChangelogFile): Selection | undefined {
  return !bytes || settings.release?.changelog === false ? { releases: 0 } : undefined;
}

/** The release that is asked for, or else the newest, if that may be newer than any in the file. */
function tagged({ releases, rules, find }: Document, pkg: Package, version: string | undefined): Selection | undefined {
  const [[highest], top] = [newestTags(pkg, 1), releases.at(-1)?.name];
  if (version === undefined) {
    const isNewer = highest && !find(highest.name) && (top === undefined || compareTagNames(highest.name, top) > 0);
    return isNewer ? { releases: 1, skipUnreleased: true } : undefined;
  }
  const tag = finderOf<Tag>(pkg.tags, { ...rules, names: new Set() })(version);
  return tag && { revisions: [tag.target], releases: 1, skipUnreleased: true };
}

/** Nothing, if the release is not above the version `listed`, or is only a pre-release. */
async function notesFromCommits(
  project: Project,
  pkg: Package,
  selection: Selection,
  listed: string | undefined,
): Promise<string | undefined> {
  const [changelog] = await readHistory(project, {
    packages: [pkg],
    selection: { ...selection, changelogFiles: await changelogFiles(project, [pkg]) },
    layoutNeeds: rendererOf(project).then(({ needs }) => needs),
  });
  const [release] = changelog!.releases;
  const name = release?.version;
  if (!release || (listed !== undefined && (parseVersion(name!)?.prerelease || compareTagNames(name!, listed) <= 0)))
    return undefined;
  // Among several packages, the newest tag may be that of any.
  if (pkg.isRepository && (await ownerOfTag(project, name))?.path) return undefined;
  const text = joinRendered(await renderForFile(project, { ...changelog!, releases: [release] }));
  const document = parseDocument("notes.md", text, { tags: pkg.tags });
  const section = name === undefined ? document.unreleased : document.find(name);
  return section ? sectionText(document, section) : "";
}

/** Plain version tags are the repository's, even where its packages share them. */
async function ownerOfTag(project: Project, tag: string | undefined): Promise<Package | undefined> {
  if (tag === undefined || /^(?:[vV]?\d|\D*$)/.test(tag)) return undefined;
  const packages = await listPackages(project);
  return (
    packages.find(({ tags }) => tags.some(({ name }) => name === tag)) ??
    packages.find(({ tagPrefix }) => tag.startsWith(tagPrefix) && /^\d/.test(tag.slice(tagPrefix.length)))
  );
}

function noSuchSection({ file, releases }: Document, version: string | undefined): UserError {
  const newest = releases.slice(-MOST_VERSIONS_NAMED).map(({ name }) => name);
  const known = newest.length > 0 ? `its newest releases are ${newest.reverse().join(", ")}; ` : "";
  return new UserError(`the changelog has no ${version === undefined ? "release" : `section for ${version}`}`, {
    at: { file },
    hint: `${known}"git journal update" adds those that are missing`,
  });
}

function noChangelog({ file, pkg }: ChangelogFile): UserError {
  const hint = `run "git journal update"${pkg.isRepository ? ", or name a package with --package" : ""}`;
  return new UserError("there is no changelog to show a release from", { at: { file }, hint });
}
