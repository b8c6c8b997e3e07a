import { isTable, Table } from "../../config/syntax/table";
import type { ManifestFiles } from "../files";
import { expandFolders, matcherOf } from "../folders";
import { json, jsonc } from "../formats/json";
import { stringsAt, valueAt } from "../values";

/** To pnpm, the root is always a member. */
export function memberFolders(files: ManifestFiles): Promise<string[]> {
  return listedFolders(files, ["."]);
}

export async function listedFolders(files: ManifestFiles, impliedByPnpm: readonly string[] = []): Promise<string[]> {
  const managed = (await pnpmMembers(files, impliedByPnpm)) ?? (await npmMembers(files));
  const lerna = await files.read("lerna.json");
  if (!lerna) return managed ?? [];
  const listed = stringsAt(jsonc.data(lerna), "packages");
  const patterns = listed.length > 0 || managed ? listed : ["packages/*"];
  return [...new Set([...(managed ?? []), ...matching(files, patterns)])].sort();
}

/** The order of the patterns does not matter. */
async function pnpmMembers(files: ManifestFiles, implied: readonly string[]): Promise<string[] | undefined> {
  const source = await files.read("pnpm-workspace.yaml");
  const patterns =
    source && new Table((await import("../../config/syntax/yaml")).parseYaml(source)).strings("packages");
  return patterns && matching(files, [...implied, ...patterns], ["bower_components"]);
}

async function npmMembers(files: ManifestFiles): Promise<string[] | undefined> {
  const source = await files.read("package.json");
  const workspaces = source && valueAt(json.data(source), "workspaces");
  if (!workspaces) return undefined;
  const written = isTable(workspaces) ? stringsAt(workspaces, "packages") : stringsAt(workspaces);
  let patterns: string[] = [];
  for (const pattern of written.map((text) => text.replace(/^(?:!!)*(!?)(?:\.?\/+)?/, "$1"))) {
    // To npm, a later pattern that a negation matches undoes all of that negation.
    const isUndone = (earlier: string): boolean => earlier.startsWith("!") && matcherOf([earlier.slice(1)])(pattern);
    patterns = [...(pattern.startsWith("!") ? patterns : patterns.filter((earlier) => !isUndone(earlier))), pattern];
  }
  return matching(files, patterns);
}

/** The folders that match, but for those that a `!pattern` takes away. */
function matching(files: ManifestFiles, patterns: readonly string[], skipped?: readonly string[]): string[] {
  const isUnwanted = matcherOf(patterns.filter((pattern) => pattern.startsWith("!")).map((text) => text.slice(1)));
  const wanted = patterns.filter((pattern) => !pattern.startsWith("!"));
  return expandFolders(files.root, wanted, skipped).filter((folder) => !isUnwanted(folder));
}
