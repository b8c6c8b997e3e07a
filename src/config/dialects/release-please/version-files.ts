import { compileRegex } from "../../../regex";
import { UserError } from "../../../support/errors";
import type { VersionFile, XPathStep } from "../../release-settings";
import { isTable, type KeyPath, type Table } from "../../syntax/table";

const JSON_PATH_STEP = /\.([\w@/$-]+)|\[(\d+)\]|\[(['"])(.*?)\3\]/gy;
const XPATH_STEP = /(\/\/?)([\w.:-]+|\*)(?:\[(@?[\w.:-]+) *= *(['"])(.*?)\4\])?/gy;
const VERSION = String.raw`(\d+\.\d+\.\d+(?:[-+.]?[0-9A-Za-z]+)*)`;

/** The files that a `release-type` keeps besides a manifest. `versionFile` is the key of that name. */
export function filesOfReleaseType(
  type: string,
  name: string | undefined,
  versionFile: string | undefined,
  fromRoot: (file: string) => string,
): VersionFile[] {
  const line = (file: string, before: string): VersionFile => ({
    kind: "pattern",
    path: fromRoot(file),
    isGlob: file.includes("*"),
    pattern: compileRegex(`(?m)${before}${VERSION}`),
    isOptional: true,
  });
  if (type === "helm") return [{ kind: "key", path: fromRoot("Chart.yaml"), format: "yaml", keys: ["version"] }];
  if (type === "simple") return [line(versionFile ?? "version.txt", String.raw`\A\s*v?`)];
  if (type !== "python") return versionFile === undefined ? [] : [line(versionFile, `["']v?`)];
  const folders = name === undefined ? [] : [...new Set([name, name.replaceAll("-", "_")])];
  const modules = folders.flatMap((folder) => [`${folder}/__init__.py`, `src/${folder}/__init__.py`]);
  return [
    line("setup.py", String.raw`\bversion ?= ?["']`),
    line("setup.cfg", "^version ?= ?"),
    ...[...modules, "**/version.py"].map((file) => line(file, `__version__ ?= ?["']`)),
  ];
}

export function readExtraFiles(table: Table, fromRoot: (file: string) => string): VersionFile[] {
  const isList = (value: unknown): value is (string | Record<string, unknown>)[] =>
    Array.isArray(value) && value.every((item) => typeof item === "string" || isTable(item));
  const entries = table.checked("extra-files", isList, "a list of paths and tables", '["src/version.js"]') ?? [];
  const at = table.at("extra-files");
  return entries.flatMap((entry): VersionFile[] => {
    if (typeof entry === "string") {
      const format = /\.(json|ya?ml|toml)$/.exec(entry)?.[1]?.replace("yml", "yaml");
      const marked: VersionFile = { kind: "marks", path: fromRoot(entry), at };
      if (entry.endsWith(".xml")) return [marked, xmlFile(marked, "/*/version")];
      return format ? [marked, keyedFile(marked, format, "$.version")] : [marked];
    }
    if (typeof entry.path !== "string")
      throw new UserError('an entry of "extra-files" has no "path"', { at, hint: "add one" });
    const marked: VersionFile = { kind: "marks", path: fromRoot(entry.path), isGlob: entry.glob === true, at };
    if (entry.type === "xml" || entry.type === "pom")
      return [xmlFile(marked, entry.type === "pom" ? "/project/version" : entry.xpath)];
    return [
      entry.type === "generic" || entry.type === undefined ? marked : keyedFile(marked, entry.type, entry.jsonpath),
    ];
  });
}

function xmlFile(file: VersionFile, xpath: unknown): VersionFile {
  const path = String(xpath)
    .replace(/\*\[local-name\(\) *= *(['"])([\w.-]+)\1\]/g, "$2")
    .replace(/\/text\(\)$/, "");
  const matches = [...path.matchAll(XPATH_STEP)];
  if (matches.map(([step]) => step).join("") !== path) return { ...file, kind: "unsupported" };
  const steps = matches.map(([, slashes, name, key, , value]): XPathStep => ({
    name: name!,
    isDeep: slashes === "//",
    where: key === undefined ? undefined : [key, value!],
  }));
  return { ...file, kind: "xml", steps };
}

function keyedFile(file: VersionFile, format: unknown, jsonPath: unknown): VersionFile {
  const keys = typeof jsonPath === "string" ? keysOfJsonPath(jsonPath) : undefined;
  const isKnown = format === "json" || format === "yaml" || format === "toml";
  return keys && isKnown ? { ...file, kind: "key", format, keys } : { ...file, kind: "unsupported" };
}

/** `$.a['b'][0]`. A path with filters or wildcards gives nothing. */
function keysOfJsonPath(jsonPath: string): KeyPath | undefined {
  const steps = jsonPath.startsWith("$") ? jsonPath.slice(1) : `.${jsonPath}`;
  const matches = [...steps.matchAll(JSON_PATH_STEP)];
  if (matches.map(([step]) => step).join("") !== steps) return undefined;
  return matches.map(([, name, index, , quoted]) => name ?? quoted ?? Number(index));
}
