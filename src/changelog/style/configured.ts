import type { Settings } from "../../config/settings";
import type { Package } from "../../project/package";
import { kindOf } from "../../render/file-style/groups";
import type { FileStyle, GroupStyle } from "../../render/file-style/model";

/** What a configuration says of the types and their headings outranks what the file shows. */
export function withConfiguredGroups(style: FileStyle, settings: Settings, pkg: Package): FileStyle {
  const groups = pkg.sections
    ? withSections(style.grouping.groups, pkg.sections)
    : withTypeKeys(style.grouping.groups, settings);
  return { ...style, grouping: { ...style.grouping, groups } };
}

/** A list of sections names all that is shown. The file's other groups remain for breaking changes. */
function withSections(groups: readonly GroupStyle[], sections: NonNullable<Package["sections"]>): GroupStyle[] {
  const own = sections.map(({ type, section, hidden }) => groupFor(type, section, !hidden));
  const breaking = groups.filter(({ kinds }) => kinds.includes("breaking"));
  const rest = groups.filter((group) => !breaking.includes(group)).map((group) => ({ ...group, isListed: false }));
  return [...breaking, ...own, ...rest];
}

function withTypeKeys(groups: readonly GroupStyle[], { commits, style }: Settings): readonly GroupStyle[] {
  const named = [...style.typeHeaders].reduce(
    (all, [type, name]) => withGroup(all, groupFor(type, name, true)),
    groups,
  );
  // The history has been read with that filter, so all that is left is wanted.
  return commits.acceptTypes ? named.map((group) => ({ ...group, isListed: true })) : named;
}

function groupFor(type: string, name: string, isListed: boolean): GroupStyle {
  return { name, kinds: [kindOf(type)], isListed };
}

/** It takes its kind from the group that had it, and stands before that. */
function withGroup(groups: readonly GroupStyle[], added: GroupStyle): GroupStyle[] {
  const former = groups.findIndex(({ kinds }) => kinds.includes(added.kinds[0]!));
  return groups.toSpliced(former < 0 ? groups.length : former, 0, added);
}
