import { isDeepStrictEqual } from "node:util";
import { withSections } from "../config/sections";
import type { Changelog, Release } from "../history/model";
import { renderInStyle } from "../render/file-style";
import { presetRenderer } from "../render/presets";
import { piecesForFile } from "../render/render";
import { joinRendered, type Rendered } from "../render/renderer";
import { fitToStored } from "../support/encoding";
import { UserError } from "../support/errors";
import { replaceUnchanged } from "../support/write-file";
import { releaseTags } from "../version/tags";
import { reparse } from "./document";
import { encodeWhole, leavesAlone, type OldPart, withOldPart } from "./file/abridged";
import { mergeChangelog, type Merged } from "./merge";
import type { Coming } from "./merge/coming";
import { lateWarnings, overtakenWarnings } from "./past/late-commits";
import type { ChangelogSource } from "./read";
import { layoutOf } from "./style/layout";
import { differsByDateAlone } from "./today";

/** A section that is finished text, in place of entries from commits. */
export interface ReadySection {
  /** With its title. The blank lines at its end are those between it and the next section. */
  readonly text: string;
  /** The line below which it goes, if the file has that. */
  readonly after?: string;
  /** The first lines of a new file. */
  readonly opening?: string;
}

export interface UpdateRequest {
  /** Without it, a file that differs only in today's date stays as it is. */
  readonly updatesDates: boolean;
  /** For the newest changes. Older releases then get no sections. */
  readonly section?: ReadySection;
  readonly coming?: Coming;
}

/** What becomes of one file. */
export interface Update extends ChangelogSource, Merged {
  readonly isStale: boolean;
}

export function planUpdate(source: ChangelogSource, request: UpdateRequest): Update {
  const { old, document, changelog, bytes, stored, late } = source;
  const fresh = inSettledStyle(source, merge(source, request));
  const dates = request.updatesDates ? [] : [...(source.tools.renderer.today ?? [])];
  const merged =
    dates.length > 0 && differsByDateAlone(stored.text, fresh.text, dates) ? { text: stored.text, added: [] } : fresh;
  const { text, added } = merged;
  // An update of an abridged file counts only if the whole file would have got the same.
  if (old && !leavesAlone(old, document, changelog.releases, text)) return planUpdate(unabridged(source, old), request);
  const overtaken = request.coming?.supersedes === undefined ? overtakenWarnings(document, added) : [];
  const warnings = [...source.warnings, ...overtaken, ...lateWarnings(document, text, late)];
  return { ...source, ...merged, warnings, isStale: !bytes || text !== stored.text };
}

function unabridged(source: ChangelogSource, old: OldPart): ChangelogSource {
  const stored = { ...source.stored, text: withOldPart(source.stored.text, old) };
  return {
    ...source,
    old: undefined,
    stored,
    document: reparse(source.document, withOldPart(source.document.text, old)),
  };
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
function inSettledStyle(source: ChangelogSource, merged: Merged): Merged {
  const { changelog, tools, pkg } = source;
  const unreleased = changelog.releases.filter(({ version, changes }) => version === undefined && changes.length > 0);
  if (!tools.settings.output.followsFile || merged.added.length === 0 || unreleased.length === 0) return merged;
  const document = reparse(source.document, merged.text);
  const layout = layoutOf(document, tools.settings, pkg);
  if (isDeepStrictEqual(layout, source.layout)) return merged;
  const { text } = merge({ ...source, document, layout, changelog: { ...changelog, releases: unreleased } }, {});
  return { text, added: merged.added };
}

function merge(source: ChangelogSource, { section, coming }: Partial<UpdateRequest>): Merged {
  const { pkg, stored, file, document, evidence, trailer, layout, tools } = source;
  const fit = (text: string): string => fitToStored(text, stored, file);
  const changelog = section
    ? { ...source.changelog, releases: source.changelog.releases.slice(0, 1) }
    : source.changelog;
  const draw = section ? (own: Changelog) => readyMade(own, section) : drawerOf(source);
  const rendered = draw(changelog);
  const merged =
    tools.renderer.isOneDocument && !section
      ? { text: fit(joinRendered(rendered)), added: [] }
      : mergeChangelog(document, {
          releases: changelog.releases,
          rendered,
          releaseTags: [...releaseTags(pkg.tags, tools.settings.tags).values()],
          fit,
          evidence,
          render: section ? undefined : (release) => draw({ ...changelog, releases: [release] }).sections[0],
          sectionGap: layout.style?.blankLines.betweenSections ?? (section && "\n"),
          coming,
        });
  const isSetApart = trailer === "" || merged.text === document.text || /\n\r?\n$/.test(merged.text.slice(-3));
  return { ...merged, text: merged.text + (isSetApart ? "" : stored.lineEnd) + trailer };
}

function drawerOf({
  layout: { style, settings },
  changelog,
  tools,
}: ChangelogSource): (changelog: Changelog) => Rendered {
  // An old release with nothing to list would get a bare title.
  const isShown = ({ tag, changes }: Release): boolean => !tag || changes.length > 0;
  if (style) return (own) => renderInStyle({ ...own, releases: own.releases.filter(isShown) }, style);
  const preset =
    settings !== tools.settings && presetRenderer(withSections(settings, changelog.package?.sections), tools.now);
  return (own) => piecesForFile(preset || tools.renderer, own, settings);
}

function readyMade({ releases }: Changelog, { text, opening }: ReadySection): Rendered {
  const header = opening === undefined ? "" : `${opening.trimEnd()}\n\n`;
  return { header, sections: releases.map((release) => ({ release, text: `${text.trimEnd()}\n` })), footer: "" };
}
