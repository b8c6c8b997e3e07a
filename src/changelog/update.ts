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
import { encodeWhole, leavesAlone, type OldPart } from "./abridged";
import { lateWarnings, overtakenWarnings } from "./late-commits";
import { layoutOf } from "./layout";
import { mergeChangelog, type Merged, surveyChangelog, surveyOf } from "./merge";
import { CLOCK_SHIFT, differsByClockAlone, isSameShape } from "./merge/clock";
import { outlineOf } from "./merge/outline";
import type { ChangelogSource } from "./read";

/** What becomes of one file. */
export interface Update extends ChangelogSource {
  readonly text: string;
  readonly isStale: boolean;
  /** The versions that get a section, the newest first. */
  readonly added: readonly string[];
}

/** Without `updatesDates`, a file that differs only in today's date stays as it is. */
export function planUpdate(source: ChangelogSource, options: { readonly updatesDates: boolean }): Update {
  const { old, survey, changelog, bytes, stored } = source;
  const merged = options.updatesDates ? merge(source) : mergeUnlessOnlyDated(source);
  const { text, added } = inSettledStyle(source, merged);
  // An update of an abridged file counts only if the whole file would have got the same.
  if (old && !leavesAlone(old, survey, changelog.releases, text)) return planUpdate(unabridged(source, old), options);
  const warnings = [
    ...source.warnings,
    ...overtakenWarnings(survey, added),
    ...lateWarnings(survey, text, source.late),
  ];
  return { ...source, text, added, warnings, isStale: !bytes || text !== stored.text };
}

function unabridged(source: ChangelogSource, old: OldPart): ChangelogSource {
  const { file, stored, survey } = source;
  const whole = (text: string): string => text.replace(old.text, () => old.bytes.toString());
  return {
    ...source,
    old: undefined,
    stored: { ...stored, text: whole(stored.text) },
    survey: surveyOf(outlineOf(file, whole(survey.outline.text), survey.outline.rules), survey.tags),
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
  const { changelog, tools, file, pkg } = source;
  const unreleased = changelog.releases.filter(({ version, changes }) => version === undefined && changes.length > 0);
  if (!tools.settings.output.followsFile || merged.added.length === 0 || unreleased.length === 0) return merged;
  const survey = surveyChangelog(file, merged.text, source.survey.tags);
  const layout = layoutOf(survey.outline, tools.settings, pkg);
  if (isDeepStrictEqual(layout, source.layout)) return merged;
  const { text } = merge({ ...source, survey, layout, changelog: { ...changelog, releases: unreleased } });
  return { text, added: merged.added };
}

/** A template may print today's date. Rendering it for another day shows which words those are. */
function mergeUnlessOnlyDated(source: ChangelogSource): Merged {
  const merged = merge(source);
  const { changelog, tools, stored } = source;
  const { text } = stored;
  if (!tools.laterRenderer || merged.text === text || !isSameShape(text, merged.text)) return merged;
  const now = tools.now + CLOCK_SHIFT;
  const releases = changelog.releases.map((release) =>
    release.tag || release.time === undefined ? release : { ...release, time: now },
  );
  const later = { ...tools, now, renderer: tools.laterRenderer };
  const other = merge({ ...source, tools: later, changelog: { ...changelog, releases } });
  return differsByClockAlone(text, merged.text, other.text) ? { text, added: [] } : merged;
}

function merge({ pkg, stored, file, survey, evidence, trailer, layout, changelog, tools }: ChangelogSource): Merged {
  const fit = (text: string): string => fitToStored(text, stored, file);
  const { style, settings } = layout;
  const preset =
    settings !== tools.settings && presetRenderer(withSections(settings, changelog.package?.sections), tools.now);
  const renderer = preset || tools.renderer;
  const draw = (own: Changelog): Rendered =>
    style ? renderInStyle(own, style) : piecesForFile(renderer, own, settings);
  const sectionGap = style && "\n".repeat(style.blankLines.betweenSections);
  const rendered = draw(changelog);
  const render = (release: Release): string => draw({ ...changelog, releases: [release] }).sections[0]?.text ?? "";
  const { text, added } = renderer.isOneDocument
    ? { text: fit(joinRendered(rendered)), added: [] }
    : mergeChangelog(survey, {
        releases: changelog.releases,
        rendered,
        releaseTags: [...releaseTags(pkg.tags, tools.settings.tags).values()],
        fit,
        evidence,
        render,
        sectionGap,
      });
  const isSetApart = trailer === "" || text === survey.outline.text || /\n\r?\n$/.test(text.slice(-3));
  return { text: text + (isSetApart ? "" : stored.lineEnd) + trailer, added };
}
