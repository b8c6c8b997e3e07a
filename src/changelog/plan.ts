import { withSections } from "../config/sections";
import type { Change, Changelog, Omission, Release } from "../history/model";
import { addedCommit, buildRelease } from "../history/release";
import type { Package } from "../project/package";
import type { Notice } from "../support/errors";
import { plural } from "../support/text";
import { type Document, parseDocument, placeOf, reparse } from "./document";
import { bodyOf } from "./document/open";
import { noChangelogFile } from "./file/open";
import { awaitsStable, whyLeftAlone } from "./file/upkeep";
import type { Coming } from "./merge/coming";
import { commitList } from "./past/late-commits";
import { takesIn } from "./past/prereleases";
import type { ChangelogSource } from "./read";
import { withReadySection } from "./ready";
import { sectionOf } from "./section";
import { listedIn } from "./style/layout";
import { planUpdate, type ReadySection, type Update, updatedBytes } from "./update";

const MOST_COMMITS_NAMED = 30;

/** What the commits do not say of a release. */
export interface NextRelease {
  readonly tag: string;
  /** Seconds since 1970. */
  readonly time: number;
  /** Its title and notes. */
  readonly notes?: string;
  /** Entries that have no commit, such as one for an updated dependency, as commit messages. */
  readonly messages?: readonly string[];
  /** In place of entries from commits. */
  readonly section?: ReadySection;
  /** Whether it was prepared earlier, so that its section gets no entry, whatever has been edited there. */
  readonly isFinished?: boolean;
  /** A version that was prepared and never tagged. Its section becomes this one's. */
  readonly supersedes?: string;
  /** Writes even a changelog that the project seems to have given up, as a release that makes no tag must. */
  readonly isForced?: boolean;
}

/** What a release makes of one changelog. */
export interface ChangelogPlan {
  readonly pkg: Package;
  /** Absent where the package keeps no changelog, or its file is left alone. */
  readonly edit: ChangelogEdit | undefined;
  /** What stands under the release's title, as `show` prints it. */
  readonly section: string;
  /** Whether the file had a section for this version already. */
  readonly hadSection: boolean;
  /** Whether that section would at most get a new date in its title, and the rest of the file nothing. */
  readonly isPrepared: boolean;
  /** The commits that get no entry, merges aside. None where the section is not made from commits. */
  readonly omissions: readonly Omission[];
  /** Those of the source are among them. */
  readonly warnings: readonly Notice[];
}

export interface ChangelogEdit {
  /** Absolute. */
  readonly path: string;
  /** As messages show it. */
  readonly file: string;
  /** Absent if the file does not exist. */
  readonly before: Buffer | undefined;
  readonly after: Buffer;
  /** For showing the edit. In a long changelog, the entries of old releases are empty lines on both sides. */
  readonly texts: { readonly before: string; readonly after: string };
}

/** Gives the release a section, even if no commit has been made since the last one. It reads and prints nothing. */
export function planChangelog(given: ChangelogSource, next: NextRelease): ChangelogPlan {
  const { tag, time, notes } = next;
  const source = releasesFor(given, next);
  const annotation = notes === undefined ? undefined : { message: notes, tagger: undefined };
  const changelog = withUnreleased(source.changelog, (own) => ({ ...own, version: tag, time, annotation }));
  const named = { ...source, changelog };
  const reason = next.isForced || next.section || !source.bytes ? undefined : whyUnwritten(source, tag);
  const request = { updatesDates: true, coming: comingOf(source, next) };
  const update = next.section
    ? withReadySection(named, tag, next.section)
    : planUpdate(reason ? withoutFile(named) : named, request);
  const { pkg, path, file, bytes, stored, text, trailer, isKept, uncovered = [] } = update;
  const written = reparse(update.document, text.slice(0, text.length - trailer.length));
  const texts = { before: stored.text, after: text };
  return {
    pkg,
    edit: isKept ? { path, file, before: bytes, after: updatedBytes(update), texts } : undefined,
    section: sectionOf({ document: written }, tag) ?? next.section?.text.trim() ?? "",
    hadSection: source.document.find(tag) !== undefined,
    isPrepared: changesOnlyTitle(update, tag),
    omissions: next.section || next.isFinished || update.uncovered ? [] : omissionsIn(changelog),
    warnings: [
      ...update.warnings,
      ...(reason ? [leftAloneWarning(file, reason)] : []),
      ...(uncovered.length > 0 ? [uncoveredWarning(written, tag, uncovered)] : []),
    ],
  };
}

