import type { PackageGroup, PackageGroups } from "../release-settings";
import { isStrings, type Table } from "../syntax/table";

/** `fixed` and `linked`, which our `[release]` and changesets spell alike. */
export function readGroups(table: Table): PackageGroups {
  const isGroups = (value: unknown): value is string[][] => Array.isArray(value) && value.every(isStrings);
  const groupsAt = (key: string): PackageGroup[] | undefined =>
    table
      .checked(key, isGroups, "a list of lists of packages", '[["core", "ui"]]')
      ?.map((patterns, index) => ({ patterns, at: table.at(key, index) }));
  return { fixed: groupsAt("fixed"), linked: groupsAt("linked") };
}
