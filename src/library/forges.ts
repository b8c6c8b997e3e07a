import { ADAPTERS, type Forge, FORGES as IDS, variableOf } from "../forge/adapters";

/** How a user names a forge, a repository on it and its token. */
export interface ForgeNames {
  /** Its key in a configuration and in `Settings`. */
  readonly id: Forge;
  readonly title: string;
  readonly repositoryForm: string;
  readonly variables: { readonly repo: string; readonly token: string };
}

export const FORGES: readonly ForgeNames[] = IDS.map((id) => {
  const { name, alsoKnownAs, site } = ADAPTERS[id];
  return {
    id,
    title: alsoKnownAs ? `${name} or ${alsoKnownAs}` : name,
    repositoryForm: site.repositoryForm ?? "OWNER/REPO",
    variables: { repo: variableOf(id, "REPO"), token: variableOf(id, "TOKEN") },
  };
});
