import type { Person } from "../../git/history";
import { humansAmong } from "../../history/contributors";
import type { Change, Changelog, Release } from "../../history/model";
import { referencesOf } from "../../history/references";
import { releaseNotes } from "../../history/release-notes";
import { grammarOf } from "../../message/grammars";
import { breakingNotes } from "../../message/parse";
import { groupBy } from "../../support/collections";
import { compareText, withoutControls } from "../../support/text";
import { linksOf } from "../links";
import { inline, isWorthShowing, notesText } from "../markdown";
import { indented, proseLines } from "../prose";
import type { Rendered, RenderedEntry, RenderedSection } from "../renderer";
import { entryLine, entryText, type Page, pullRequestDefinition, referenceLink, scopeText } from "./entry";
import { groupOf } from "./groups";
import type { Credits, FileStyle, GroupStyle } from "./model";
import { fill } from "./pattern";
import { titleDefinition, titleText } from "./title";

/** A heading with its items, or the items of a list that has none. */
interface Block {
  readonly heading: string | undefined;
  readonly items: readonly RenderedEntry[];
  readonly holdsNotes?: boolean;
}

const ALPHABET = new Intl.Collator("en");

/** Sections for a file that has a style of its own. It has its own header too. */
export function renderInStyle({ releases, origin }: Changelog, style: FileStyle): Rendered {
  const page = { style, links: linksOf(origin), site: origin && new URL(origin.url).origin };
  const shown = releases.filter(isWorthShowing);
  return {
    header: "",
    sections: shown.map((release) => sectionOf(release, page)),
    footer: shown.map((release) => titleDefinition(release, style, page.links)).join(""),
  };
}

function sectionOf(release: Release, page: Page): RenderedSection {
  const { blankLines, credits } = page.style;
  const changes = orderedChanges(release, page);
  const blocks = [...blocksOf(changes, page), ...(credits ? [creditsBlock(changes, credits, page)] : [])];
  // Only notes typed for this run: the tags of other tools often repeat the entries.
  const notes = release.tag ? "" : notesOf(release, page);
  let text = `${titleText(release, page.style, page.links)}\n${notes}`;
  let gap = notes ? Math.max(1, blankLines.belowTitle) : blankLines.belowTitle;
  for (const block of blocks.filter(({ items }) => items.length > 0)) {
    text += "\n".repeat(gap) + blockText(block, page);
    gap = block.holdsNotes ? 1 : blankLines.betweenGroups;
  }
  const definitions = [...new Set(changes.flatMap((change) => pullRequestDefinition(change, page) ?? []))];
  if (definitions.length > 0) text += `\n${definitions.sort(ALPHABET.compare).join("\n")}\n`;
  return { release, text, entries: blocks.flatMap(({ items }) => items) };
}

function notesOf(release: Release, page: Page): string {
  const notes = releaseNotes(release);
  if (!page.style.writer) return notesText(notes, page.links);
  const lines = prose([notes.title ?? [], notes.notes ?? []].flat().join("\n\n"), page);
  return lines.length === 0 ? "" : `\n${indented(lines, page.style.writer.noteIndent ?? "")}\n`;
}

