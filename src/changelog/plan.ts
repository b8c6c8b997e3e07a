import { withSections } from "../config/sections";
import type { Changelog, Release } from "../history/model";
import { addedCommit, buildRelease } from "../history/release";
import type { Package } from "../project/package";
import type { Notice } from "../support/errors";
import { nameInPrefix } from "../version/series";
import { compareVersions, parseVersion } from "../version/version";
import { listedIn } from "./layout";
import { surveyChangelog } from "./merge";
import type { ChangelogSource } from "./read";
import { sectionIn } from "./section";
import { planUpdate, type Update, updatedBytes } from "./update";

/** What the commits do not say of a release. */
export interface NextRelease {
  readonly tag: string;
  /** Seconds since 1970. */
  readonly time: number;
  /** Its title and notes. */
  readonly notes?: string;
  /** Entries that have no commit, such as one for an updated dependency, as commit messages. */
  readonly messages?: readonly string[];
}

/** What a release makes of one changelog. */
export interface ChangelogPlan {
  readonly pkg: Package;
  /** Absent where the package keeps no changelog. */
  readonly edit: ChangelogEdit | undefined;
  /** What stands under the release's title, as `show` prints it. */
  readonly section: string;
  /** Whether the file had a section for this version already. */
  readonly hadSection: boolean;
  /** Whether that section would at most get a new date in its title, and the rest of the file nothing. */
  readonly isPrepared: boolean;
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
  const update = planUpdate({ ...source, changelog }, { updatesDates: true });
  const { pkg, path, file, bytes, stored, text, isKept, warnings } = update;
  const texts = { before: stored.text, after: text };
  return {
    pkg,
    edit: isKept ? { path, file, before: bytes, after: updatedBytes(update), texts } : undefined,
    section: sectionIn(text, pkg, tag),
    hadSection: update.survey.find(tag) !== undefined,
    isPrepared: changesOnlyTitle(update, tag),
    warnings,
  };
}

/** The source, with the releases as they are once the unreleased changes are about to get this name and these entries. */
export function releasesFor(
  source: ChangelogSource,
  { tag, messages = [] }: Partial<Pick<NextRelease, "tag" | "messages">>,
): ChangelogSource {
  const own = { ...source, ...source.folded.findLast(({ version }) => tag !== undefined && takesIn(tag, version)) };
  const { file, survey } = own;
  const isOddName = tag !== undefined && !/\d\.\d/.test(tag);
  return {
    ...own,
    survey: isOddName ? surveyChangelog(file, survey.outline.text, survey.tags, tag) : survey,
    changelog: messages.length === 0 ? own.changelog : withMessages(own, messages),
  };
}

function takesIn(tag: string, awaited: string): boolean {
  const [own, other] = [parseVersion(tag), parseVersion(awaited)];
  if (!own || !other || own.prerelease !== "" || nameInPrefix(own) !== nameInPrefix(other)) return false;
  return compareVersions(own, other) >= 0;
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

function changesOnlyTitle({ survey, stored, text }: Update, tag: string): boolean {
  const title = survey.find(tag)?.landmark;
  if (!title) return false;
  const [above, below] = [stored.text.slice(0, title.start), stored.text.slice(title.end)];
  const linesOf = (whole: string): number => whole.slice(above.length, whole.length - below.length).split("\n").length;
  return text.startsWith(above) && text.endsWith(below) && linesOf(text) === linesOf(stored.text);
}
