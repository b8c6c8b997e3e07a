import { compileRegex, type Regex } from "../../regex";
import { UserError } from "../../support/errors";
import type { VersionFile } from "../release-settings";
import type { SettingsPatch } from "../settings";
import type { Table } from "../syntax/table";
import { readBumpTable } from "./bump";
import { readGroups } from "./groups";
import { readShippingKeys } from "./shipping";

/** The keys of `.gitjournal.toml` that can hold a regular expression. */
export function readPatternKeys(root: Table): SettingsPatch {
  const packages = root.tables("packages")?.map((table) => ({
    name: table.string("name") ?? table.missing("name"),
    at: table.at(),
    path: table.string("path"),
    tagPattern: table.converted("tag_pattern", compileRegex),
    changelog: table.string("changelog"),
    isReleased: table.boolean("release"),
    paths: table.strings("paths"),
  }));
  const tags = { pattern: root.converted("tag_pattern", compileRegex) };
  const table = root.table("release");
  const release = table && {
    versionFiles: table.tables("version_files")?.map(readVersionFile),
    follow: table.boolean("follow"),
    message: table.template("message"),
    changelog: table.boolean("changelog"),
    completeSections: table.boolean("complete_sections"),
    dependents: table.oneOf("dependents", ["always", "out-of-range"]),
    ...readGroups(table),
    ...readShippingKeys(table),
  };
  return { ...readBumpTable(root.table("bump")), tags, packages, release };
}

function readVersionFile(table: Table): VersionFile {
  const path = table.string("path") ?? table.missing("path");
  const pattern = table.converted("pattern", compileVersionPattern) ?? table.missing("pattern");
  return { kind: "pattern", path, pattern, at: table.at() };
}

function compileVersionPattern(source: string): Regex {
  const pattern = compileRegex(source);
  // The empty alternative always matches, which tells the number of groups.
  if (compileRegex(`|${source}`).matches("")[0]!.groups.length > 1) return pattern;
  throw new UserError("it has no group", { hint: `put the version in parentheses, as in 'Version = "(.*)"'` });
}
