import { type ChangelogPlan, type ChangelogSource, titledVersions } from "../../changelog";
import type { StoredFile } from "../../changes/stored-file";
import { type Notice, UserError } from "../../support/errors";
import { firstLine } from "../../support/text";
import { compareTagNames } from "../../version/version";
import type { FileEdit, PlannedRelease } from "./model";

/** A change file goes only once a section has its entry. */

export function deletionOf({ path, file, bytes, link }: StoredFile): FileEdit {
  return { path, file, before: bytes, after: new Uint8Array(), isDeleted: true, link };
}

/** Whether it has the words of the first line, whatever markup and links have made of them. */
export function tells(section: string, text: string): boolean {
  const wordsOf = (words: string): string[] => words.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
  const written = new Set(wordsOf(section));
  return wordsOf(firstLine(text.trim())).every((word) => written.has(word));
}

/** A section that the changelog has already is left as it is, so a change file that it lacks would be lost. */
export function checkEntries(
  { ready, version, previous, manifestVersion }: PlannedRelease,
  { hadSection, section, edit }: ChangelogPlan,
  source: ChangelogSource,
): Notice[] {
  if (!ready?.entries[0]) return [];
  const lost = hadSection && ready.entries.find(({ text }) => !tells(section, text));
  if (lost) {
    throw new UserError(`the changelog has a section for ${version} already, and that lacks this change`, {
      at: { file: lost.file },
      hint: 'run "git journal update --bump"; if the section has the change in other words, delete this file',
    });
  }
  if (!edit)
    return [
      {
        message:
          "the change files go, and no changelog is written, so only --json and a forge's release have their texts",
      },
    ];
  const [newest] = titledVersions(source);
  const last = previous?.version ?? manifestVersion;
  if (hadSection || newest === undefined || last === undefined || compareTagNames(newest, last) <= 0) return [];
  const message = `${newest} was never released, and its section stays below that of ${version}`;
  return [{ message, at: { file: edit.file }, hint: "delete it, if the new one repeats its entries" }];
}
