import type { Package } from "../../project/package";
import { type Notice, UserError } from "../../support/errors";
import { nameInPrefix } from "../../version/series";
import { isTagName } from "../../version/tag-name";
import { compareVersions, parseVersion, withoutV } from "../../version/version";
import type { Snapshot } from "../snapshot";
import type { PlannedRelease, ReleasePlan } from "./model";

/** Refuses a tag that a release cannot make, and gives the warnings for one that may not be meant. */
export function checkTags({ releases }: ReleasePlan, { isRelease, tags, packages, workspace }: Snapshot): Notice[] {
  if (!isRelease) return [];
  const existing = new Map(tags.map(({ name }) => [withoutV(name), name]));
  return releases.flatMap((release) => {
    const { tag, isTagged } = release;
    if (isTagged === false) return [];
    if (!isTagName(tag))
      throw new UserError(`"${tag}" cannot be the name of a tag`, { hint: "give a version such as 1.2.0" });
    const taken = existing.get(withoutV(tag));
    if (taken) throw new UserError(`the tag ${taken} already exists`, { hint: "choose another version" });
    return [...ifLower(release), ...(packages.length === 1 ? ifShared(release, workspace?.packages ?? []) : [])];
  });
}

function ifShared({ pkg, tag }: PlannedRelease, all: readonly Package[]): Notice[] {
  if (pkg.isRepository || !isPlain(tag)) return [];
  const others = all.filter(
    ({ name, tags }) => name !== pkg.name && tags.length > 0 && tags.every((other) => isPlain(other.name)),
  );
  if (others.length === 0) return [];
  const message = `${tag} is also a release of ${others.map(({ name }) => name).join(", ")}, which use the same tags`;
  return [{ message, hint: `to release ${pkg.name} alone, give its tag in full: ${pkg.tagPrefix}${withoutV(tag)}` }];
}

function ifLower({ tag, previous }: PlannedRelease): Notice[] {
  const [next, last] = [parseVersion(tag), previous && parseVersion(previous.tag)];
  if (!next || !last || nameInPrefix(next) !== nameInPrefix(last) || compareVersions(next, last) >= 0) return [];
  return [{ message: `${tag} is lower than ${previous!.tag}, the release before it` }];
}

function isPlain(tag: string): boolean {
  return /^[vV]?\d/.test(tag);
}
