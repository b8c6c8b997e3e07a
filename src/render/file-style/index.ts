import type { Person } from "../../git/history";
import { humansAmong } from "../../history/contributors";
import type { Change, Changelog, Release } from "../../history/model";
import { referencesOf } from "../../history/references";
import { releaseNotes } from "../../history/release-notes";
import { grammarOf } from "../../message/grammars";
import { breakingNotes } from "../../message/parse";
import { groupBy } from "../../support/collections";
import { compareText } from "../../support/text";
import { linksOf } from "../links";
import { inline, isWorthShowing, notesText } from "../markdown";
import { indented, proseLines } from "../prose";
import type { Rendered } from "../renderer";
import { entryLine, entryText, type Page, pullRequestDefinition, referenceLink, scopeText } from "./entry";
import { groupOf } from "./groups";
import type { Credits, FileStyle, GroupStyle } from "./model";
import { fill } from "./pattern";
import { titleDefinition, titleText } from "./title";

/** A heading with its items, or the items of a list that has none. */
interface Block {
  readonly heading: string | undefined;
  readonly items: readonly string[];
  readonly holdsNotes?: boolean;
}

const ALPHABET = new Intl.Collator("en");

/** Sections for a file that has a style of its own. It has its own header too. */
export function renderInStyle({ releases, origin }: Changelog, style: FileStyle): Rendered {
  const page = { style, links: linksOf(origin), site: origin && new URL(origin.url).origin };
  const shown = releases.filter(isWorthShowing);
  return {
    header: "",
    sections: shown.map((release) => ({ release, text: sectionText(release, page) })),
    footer: shown.map((release) => titleDefinition(release, style.title, page.links)).join(""),
  };
}

function sectionText(release: Release, page: Page): string {
  const { title, blankLines, credits } = page.style;
  const changes = orderedChanges(release, page);
  const blocks = [...blocksOf(changes, page), ...(credits ? [creditsBlock(changes, credits, page)] : [])];
  // Only notes typed for this run: the tags of other tools often repeat the entries.
  const notes = release.tag ? "" : notesText(releaseNotes(release), page.links);
  let text = `${titleText(release, title, page.links)}\n${notes}`;
  let gap = notes ? Math.max(1, blankLines.belowTitle) : blankLines.belowTitle;
  for (const block of blocks.filter(({ items }) => items.length > 0)) {
    text += "\n".repeat(gap) + blockText(block, page);
    gap = block.holdsNotes ? 1 : blankLines.betweenGroups;
  }
  const definitions = [...new Set(changes.flatMap((change) => pullRequestDefinition(change, page) ?? []))];
  return definitions.length === 0 ? text : `${text}\n${definitions.sort(ALPHABET.compare).join("\n")}\n`;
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

function withParagraphs(change: Change): Change[] {
  const others = grammarOf(change.message).furtherChanges?.(change.text) ?? [];
  return [change, ...others.map((other) => ({ commit: change.commit, ...other }))];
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
      return { heading, items: breaks.flatMap((change) => noteItems(change, page)), holdsNotes: true };
    }
    const members = group === apart && breaking.group === "copies" ? breaks : (byName.get(group.name) ?? []);
    return { heading, items: members.map((change) => entryItem(change, group, page)) };
  });
  return grouping.form === "heading" ? blocks : [{ heading: undefined, items: blocks.flatMap(({ items }) => items) }];
}

function headingOf({ name, kinds }: Pick<GroupStyle, "name" | "kinds">, { style }: Page): string {
  const { pattern } = style.grouping;
  const isDeeper = kinds.includes("breaking") && style.breaking.isDeeper && /^#{1,5} /.test(pattern);
  return fill(isDeeper ? `#${pattern}` : pattern, { name });
}

/** Whoever upgrades needs the notes of a breaking change, so they stand under its entry unless they have a group. */
function entryItem(change: Change, group: GroupStyle, page: Page): string {
  const { grouping, breaking } = page.style;
  const line = entryLine(change, page, grouping.form === "label" ? headingOf(group, page) : undefined);
  const showsNotes = breaking.group === "copies" ? group.kinds.includes("breaking") : breaking.group !== "notes";
  const notes = showsNotes ? breakingNotes(change.message) : [];
  return item(notes.length === 0 ? [line] : [line, "", ...proseLines(notes.join("\n\n"))], page);
}

/** A change that is only marked as breaking has its summary for a note. */
function noteItems(change: Change, page: Page): string[] {
  const scope = scopeText(change, page);
  const notes = breakingNotes(change.message);
  if (notes.length > 0) {
    return notes.map((note) => {
      const lines = proseLines(note);
      return item(lines[0]!.startsWith("```") ? [scope.trimEnd(), ...lines] : lines.with(0, scope + lines[0]!), page);
    });
  }
  const { description, pullRequest } = referencesOf(change);
  const number = pullRequest ? ` (${referenceLink(pullRequest, "pull", page)})` : "";
  return [item([scope + entryText(description, page) + number], page)];
}

function item([first, ...rest]: readonly string[], { style: { entry } }: Page): string {
  const more = rest.length === 0 ? "" : `${indented(rest, " ".repeat(entry.bullet.length))}\n`;
  return `${entry.bullet}${first}\n${more}`;
}

function blockText({ heading, items }: Block, { style: { blankLines } }: Page): string {
  const opening = heading === undefined ? "" : `${heading}\n${"\n".repeat(blankLines.belowHeading)}`;
  const gapAfter = (above: string): string => (above.includes("\n\n") ? "\n" : "\n".repeat(blankLines.betweenEntries));
  return opening + items.map((text, index) => (index === 0 ? "" : gapAfter(items[index - 1]!)) + text).join("");
}

function creditsBlock(changes: readonly Change[], credits: Credits, page: Page): Block {
  const all = changes.map(({ commit }) => commit).sort((a, b) => b.committer.time - a.committer.time);
  const people = all.map(({ author }) => author);
  const humans = new Set(humansAmong(people));
  const authors = [...new Set(people)].filter((person) => humans.has(person));
  const items = authors.map((author) => item([credits.known.get(author.name) ?? creditOf(author, credits)], page));
  return { heading: headingOf({ name: credits.name, kinds: [] }, page), items };
}

function creditOf({ name, email }: Person, { showsEmail }: Credits): string {
  const user = /^(?:\d+\+)?([\w-]+)@users\.noreply\.github\.com$/.exec(email)?.[1];
  if (user) return `${inline(name, undefined)} ([@${user}](https://github.com/${user}))`;
  return inline(name, undefined) + (showsEmail && /^\w[\w.+-]*@[\w-]+\.[\w.-]+$/.test(email) ? ` <${email}>` : "");
}
