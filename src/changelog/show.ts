import type { Package } from "../project/package";
import { listPackages } from "../project/packages";
import type { Project } from "../project/project";
import { wholeRepository } from "../project/repository-package";
import { UserError } from "../support/errors";
import { type Document, reparse } from "./document";
import { openChangelogFile } from "./file/open";
import { sectionText } from "./section";

const MOST_VERSIONS_NAMED = 3;

/** A release's section of the changelog file, hand edits included. It needs no history, so a shallow clone will do. */
export async function readReleaseNotes(
  project: Project,
  options: { version?: string; pkg?: Package },
): Promise<string> {
  const { version } = options;
  const tags = await project.history.tags();
  const pkg = options.pkg ?? (await ownerOfTag(project, version)) ?? wholeRepository(project.settings, tags);
  const opened = await openChangelogFile(project, pkg, { tags: pkg.isRepository ? tags : pkg.tags });
  const { file, bytes, stored, trailer } = opened;
  if (!bytes) {
    const hint = `run "git journal update"${pkg.isRepository ? ", or name a package with --package" : ""}`;
    throw new UserError("there is no changelog to show a release from", { at: { file }, hint });
  }
  // A template that makes the file as a whole leaves it unread.
  const text = stored.text.slice(0, stored.text.length - trailer.length);
  const document = opened.document.text === "" ? reparse(opened.document, text) : opened.document;
  const section =
    version === undefined
      ? document.releases.at(-1)
      : /^unreleased$/i.test(version)
        ? document.unreleased
        : document.find(version);
  if (!section) throw noSuchSection(document, version);
  return sectionText(document, section);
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
