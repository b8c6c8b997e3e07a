import type { KeyPath } from "../../config/syntax/table";
import type { Dependency } from "../ecosystem";
import { fieldAt, type Format, partOf } from "../fields";
import type { ManifestFiles } from "../files";
import { json } from "../formats/json";
import { keysAt, stringAt } from "../values";
import { DEPENDENCY_KINDS } from "./locks";
import { npmRanges, RANGE_PART } from "./ranges";

/** Where a dependency's version is written. */
interface Place {
  readonly format: Format;
  readonly file: string;
  readonly path: KeyPath;
  readonly written: string;
}

/** A package can be given another name: `workspace:core@^1.0.0`, `npm:core@^1.0.0`. */
const ALIAS = /^(?:workspace|npm):(@?[^@]+)@/;
/** The files that can hold catalogs, each with the table in which they are. */
const CATALOG_HOMES: readonly (readonly [file: string, ...path: string[]])[] = [
  ["pnpm-workspace.yaml"],
  [".yarnrc.yml"],
  ["package.json", "workspaces"],
  ["package.json"],
];

export async function dependenciesIn(
  files: ManifestFiles,
  format: Format,
  file: string,
  data: unknown,
): Promise<Dependency[]> {
  const dependencies: Dependency[] = [];
  for (const [table, kind] of Object.entries(DEPENDENCY_KINDS)) {
    for (const key of keysAt(data, table)) {
      const own = { format, file, path: [table, key], written: stringAt(data, table, key) ?? "" };
      const place = (own.written.startsWith("catalog:") && (await inCatalog(files, own.written, key))) || own;
      const { written } = place;
      dependencies.push({
        name: ALIAS.exec(written)?.[1] ?? key,
        kind,
        isLocal: /^(?:workspace|file|link):/.test(written),
        listed: { table, key, text: own.written, resolved: written },
        publishedOperator: publishedOperator(written),
        range: partOf(fieldAt(place.format, place.file, ...place.path), RANGE_PART),
        syntax: npmRanges,
      });
    }
  }
  return dependencies;
}

function publishedOperator(written: string): string | undefined {
  const range = /^workspace:(?:@?[^@]+@)?(.*)/.exec(written)?.[1];
  if (range === undefined || npmRanges.isRange(range)) return undefined;
  return range === "^" || range === "~" ? range : "";
}

async function inCatalog(files: ManifestFiles, reference: string, key: string): Promise<Place | undefined> {
  const name = reference.slice("catalog:".length).trim() || "default";
  const tables = [...(name === "default" ? [["catalog"]] : []), ["catalogs", name]];
  for (const [file, ...home] of CATALOG_HOMES) {
    const source = await files.read(file);
    if (!source) continue;
    const format = file.endsWith(".json") ? json : (await import("../formats/yaml")).yaml;
    for (const path of tables.map((table) => [...home, ...table, key])) {
      const written = stringAt(format.data(source), ...path);
      if (written !== undefined) return { format, file, path, written };
    }
  }
  return undefined;
}
