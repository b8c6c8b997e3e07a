import type { Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { type Document, parseDocument } from "../document";
import { markupOf } from "../formats";
import { type StoredFile, trackedFile, unlessGitIsMissing } from "../past/tracked";
import { withoutConflicts } from "./conflict";
import type { Versions } from "./hunks";
import { Clash, mapVersions } from "./lists";
import { untangled } from "./tangle";
import { mergeVersions } from "./three-way";

export interface Repaired {
  readonly document: Document;
  /** What has been put right, to tell once the file is saved. */
  readonly repairs: readonly string[];
}

/** Reads a changelog as it would be if git had merged its sections rather than its lines. */
export async function parseRepaired(
  project: Project,
  file: StoredFile,
  text: string,
  parse: (text: string) => Document,
): Promise<Repaired> {
  const tracked = text === "" ? undefined : trackedFile(project, file);
  const resolved = text.includes("<<<<<<< ") ? await withoutConflicts(text, file, tracked, parse) : text;
  const repairs =
    resolved === text ? [] : [`Resolved the merge conflict in ${file.file}. Look it over, and "git add" it.`];
  const document = parse(resolved);
  const ordered = tracked && (await unlessGitIsMissing(untangled(document, tracked)));
  if (ordered === undefined || ordered === resolved) return { document, repairs };
  const repair = `A merge had mixed released and unreleased lines in ${file.file}. Each is back in its section.`;
  return { document: parse(ordered), repairs: [...repairs, repair] };
}

/** What both sides have made of `base`, section by section. Nothing, if both have changed one line. */
export function mergeChangelogs(file: string, texts: Versions): string | undefined {
  const markup = markupOf(file, texts.ours);
  try {
    return mergeVersions(mapVersions(texts, (text) => parseDocument(file, text, { markup })));
  } catch (error) {
    if (error instanceof Clash || error instanceof UserError) return undefined;
    throw error;
  }
}
