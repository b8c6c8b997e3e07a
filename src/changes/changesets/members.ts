import type { Manifest } from "../../manifest/ecosystem";
import type { ManifestFiles } from "../../manifest/files";
import { npm } from "../../manifest/npm";
import { listedFolders } from "../../manifest/npm/members";

export type Member = Manifest & { readonly name: string };

/** The packages that changesets knows: those that the workspace lists, or else the one at the root. */
export async function readMembers(files: ManifestFiles): Promise<Member[]> {
  const read = async (folders: readonly string[]): Promise<Member[]> => {
    const manifests = await Promise.all(folders.map((folder) => npm.read(files, folder)));
    return manifests.filter((manifest): manifest is Member => manifest?.name !== undefined);
  };
  const members = await read(await listedFolders(files));
  return members.length > 0 ? members : read([""]);
}
