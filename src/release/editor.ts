import { mkdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { editInGitEditor } from "../git/editor";
import { gitPlaceOf, type Project } from "../project/project";
import { UserError } from "../support/errors";
import type { Signal } from "../support/node-types";
import { readBytes, readSource, SIZE_LIMITS } from "../support/read-file";
import { withoutControls } from "../support/text";
import { writeFile } from "../support/write-file";
import { plannedSections } from "./describe";
import type { CompletePlan, ReleasePlan } from "./plan/model";
import { releaseNames } from "./plan/new-tag";

const ADVICE = [
  "Write the title of the release on the first line, and any notes below it.",
  "These lines are dropped. Markdown, with its headings, is kept.",
  "An empty text cancels the release.",
];
/** A draft that is opened again may also have the advice as it was worded for one tag. */
const PREPARED_COMMENT =
  /^# (?:Write the title of .* on the first line,|These (?:three )?lines are dropped\.|An empty text cancels the release\.)/;

export interface EditorOptions {
  /** Whether a person is there to use an editor. */
  readonly hasTerminal?: boolean;
  readonly signal?: Signal;
}

/** Where the notes of a release are typed. The file outlives a failure, and the next attempt opens it again. */
export function draftPath({ history }: Project, { releases }: ReleasePlan): string {
  return join(history.gitDir, `RELEASE_EDITMSG-${releases[0]!.tag.replace(/[^\w.@+-]/g, "_")}.md`);
}

/** With no terminal, only an editor that is named for this very run can be one that needs none. */
export function opensEditor({ host }: Project, { hasTerminal }: EditorOptions): boolean {
  return hasTerminal === true || !!host.env.GIT_EDITOR;
}

/** The title and notes, as the user leaves them in the editor. Nothing, if the prepared title is all there is. */
export async function askForNotes(
  project: Project,
  plan: ReleasePlan,
  options: EditorOptions,
): Promise<string | undefined> {
  const path = draftPath(project, plan);
  const [first, another] = releaseNames(plan);
  // Like a tag's name, this word is no title that a changelog would show.
  const title = another === undefined ? first! : "Release";
  const comment = await commentSign(project);
  const comments = commentLines(plan, comment);
  const read = (): string => withoutComments(readSource(path, SIZE_LIMITS.document)?.text ?? "", comment);
  writeFile(path, `${read() || title}\n\n${comments.join("\n")}\n`);
  const isEdited = await editInGitEditor(
    { ...gitPlaceOf(project), signal: options.signal },
    path,
    options.hasTerminal ?? false,
  );
  const notes = read();
  writeFile(path, notes === "" || notes === title ? "" : `${notes}\n`);
  if (options.signal?.aborted) throw new UserError("the release was interrupted");
  if (!isEdited) {
    throw new UserError("the editor failed", {
      hint: "check core.editor and GIT_EDITOR, or give the text with --notes",
    });
  }
  if (notes !== "") return notes === title ? undefined : notes;
  throw new UserError("the release is cancelled, because its notes are empty", { hint: "leave at least a title" });
}

/** Where a changelog is edited before it is written. The copies outlive a failure. */
export function copiesFolder({ history }: Project): string {
  return join(history.gitDir, "RELEASE_CHANGELOGS");
}

/** The plan with each changelog as the user leaves a copy of it in the editor. */
export async function editChangelogs(
  project: Project,
  plan: CompletePlan,
  options: EditorOptions,
): Promise<CompletePlan> {
  const edits = [];
  for (const edit of plan.edits) {
    if (!edit.changelogOf) {
      edits.push(edit);
      continue;
    }
    const path = join(copiesFolder(project), relative(project.files.root, edit.path));
    mkdirSync(dirname(path), { recursive: true });
    writeFile(path, Buffer.from(edit.after));
    if (!(await editInGitEditor(gitPlaceOf(project), path, options.hasTerminal ?? false)))
      throw new UserError("the editor failed", { hint: "check core.editor and GIT_EDITOR" });
    const after = readBytes(path, SIZE_LIMITS.document);
    if (!after?.length) throw new UserError("the release is cancelled, because its changelog is empty");
    edits.push({ ...edit, after });
  }
  return { ...plan, edits };
}

async function commentSign({ history }: Project): Promise<string> {
  const config = await history.config();
  const configured = config.get("core.commentstring") ?? config.get("core.commentchar") ?? "auto";
  return /^(?:auto|)$/i.test(configured) ? "#" : configured;
}

/** The advice, and the entries of each release behind a bar. */
function commentLines(plan: ReleasePlan, comment: string): string[] {
  const sections = plannedSections(plan);
  const quoted = plan.releases.flatMap(({ tag }, index) => ["", tag, "", ...sections[index]!.split("\n")]);
  return [...ADVICE, ...quoted.map((line) => `| ${withoutControls(line)}`)].map((line) =>
    `${comment} ${line}`.trimEnd(),
  );
}

/** Where comments start with "#", only ours can be told from a heading. */
function withoutComments(text: string, comment: string): string {
  const isComment = (line: string): boolean =>
    comment === "#" ? line.startsWith("# |") || PREPARED_COMMENT.test(line) : line.startsWith(comment);
  const lines = text.split("\n").filter((line) => !isComment(line));
  return lines.join("\n").trim();
}
