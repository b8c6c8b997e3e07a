import type { Tag } from "../../git/history";
import type { Change, Release } from "../../history/model";
import type { Rendered, RenderedSection } from "../../render/renderer";
import { UserError } from "../../support/errors";
import { type Document, reparse, type Section } from "../document";
import { bodyText, isEmpty } from "../document/body";
import { NO_SECTION, strayMarkers } from "../document/open";
import { applyEdits, endOfContent } from "../formats/text";
import type { Coming } from "./coming";
import { attributed, type Draft, drafterFor, frameOf, learnTitles, withTitle } from "./draft";
import { withCurrentLists } from "./lists";
import { refuseHiddenReleases, refuseUnclearSection, requireFound } from "./refusals";
import { mergeSections } from "./sections";
import { refreshUnreleased } from "./unreleased";
import { type Evidence, NO_EVIDENCE } from "./written";

export interface Additions {
  /** The unreleased changes and the releases that the file lacks, newest first. */
  readonly releases: readonly Release[];
  readonly rendered: Rendered;
  /** The tags that count as releases. A section with no such tag may list commits that are still unreleased. */
  readonly releaseTags: readonly Tag[];
  /** Gives new text the file's line ends, or refuses what its encoding cannot hold. */
  readonly fit: (text: string) => string;
  /** What stands between sections. Given only where the text is in the file's own style, which then stays as it is. */
  readonly sectionGap?: string;
  /** The section of one more release. */
  readonly render?: (release: Release) => RenderedSection | undefined;
  readonly evidence?: Evidence;
  /** Present where the newest of the releases is being made. */
  readonly coming?: Coming;
}

export interface Merged {
  readonly text: string;
  /** The versions that have got a section, the newest first. */
  readonly added: readonly string[];
  /** Where people have written the coming section, the changes that it seems not to cover. */
  readonly uncovered?: readonly Change[];
}

/** Adds the missing releases and refreshes the unreleased section. Every other byte stays. */
export function mergeChangelog(given: Document, additions: Additions): Merged {
  const { rendered, fit, render, evidence = NO_EVIDENCE, sectionGap = "\n", coming } = additions;
  if (isAllInFrame(rendered)) return frameAlone(given, fit(rendered.header + rendered.footer));
  const rules = learnTitles(rendered.sections, given);
  const titled = rules === given.rules ? given : reparse({ ...given, rules }, given.text);
  refuseUnclearSection(titled);
  const draft = drafterFor(titled, additions);
  const isLacking = ({ tag }: Release): boolean => !tag || !titled.find(tag.name);
  const untitled = rendered.sections
    .filter(({ release, text }) => isLacking(release) && text.trim() !== "")
    .filter(({ release }) => release.version !== undefined || release.changes.length + release.commits.length > 0)
    .map(draft)
    .filter(({ release, body }) => release.version !== undefined || !isEmpty(body));
  const model = titled.releases.at(-1)?.title ?? untitled.find(({ title }) => title)?.title;
  const drafts = untitled.map((own) => withTitle(own, model, titled.markup));
  const added = drafts.flatMap(({ release: { version } }) =>
    version === undefined || titled.find(version) ? [] : version,
  );
  if (titled.sections.length === 0 && opensWith(rendered.header, titled.text)) {
    // A header may end with the unreleased heading.
    const bare = reparse(titled, fit(rendered.header + rendered.footer));
    if (bare.unreleased) return mergeChangelog(bare, additions);
    const whole = fit(rendered.header) + drafts.map((own) => firstText(own, titled)).join("") + fit(rendered.footer);
    return { text: drafts.length === 0 && titled.text !== "" ? titled.text : whole, added };
  }
  refuseHiddenReleases(titled, added);

  const [clean, frame] = [withoutStrayMarkers(titled), frameOf(drafts, rendered.footer, titled)];
  const document = frame || clean !== titled.text ? reparse(titled, clean, frame) : titled;
  let released: Set<Section | undefined> | undefined;
  const isReleased = (section: Section): boolean =>
    (released ??= new Set(additions.releaseTags.map(({ name }) => document.find(name)))).has(section);
  const listed = evidence.listed.flatMap((release) => (isLacking(release) ? [] : (render?.(release) ?? [])));
  const outcome = mergeSections({
    document,
    releases: additions.releases.filter(isLacking),
    drafts,
    listed: listed.filter(({ text }) => text.trim() !== "").map(draft),
    evidence,
    isReleased,
    coming,
    sectionGap: fit(sectionGap),
  });
  const merged = outcome.text === document.text ? document : reparse(document, outcome.text);
  requireFound(merged, added);
  const text = withCurrentLists(merged, { ...outcome, ...additions, wasBare: document.releases.length === 0 });
  return { text, added, uncovered: outcome.uncovered };
}

/** Some templates leave the body empty, and loop over the releases in the header or footer. */
function isAllInFrame({ header, sections, footer }: Rendered): boolean {
  return (
    sections.length > 0 && sections.every(({ text }) => text.trim() === "") && /^ *[-*+] [^[]/m.test(header + footer)
  );
}

function frameAlone({ file, text }: Document, frame: string): Merged {
  if (text === "") return { text: frame, added: [] };
  throw new UserError("the template's body gives no text, so there are no sections to add one by one", {
    at: { file },
    hint: "if the header or footer lists the releases, use --regenerate",
  });
}

/** A file that holds nothing but the start of the layout's own header, to the end of a line, is as good as new. */
function opensWith(header: string, text: string): boolean {
  return text.trim() === "" || header.trimStart().startsWith(`${text.trim().replaceAll("\r\n", "\n")}\n`);
}

function firstText(draft: Draft, { markup }: Document): string {
  const isOpen = draft.release.version === undefined;
  const section = isOpen
    ? refreshUnreleased({ open: NO_SECTION, unreleased: attributed(draft), released: [], markup }).text
    : draft.head + bodyText(draft.body, markup.lineEnd);
  return draft.spacing.join(section);
}

/** What a person wrote on the line of such a marker keeps it there. */
function withoutStrayMarkers(document: Document): string {
  const { text } = document;
  const strays = strayMarkers(document).filter((marker) => !/-->./.test(marker.text));
  return applyEdits(
    text,
    strays.map(({ start, end }) => ({ start: endOfContent(text, start), end, text: "" })),
  );
}
