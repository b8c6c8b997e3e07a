import type { ProjectFiles } from "../../config/files";
import { namesIn, readStored, type StoredFile } from "../stored-file";
import {
  CHANGESETS_CONFIG,
  CHANGESETS_FOLDER,
  type ChangesetsConfig,
  parseChangesetsConfig,
  parsePreState,
  PRE_STATE_FILE,
  type PreState,
} from "./config";
import { type Changeset, isChangesetName, parseChangeset } from "./file";

/** What `.changeset/` holds. Without a configuration, its files count beside the commits. */
export interface Changesets {
  readonly config: ChangesetsConfig | undefined;
  readonly pre: (StoredFile & { readonly state: PreState }) | undefined;
  readonly files: readonly ChangesetFile[];
}

export interface ChangesetFile extends StoredFile, Changeset {
  /** Its name without `.md`. */
  readonly id: string;
}

export async function readChangesetsConfig(files: ProjectFiles): Promise<ChangesetsConfig | undefined> {
  const source = await files.read(CHANGESETS_CONFIG);
  return source && parseChangesetsConfig(source);
}

export async function readChangesets(files: ProjectFiles): Promise<Changesets> {
  const config = await readChangesetsConfig(files);
  const pre = config && (await readStored(files, PRE_STATE_FILE));
  const found: ChangesetFile[] = [];
  for (const name of namesIn(files, CHANGESETS_FOLDER).filter(isChangesetName)) {
    const read = await readStored(files, `${CHANGESETS_FOLDER}/${name}`);
    if (read) found.push({ ...read.stored, ...parseChangeset(read.source), id: name.slice(0, -".md".length) });
  }
  return { config, pre: pre && { ...pre.stored, state: parsePreState(pre.source) }, files: found };
}
