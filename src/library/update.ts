import { updatedBytes } from "../changelog";
import type { Omission } from "../history/model";
import type { Package } from "../project/package";
import type { Project } from "../project/project";
import { planUpdates, updateChangelogs as saveUpdates } from "../release/update";
import { rendererOf } from "../render/render";
import { decodeStored } from "../support/encoding";
import { omissionsOf } from "./omissions";

export interface UpdateOptions {
  /** From the current folder. The default is the changelog of the repository, or of each package. */
  readonly file?: string;
  /** The default is the whole repository. */
  readonly packages?: readonly Package[];
  /** Makes the unreleased changes a release of this name, or of the next version. */
  readonly tag?: string;
  readonly bump?: boolean;
  /** With `bump`, the name of a pre-release. */
  readonly pre?: string;
  readonly tagMessage?: string;
  /** Also adds the releases that are older than the file's newest. */
  readonly backfill?: boolean;
  /** Rebuilds the whole file, dropping what was written by hand. */
  readonly regenerate?: boolean;
  /** Writes nothing. */
  readonly check?: boolean;
}

export interface ChangelogUpdate {
  /** Absolute. */
  readonly path: string;
  readonly text: string;
  /** Whether the file had another text. */
  readonly isStale: boolean;
  /** The versions that get a section, the newest first. */
  readonly added: readonly string[];
}

/** An update, with what the command tells of it. */
export interface DetailedUpdate extends ChangelogUpdate {
  /** The name that messages show. */
  readonly file: string;
  readonly isNew: boolean;
  /** For a diff. Of a long changelog, both leave out the same old part. */
  readonly texts: { readonly before: string; readonly after: string };
  /** What was mended in the file, such as a merge conflict. */
  readonly repairs: readonly string[];
  /** The commits that have no entry. One that several changelogs leave out is told once. */
  readonly omissions: readonly Omission[];
}

/** Adds to each changelog what it lacks, as `update` does. */
export async function updateChangelogs(project: Project, options: UpdateOptions = {}): Promise<DetailedUpdate[]> {
  const updates = await (options.check ? planUpdates : saveUpdates)(project, options);
  const changelogs = updates.map(({ changelog }) => changelog);
  const untold = new Set(omissionsOf(changelogs, await rendererOf(project)));
  return updates.map((update) => {
    const { path, file, bytes, old, stored, isStale, added, repairs, changelog } = update;
    return {
      path,
      isStale,
      added,
      file,
      repairs,
      // Decoding all of a long file takes longer than updating it.
      get text() {
        return old ? decodeStored(updatedBytes(update), file).text : update.text;
      },
      isNew: !bytes,
      texts: { before: stored.text, after: update.text },
      omissions: changelog.releases.flatMap(({ omissions }) => omissions.filter((omission) => untold.delete(omission))),
    };
  });
}
