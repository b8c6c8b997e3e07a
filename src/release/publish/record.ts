import { createHash } from "node:crypto";
import { join } from "node:path";
import { pushAtomically } from "../../git/push";
import type { WritingPlace } from "../../git/write";
import type { Project } from "../../project/project";
import { readBytes, SIZE_LIMITS } from "../../support/read-file";
import { writeFile } from "../../support/write-file";

/**
 * The publish commands that have succeeded, since a registry takes a version only once. Each is a line in this clone, and
 * for the fresh clone of the next job a ref on the remote, until the forge's release stands for all of its tag's.
 */

export interface CommandRun {
  readonly tag: string;
  readonly commit: string;
  readonly folder: string;
  readonly command: string;
}

export interface Ledger {
  readonly project: Project;
  readonly place: WritingPlace;
  readonly remote: string | undefined;
  /** The refs that the remote has. */
  readonly refs: Set<string>;
}

export function hasRun({ project, refs }: Ledger, run: CommandRun): boolean {
  return refs.has(refOf(run)) || recorded(project).includes(lineOf(run));
}

export async function noteRun({ project, place, remote, refs }: Ledger, run: CommandRun): Promise<void> {
  const path = pathOf(project);
  writeFile(path, recorded(project) + lineOf(run), { file: project.files.name(path) });
  if (remote === undefined) return;
  // Not even an interrupt is a reason to forget it.
  if (
    await pushAtomically({ ...place, signal: undefined }, remote, [`${run.commit}:${refOf(run)}`], { skipsHooks: true })
  ) {
    return void refs.add(refOf(run));
  }
  project.host.report.warn({
    message: `${remote} did not take the note that "${run.command}" has run for ${run.tag}`,
    hint: "if this run fails, finish it in this clone: another would run that command again",
  });
}

/** A note that is left does no harm. */
export async function dropNotes({ place, remote, refs }: Ledger, runs: readonly CommandRun[]): Promise<void> {
  const deletions = runs.flatMap((run) => (refs.has(refOf(run)) ? `:${refOf(run)}` : []));
  if (deletions.length > 0) await pushAtomically(place, remote!, deletions, { skipsHooks: true });
}

export function hasPublished(project: Project, commit: string): boolean {
  return `\n${recorded(project)}`.includes(`\n${commit} `);
}

function pathOf({ history }: Project): string {
  return join(history.commonDir, "journal-published");
}

function recorded(project: Project): string {
  return readBytes(pathOf(project), SIZE_LIMITS.document)?.toString() ?? "";
}

function lineOf(run: CommandRun): string {
  return `${run.commit} ${hashOf(run)} ${run.tag}\n`;
}

function refOf(run: CommandRun): string {
  return `refs/git-journal/published/${hashOf(run)}`;
}

/** A command may hold a secret, so only a hash is kept. */
function hashOf({ tag, commit, folder, command }: CommandRun): string {
  return createHash("sha256").update([tag, commit, folder, command].join("\0")).digest("hex").slice(0, 24);
}
