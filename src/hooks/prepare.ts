import { cleanupOf, storedLines } from "../message/cleanup";
import { decodeStored, encodeStored } from "../support/encoding";
import { isInHook } from "../support/host";
import { writeFile } from "../support/write-file";
import { readConfig, replayedRevisions, skipsEditor } from "./git-state";
import { decodeMessage, isLegacyEncoding, type MessageFile } from "./message-file";
import type { HookContext } from "./rules";
import { messageTemplate } from "./template";

/** What `commit -s` and `--trailer` put in a message before anything is typed. */
const ADDED_TRAILER = /^(?:[\w-]+: |$)/;

/** Whether a message given with `-m` or `-F` is final: no editor follows, and it is not an old commit's. */
export async function isFinalMessage({ host, folders }: HookContext): Promise<boolean> {
  if (!isInHook(host.env)) return true;
  return skipsEditor(host.env) && !(folders && (await replayedRevisions(folders, host)).length > 0);
}

/** Puts the template before all that the file holds, if nothing is typed there yet. Says whether it did. */
export async function fillMessage({ host, settings, rules }: HookContext, source: MessageFile): Promise<boolean> {
  if (source.path === undefined || rules.isFreeForm || rules.allowsPlain || skipsEditor(host.env)) return false;
  const config = await readConfig(host);
  const commitEncoding = config.get("i18n.commitencoding");
  const text = decodeMessage(source, commitEncoding);
  const cleanup = cleanupOf(text, config, true);
  const lines = storedLines(text, { ...cleanup, stripsComments: true });
  if (lines[0]?.number === 1 || !lines.every((line) => ADDED_TRAILER.test(line.text))) return false;
  const template = messageTemplate(settings, rules, cleanup);
  if (isLegacyEncoding(commitEncoding) && /[^\x00-\x7f]/.test(template)) return false;

  const stored = decodeStored(source.bytes, source.file);
  // Only the first line tells the message's line end: the diff below has those of the files.
  const lineEnd = /^[^\n]*\r\n/.test(stored.text) ? "\r\n" : "\n";
  const addition = template.replaceAll("\n", lineEnd);
  const encoded = stored.encoding === "legacy" ? Buffer.from(addition).toString("latin1") : addition;
  writeFile(source.path, encodeStored({ ...stored, text: encoded + stored.text }), { file: source.file });
  return true;
}
