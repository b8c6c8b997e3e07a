import { realpathSync } from "node:fs";
import { basename, dirname } from "node:path";
import { type Cleanup, cleanupOf, hasScissors, type Line, storedLines } from "../message/cleanup";
import { diagnose } from "../message/diagnose";
import type { Fault } from "../message/fault";
import { type Host, isInHook } from "../support/host";
import { type GitFolders, isMerging, readConfig, replayedRevisions, skipsEditor } from "./git-state";
import { decodeMessage, type MessageFile } from "./message-file";
import { shellWord } from "../support/quote";
import type { HookContext } from "./rules";

export interface VerifyResult {
  readonly faults: readonly Fault[];
  /** The command that opens a refused message in the editor again. */
  readonly retry?: string;
}

const VALID: VerifyResult = { faults: [] };
/** No comment opens with a letter, so no setting of git can change a summary like this one. */
const PLAIN_SUMMARY = /^[A-Za-z][ -~]*\r?(?:\n\r?(?:\n|$)|$)/;

/** Checks a message as git will store it. */
export async function verifyMessage({ host, folders, rules }: HookContext, source: MessageFile): Promise<VerifyResult> {
  const typed = decodeMessage(source);
  if (PLAIN_SUMMARY.test(typed) && diagnose(storedLines(typed), rules).length === 0) return VALID;
  const repository = folders && isGitsOwnFile(source, folders) ? folders : undefined;
  if (repository && isMerging(repository)) return VALID;

  const replayed = repository ? await replayedRevisions(repository, host) : [];
  const config = await readConfig(host);
  const text = decodeMessage(source, config.get("i18n.commitencoding"));
  // A rebase has git drop the comments even where no editor opens.
  const cleanup = cleanupOf(text, config, !skipsEditor(host.env) || replayed.length > 0);
  const lines = storedLines(text, cleanup);
  // Git refuses an empty message itself, unless it was told to allow one.
  if (isInHook(host.env) && lines.every((line) => /^(?:Signed-off-by: |$)/.test(line.text))) return VALID;
  const faults = diagnose(lines, rules);
  if (faults.length === 0 || (await keepsOldSummary(lines, replayed, host))) return VALID;
  if (!repository || lines.length === 0) return { faults };
  return { faults, retry: retryCommand(source.file, text, cleanup, config.get("core.commentchar") === "auto") };
}

function isGitsOwnFile({ path }: MessageFile, { gitDir }: GitFolders): boolean {
  return !!path && /^[A-Z_]+MSG$/.test(basename(path)) && realpathSync(dirname(path)) === realpathSync(gitDir);
}

/** A commit that is picked or rebased may be older than the rules. */
async function keepsOldSummary(lines: readonly Line[], revisions: readonly string[], host: Host): Promise<boolean> {
  if (revisions.length === 0) return false;
  const commits = await (await import("../git/log")).lookUpCommits(host, revisions);
  return commits.some(({ message }) => storedLines(message)[0]?.text === lines[0]?.text);
}

/** The file still has git's comments and diff, so the next commit must drop them in the same way. */
function retryCommand(file: string, text: string, cleanup: Cleanup, hasAutomaticComment: boolean): string {
  const setting =
    hasAutomaticComment && cleanup.stripsComments ? ` -c core.commentChar=${shellWord(cleanup.comment)}` : "";
  return `git${setting} commit${hasScissors(text, cleanup) ? " -v" : ""} -e -F ${shellWord(file)}`;
}
