import type { Change } from "../../history/model";
import { versionIn } from "../../render/file-style/title";
import { NO_CHANGES } from "../../render/placeholders";
import { escapeRegExp } from "../../support/text";
import { compareTagNames, parseVersion } from "../../version/version";
import { type Document, type Section, tagsBySection } from "../document";
import { entriesOf, type Entry, filterBody, type Group, isStandingLine } from "../document/body";
import { fingerprint } from "../document/marker";
import type { OpenSection } from "../document/open";
import { isPlanned, NO_DATE_YET, numberKey, ownWordsOf, wordsOf } from "../document/titles";
import type { Markup } from "../formats";
import { gistOf } from "../match/pairing";
import { DATE } from "../style/dates";
import type { Draft } from "./draft";
import { type Evidence, matchSection, written, type WrittenSection } from "./written";

/** The section of the release that is being made, where people have written it ahead. */

const DEVELOPMENT = /[-.](?:dev\d*|snapshot|wip|next|9000)$/i;

export interface Coming {
  readonly tag: string;
  /** Whether its section is finished, whoever wrote it. */
  readonly isFinished?: boolean;
  /** Whether a section that people wrote gets the entries that it lacks. */
  readonly completes?: boolean;
  /** A version whose section becomes this release's. */
  readonly supersedes?: string;
  /** Whether the last release left no unreleased heading in the file. */
  readonly dropsHeading?: boolean;
  /** What was unreleased at the last tag. It belongs to that release if the file lacks it, and else is always there. */
  readonly atLastTag?: { readonly body: Group; readonly lacksRelease: boolean };
}

interface Surroundings {
  readonly document: Document;
  readonly open: OpenSection;
  /** The section with its version. */
  readonly own: Section | undefined;
  readonly evidence: Evidence;
}

/** The section that is to get no entries. One that is empty, or that we began, is filled. */
export function finishedSection(
  { isFinished, completes, supersedes, atLastTag }: Coming,
  draft: Draft,
  { document, open, own, evidence }: Surroundings,
): WrittenSection | undefined {
  const versioned = own && written(document, own);
  if (isFinished && versioned) return versioned;
  if (completes || (own && supersedes !== undefined) || open.marker.bodies.length > 0) return undefined;
  if (versioned && saysSomething(versioned.body)) return isOurs(versioned, draft, evidence) ? undefined : versioned;
  const old = new Set(atLastTag && entriesOf(atLastTag.body).map(({ hash }) => hash));
  const content = entriesOf(open.body).filter(isContent);
  const carried = content.filter(({ hash }) => old.has(hash));
  if (!open.section || carried.length === content.length || (carried.length > 0 && atLastTag!.lacksRelease))
    return undefined;
  const unreleased = { section: open.section, body: open.body };
  return !document.markup.comment && isOurs(unreleased, draft, evidence) ? undefined : unreleased;
}

export function saysSomething(body: Group): boolean {
  return entriesOf(body).some(isContent);
}

function isContent(entry: Entry): boolean {
  return !isPlaceholder(entry) && !isPendingLine(entry) && !/^(?:<!--|\.\. |\/\/)/.test(entry.text);
}

/** With no marker to tell, a section is ours if it has our title, and has had most of the very entries that we had for it then. */
function isOurs({ section, body }: WrittenSection, draft: Draft, { predates, everListed }: Evidence): boolean {
  const formOf = (title: string): string => fingerprint(title.replace(DATE, "date").replace(/\d+/g, ""));
  if (section.name !== undefined && formOf(section.title.text) !== formOf(draft.title!.text)) return false;
  const present = new Set(entriesOf(body).map(gistOf));
  const items = entriesOf(draft.body).filter(({ changes = [] }) => changes.length > 0);
  const others = items.filter((entry) => !present.has(gistOf(entry)) && !everListed.has(gistOf(entry)));
  const lacking = others.filter(({ changes }) => predates(changes![0]!.commit.id, section));
  // A title that is not committed yet seems newer than every commit.
  return items.length - others.length >= Math.max(1, lacking.length);
}

/** Only what stands above the entries: the release's notes, its date, a link to the comparison. */
export function withoutEntries(draft: Draft): Draft {
  const entries = draft.body.entries.filter((entry) => !isPlaceholder(entry));
  const firstItem = entries.findIndex(({ isItem }) => isItem);
  return {
    ...draft,
    body: { ...draft.body, entries: firstItem < 0 ? entries : entries.slice(0, firstItem), groups: [] },
  };
}

