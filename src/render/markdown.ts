import type { Style } from "../config/settings";
import type { Person, RawCommit } from "../git/history";
import type { Change, Release } from "../history/model";
import { allReferencesOf, type ChangeReferences, type Reference, referenceText } from "../history/references";
import { type ReleaseNotes, releaseNotes } from "../history/release-notes";
import { withoutFullStop } from "../message/grammars/journal";
import { NONE } from "../message/model";
import { isoDate } from "../support/text";
import { withoutV } from "../version/version";
import type { FoldedChange } from "./dependency-updates";
import { escapeMarkdown, escapeName } from "./escape";
import { inline, parsedLink, referenceLink } from "./inline";
import { linked, type Links, linksOf } from "./links";
import type { Palette } from "./palette";
import { NO_CHANGES } from "./placeholders";
import { indented, proseLines } from "./prose";
import type { RenderedGroup, RenderedSection } from "./renderer";

/** The pieces that the Markdown presets share. */

export { inline };

/** A message that the run added has no commit to show. */
export function showsHash({ id }: RawCommit, { showHash }: Style): boolean {
  return showHash && id !== "";
}

export interface Entry {
  /** The scope and the description. */
  readonly text: string;
  /** The pull request, the commit and the issues that it closes. */
  readonly references: string;
}

export function entryOf(change: FoldedChange, style: Style, links: Links | undefined): Entry {
  const own = allReferencesOf(change);
  const text = summaryText(change, own.description, style, links);
  let references = referenceList(change, own, text, style, links);
  for (const update of change.earlier ?? NONE) {
    references = joinReferences(references, referenceList(update, allReferencesOf(update), text, style, links));
  }
  return { text, references };
}

/** Those of two commits that share an entry. */
export function joinReferences(first: string, second: string): string {
  return first && second ? `${first}; ${second}` : first + second;
}

function referenceList(
  change: Change,
  { pullRequest, closes }: ChangeReferences,
  summary: string,
  style: Style,
  links: Links | undefined,
): string {
  const parts = pullRequest ? [pullRequestLink(pullRequest, links)] : [];
  if (showsHash(change.commit, style)) parts.push(commitLink(change.commit, links));
  if (closes.length > 0) {
    const closed = new Set(closes.map((reference) => referenceLink(reference, links)));
    parts.push(`closes ${[...closed].join(", ")}`);
  }
  if (!change.links?.length) return parts.join(", ");
  // What link_parsers found beyond the summary is listed too, unless it is one of these.
  const listed = [pullRequest ?? [], closes].flat().map(referenceText);
  const others = change.links.filter(({ text }) => !listed.includes(text)).map(parsedLink);
  return [...parts, ...new Set(others.filter((link) => !summary.includes(link)))].join(", ");
}

export function pullRequestLink(reference: Reference, links: Links | undefined): string {
  if (reference.mark === "!") return referenceLink(reference, links);
  return linked(referenceText(reference), links?.pullRequest(reference.number));
}

export function summaryText(change: Change, description: string, style: Style, links: Links | undefined): string {
  const { scope, ticket } = change.message;
  const text = inline(withoutFullStop(description.trimEnd()), links, change.links);
  const scoped = scope ? `**${style.scopeHeaders.get(scope) ?? inline(scope, undefined)}:** ${text}` : text;
  return style.showTicket && ticket ? `${inline(ticket, undefined, change.links)} ${scoped}` : scoped;
}

export function commitLink({ id }: RawCommit, links: Links | undefined): string {
  return links ? `[${id.slice(0, 7)}](${links.commit(id)})` : id.slice(0, 7);
}

/** `details` are paragraphs that a person wrote. They make the item a block, so it ends with a blank line. */
export function listItem({ text, references }: Entry, details: readonly string[]): string {
  const line = references ? `- ${text} (${references})\n` : `- ${text}\n`;
  return details.length === 0 ? line : `${line}\n${indented(proseLines(details.join("\n\n")), "  ")}\n\n`;
}

