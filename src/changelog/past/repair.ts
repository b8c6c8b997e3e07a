import type { Project } from "../../project/project";
import type { Survey } from "../merge";
import { withoutConflicts } from "./conflict";
import { untangled } from "./tangle";
import { type StoredFile, trackedFile, unlessGitIsMissing } from "./tracked";

export interface Repaired {
  readonly survey: Survey;
  /** What has been put right, to tell once the file is saved. */
  readonly repairs: readonly string[];
}

/** Surveys a changelog as it would be if git had merged its sections rather than its lines. */
export async function surveyRepaired(
  project: Project,
  file: StoredFile,
  text: string,
  surveyOf: (text: string) => Survey,
): Promise<Repaired> {
  const tracked = text === "" ? undefined : trackedFile(project, file);
  const resolved = text.includes("<<<<<<< ")
    ? await withoutConflicts(text, file, tracked, (version) => surveyOf(version).outline)
    : text;
  const repairs =
    resolved === text ? [] : [`Resolved the merge conflict in ${file.file}. Look it over, and "git add" it.`];
  const survey = surveyOf(resolved);
  const ordered = tracked && (await unlessGitIsMissing(untangled(survey, tracked)));
  if (ordered === undefined || ordered === resolved) return { survey, repairs };
  return {
    survey: surveyOf(ordered),
    repairs: [
      ...repairs,
      `A merge had mixed released and unreleased lines in ${file.file}. Each is back in its section.`,
    ],
  };
}