export function uncoveredBy(section: WrittenSection, draft: Draft, evidence: Evidence): Change[] {
  // Nobody has reworded an entry of ours here, so only the words and numbers of a line can tell.
  const { drafts, authorship } = matchSection(section, draft, { ...evidence, predates: () => false });
  const entries = entriesOf(drafts[0]!.body);
  const covered = new Set(entries.flatMap((entry) => (authorship.standIns.has(entry) ? (entry.changes ?? []) : [])));
  return [...new Set(entries.flatMap(({ changes = [] }) => changes))].filter((change) => !covered.has(change));
}

/** The section of another version that the release takes the place of: one that was prepared, or a plan for a lower one. */
export function supersededBy({ tag, supersedes }: Coming, document: Document): Section | undefined {
  const { find, planned, releases } = document;
  if (find(tag) || planned.some(({ name }) => numberKey(name!) === numberKey(tag))) return undefined;
  const isOvertaken = ({ name }: Section): boolean => !parseVersion(tag)?.prerelease && compareTagNames(name!, tag) < 0;
  const developed = releases
    .slice(-1)
    .filter((own) => DEVELOPMENT.test(own.name!) && !tagsBySection(document).has(own));
  return supersedes === undefined ? [...developed, ...planned].find(isOvertaken) : find(supersedes);
}

/** A title that waits for its date is written anew, unless it has words of its own, which stay. */
export function headFor(own: Section, { head, title, release }: Draft, { writer }: Markup): string {
  const shown = (text: string): string => text.replace(/\]\([^()\s]*\)/g, "]");
  const date = new RegExp(`[ ,:/–—-]*[(*_]*${DATE.source}[)*_]*`).exec(shown(title!.text))?.[0] ?? "";
  const version = versionIn(release.version!);
  const isRenamed = numberKey(own.name!) !== numberKey(version);
  const isDone = !isPlanned(own.title.text) && (date === "" || DATE.test(shown(own.title.text)));
  if (isDone && !isRenamed) return own.head;
  const usual = new Set(wordsOf(title!.text));
  if (ownWordsOf(own.title.text).every((word) => usual.has(word))) return head;
  const { head: lines, title: old } = isRenamed ? renamed(own, version) : own;
  const pending = new RegExp(`[ ,:/–—-]*[([*_]*(?:${NO_DATE_YET.source})[)\\]*_]*`, "gi");
  const words = DATE.test(old.text)
    ? old.text.replace(DATE, DATE.exec(date)?.[0] ?? "$&")
    : old.text.replace(pending, "").trim() + date;
  const titled = lines.replace(old.text, () => words);
  return writer?.heading?.(titled) ?? titled;
}

/** With another version in its title, and in the lines that are no entries, such as a link to the comparison. */
export function renamed(section: Section, tag: string): Section {
  const old = new RegExp(`(?<![\\d.])${escapeRegExp(versionIn(section.name!))}(?!\\.?\\d)`, "g");
  const rename = (text: string): string => text.replace(old, () => versionIn(tag));
  const body = section.body.replace(/^(?![-*+] |\s).*\/compare\/.*/gm, rename);
  return {
    ...section,
    head: rename(section.head),
    body,
    title: { ...section.title, text: rename(section.title.text) },
  };
}

/** Where the date has a line of its own below the title, that takes the place of one which says that there is none yet. */
export function withoutPendingLine(own: WrittenSection, draft: Draft): WrittenSection {
  const [[first, ...rest], [dated]] = [own.body.entries, draft.body.entries];
  if (!first || !isPendingLine(first) || !dated || dated.isItem || !DATE.test(dated.text)) return own;
  const entries = rest.map((entry, index) => (index === 0 ? { ...entry, follows: dated.hash } : entry));
  return { ...own, body: { ...own.body, entries: [{ ...dated, gap: first.gap }, ...entries] } };
}

/** A word that nothing is new gives way to the entries that fill its section. */
export function withoutPlaceholders(own: WrittenSection, draft: Draft): WrittenSection {
  const isFilled = !saysSomething(own.body) && entriesOf(own.body).some(isPlaceholder) && saysSomething(draft.body);
  return isFilled ? { ...own, body: filterBody(own.body, (entry) => !isPlaceholder(entry), false) } : own;
}

function isPlaceholder(entry: Entry): boolean {
  return isStandingLine(entry) || entry.text.trim() === NO_CHANGES;
}

function isPendingLine({ text, isItem }: Entry): boolean {
  return !isItem && wordsOf(text).length < 5 && isPlanned(text);
}
