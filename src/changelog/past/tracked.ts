import { GitMissingError } from "../../git/failures";
import { fileAt, tipsOf } from "../../git/file-versions";
import type { GitPlace } from "../../git/process";
import { gitPlaceOf, type Project } from "../../project/project";
import { decodeStored, type StoredText } from "../../support/encoding";
import { withUnixLineEnds } from "../../support/text";
import { pathsInRepository } from "../file/paths";
import type { Markup } from "../formats";

/** A changelog as git knows it. */
export interface Tracked {
  readonly place: GitPlace;
  /** From the root. */
  readonly path: string;
  readonly tips: readonly string[];
  readonly stored: StoredText;
  /** Its text in a commit or a stage of the index, with the line ends that it has on disk. */
  textAt(version: string): Promise<string>;
}

export interface StoredFile {
  readonly path: string;
  readonly file: string;
  readonly stored: StoredText;
  readonly markup: Markup;
}

/** A file outside the work tree has no past. */
export function trackedFile(project: Project, { path: absolute, file, stored }: StoredFile): Tracked | undefined {
  const path = project.history.workTree && pathsInRepository(project, absolute).at(-1);
  if (!path) return undefined;
  const place = gitPlaceOf(project);
  const textAt = async (version: string): Promise<string> => {
    const bytes = await fileAt(place, version, path);
    const { text, lineEnd } = decodeStored(bytes, file);
    const own = stored.encoding === "legacy" ? bytes.toString("latin1") : text;
    return lineEnd === stored.lineEnd ? own : withUnixLineEnds(own).replaceAll("\n", stored.lineEnd);
  };
  return { place, path, tips: tipsOf(project.history), stored, textAt };
}

/** The executable can run without git, and then goes by the file's text alone. */
export async function unlessGitIsMissing<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof GitMissingError) return undefined;
    throw error;
  }
}
