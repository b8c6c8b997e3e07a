import { UserError } from "../../support/errors";
import { compareVersions, type Version, versionText } from "../../version/version";
import type { PackageState } from "../snapshot";
import { lateChanges } from "./prepared";

/** Without the tags of earlier releases, the version that was worked out would repeat one, or start anew. */
export function refuseMissingTags(version: Version | undefined, state: PackageState): void {
  const sign = signOfMissingTags(version, state);
  if (sign === undefined) return;
  throw new UserError(`tags seem to be missing, since ${sign}, so the next version cannot be told`, {
    hint: 'run "git fetch --tags"; if no release was ever tagged, tag the last one, or give the version yourself',
  });
}

function signOfMissingTags(
  version: Version | undefined,
  { missingTags, prepared, changes }: PackageState,
): string | undefined {
  if (!missingTags) return undefined;
  const { areCertain, areLikely, releases } = missingTags;
  if (areCertain) return "this clone was made without them";
  // One release with no tag may be a first one that is being prepared.
  const [newest, older] = releases;
  if (version && newest && older && compareVersions(version, newest) <= 0)
    return `the changelog or the commits have ${versionText(newest)} and ${versionText(older)}`;
  const hasMovedOn = areLikely && prepared && lateChanges(changes, prepared).some(({ isDue }) => isDue);
  return hasMovedOn
    ? `${prepared.commit.id.slice(0, 7)} released ${versionText(prepared.version)}, and work went on`
    : undefined;
}
