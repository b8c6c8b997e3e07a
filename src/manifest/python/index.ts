import { posix } from "node:path";
import type { KeyPath } from "../../config/syntax/table";
import type { Dependency, Ecosystem, LockFile, Manifest } from "../ecosystem";
import { type Field, fieldAt, partOf } from "../fields";
import type { ManifestFiles } from "../files";
import { expandFolders, isOutside, matcherOf, normalizeFolder } from "../folders";
import { toml } from "../formats/toml";
import { lockedPackages } from "../formats/toml-lock";
import { pythonSpelling } from "../spelling";
import { keysAt, stringAt, stringsAt, valueAt } from "../values";
import { dynamicVersionField } from "./dynamic-version";
import { normalizeName, spellingsOf } from "./names";
import { poetryDependencies, poetryLock } from "./poetry";
import { pythonRanges } from "./ranges";

/** uv records no range for a member, and no version that is dynamic. */
const uvLock: LockFile = {
  name: "uv.lock",
  refresh: "uv lock",
  versions: (lock, folder, { id }) =>
    (lockedPackages(lock).get(id) ?? [])
      .filter(({ source = "" }) => /^\{ *(?:editable|virtual|directory) *=/.test(source))
      .filter(({ source = "" }) => !isOutside(folder) || normalizeFolder(/"(.*)"/.exec(source)?.[1] ?? "") === folder)
      .flatMap(({ version }) => version),
};

export const python: Ecosystem = { read, memberFolders, lockFiles: [uvLock, poetryLock] };

/** In `core[extra] >=1,<2 ; python_version < "3.12"`. */
const REQUIRED_NAME = /^\s*([\w.-]+)/;
const SPECIFIERS = /^\s*[\w.-]+\s*(?:\[[^\]]*\]\s*)?\(?([<>=!~][^;)]*[^;)\s])/dg;

async function read(files: ManifestFiles, folder: string): Promise<Manifest | undefined> {
  const file = posix.join(folder, "pyproject.toml");
  const data = await readData(files, file);
  const project = valueAt(data, "project");
  const poetry = valueAt(data, "tool", "poetry");
  // Many such files only configure a linter.
  if (!project && !poetry) return undefined;
  const name = stringAt(project, "name") ?? stringAt(poetry, "name");
  const field = await findVersionField(files, file, data);
  const versionSource = field && !isOutside(field.file) ? await files.read(field.file) : undefined;
  const isUnpackaged = valueAt(data, "tool", "uv", "package") === false || valueAt(poetry, "package-mode") === false;
  return {
    ecosystem: python,
    file,
    folder,
    name,
    id: name && normalizeName(name),
    spellings: name === undefined ? [] : spellingsOf(name),
    version: versionSource && field?.find(versionSource)[0]?.value,
    versionField: versionSource && field && { ...field, spell: pythonSpelling },
    isPrivate: isUnpackaged || stringsAt(project, "classifiers").some((text) => text.startsWith("Private ::")),
    tagPrefix: name && `${name}-v`,
    dependencies: dependenciesIn(file, data, await readData(files, "pyproject.toml")),
  };
}

async function readData(files: ManifestFiles, file: string): Promise<unknown> {
  const source = await files.read(file);
  return source && toml.data(source);
}

async function findVersionField(files: ManifestFiles, file: string, data: unknown): Promise<Field | undefined> {
  const paths = [
    ["project", "version"],
    ["tool", "poetry", "version"],
  ];
  const path = paths.find((keys) => stringAt(data, ...keys) !== undefined);
  if (path) return fieldAt(toml, file, ...path);
  const isDynamic = stringsAt(data, "project", "dynamic").includes("version");
  return isDynamic ? dynamicVersionField(files, posix.dirname(file), data) : undefined;
}

function dependenciesIn(file: string, data: unknown, root: unknown): Dependency[] {
  const listsBelow = (...path: KeyPath): KeyPath[] => keysAt(data, ...path).map((key) => [...path, key]);
  const runtime = [["project", "dependencies"], ...listsBelow("project", "optional-dependencies")];
  const development = [["tool", "uv", "dev-dependencies"], ...listsBelow("dependency-groups")];
  const localNames = new Set([...localSources(data), ...localSources(root)]);
  const inList = (path: KeyPath, kind: Dependency["kind"]): Dependency[] => {
    const list = valueAt(data, ...path);
    return (Array.isArray(list) ? list : []).flatMap((_, index) => {
      const name = normalizeName(REQUIRED_NAME.exec(stringAt(list, index) ?? "")?.[1] ?? "");
      const range = partOf(fieldAt(toml, file, ...path, index), SPECIFIERS);
      return name ? { name, kind, isLocal: localNames.has(name), range, syntax: pythonRanges } : [];
    });
  };
  return [
    ...runtime.flatMap((path) => inList(path, "runtime")),
    ...development.flatMap((path) => inList(path, "development")),
    ...poetryDependencies(file, data),
  ];
}

function localSources(data: unknown): string[] {
  const sources = valueAt(data, "tool", "uv", "sources");
  const isLocal = (name: string): boolean =>
    Boolean(valueAt(sources, name, "workspace") ?? valueAt(sources, name, "path"));
  return keysAt(sources).filter(isLocal).map(normalizeName);
}

/** uv's workspace. Poetry has none, and there the root's `path` dependencies are the members. */
async function memberFolders(files: ManifestFiles): Promise<string[]> {
  const root = await readData(files, "pyproject.toml");
  const workspace = valueAt(root, "tool", "uv", "workspace");
  if (!workspace) {
    const paths = poetryDependencies("pyproject.toml", root).flatMap(({ folder }) => folder || []);
    const folders = expandFolders(files.root, paths);
    return folders.length > 0 ? ["", ...folders] : [];
  }
  const isExcluded = matcherOf(stringsAt(workspace, "exclude"));
  return expandFolders(files.root, [".", ...stringsAt(workspace, "members")]).filter((folder) => !isExcluded(folder));
}
