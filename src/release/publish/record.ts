import { createHash } from "node:crypto";
import { join } from "node:path";
import type { Project } from "../../project/project";
import { readBytes, SIZE_LIMITS } from "../../support/read-file";
import { writeFile } from "../../support/write-file";

/** The publish commands that have succeeded in this clone, one to a line, since a registry takes a version only once. */

export interface CommandRun {
  readonly tag: string;
  readonly commit: string;
  readonly folder: string;
  readonly command: string;
}

export function hasRun(project: Project, run: CommandRun): boolean {
  return recorded(project).includes(lineOf(run));
}

export function noteRun(project: Project, run: CommandRun): void {
  const path = pathOf(project);
  writeFile(path, recorded(project) + lineOf(run), { file: project.files.name(path) });
}

function pathOf({ history }: Project): string {
  return join(history.commonDir, "journal-published");
}

function recorded(project: Project): string {
  return readBytes(pathOf(project), SIZE_LIMITS.document)?.toString() ?? "";
}

/** A command may hold a secret, so only its hash is kept. */
function lineOf({ tag, commit, folder, command }: CommandRun): string {
  return `${commit} ${createHash("sha256").update(`${folder}\0${command}`).digest("hex").slice(0, 16)} ${tag}\n`;
}
