import { gitLines } from "./process";
import { runGit, type WritingPlace } from "./write";

/**
 * Opens a file in the editor that git would choose, and says whether that ended well. An editor is a shell command, so
 * it runs as an alias: git then uses its own shell, also on Windows, and passes the path as an argument.
 */
export async function editInGitEditor(place: WritingPlace, path: string, hasTerminal: boolean): Promise<boolean> {
  const [editor] = await gitLines(place, ["var", "GIT_EDITOR"], { emptyStatus: 1 });
  if (editor === undefined) return false;
  const args = ["-c", `alias.journal-editor=!${editor}`, "journal-editor", path];
  return editor === ":" || runGit(place, args, hasTerminal ? "inherit" : "ignore");
}
