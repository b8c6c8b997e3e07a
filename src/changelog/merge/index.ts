import type { Tag } from "../../git/history";
import type { Release } from "../../history/model";
import { UserError } from "../../support/errors";
import { compareTagNames, parseVersion } from "../../version/version";
import { withChanges } from "./attribution";
import { bodyText, type Group, isEmpty } from "./body";
import { type Draft, draftOf, learnTitles, type RenderedSection, withTitle } from "./draft";
import { type Evidence, NO_EVIDENCE } from "./evidence";
import { NO_SECTION } from "./open-section";
import { editedOutline, type Heading, type Outline, outlineOf } from "./outline";
import { type Finder, releaseFinder } from "./placement";
import { contentsEdits, definitionEdits } from "./references";
import { refuseHiddenReleases, refuseSecondUnreleased, requireFound } from "./refusals";
import { applyEdits } from "./scan";
import { sectionChanges } from "./sections";
import { nameKey } from "./titles";
import { refreshUnreleased } from "./unreleased";

/** A changelog file, read as far as it takes to say which releases it has. */
export interface Survey {
  readonly outline: Outline;
  readonly tags: readonly Tag[];
  readonly find: Finder;
}

export interface Additions {
  /** The unreleased changes and the releases that the file lacks, newest first. */
  readonly releases: readonly Release[];
  readonly rendered: {
    readonly header: string;
    readonly sections: readonly RenderedSection[];
    readonly footer: string;
  };
  /** The tags that count as releases. A section with no such tag may list commits that are still unreleased. */
  readonly releaseTags: readonly Tag[];
  /** Gives new text the file's line ends, or refuses what its encoding cannot hold. */
  readonly fit: (text: string) => string;
  /** The blank lines between sections. Given only where the text is in the file's own style, which then stays as it is. */
  readonly sectionGap?: string;
  /** The section of one more release. */
  readonly render?: (release: Release) => string;
  readonly evidence?: Evidence;
}

export interface Merged {
  readonly text: string;
  /** The versions that have got a section, the newest first. */
  readonly added: readonly string[];
}

/** `upcoming` is a version that is about to be tagged. */
export function surveyChangelog(file: string, text: string, tags: readonly Tag[], upcoming?: string): Survey {
  if (text.includes("\r") && !text.includes("\n")) {
    throw new UserError("the file's lines end in a lone carriage return", {
      at: { file },
      hint: "save it with LF or CRLF",
    });
  }
  const names = new Set(tags.map(({ name }) => nameKey(name)));
  if (upcoming !== undefined && !/\d\.\d/.test(upcoming)) names.add(nameKey(upcoming));
  return surveyOf(outlineOf(file, text, { names, leadIns: new Set() }), tags);
}

export function surveyOf(outline: Outline, tags: readonly Tag[]): Survey {
  return { outline, tags, find: releaseFinder(outline, tags) };
}