function groupText({ title, entries }: RenderedGroup, palette: Palette): string {
  if (entries.length === 0) return "";
  const heading = palette.heading(`### ${title}`);
  const list = entries.map(({ text }) => text).join("");
  return `\n${heading}\n\n${entries.at(-1)!.text.endsWith("\n\n") ? list.slice(0, -1) : list}`;
}

/** The text of a release's heading, which is also the label of its link. */
export function releaseLabel({ version }: Release): string {
  return version === undefined ? "Unreleased" : escapeName(withoutV(version));
}

/** Where the releases of several repositories or packages share a page, labels would collide: headings link inline. */
function linksInline(release: Release, style: Style): boolean {
  return release.remote !== undefined || style.linksInHeadings === true;
}

/** The pages of the repository that a release belongs to. */
export function releaseLinks({ remote }: Release, shared: Links | undefined): Links | undefined {
  return remote ? linksOf(remote.origin) : shared;
}

export function linkDefinitions(releases: readonly Release[], style: Style, links: Links | undefined): string {
  const labelled = releases.filter((release) => !linksInline(release, style));
  if (!links || labelled.length === 0) return "";
  return `\n${labelled.map((release) => `[${releaseLabel(release)}]: ${links.release(release)}\n`).join("")}`;
}

/** The heading with its link, where no definition gives it one. */
export function linkedHeading(heading: string, release: Release, style: Style, links: Links | undefined): string {
  if (!links || !linksInline(release, style)) return heading;
  const label = `[${releaseLabel(release)}]`;
  return `${label}(${links.release(release)})${heading.slice(label.length)}`;
}

/** Notes that were typed for this very run are shown whatever the setting says. */
export function shownNotes(release: Release, style: Style): ReleaseNotes {
  const notes = releaseNotes(release);
  const isShown = !release.tag || (style.showReleaseNotes && !style.short);
  return isShown ? notes : { ...notes, title: undefined, notes: undefined };
}

export function headingText(release: Release, time: number | undefined, { yanked }: ReleaseNotes): string {
  return `[${releaseLabel(release)}]${time === undefined ? "" : ` - ${isoDate(time)}`}${yanked === undefined ? "" : " [YANKED]"}`;
}

/** A release's heading, what its tag says, and its groups. */
export function section(
  heading: string,
  notes: ReleaseNotes,
  groups: readonly RenderedGroup[],
  links: Links | undefined,
  palette: Palette,
): Omit<RenderedSection, "release"> {
  const body = notesText(notes, links) + groups.map((group) => groupText(group, palette)).join("");
  const text = `\n${palette.release(`## ${heading}`)}\n${body || `\n${NO_CHANGES}\n`}`;
  return { text, entries: groups.flatMap(({ entries }) => entries) };
}

/** What a tag says of its release, with a blank line above each part. */
export function notesText(notes: ReleaseNotes, links: Links | undefined): string {
  return (notes.title ? `\n**${inline(notes.title, links)}**\n` : "") + notesBlock(notes);
}

function notesBlock({ notes, yanked }: ReleaseNotes): string {
  const warning = yanked ? `\n> **Yanked:** ${escapeMarkdown(yanked)}\n` : "";
  if (!notes) return warning;
  // Their headings become bold lines, which cannot be taken for a release or a group.
  const lines = proseLines(notes).map((line) => line.replace(/^\\#+ +(\S.*)/, "**$1**"));
  return `${warning}\n${lines.join("\n")}\n`;
}

export function thanks(people: readonly Person[]): string {
  const names = people.map(({ name }) => inline(name, undefined));
  const last = names.pop();
  return `Thanks to ${names.length > 0 ? `${names.join(", ")} and ` : ""}${last} for contributing.`;
}

/** A release with none of its commits (they are all another package's, say) and nothing to tell is not shown. */
export function isWorthShowing(release: Release): boolean {
  if (release.version === undefined) return release.changes.length > 0;
  return release.commits.length > 0 || release.changes.length > 0 || !release.tag;
}
