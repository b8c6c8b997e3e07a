import { resolve } from "node:path";
import { namedPath } from "../config/files";
import type { Tag } from "../git/history";
import type { Package } from "../project/package";
import type { Project } from "../project/project";
import { rendererOf } from "../render/render";
import { decodeStored, type StoredText } from "../support/encoding";
import { UserError } from "../support/errors";
import { readBytes, SIZE_LIMITS } from "../support/read-file";
import { abridge, type OldPart } from "./abridged";
import { type FileLayout, layoutOf } from "./layout";
import { type Survey, surveyChangelog } from "./merge";
import type { Evidence } from "./merge/evidence";
import { surveyRepaired } from "./past/repair";
import { changelogPath } from "./paths";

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
  /** Present if the text is abridged. */
  readonly old?: OldPart;
  /** Of its text after the repairs. */
  readonly survey: Survey;
  readonly layout: FileLayout;
  /** What a merge had left wrong in it, to tell once it is saved. */
  readonly repairs: readonly string[];
  readonly evidence?: Evidence;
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
}

export async function openChangelogFile(
  project: Project,
  pkg: Package,
  options: OpenFileOptions,
): Promise<ChangelogFile> {
  const { files, host, history, settings } = project;
  if (!history.workTree && options.file === undefined) {
    throw new UserError("a bare repository has no work tree to keep a changelog in", { hint: "name the file" });
  }
  const path =
    options.file === undefined ? changelogPath(project, pkg) : namedPath(files, resolve(host.cwd, options.file));
  const file = options.file ?? files.name(path);
  const bytes = readBytes(path, SIZE_LIMITS.document, file);
  const startsOver = options.regenerate || (await rendererOf(project)).isOneDocument;
  // The versions that a merge starts from have the trailer too.
  const surveyOf = (text: string): Survey =>
    surveyChangelog(file, text.slice(0, trailerStart(text, settings.output.trailer)), options.tags, options.upcoming);
  const abridged = bytes && options.abridges && !startsOver ? abridge(bytes, surveyOf) : undefined;
  const stored = decodeStored(abridged?.bytes ?? bytes ?? Buffer.alloc(0), file);
  const end = trailerStart(stored.text, settings.output.trailer);
  const text = startsOver ? "" : stored.text.slice(0, end);
  const { survey, repairs } = await surveyRepaired(project, { path, file, stored }, text, surveyOf);
  const layout = layoutOf(survey.outline, settings, pkg);
  return {
    pkg,
    isKept: true,
    path,
    file,
    bytes,
    stored,
    old: abridged?.old,
    survey,
    layout,
    repairs,
    trailer: stored.text.slice(end),
  };
}

export function noChangelogFile({ files, settings }: Project, pkg: Package, { tags }: OpenFileOptions): ChangelogFile {
  const [path, file] = [resolve(files.root, pkg.changelog), pkg.changelog];
  const [stored, survey] = [decodeStored(Buffer.alloc(0), file), surveyChangelog(file, "", tags)];
  return {
    pkg,
    isKept: false,
    path,
    file,
    bytes: undefined,
    stored,
    survey,
    layout: { settings },
    repairs: [],
    trailer: "",
  };
}

/** The settings hold the comment with Unix line ends, so it is measured in lines. */
function trailerStart(text: string, trailer: string | undefined): number {
  if (trailer === undefined) return text.length;
  const lines = trailer.split("\n");
  const start = lines.reduce((end) => text.lastIndexOf("\n", end - 1), text.lastIndexOf("-->")) + 1;
  return text.slice(start).replaceAll("\r\n", "\n").trimEnd() === trailer ? start : text.length;
}
