import { declarePackages } from "../../project/declared-packages";
import type { Package } from "../../project/package";
import { listPackages } from "../../project/packages";
import type { Project } from "../../project/project";
import { resolveGroups } from "../plan/groups";
import type { Snapshot } from "../snapshot";

/** The groups that these packages are in, with their other members. */
export async function readGroups(
  project: Project,
  packages: readonly Package[],
): Promise<Pick<Snapshot, "groups" | "companions">> {
  const { fixed = [], linked = [] } = project.settings.release ?? {};
  if (fixed.length + linked.length === 0 || packages.some(({ isRepository }) => isRepository)) return {};
  const byName = new Map(packages.map((pkg) => [pkg.name, pkg]));
  const declared = resolveGroups(await declarePackages(project), { fixed, linked });
  const own = declared.filter(({ members }) => members.some(({ name }) => byName.has(name)));
  const names = new Set(own.flatMap(({ members }) => members.map(({ name }) => name)));
  const companions = (await listPackages(project)).filter(({ name }) => names.has(name) && !byName.has(name));
  for (const pkg of companions) byName.set(pkg.name, pkg);
  return {
    groups: own.map((group) => ({ ...group, members: group.members.flatMap(({ name }) => byName.get(name) ?? []) })),
    companions: new Set(companions),
  };
}
