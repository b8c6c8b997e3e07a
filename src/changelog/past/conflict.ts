import { locate, UserError } from "../../support/errors";
import { firstLine } from "../../support/text";
import { type Conflicted, isEdited, needsBase, readConflicts, type Versions } from "../merge/branches/hunks";
import { Clash, mapVersions } from "../merge/branches/lists";
import { mergeVersions } from "../merge/branches/three-way";
import type { Outline } from "../merge/outline";
import { scan } from "../merge/scan";
import { type StoredFile, type Tracked, unlessGitIsMissing } from "./tracked";

const NO_VERSIONS = { base: "", ours: "", theirs: "" };

/** The text with both sides of its merge conflicts, or as it is if they cannot be merged safely. */
export async function withoutConflicts(
  text: string,
  { file, stored }: StoredFile,
  tracked: Tracked | undefined,
  outlineOf: (text: string) => Outline,
): Promise<string> {
  const staged = (tracked && (await unlessGitIsMissing(stagedVersions(tracked)))) ?? NO_VERSIONS;
  const isStaged = staged.ours !== "" && staged.theirs !== "";
  // A code block may hold a conflict, or show one as an example.
  const isReal =
    scan(text).some(({ kind }) => kind === "conflict") || (isStaged && !/^<{7} /m.test(staged.ours + staged.theirs));
  if (!isReal) return text;
  const conflicted = readConflicts(text);
  const versions = isStaged
    ? currentVersions(text, staged, conflicted)
    : conflicted && !needsBase(conflicted, file) && conflicted.sides;
  if (!versions) return text;
  try {
    return mergeVersions(mapVersions(versions, outlineOf), stored.lineEnd);
  } catch (error) {
    if (!(error instanceof Clash)) throw error;
    throw new UserError(`the file has a merge conflict: both sides changed "${firstLine(error.line).trim()}"`, {
      at: locate(file, text, text.search(/^<{7} /m)),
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
