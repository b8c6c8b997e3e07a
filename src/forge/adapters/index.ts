import type { Adapter } from "./adapter";
import { azureDevOps } from "./azure-devops";
import { bitbucket } from "./bitbucket";
import { gitea } from "./gitea";
import { github } from "./github";
import { gitlab } from "./gitlab";

/** A key names the forge in configurations and templates, and gives its options and variables their names. */
const TABLE = { github, gitlab, gitea, bitbucket, azure_devops: azureDevOps };

export type Forge = keyof typeof TABLE;
export const ADAPTERS: Readonly<Record<Forge, Adapter>> = TABLE;
export const FORGES = Object.keys(TABLE) as readonly Forge[];

/** A host that we do not know is treated as GitHub, whose paths most forges also answer. */
export function adapterOf(forge: Forge | undefined): Adapter {
  return ADAPTERS[forge ?? "github"];
}

export function variableOf(forge: Forge, setting: "REPO" | "TOKEN" | "API_URL"): string {
  return `${forge.toUpperCase()}_${setting}`;
}
