import { fitToStored } from "../support/encoding";
import { reparse } from "./document";
import { endOfLine, startOfContent, withLineEnd } from "./formats/text";
import type { ChangelogSource } from "./read";
import { planUpdate, type ReadySection, type Update } from "./update";

/** Puts finished text into the file. The unreleased lines that we generated give way to it. A section that has its version already stays. */
export function withReadySection(
  source: ChangelogSource,
  tag: string,
  { text, after, opening = "" }: ReadySection,
): Update {
  const isListed = !!source.document.find(tag);
  const changelog = { ...source.changelog, releases: [] };
  const cleared = planUpdate({ ...source, changelog }, { updatesDates: true, section: { text: "" } });
  if (isListed) return cleared;
  const { stored, file, markup } = cleared;
  const rest = cleared.text.trim() === "" ? fitToStored(opening, stored, file) : cleared.text;
  const { releases, sections, preamble } = reparse(cleared.document, rest);
  const above = sections.slice(0, releases.length > 0 ? sections.indexOf(releases.at(-1)!) : undefined);
  const top = above.reduce(
    (sum, { head, body, tail }) => sum + head.length + body.length + tail.length,
    preamble.length,
  );
  const start =
    after !== undefined && rest.includes(after) ? endOfLine(rest, rest.indexOf(after) + after.trimEnd().length) : top;
  const [before, below] = [withLineEnd(rest.slice(0, start), markup.lineEnd), rest.slice(startOfContent(rest, start))];
  const own = below === "" ? `${text.trimEnd()}\n` : text.replace(/(?<!\n)\n?$/, "\n\n");
  const gap = before === "" || /\n\r?\n$/.test(before.slice(-3)) ? "" : "\n";
  return { ...cleared, text: before + fitToStored(gap + own, stored, file) + below, added: [tag], isStale: true };
}