function omissionsIn({ releases: [newest] }: Changelog): Omission[] {
  return !newest || newest.tag ? [] : newest.omissions.filter(({ cause }) => cause !== "merge");
}

function whyUnwritten({ document, changelog, atLastTag }: ChangelogSource, tag: string): string | undefined {
  if (awaitsStable(document, tag)) return "its newest section is for the stable version";
  return whyLeftAlone(document, changelog, atLastTag);
}

/** For the notes of a release that the file will not have, which are in the project's own layout. */
function withoutFile(source: ChangelogSource): ChangelogSource {
  const { settings, listing } = source.tools;
  const releases = source.changelog.releases.slice(0, 1);
  const changelog = listedIn({ settings }, { ...source.changelog, releases }, listing);
  const none = noChangelogFile(source, settings, source.document.tags);
  return {
    ...source,
    ...none,
    document: { ...none.document, rules: source.document.rules },
    changelog,
    late: undefined,
  };
}

function comingOf(
  { changelog, atLastTag, tools }: ChangelogSource,
  { tag, isFinished, supersedes }: NextRelease,
): Coming {
  const last = changelog.releases[0]?.previous?.version;
  const hadLast = last !== undefined && !!atLastTag?.find(last);
  const open = atLastTag?.unreleased;
  return {
    tag,
    isFinished,
    supersedes,
    completes: tools.settings.release?.completeSections,
    dropsHeading: hadLast && !open && atLastTag!.releases.length > 1,
    atLastTag: open && { body: bodyOf(atLastTag, open), lacksRelease: changelog.releases.length > 1 },
  };
}

function leftAloneWarning(file: string, reason: string): Notice {
  return {
    message: `${file} is left as it is, because ${reason}`,
    hint: '"git journal update" takes it up again, and "changelog = false" under [release] ends this warning',
  };
}

function uncoveredWarning(document: Document, tag: string, changes: readonly Change[]): Notice {
  const list = commitList(changes, MOST_COMMITS_NAMED);
  return {
    message: `the section for ${tag} was written by hand and gets no entries; it seems not to cover ${plural(changes.length, "commit")}: ${list}`,
    at: placeOf(document, document.find(tag)?.title ?? { start: 0 }),
    hint: 'to have such entries added, set "complete_sections = true" under [release]',
  };
}

/** The source, with the releases as they are once the unreleased changes are about to get this name and these entries. */
export function releasesFor(
  source: ChangelogSource,
  { tag, messages = [] }: Partial<Pick<NextRelease, "tag" | "messages">>,
): ChangelogSource {
  const own = { ...source, ...source.folded.findLast(({ version }) => tag !== undefined && takesIn(tag, version)) };
  const { file, document, markup } = own;
  const isOddName = tag !== undefined && !/\d\.\d/.test(tag);
  return {
    ...own,
    document: isOddName ? parseDocument(file, document.text, { tags: document.tags, upcoming: tag, markup }) : document,
    changelog: messages.length === 0 ? own.changelog : withMessages(own, messages),
  };
}

function withMessages({ changelog, layout, tools }: ChangelogSource, messages: readonly string[]): Changelog {
  const added = messages.map(addedCommit);
  const alone = { tag: undefined, newest: undefined, previous: undefined, annotation: undefined, kept: [], added };
  const releases = [buildRelease(alone, tools.classify, withSections(tools.listing, changelog.package?.sections))];
  const { changes, omissions } = listedIn(layout, { ...changelog, releases }, tools.listing).releases[0]!;
  return withUnreleased(changelog, (own) => ({
    ...own,
    added,
    changes: [...own.changes, ...changes],
    omissions: [...own.omissions, ...omissions],
  }));
}

function withUnreleased(changelog: Changelog, change: (unreleased: Release) => Release): Changelog {
  const [newest, ...older] = changelog.releases;
  return !newest || newest.tag ? changelog : { ...changelog, releases: [change(newest), ...older] };
}

function changesOnlyTitle({ document, stored, text }: Update, tag: string): boolean {
  const title = document.find(tag)?.title;
  if (!title) return false;
  const [above, below] = [stored.text.slice(0, title.start), stored.text.slice(title.end)];
  const linesOf = (whole: string): number => whole.slice(above.length, whole.length - below.length).split("\n").length;
  return text.startsWith(above) && text.endsWith(below) && linesOf(text) === linesOf(stored.text);
}
