import type { Package } from "../project/package";
import { withUnixLineEnds } from "../support/text";
import { surveyChangelog } from "./merge";
import { sectionEnd } from "./merge/extent";
import { isMarker } from "./merge/marker";
import type { Heading, Outline } from "./merge/outline";
import { applyEdits, type Edit } from "./merge/scan";
import type { ChangelogFile } from "./open";

/** One release's section of a changelog, as text that can stand alone. */

const NO_LINES: ReadonlySet<string> = new Set();
/** A code span or an escape, which hold no link; or else `[text][label]`, `[label][]` or `[label]`. */
const REFERENCE = /(`{1,8})[^`]+\1|\\.|\[((?:[^[\]\\\n]|\\.){1,999})\](?:\[([^[\]\n]{0,999})\]|(?!\())/g;
const FENCED_CODE = /(^[ \t]*(?:```|~~~)[^]*?(?:^[ \t]*(?:```|~~~).*$|(?![^])))/m;

/** The versions that the file's sections are titled with, the newest first, as the titles spell them. */
export function titledVersions({ survey }: Pick<ChangelogFile, "survey">): string[] {
  return survey.outline.releases.map(({ name }) => name!).reverse();
}

/** The section of a version or a tag, if the file has one. */
export function sectionOf(source: Pick<ChangelogFile, "survey" | "old">, version: string): string | undefined {
  const { outline, find } = source.survey;
  const { old } = source;
  const heading = find(version);
  if (!heading) return undefined;
  const isAbridged = old?.text.includes(heading.landmark.text);
  if (!old || !isAbridged) return sectionText(outline, heading);
  const text = outline.text.replace(old.text, () => old.bytes.toString());
  return sectionOf({ survey: surveyChangelog(outline.file, text, source.survey.tags) }, version);
}

/** The section of a tag in a changelog's text. */
export function sectionIn(text: string, pkg: Package, tag: string): string {
  return sectionOf({ survey: surveyChangelog(pkg.changelog, text, pkg.tags, tag) }, tag) ?? "";
}

/** What stands under the title, with the file's link definitions put into the links that use them. */
export function sectionText(outline: Outline, heading: Heading): string {
  const { text, landmarks } = outline;
  const start = heading.landmark.end;
  const end = sectionEnd(outline, heading, { above: NO_LINES, below: NO_LINES, footer: NO_LINES });
  const removals = landmarks
    .filter((landmark) => landmark.start >= start && landmark.end <= end)
    .filter(({ kind, text: line }) => kind === "definition" || (kind === "comment" && isMarker(line)))
    .map((landmark): Edit => ({ start: landmark.start - start, end: landmark.end - start, text: "" }));
  const body = withUnixLineEnds(applyEdits(text.slice(start, end), removals));
  return withInlineLinks(body, definitionsOf(outline))
    .replace(/^\s*\n/, "")
    .trimEnd();
}

/** By label. As in Markdown, the first definition counts. */
function definitionsOf({ landmarks }: Outline): Map<string, string> {
  const definitions = landmarks.filter(({ kind }) => kind === "definition").map(({ text }) => text);
  return new Map(
    definitions.toReversed().map((line) => {
      const colon = line.indexOf("]:");
      return [labelKey(line.slice(1, colon)), line.slice(colon + 2).trim()];
    }),
  );
}

function labelKey(label: string): string {
  return label.trim().replace(/\s+/g, " ").toLowerCase();
}

function withInlineLinks(markdown: string, definitions: ReadonlyMap<string, string>): string {
  const resolve = (whole: string, _ticks: unknown, words?: string, label?: string): string => {
    const target = words === undefined ? undefined : definitions.get(labelKey(label || words));
    return target === undefined ? whole : `[${words}](${target})`;
  };
  const parts = markdown.split(FENCED_CODE);
  return parts.map((part, index) => (index % 2 === 1 ? part : part.replace(REFERENCE, resolve))).join("");
}
