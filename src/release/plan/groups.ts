import type { PackageGroup, PackageGroups } from "../../config/release-settings";
import { matching } from "../../project/name-patterns";
import { UserError } from "../../support/errors";
import { didYouMean } from "../../support/nearest";
import type { Group } from "./spread";

interface Named {
  readonly name: string;
}

/** A name that is no package's, or a package in two groups, is refused. */
export function resolveGroups<Pkg extends Named>(
  packages: readonly Pkg[],
  { fixed = [], linked = [] }: PackageGroups,
): Group<Pkg>[] {
  const grouped = new Set<Pkg>();
  const names = packages.map(({ name }) => name);
  const resolve = (group: PackageGroup): Group<Pkg> => {
    const { patterns, at, takesHighestNext } = group;
    const unknown = patterns.find((pattern) => !/[*?{[(!]/.test(pattern) && !names.includes(pattern));
    if (unknown !== undefined && !takesHighestNext) {
      const hint = didYouMean(unknown, names) ?? "take it out of the group";
      throw new UserError(`there is no package "${unknown}"`, { at, hint });
    }
    const members = matching(packages, patterns);
    const repeated = members.find((pkg) => grouped.has(pkg));
    if (repeated) throw new UserError(`${repeated.name} is in two groups`, { at, hint: "take it out of one" });
    for (const pkg of members) grouped.add(pkg);
    return { members, isFixed: fixed.includes(group), takesHighestNext };
  };
  return [...fixed, ...linked].map(resolve);
}
