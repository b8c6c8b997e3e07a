import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import type { Project } from "../project/project";
import { UserError } from "../support/errors";
import { removeUnchanged, replaceUnchanged } from "../support/write-file";
import { compareNumbers, parseVersion } from "../version/version";
import { planNextVersions } from "./next-versions";
import type { CompletePlan, PlanOptions } from "./plan/model";
import { releaseNames } from "./plan/new-tag";
import type { LastRelease } from "./steps/last";
import type { WrittenFile } from "./steps/progress";

/** Finishing a release that `--no-commit` has written. */

/** With `auto`, it keeps its versions and its notes. Its sections stay as they were edited, unless commits have followed. */
export async function requestToFinish(
  project: Project,
  { base, outcome }: LastRelease,
  request: PlanOptions,
): Promise<PlanOptions> {
  const keepsSections = (await project.history.lookUp(["HEAD"]))[0]?.id === base;
  const finishing = { ...request, notes: request.notes ?? outcome.notes, keepsSections };
  if (request.version !== "auto") return finishing;
  const versions = new Map(outcome.releases.map((release) => [release.package, release.version]));
  const { releases } = keepsSections
    ? { releases: [] }
    : (await planNextVersions(project, request.packages ?? [])).plan;
  const higher = releases.find(({ pkg, version }) => {
    const [called, begun] = [parseVersion(version), parseVersion(versions.get(pkg.name) ?? "")];
    return called && begun && compareNumbers(called, begun) > 0;
  });
  if (!higher) return { ...finishing, versions };
  throw new UserError(
    `--no-commit has begun ${versions.get(higher.pkg.name)}, but the commits call for ${higher.tag}`,
    {
      hint: 'give the version to finish it all the same, or take it back with "git journal release --undo"',
    },
  );
}

export function refuseAnotherRelease({ outcome }: LastRelease, plan: CompletePlan): void {
  const [begun, asked] = [[...new Set(outcome.releases.map(({ tag }) => tag))], releaseNames(plan)];
  if (begun.toSorted().join() === asked.toSorted().join()) return;
  throw new UserError(
    `--no-commit has begun ${begun.join(", ")}, and this would be ${asked.join(", ") || "no release"}`,
    {
      hint: 'finish it with "auto" and the same packages, or take it back with "git journal release --undo"',
    },
  );
}

/**
 * Runs `work` with the files as they were before, so that it plans the very same edits. The changelogs, and any file that
 * was edited since, stay as they are.
 */
export async function withEditsSetAside<Result>(
  project: Project,
  { files, outcome }: LastRelease,
  work: () => Promise<Result>,
): Promise<Result> {
  const swap = ({ path }: WrittenFile, from: Uint8Array | undefined, to: Uint8Array | undefined): boolean => {
    if (!to) return removeUnchanged(path, from, project.files.name(path));
    mkdirSync(dirname(path), { recursive: true });
    return replaceUnchanged(path, from, to, project.files.name(path));
  };
  const written = ({ after, isDeleted }: WrittenFile): Uint8Array | undefined => (isDeleted ? undefined : after);
  const aside = files.filter(
    (file, index) => !outcome.changelogs.includes(index) && swap(file, written(file), file.before),
  );
  try {
    return await work();
  } catch (error) {
    for (const file of aside) swap(file, file.before, written(file));
    throw error;
  }
}
