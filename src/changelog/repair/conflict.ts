import { locate, UserError } from "../../support/errors";
import { firstLine } from "../../support/text";
import type { Document } from "../document";
import { type StoredFile, type Tracked, unlessGitIsMissing } from "../past/tracked";
import { type Conflicted, isEdited, needsBase, readConflicts, type Versions } from "./hunks";
import { Clash, mapVersions } from "./lists";
import { mergeVersions } from "./three-way";

const NO_VERSIONS = { base: "", ours: "", theirs: "" };

/** The text with both sides of its merge conflicts, or as it is if they cannot be merged safely. */
export async function withoutConflicts(
  text: string,
  { file, markup }: StoredFile,
  tracked: Tracked | undefined,
  parse: (text: string) => Document,
): Promise<string> {
  const staged = (tracked && (await unlessGitIsMissing(stagedVersions(tracked)))) ?? NO_VERSIONS;
  const isStaged = staged.ours !== "" && staged.theirs !== "";
  // A code block may hold a conflict, or show one as an example.
  const isReal =
    markup.scan(text).some(({ kind }) => kind === "conflict") ||
    (isStaged && !/^<{7,} /m.test(staged.ours + staged.theirs));
  if (!isReal) return text;
  const conflicted = readConflicts(text);
  const versions = isStaged
    ? currentVersions(text, staged, conflicted)
    : conflicted && !needsBase(conflicted) && conflicted.sides;
  if (!versions) return text;
  try {
    return mergeVersions(mapVersions(versions, parse));
  } catch (error) {
    if (!(error instanceof Clash)) throw error;
    throw new UserError(`the file has a merge conflict: both sides changed "${firstLine(error.line).trim()}"`, {
      at: locate(file, text, text.search(/^<{7,} /m)),
      hint: "resolve it",
    });
  }
}

async function stagedVersions({ textAt }: Tracked): Promise<Versions> {
  const [base, ours, theirs] = await Promise.all([textAt(":1"), textAt(":2"), textAt(":3")]);
  return { base, ours, theirs };
}

/** The index shows best where each line belongs, but lacks what has been written since git stopped. */
function currentVersions(text: string, staged: Versions, conflicted: Conflicted | undefined): Versions | undefined {
  return isEdited(text, staged) ? conflicted && { ...conflicted.sides, base: staged.base } : staged;
}
