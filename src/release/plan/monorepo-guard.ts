import { releasedVersion } from "../../project/package-tags";
import { UserError } from "../../support/errors";
import { compareVersions } from "../../version/version";
import type { PackageState } from "../snapshot";

const YEAR = 365 * 86_400;
/** So many releases of packages with none of the whole repository show that it has stopped making them. */
const MANY_RELEASES = 10;
const HINT =
  "work on the packages with --package or --workspaces, or give the whole repository's tag in full, such as v1.0.0";

/** The whole repository has no next version where its packages are released one by one. */
export function refuseWhereOnlyPackagesAreTagged({
  base,
  tags,
  foreignTags,
  commits,
  latest,
  manifestVersions,
}: PackageState): void {
  if (foreignTags.length === 0) return;
  if (tags.length === 0)
    throw new UserError(`only packages are tagged here, such as ${foreignTags.at(-1)!.name}`, { hint: HINT });
  const versions = manifestVersions.flatMap((text) => releasedVersion(text) ?? []);
  if (!base || versions.some((version) => compareVersions(version, base.version) === 0)) return;
  const tagAt = new Map(foreignTags.map((tag) => [tag.target, tag]));
  const since = commits.filter(({ id }) => tagAt.has(id));
  const [newest] = since;
  if (!newest || (since.length < MANY_RELEASES && newest.committer.time - (latest?.time ?? 0) < YEAR)) return;
  const message = `the repository's own tags stopped at ${base.name}, and only packages have been tagged since, such as ${tagAt.get(newest.id)!.name}`;
  throw new UserError(message, { hint: HINT });
}
