import { posix } from "node:path";
import type { ProjectFiles } from "../../config/files";
import { manifestFiles } from "../../manifest/files";
import type { Impact } from "../../message/impact";
import type { Notice } from "../../support/errors";
import { withoutControls } from "../../support/text";
import { namesIn, readStored, type StoredFile } from "../stored-file";
import { parseTowncrierConfig, TOWNCRIER_FILES, type TowncrierConfig } from "./config";
import { type Fragment, impactOfType, isIgnored, parseFragmentName, unknownType } from "./fragments";

export interface FragmentFile extends StoredFile, Fragment {
  readonly impact: Impact;
}

export async function readTowncrierConfig(files: ProjectFiles, folder: string): Promise<TowncrierConfig | undefined> {
  for (const name of TOWNCRIER_FILES) {
    const source = await manifestFiles(files).read(posix.join(folder, name));
    if (source) return source.text.includes("towncrier") ? parseTowncrierConfig(source, folder) : undefined;
  }
  return undefined;
}

export async function readFragments(
  files: ProjectFiles,
  config: TowncrierConfig,
): Promise<{ fragments: FragmentFile[]; warnings: Notice[]; untyped: Map<string, Notice> }> {
  const fragments: FragmentFile[] = [];
  const warnings: Notice[] = [];
  const untyped = new Map<string, Notice>();
  for (const { name: section, folder } of config.sections) {
    for (const name of namesIn(files, folder)) {
      const path = posix.join(folder, name);
      if (isIgnored(name, config) || path === config.changelog) continue;
      const named = parseFragmentName(name, config, files.name(path));
      const read = named && (await readStored(files, path));
      if (read) {
        const impact = impactOfType(config.types.find(({ key }) => key === named.type)!);
        fragments.push({ ...read.stored, ...named, section, impact, text: withoutControls(read.source.text) });
      } else if (named)
        warnings.push({ message: "this link leads to no file, so it is passed over", at: { file: files.name(path) } });
      else if (config.ignored) throw unknownType(name, config, files.name(path));
      else if (/^[\d+].*\./.test(name)) untyped.set(path, unknownType(name, config, files.name(path)));
    }
  }
  return { fragments, warnings, untyped };
}
