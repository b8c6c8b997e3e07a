import type { ProjectFiles } from "../config/files";
import { unlessUserError } from "../support/errors";
import { cargo } from "./cargo";
import type { Ecosystem, Manifest } from "./ecosystem";
import { type ManifestFiles, manifestFiles } from "./files";
import { go } from "./go";
import { deno, jsr } from "./jsr";
import { lerna } from "./lerna";
import { npm } from "./npm";
import { python } from "./python";
import { USUAL_ECOSYSTEMS } from "./usual";

export type { Manifest } from "./ecosystem";
export { manifestFiles } from "./files";
export { normalizeFolder } from "./folders";

const ECOSYSTEMS: readonly Ecosystem[] = [npm, cargo, python, go, jsr, deno, lerna, ...USUAL_ECOSYSTEMS];

export interface WorkspaceMember {
  readonly name: string;
  readonly path: string;
  /** What its ecosystem usually puts before the version in a tag, if that is not `name@`. */
  readonly usualTagPrefix?: string;
  readonly spellings?: readonly string[];
  readonly version?: string;
  readonly isPrivate: boolean;
  /** The only major version that its name allows, or 1 for both 0 and 1. */
  readonly major?: number;
}

/** The manifest in a folder. Of several, the one that is published with a version is the package's. */
export async function readManifest(files: ProjectFiles, folder: string): Promise<Manifest | undefined> {
  return mainManifest(await manifestsIn(manifestFiles(files), folder));
}

export function mainManifest(manifests: readonly Manifest[]): Manifest | undefined {
  const versioned = manifests.filter(({ version }) => version !== undefined);
  const isPublic = ({ isPrivate }: Manifest): boolean => !isPrivate;
  return versioned.find(isPublic) ?? versioned[0] ?? manifests.find(isPublic) ?? manifests[0];
}

export async function manifestsIn(files: ManifestFiles, folder: string): Promise<Manifest[]> {
  const found: Manifest[] = [];
  for (const ecosystem of ECOSYSTEMS) {
    // Beside the package's own manifest, a file that does not parse may be a template.
    const isOptional = USUAL_ECOSYSTEMS.includes(ecosystem) && found.length > 0;
    const reading = ecosystem.read(files, folder);
    const manifest = await (isOptional ? reading.catch(unlessUserError) : reading);
    if (manifest) found.push(manifest);
  }
  return found;
}

/** Whether it is a usual place with another version than the manifest beside it, as a chart may have. */
export function standsApart(manifest: Manifest, inFolder: readonly Manifest[]): boolean {
  return USUAL_ECOSYSTEMS.includes(manifest.ecosystem) && manifest.version !== mainManifest(inFolder)?.version;
}

export async function memberManifests(files: ManifestFiles): Promise<Manifest[]> {
  const found: Manifest[] = [];
  for (const ecosystem of ECOSYSTEMS) {
    for (const folder of (await ecosystem.memberFolders?.(files)) ?? []) {
      const manifest = await ecosystem.read(files, folder);
      if (manifest) found.push(manifest);
    }
  }
  return found;
}

/** The packages of the repository's workspaces. A folder that is in two under one name is one package. */
export async function findWorkspaceMembers(files: ProjectFiles): Promise<WorkspaceMember[]> {
  const members = new Map<string, WorkspaceMember>();
  for (const member of (await memberManifests(manifestFiles(files))).map(memberOf)) {
    const key = `${member.path}\0${member.name}`;
    if (members.get(key)?.isPrivate ?? true) members.set(key, member);
  }
  return [...members.values()];
}

export function memberOf({ name, folder, tagPrefix, spellings, version, isPrivate, major }: Manifest): WorkspaceMember {
  return {
    name: name ?? (folder || "."),
    path: folder,
    usualTagPrefix: tagPrefix,
    ...(spellings?.length && { spellings }),
    version,
    isPrivate,
    ...(major && { major: major.number }),
  };
}
