import { isDeepStrictEqual } from "node:util";
import type { Tag } from "../git/history";
import type { Changelog, Release } from "../history/model";
import type { Project } from "../project/project";
import { renderInStyle } from "../render/file-style";
import { fileRendererOf, rendererOf } from "../render/render";
import { joinRendered } from "../render/renderer";
import { fitToStored } from "../support/encoding";
import { UserError } from "../support/errors";
import { replaceUnchanged } from "../support/write-file";
import { releaseTags } from "../version/tags";
import { encodeWhole, leavesAlone } from "./abridged";
import { layoutOf } from "./layout";
import { mergeChangelog, type Merged, surveyChangelog } from "./merge";
import { CLOCK_SHIFT, differsByClockAlone, isSameShape } from "./merge/clock";
import type { ChangelogFile } from "./open";

/** What `update` makes of one file. */
export interface Update extends ChangelogFile {
  readonly text: string;
  readonly isStale: boolean;
  /** The versions that get a section, the newest first. */
  readonly added: readonly string[];
  /** The releases that were read for it. */
  readonly changelog: Changelog;
}

/** Without `updatesDates`, a file that differs only in today's date stays as it is. */
export async function mergeIntoFile(
  project: Project,
  target: ChangelogFile,
  changelog: Changelog,
  { updatesDates }: { readonly updatesDates: boolean },
): Promise<Update> {
  const counted = [...releaseTags(target.pkg.tags, project.settings.tags).values()];
  const own = { ...project, settings: target.layout.settings };
  const merged = await (updatesDates ? merge : mergeUnlessOnlyDated)(own, target, changelog, counted);
  const { text, added } = await inSettledStyle(project, target, changelog, counted, merged);
  return { ...target, text, added, changelog, isStale: !target.bytes || text !== target.stored.text };
}

/** An update of an abridged file counts only if the whole file would have got the same. */
export function needsWholeFile({ old, survey, changelog, text }: Update): boolean {
  return old !== undefined && !leavesAlone(old, survey, changelog.releases, text);
}

export function updatedBytes({ stored, text, old }: Update): Buffer {
  return encodeWhole({ ...stored, text }, old);
}

/** Writes nothing, and says so, if the file has changed since it was read. */
export function saveUpdate(update: Update): boolean {
  const { path, file, bytes, isStale } = update;
  return !isStale || replaceUnchanged(path, bytes, updatedBytes(update), file);
}

export function changedMeanwhile({ file }: Update): UserError {
  return new UserError("another program is changing the file", {
    at: { file },
    hint: "try again when it has finished",
  });
}

/** New releases may tip the style. The unreleased section is written as the next run will find it. */
async function inSettledStyle(
  project: Project,
  target: ChangelogFile,
  changelog: Changelog,
  counted: readonly Tag[],
  merged: Merged,
): Promise<Merged> {
  const unreleased = changelog.releases.filter(({ version, changes }) => version === undefined && changes.length > 0);
  if (!project.settings.output.followsFile || merged.added.length === 0 || unreleased.length === 0) return merged;
  const survey = surveyChangelog(target.file, merged.text, target.survey.tags);
  const layout = layoutOf(survey.outline, project.settings, target.pkg);
  if (isDeepStrictEqual(layout, target.layout)) return merged;
  const own = { ...project, settings: layout.settings };
  const { text } = await merge(own, { ...target, survey, layout }, { ...changelog, releases: unreleased }, counted);
  return { text, added: merged.added };
}

/** A template may print today's date. Rendering it for another day shows which words those are. */
async function mergeUnlessOnlyDated(
  project: Project,
  target: ChangelogFile,
  changelog: Changelog,
  counted: readonly Tag[],
): Promise<Merged> {
  const merged = await merge(project, target, changelog, counted);
  const { settings, host } = project;
  const { text } = target.stored;
  const { readsClock } = await rendererOf(project);
  if (!readsClock || merged.text === text || !isSameShape(text, merged.text)) return merged;
  const now = host.now + CLOCK_SHIFT;
  const releases = changelog.releases.map((release) =>
    release.tag || release.time === undefined ? release : { ...release, time: now },
  );
  // A renderer keeps the clock that it was made with, and there is one for each object of settings.
  const later = { ...project, settings: { ...settings }, host: { ...host, now } };
  const other = await merge(later, target, { ...changelog, releases }, counted);
  return differsByClockAlone(text, merged.text, other.text) ? { text, added: [] } : merged;
}

async function merge(
  project: Project,
  target: ChangelogFile,
  changelog: Changelog,
  counted: readonly Tag[],
): Promise<Merged> {
  const { stored, file, survey, evidence, trailer } = target;
  const fit = (text: string): string => fitToStored(text, stored, file);
  const { style } = target.layout;
  const draw = style ? (own: Changelog) => renderInStyle(own, style) : await fileRendererOf(project, changelog.package);
  const sectionGap = style && "\n".repeat(style.blankLines.betweenSections);
  const rendered = draw(changelog);
  const render = (release: Release): string => draw({ ...changelog, releases: [release] }).sections[0]?.text ?? "";
  const { text, added } = (await rendererOf(project)).isOneDocument
    ? { text: fit(joinRendered(rendered)), added: [] }
    : mergeChangelog(survey, {
        releases: changelog.releases,
        rendered,
        releaseTags: counted,
        fit,
        evidence,
        render,
        sectionGap,
      });
  const isSetApart = trailer === "" || text === survey.outline.text || /\n\r?\n$/.test(text.slice(-3));
  return { text: text + (isSetApart ? "" : stored.lineEnd) + trailer, added };
}
