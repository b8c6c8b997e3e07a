import { posix } from "node:path";
import { foldersAround } from "../support/paths";
import { unlessUserError } from "../support/errors";
import type { Dependency, Manifest } from "./ecosystem";
import type { ManifestFiles } from "./files";
import { isInOtherRepository } from "./folders";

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
  const folders = ecosystems.size > 0 ? foldersUnder(files, "", DEEPEST) : [];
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

function foldersUnder(files: ManifestFiles, folder: string, depth: number): string[] {
  const children = depth === 0 ? [] : files.list(folder).folders.filter((name) => !NOT_OURS.test(name));
  return children
    .map((name) => posix.join(folder, name))
    .flatMap((child) => [child, ...foldersUnder(files, child, depth - 1)]);
}
