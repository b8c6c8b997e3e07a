import { posix } from "node:path";
import type { Ecosystem, Manifest } from "../ecosystem";
import { fieldAt } from "../fields";
import type { ManifestFiles } from "../files";
import { json } from "../formats/json";
import { semverSpelling } from "../spelling";
import { stringAt, valueAt } from "../values";
import { dependenciesIn } from "./dependencies";
import { LOCK_FILES } from "./locks";
import { memberFolders } from "./members";

/** npm, yarn, pnpm and bun. */
export const npm: Ecosystem = { read, memberFolders, lockFiles: LOCK_FILES };

async function read(files: ManifestFiles, folder: string): Promise<Manifest | undefined> {
  const jsonFile = posix.join(folder, "package.json");
  const file = (await files.read(jsonFile)) ? jsonFile : posix.join(folder, "package.yaml");
  const source = await files.read(file);
  if (!source) return undefined;
  const format = file === jsonFile ? json : (await import("../formats/yaml")).yaml;
  const data = format.data(source);
  const name = stringAt(data, "name");
  return {
    ecosystem: npm,
    file,
    folder,
    name,
    version: stringAt(data, "version"),
    versionField: { ...fieldAt(format, file, "version"), spell: semverSpelling },
    isPrivate: name === undefined || [true, "true"].includes(valueAt(data, "private") as boolean | string),
    dependencies: await dependenciesIn(files, format, file, data),
  };
}
