import { posix } from "node:path";
import type { Ecosystem, Manifest } from "../ecosystem";
import type { ManifestFiles } from "../files";
import { pythonSpelling } from "../spelling";
import { filesNamed, findVersion, firstVersion, saying } from "./place";

/** `setup.py` and `setup.cfg`. `pyproject.toml` has an ecosystem of its own. */
export const setuptools: Ecosystem = { read };

const CONFIGURED = /^\[metadata\](?:\n(?!\[).*)*?\nversion *[=:] *(.+)/m;
const ARGUMENT = /\bsetup\s*\([^]*?(?<!\w)version *= *["']([^"'\n]+)["']/;
const ASSIGNED = /^(?:__version__|VERSION|version)(?: *: *str)? *= *["']([^"'\n]+)["']/m;
const MODULES = ["/__init__.py", "/_version.py", "/version.py", "/__version__.py", "/__about__.py", ".py"];

async function read(files: ManifestFiles, folder: string): Promise<Manifest | undefined> {
  const setups = filesNamed(files, folder, /^setup\.(?:cfg|py)$/);
  const text = (await Promise.all(setups.map((file) => files.read(file)))).map((source) => source?.text).join("\n");
  const name = /(?:^|[\s(,])name *= *["']([\w.-]+)["']|^name *[=:] *([\w.-]+)$/m.exec(text)?.slice(1).find(Boolean);
  const attribute = /^attr: *([\w.]+)\.\w+/.exec(CONFIGURED.exec(text)?.[1] ?? "")?.[1];
  const module = (attribute ?? name)?.replaceAll("-", "_").replaceAll(".", "/");
  // These write the version from the tags, into a file that is not committed.
  const isFromTags = /scm_version|setuptools[-_]scm|versioneer/.test(text);
  const modules =
    module === undefined || isFromTags
      ? []
      : ["", "src"].flatMap((root) => MODULES.map((end) => posix.join(folder, root, module + end)));
  const found = await findVersion(files, [
    ...setups.flatMap((file) =>
      (file.endsWith(".cfg") ? [CONFIGURED] : [ARGUMENT, ASSIGNED]).map((pattern) => firstVersion(file, pattern)),
    ),
    ...modules.map((file) => firstVersion(file, ASSIGNED)),
  ]);
  if (!found) return undefined;
  const versionField = { ...found.field, spell: pythonSpelling };
  const inModules = await Promise.all(modules.map((file) => findVersion(files, [firstVersion(file, ASSIGNED)])));
  const copies = inModules.flatMap((each) => (each ? saying(found.version, each.field, each.source) : []));
  return {
    ecosystem: setuptools,
    file: setups.at(-1)!,
    folder,
    name,
    version: found.version,
    versionField,
    copies,
    isPrivate: !name,
  };
}
