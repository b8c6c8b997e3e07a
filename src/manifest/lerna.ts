import { posix } from "node:path";
import type { Ecosystem, Manifest } from "./ecosystem";
import { fieldAt } from "./fields";
import type { ManifestFiles } from "./files";
import { jsonc } from "./formats/json";
import { semverSpelling } from "./spelling";
import { stringAt } from "./values";

/** The one version of a Lerna repository in fixed mode. Its members are npm's. */
export const lerna: Ecosystem = { read, letsMembersLag: true };

async function read(files: ManifestFiles, folder: string): Promise<Manifest | undefined> {
  const file = posix.join(folder, "lerna.json");
  const source = await files.read(file);
  const version = source && stringAt(jsonc.data(source), "version");
  if (version === undefined || version === "independent") return undefined;
  const versionField = { ...fieldAt(jsonc, file, "version"), spell: semverSpelling };
  return { ecosystem: lerna, file, folder, version, versionField, isPrivate: false };
}