/** Adds the missing releases and refreshes the unreleased section. Every other byte stays. */
export function mergeChangelog(first: Survey, additions: Additions): Merged {
  const { rendered, fit } = additions;
  const { file, text } = first.outline;
  if (isAllInFrame(rendered)) {
    if (text === "") return { text: fit(rendered.header + rendered.footer), added: [] };
    throw new UserError("the template's body gives no text, so there are no sections to add one by one", {
      at: { file },
      hint: "if the header or footer lists the releases, use --regenerate",
    });
  }
  const rules = learnTitles(rendered.sections, first.outline.rules);
  const { outline, find } = rules === first.outline.rules ? first : surveyOf(outlineOf(file, text, rules), first.tags);
  refuseSecondUnreleased(outline);
  const lineEnd = fit("\n");
  const draft = drafter(outline, additions);
  const isLacking = ({ tag }: Release): boolean => !tag || !find(tag.name);
  const untitled = rendered.sections
    .filter(({ release, text: own }) => isLacking(release) && own.trim() !== "")
    .filter(({ release }) => release.version !== undefined || release.changes.length + release.commits.length > 0)
    .map(draft)
    .filter(({ release, body }) => release.version !== undefined || !isEmpty(body));
  const model = outline.releases.at(-1)?.landmark ?? untitled.find(({ title }) => title)?.title;
  const drafts = untitled.map((own) => withTitle(own, model, lineEnd));
  const added = drafts.flatMap(({ release: { version } }) => (version === undefined || find(version) ? [] : version));
  if (outline.headings.length === 0 && opensWith(rendered.header, text)) {
    // A header may end with the unreleased heading.
    const frame = outlineOf(file, fit(rendered.header + rendered.footer), rules);
    if (frame.unreleased) return mergeChangelog(surveyOf(frame, first.tags), additions);
    const whole = fit(rendered.header) + drafts.map((own) => firstText(own, lineEnd)).join("") + fit(rendered.footer);
    return { text: drafts.length === 0 && text !== "" ? text : whole, added };
  }
  refuseHiddenReleases(outline, added);

  let released: Set<Heading | undefined> | undefined;
  const isReleased = (heading: Heading): boolean =>
    (released ??= new Set(additions.releaseTags.map(({ name }) => find(name)))).has(heading);
  const releases = additions.releases.filter(isLacking);
  const { evidence = NO_EVIDENCE, sectionGap = "\n", render } = additions;
  const listed = evidence.listed.map((release) => ({ release, text: render?.(release) ?? "" }));
  const changes = sectionChanges({
    outline,
    find,
    releases,
    drafts,
    listed: listed.filter(({ release, text: own }) => own.trim() !== "" && !isLacking(release)).map(draft),
    evidence,
    isReleased,
    footer: rendered.footer,
    lineEnd,
    sectionGap: fit(sectionGap),
  });
  const hasNewTitles = changes.added.length > 0 || changes.lostUnreleased;
  // The unreleased section changes on most runs. Reading a long file again for that alone would double their time.
  const isRedrawn = hasNewTitles || changes.edits.some(({ start, end }) => text.slice(start, end).includes("]:"));
  const merged = isRedrawn ? editedOutline(outline, changes.edits) : outline;
  if (added.length > 0) requireFound(merged, added);
  const lists = { ...changes, latest: latestVersion(merged, additions.releases[0], isReleased, find), fit };
  const edits = [
    ...(isRedrawn ? [] : changes.edits),
    ...definitionEdits(merged, rendered.footer, lists, outline.releases.length === 0),
    ...contentsEdits(merged, rendered.header, lists),
  ];
  return { text: edits.length === 0 ? merged.text : applyEdits(merged.text, edits), added };
}

/** Takes rendered sections apart, at the level of the file's own. */
function drafter(outline: Outline, { fit, render, sectionGap }: Additions): (section: RenderedSection) => Draft {
  const { rules, releases, unreleased } = outline;
  const lineEnd = fit("\n");
  const newestFirst = (unreleased ? [unreleased] : []).concat(releases.toReversed());
  const levels = new Set(
    sectionGap === undefined ? newestFirst.map(({ landmark }) => landmark.level).filter(Boolean) : [],
  );
  const draft = ({ release, text }: RenderedSection): Draft =>
    draftOf({ release, text: fit(text) }, rules, levels, lineEnd);
  return (section) => {
    const bodyFor = (changes: Release["changes"]): Group => {
      const release = { ...section.release, changes, commits: [...new Set(changes.map(({ commit }) => commit))] };
      return draft({ release, text: render!(release) }).body;
    };
    return { ...draft(section), bodyFor: render && bodyFor };
  };
}

/** Some templates leave the body empty, and loop over the releases in the header or footer. */
function isAllInFrame({ header, sections, footer }: Additions["rendered"]): boolean {
  return (
    sections.length > 0 && sections.every(({ text }) => text.trim() === "") && /^ *[-*+] [^[]/m.test(header + footer)
  );
}

/** A file that holds nothing but the start of the layout's own header, to the end of a line, is as good as new. */
function opensWith(header: string, text: string): boolean {
  return text.trim() === "" || header.trimStart().startsWith(`${text.trim().replaceAll("\r\n", "\n")}\n`);
}

function firstText(draft: Draft, lineEnd: string): string {
  const section =
    draft.release.version === undefined
      ? refreshUnreleased(NO_SECTION, { ...draft, body: withChanges(draft.body, draft.release.changes) }, [], lineEnd)
          .text
      : draft.head + bodyText(draft.body, lineEnd);
  return draft.spacing.join(section);
}

/** The newest version: that of a section which waits for its tag, or else the newest tag. */
function latestVersion(
  { releases }: Outline,
  newest: Release | undefined,
  isReleased: (heading: Heading) => boolean,
  find: Finder,
): string | undefined {
  const tagged = newest?.previous?.version;
  const top = releases.at(-1)?.name;
  if (newest?.version !== undefined && (top === undefined || compareTagNames(newest.version, top) >= 0))
    return newest.version;
  if (top === undefined || tagged === undefined) return tagged ?? top;
  const name = /^\d/.test(top) ? (parseVersion(tagged)?.prefix ?? "") + top : top;
  const known = find(name);
  return compareTagNames(name, tagged) > 0 && !(known && isReleased(known)) ? name : tagged;
}
