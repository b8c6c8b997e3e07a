import { foldersAround } from "../support/paths";
import { unlessUserError } from "../support/errors";
import type { Dependency, Manifest } from "./ecosystem";
import type { ManifestFiles } from "./files";
import { foldersBelow, isInOtherRepository } from "./folders";

const DEEPEST = 3;
const NOT_OURS = /^(?:\.|(?:node_modules|target|vendor|dist|build|venv)$)/;

/**
 * The manifests below the root that have a lock file of their own and may name a member by its path, such as those of a
 * fuzzer or an example. One that does not parse is none of the release's business.
 */
export async function lockedApart(files: ManifestFiles, members: readonly Manifest[]): Promise<Manifest[]> {
  const ecosystems = new Set(
    members.flatMap(({ ecosystem, version }) => (version && ecosystem.lockFiles ? ecosystem : [])),
  );
  const folders = ecosystems.size > 0 ? foldersBelow(files.root, "", DEEPEST, (name) => !NOT_OURS.test(name)) : [];
  const found: Manifest[] = [];
  for (const folder of folders) {
    const names = files.list(folder).files;
    const leadsOut = (dependency: Dependency): boolean =>
      dependency.isLocal && !foldersAround(dependency.folder ?? "").includes(folder);
    for (const ecosystem of ecosystems) {
      if (!ecosystem.lockFiles!.some(({ name }) => names.includes(name)) || isInOtherRepository(files.root, folder))
        continue;
      const manifest = await ecosystem.read(files, folder).catch(unlessUserError);
      if (manifest && (manifest.name === undefined || manifest.dependencies?.some(leadsOut))) found.push(manifest);
    }
  }
  return found;
}
