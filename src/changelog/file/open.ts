import { resolve } from "node:path";
import { DEFAULT_CHANGELOG } from "../../config/discovery";
import { namedPath, projectPath } from "../../config/files";
import type { Settings } from "../../config/settings";
import type { Tag } from "../../git/history";
import type { Package } from "../../project/package";
import type { Project } from "../../project/project";
import { rendererOf } from "../../render/render";
import { decodeStored, type StoredText } from "../../support/encoding";
import { UserError } from "../../support/errors";
import { readBytes, SIZE_LIMITS } from "../../support/read-file";
import { compareTagNames, parseVersion } from "../../version/version";
import { type Document, parseDocument, placeOf } from "../document";
import { type Markup, markupOf } from "../formats";
import { parseRepaired } from "../repair";
import { type FileLayout, layoutOf } from "../style/layout";
import { abridge, type OldPart } from "./abridged";
import { findWhereWritten } from "./find";
import { changelogPath } from "./paths";
import { pointsElsewhere } from "./upkeep";

const MOST_LINES = 200_000;

/** A package's changelog as it is on disk. */
export interface ChangelogFile {
  readonly pkg: Package;
  /** If not, it stands for a file that is neither read nor written. */
  readonly isKept: boolean;
  readonly path: string;
  /** As messages show it. */
  readonly file: string;
  /** Absent if the file does not exist. */
  readonly bytes: Buffer | undefined;
  readonly stored: StoredText;
  readonly markup: Markup;
  /** Present if the text is abridged. */
  readonly old?: OldPart;
  /** Of its text after the repairs. */
  readonly document: Document;
  readonly layout: FileLayout;
  /** What a merge had left wrong in it, to tell once it is saved. */
  readonly repairs: readonly string[];
  /** The configuration at the end of the file, and what follows it. */
  readonly trailer: string;
}

export interface OpenFileOptions {
  /** From the current folder. The default is the package's own changelog. */
  readonly file?: string;
  /** Rebuilds the whole file, dropping what was written by hand. */
  readonly regenerate?: boolean;
  /** The tags that its titles may name, and one that is about to be made. */
  readonly tags: readonly Tag[];
  readonly upcoming?: string;
  /** Lets a long file's text lack the entries of its old releases. */
  readonly abridges?: boolean;
  /** Goes on with the usual file, even if the last releases wrote another. */
  readonly keepsUsual?: boolean;
}

export async function openChangelogFile(
  project: Project,
  pkg: Package,
  options: OpenFileOptions,
): Promise<ChangelogFile> {
  const { files, host, history } = project;
  if (options.file !== undefined)
    return openAt(project, pkg, namedPath(files, resolve(host.cwd, options.file)), options);
  if (!history.workTree) {
    throw new UserError("a bare repository has no work tree to keep a changelog in", { hint: "name the file" });
  }
  const usual = await openAt(project, pkg, changelogPath(project, pkg), options);
  const { find, sections, text } = usual.document;
  const isKept = !!usual.bytes && (sections.length > 0 || !pointsElsewhere(text));
  if (isKept && (options.keepsUsual || usual.document.releases.length === 0)) return usual;
  // A file that lacks only the newest tag is just waiting for its update.
  const newest = options.regenerate && usual.bytes ? [] : newestTags(pkg, 2);
  if (newest.length === 0 || newest.some(({ name }) => find(name))) return usual;
  const other = await findWhereWritten(project, pkg, newest[0]!, isKept ? 2 : 1);
  return other === undefined ? usual : openAt(project, pkg, projectPath(files, other), options);
}

/** By version, the highest first. */
export function newestTags({ tags }: Package, count: number): Tag[] {
  const insert = (top: Tag[], tag: Tag): Tag[] =>
    [...top, tag].sort((a, b) => compareTagNames(b.name, a.name)).slice(0, count);
  return tags.filter(({ name }) => parseVersion(name)).reduce(insert, []);
}

async function openAt(project: Project, pkg: Package, path: string, options: OpenFileOptions): Promise<ChangelogFile> {
  const { files, settings } = project;
  const { tags, upcoming } = options;
  const file = options.file ?? files.name(path);
  const bytes = readBytes(path, SIZE_LIMITS.changelog, file);
  const startsOver = options.regenerate || (await rendererOf(project)).isOneDocument;
  // The versions that a merge starts from have the trailer too.
  const parse = (text: string, markup?: Markup): Document =>
    parseDocument(file, text.slice(0, trailerStart(text, settings.output.trailer)), { tags, upcoming, markup });
  const abridged = bytes && options.abridges && !startsOver ? abridge(bytes, parse) : undefined;
  const stored = decodeStored(abridged?.bytes ?? bytes ?? Buffer.alloc(0), file);
  const markup = markupOf(file, stored.text, stored.lineEnd);
  const end = trailerStart(stored.text, settings.output.trailer);
  const text = startsOver ? "" : stored.text.slice(0, end);
  const own = { path, file, stored, markup };
  const repaired = await parseRepaired(project, own, text, (version) => withinLimit(parse(version, markup)));
  const layout = layoutOf(repaired.document, settings, pkg);
  return { ...own, ...repaired, pkg, isKept: true, bytes, old: abridged?.old, layout, trailer: stored.text.slice(end) };
}

/** An empty Markdown file that is never written, for the notes of a release. */
export function noChangelogFile(
  { pkg, path, file }: Pick<ChangelogFile, "pkg" | "path" | "file">,
  settings: Settings,
  tags: readonly Tag[],
): ChangelogFile {
  const [stored, document] = [decodeStored(Buffer.alloc(0), file), parseDocument(DEFAULT_CHANGELOG, "", { tags })];
  const empty = { bytes: undefined, old: undefined, stored, document, repairs: [], trailer: "" };
  return { ...empty, pkg, path, file, isKept: false, markup: document.markup, layout: { settings } };
}

/** Taking a section apart costs fifty times its size in memory, or a kilobyte for each short line. */
function withinLimit(document: Document): Document {
  const { file, preamble, sections } = document;
  const isLong = (text: string): boolean =>
    text.length > SIZE_LIMITS.section ||
    (text.length > MOST_LINES && text.split("\n", MOST_LINES + 1).length > MOST_LINES);
  const long = sections.find(({ body }) => isLong(body));
  if (!long && !isLong(preamble)) return document;
  const limits = `${SIZE_LIMITS.section >> 20} MiB or ${MOST_LINES.toLocaleString("en")} lines`;
  throw new UserError(`this section is longer than ${limits}, which is the most that is read`, {
    at: long ? placeOf(document, long.title) : { file },
    hint: "move its older entries to another file",
  });
}

/** The settings hold the comment with Unix line ends, so it is measured in lines. */
function trailerStart(text: string, trailer: string | undefined): number {
  if (trailer === undefined) return text.length;
  const lines = trailer.split("\n");
  const start = lines.reduce((end) => text.lastIndexOf("\n", end - 1), text.lastIndexOf("-->")) + 1;
  return text.slice(start).replaceAll("\r\n", "\n").trimEnd() === trailer ? start : text.length;
}