/** What a person wrote in Markdown. Another markup gets its paragraphs and items as plain text, and its code as code. */
function prose(text: string, { style: { writer } }: Page): string[] {
  if (!writer) return proseLines(text);
  const blocks = withoutControls(text)
    .split(/^ *```.*$/m)
    .flatMap((part, index) => {
      if (index % 2 === 1) return [writer.code(part.replace(/^\n|\n$/g, "").split("\n"))];
      const paragraphs = part.split(/\n\s*\n|\n(?= *[-*+] )/).map((own) => own.trim().replace(/\s+/g, " "));
      return paragraphs.filter(Boolean).map((own) => [writer.text(own)]);
    });
  return blocks.flatMap((lines, index) => (index === 0 ? lines : ["", ...lines]));
}

function orderedChanges({ changes, commits }: Release, { style: { entry, grouping } }: Page): Change[] {
  const all = entry.listsParagraphs ? changes.flatMap(withParagraphs) : changes;
  const listed = all.filter((change) => groupOf(change, grouping));
  if (entry.order === "text") {
    const textOf = ({ message }: Change): string => (message.scope ?? "") + message.description;
    return listed.sort((a, b) => ALPHABET.compare(textOf(a), textOf(b)));
  }
  const ages = new Map(commits.map((commit, age) => [commit, entry.order === "newest" ? age : -age]));
  const rank = ({ commit }: Change): number => ages.get(commit) ?? commits.length;
  // Entries with no scope come last.
  const scopeOf = ({ message }: Change): string =>
    (entry.order === "scope" && message.scope?.toLowerCase()) || "\uffff";
  return listed.sort((a, b) => compareText(scopeOf(a), scopeOf(b)) || rank(a) - rank(b));
}

/** A paragraph is a part of the change that it is `from`. */
function withParagraphs(change: Change): (Change & { readonly from?: Change })[] {
  const others = grammarOf(change.message).furtherChanges?.(change.text) ?? [];
  return [change, ...others.map((other) => ({ commit: change.commit, from: change, ...other }))];
}

function blocksOf(changes: readonly Change[], page: Page): Block[] {
  const { grouping, breaking } = page.style;
  const apart = grouping.groups.find(({ kinds }) => kinds.includes("breaking"));
  const breaks = changes.filter(({ message }) => message.breaking);
  const groupFor = (change: Change): GroupStyle =>
    (change.message.breaking && breaking.group === "entries" && apart) || groupOf(change, grouping)!;
  const byName = groupBy(changes, (change) => groupFor(change).name);
  // Groups of one name share a heading.
  const firsts = [...groupBy(grouping.groups, ({ name }) => name).values()].map(([first]) => first!);
  const blocks = firsts.map((group): Block => {
    const heading = headingOf(group, page);
    if (group === apart && breaking.group === "notes") {
      return {
        heading,
        items: breaks.flatMap((change) => noteItems(change, page).map((text) => entryOf(change, text))),
        holdsNotes: true,
      };
    }
    const members = group === apart && breaking.group === "copies" ? breaks : (byName.get(group.name) ?? []);
    return { heading, items: members.map((change) => entryOf(change, entryItem(change, group, page))) };
  });
  return grouping.form === "heading" ? blocks : [{ heading: undefined, items: blocks.flatMap(({ items }) => items) }];
}

function entryOf(change: Change & { readonly from?: Change }, text: string): RenderedEntry {
  return { changes: [change.from ?? change], text };
}

function headingOf({ name, kinds }: Pick<GroupStyle, "name" | "kinds">, { style }: Page): string {
  const { pattern } = style.grouping;
  const isDeeper = kinds.includes("breaking") && style.breaking.isDeeper && /^#{1,5} /.test(pattern);
  const heading = fill(isDeeper ? `#${pattern}` : pattern, { name });
  return style.writer?.heading?.(heading) ?? heading;
}

/** Whoever upgrades needs the notes of a breaking change, so they stand under its entry unless they have a group. */
function entryItem(change: Change, group: GroupStyle, page: Page): string {
  const { grouping, breaking } = page.style;
  const line = entryLine(change, page, grouping.form === "label" ? headingOf(group, page) : undefined);
  const showsNotes = breaking.group === "copies" ? group.kinds.includes("breaking") : breaking.group !== "notes";
  const notes = showsNotes ? breakingNotes(change.message) : [];
  return item(notes.length === 0 ? [line] : [line, "", ...prose(notes.join("\n\n"), page)], page);
}

/** A change that is only marked as breaking has its summary for a note. */
function noteItems(change: Change, page: Page): string[] {
  const scope = scopeText(change, page);
  const notes = breakingNotes(change.message);
  if (notes.length > 0) {
    return notes.map((note) => {
      const lines = prose(note, page);
      return item(
        lines[0]!.startsWith("```") || lines[0] === "::"
          ? [scope.trimEnd(), ...lines]
          : lines.with(0, scope + lines[0]!),
        page,
      );
    });
  }
  const { description, pullRequest } = referencesOf(change);
  const number = pullRequest ? ` (${referenceLink(pullRequest, "pull", page)})` : "";
  return [item([scope + entryText(description, page) + number], page)];
}

function item([first, ...lines]: readonly string[], { style: { entry, writer } }: Page): string {
  const rest = writer?.hasTightItems ? lines.filter(Boolean) : lines;
  const more = rest.length === 0 ? "" : `${indented(rest, " ".repeat(entry.bullet.length))}\n`;
  return `${entry.bullet}${first}\n${more}`;
}

function blockText({ heading, items }: Block, { style: { blankLines } }: Page): string {
  const opening = heading === undefined ? "" : `${heading}\n${"\n".repeat(blankLines.belowHeading)}`;
  const gapAfter = (above: string): string => (above.includes("\n\n") ? "\n" : "\n".repeat(blankLines.betweenEntries));
  return (
    opening + items.map(({ text }, index) => (index === 0 ? "" : gapAfter(items[index - 1]!.text)) + text).join("")
  );
}

function creditsBlock(changes: readonly Change[], credits: Credits, page: Page): Block {
  const all = changes.map(({ commit }) => commit).sort((a, b) => b.committer.time - a.committer.time);
  const people = all.map(({ author }) => author);
  const humans = new Set(humansAmong(people));
  const authors = [...new Set(people)].filter((person) => humans.has(person));
  const items = authors.map((author) => item([credits.known.get(author.name) ?? creditOf(author, credits)], page));
  return {
    heading: headingOf({ name: credits.name, kinds: [] }, page),
    items: items.map((text) => ({ changes: [], text })),
  };
}

function creditOf({ name, email }: Person, { showsEmail }: Credits): string {
  const user = /^(?:\d+\+)?([\w-]+)@users\.noreply\.github\.com$/.exec(email)?.[1];
  if (user) return `${inline(name, undefined)} ([@${user}](https://github.com/${user}))`;
  return inline(name, undefined) + (showsEmail && /^\w[\w.+-]*@[\w-]+\.[\w.-]+$/.test(email) ? ` <${email}>` : "");
}
