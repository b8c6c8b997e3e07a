import { UserError } from "../../support/errors";
import { type Document, placeOf } from "../document";
import { isOfOtherVersion } from "../document/marker";
import { finderOf, readTitle } from "../document/titles";

export function refuseUnclearSection(document: Document): void {
  const newer = document.markers.find(({ text }) => isOfOtherVersion(text));
  if (newer) {
    throw new UserError("this comment was written by a newer git-journal", {
      at: placeOf(document, newer),
      hint: "upgrade git-journal, or delete the comment: the lines under it then count as written by hand",
    });
  }
  const [second] = document.moreUnreleased;
  if (!second) return;
  throw new UserError("this is a second unreleased section, so it is not clear which to keep current", {
    at: placeOf(document, second.title),
    hint: "join the two, or give one a version",
  });
}

/** Where the file seems to have a release in a form or place that is not read, adding it would list it twice. */
export function refuseHiddenReleases(document: Document, added: readonly string[]): void {
  const { text, landmarks, rules } = document;
  if (added.length === 0) return;
  const unclosed = landmarks.find(({ kind, text: line }) => kind === "unclosed" && !line.startsWith("<"));
  const blocks = unclosed ? landmarks.filter(({ kind }) => kind === "code") : [];
  const hidden = blocks.flatMap(({ start, end, text: fence }) =>
    document.markup.scan(text.slice(start + fence.length, end)).flatMap((inner) => {
      const name = readTitle(inner, rules)?.name;
      return name === undefined ? [] : { name, start };
    }),
  );
  const inCode = added.map(finderOf(hidden, rules)).find(Boolean);
  if (inCode) {
    throw new UserError(`this code block seems never to be closed, and hides the release ${inCode.name}`, {
      at: placeOf(document, inCode),
      hint: "close it",
    });
  }
  if (document.sections.length > 0) return;
  const mentions = [...text.matchAll(/^[^\w\n]{0,8}(?:version |release )?(v?\d+\.\d[\w.+-]*)/gim)];
  const starts = mentions.map((match) => ({ name: match[1], start: match.index }));
  const mention = added.map(finderOf(starts, rules)).find(Boolean);
  if (!mention) return;
  throw new UserError(`this looks like the release ${mention.name}, but it is not a heading`, {
    at: placeOf(document, mention),
    hint: `write each release's title like "## ${mention.name}", or rebuild the file with --regenerate`,
  });
}

export function requireFound({ file, releases, rules }: Document, versions: readonly string[]): void {
  if (versions.length === 0) return;
  const find = finderOf(releases, rules);
  const lost = versions.find((version) => !find(version));
  if (lost === undefined) return;
  throw new UserError(`the section of ${lost} could not be found again, so every run would add it once more`, {
    at: { file },
    hint: "close any open code block or comment in the file, and start the template's body with a heading that has the version",
  });
}
