import type { Package } from "../project/package";
import type { Project } from "../project/project";
import { unlessUserError } from "../support/errors";
import { withUnixLineEnds } from "../support/text";
import { type Document, parseDocument, reparse, type Section } from "./document";
import { isMarker } from "./document/marker";
import { withOldPart } from "./file/abridged";
import { type ChangelogFile, openChangelogFile } from "./file/open";
import { applyEdits } from "./formats/text";
import { pathsInRepository } from "./file/paths";

/** One release's section of a changelog, as text that can stand alone. */

/** A code span or an escape, which hold no link; or else `[text][label]`, `[label][]` or `[label]`. */
const REFERENCE = /(`{1,8})[^`]+\1|\\.|\[((?:[^[\]\\\n]|\\.){1,999})\](?:\[([^[\]\n]{0,999})\]|(?!\())/g;
const FENCED_CODE = /(^[ \t]*(?:```|~~~)[^]*?(?:^[ \t]*(?:```|~~~).*$|(?![^])))/m;

/** What a changelog says of releases, whether or not they have tags. */
export interface Sections {
  /** From the root, if there is such a file. */
  readonly path: string | undefined;
  /** Whether `update` has left its marker there. */
  readonly hasMarker: boolean;
  /** The newest first, as the titles spell them. */
  readonly versions: readonly string[];
  textOf(version: string): string | undefined;
}

/** A file that is missing, or cannot be read, has none. */
export async function readSections(project: Project, pkg: Package): Promise<Sections> {
  const file = await openChangelogFile(project, pkg, { tags: pkg.tags, abridges: true }).catch(unlessUserError);
  const path = file?.bytes && pathsInRepository(project, file.path).at(-1);
  return {
    path,
    hasMarker: !!file?.document.markers.length,
    versions: file ? titledVersions(file) : [],
    textOf: (version) => file && sectionOf(file, version),
  };
}

/** The versions that the file's sections are titled with, the newest first, as the titles spell them. */
export function titledVersions({ document }: Pick<ChangelogFile, "document">): string[] {
  return document.releases.map(({ name }) => name!).reverse();
}

/** The section of a version or a tag, if the file has one. */
export function sectionOf(
  { document, old }: Pick<ChangelogFile, "document" | "old">,
  version: string,
): string | undefined {
  const section = document.find(version);
  if (!section || !old?.text.includes(section.title.text)) return section && sectionText(document, section);
  return sectionOf({ document: reparse(document, withOldPart(document.text, old)) }, version);
}

/** The section of a tag in a changelog's text. */
export function sectionIn(text: string, pkg: Package, tag: string, file = pkg.changelog): string {
  return sectionOf({ document: parseDocument(file, text, { tags: pkg.tags, upcoming: tag }) }, tag) ?? "";
}

/** What stands under the title. In Markdown, the file's link definitions are put into the links that use them. */
export function sectionText(document: Document, { body }: Section): string {
  const { scan, writer } = document.markup;
  const removals = scan(body).filter(({ kind, text }) => (kind === "definition" && !writer) || isMarker(text));
  const own = withUnixLineEnds(
    applyEdits(
      body,
      removals.map((removal) => ({ ...removal, text: "" })),
    ),
  );
  return (writer ? own : withInlineLinks(own, definitionsOf(document))).replace(/^\s*\n/, "").trimEnd();
}

/** By label. As in Markdown, the first definition counts. */
function definitionsOf({ landmarks }: Document): Map<string, string> {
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
