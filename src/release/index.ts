import { noCommits } from "../git/failures";
import { type Project, readingOnce } from "../project/project";
import { repositoryPackage } from "../project/repository-package";
import { planFromSnapshot } from "./plan";
import type { CompletePlan, PlanOptions } from "./plan/model";
import { readSnapshot, withCheckout } from "./read";
import { goesToWholeRepository, packagesWithFiles } from "./read/change-files";
import { refuseBusyRepository } from "./steps/files";

/** Works out a whole release, and writes nothing. If nothing calls for one, the plan has no releases. */
export function planRelease(given: Project, options: PlanOptions): Promise<CompletePlan> {
  return readingOnce(given, async (project) => {
    await refuseBusyRepository(project);
    const base = await headOf(project);
    const asked = options.packages ?? [await repositoryPackage(project)];
    const packages = (await goesToWholeRepository(project, options.version))
      ? asked
      : await packagesWithFiles(project, asked);
    const standing = await readSnapshot(project, packages, {
      isRelease: true,
      noManifests: options.noManifests,
      isThrowaway: options.snapshot !== undefined,
    });
    // The versions come first, so that of hundreds of changelogs only those of the released packages are opened.
    const { releases } = planFromSnapshot(standing, options);
    const snapshot = await withCheckout(project, standing, releases, options);
    const { details, ...plan } = planFromSnapshot(snapshot, options);
    for (const line of details) project.host.report[options.showsStyle ? "info" : "detail"](line);
    return { ...plan, base };
  });
}

/** As the walk saw it, even if HEAD has moved since. */
async function headOf({ history }: Project): Promise<string> {
  for await (const [head] of history.commits({ revisions: ["HEAD"], limit: 1 })) return head!.id;
  throw noCommits();
}
