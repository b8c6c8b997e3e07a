import type { Change, Release } from "../changelog/model";
import type { Settings, Style } from "../config/settings";
import { NONE } from "../message/model";
import { breakingNotes } from "../message/parse";
import { groupBy } from "../support/collections";
import { compareText, isoDate } from "../support/text";
import { type Links, linksOf } from "./links";
import * as markdown from "./markdown";
import type { Palette } from "./palette";
import type { Renderer } from "./renderer";

const HEADER = `# Changelog

The notable changes of each release, newest first, in the style of [Keep a Changelog](https://keepachangelog.com/).
`;

const BREAKING = "Breaking changes";
const OTHER = "Other";

/** In the order of the page, each with its types and categories. */
const GROUPS: Readonly<Record<string, readonly string[]>> = {
  [BREAKING]: [],
  Added: ["feat", "feature", "add", "added"],
  Changed: ["refactor", "change", "changed", "improve", "improved", "improvement"],
  Deprecated: ["deprecate", "deprecated"],
  Removed: ["remove", "removed"],
  Fixed: ["fix", "fixed", "bugfix", "hotfix"],
  Security: ["security"],
  Performance: ["perf"],
  Reverted: ["revert"],
  Documentation: ["docs", "doc"],
  Dependencies: ["deps"],
  Maintenance: ["build", "chore", "ci", "style", "test", "tests"],
};

const GROUP_OF_KIND = new Map(Object.entries(GROUPS).flatMap(([title, kinds]) => kinds.map((kind) => [kind, title])));

export function keepAChangelogRenderer({ style }: Settings): Renderer {
  const order = [...new Set([BREAKING, ...style.typeHeaders.values(), ...Object.keys(GROUPS)])];
  const rank = (title: string): number =>
    order.includes(title) ? order.indexOf(title) : order.length + Number(title === OTHER);
  const titleOf = ({ message: { breaking, kind, grammar } }: Change): string => {
    if (breaking) return BREAKING;
    const type = kind.toLowerCase();
    return (
      style.typeHeaders.get(kind) ??
      style.typeHeaders.get(type) ??
      GROUP_OF_KIND.get(type) ??
      (grammar === "journal" ? kind : OTHER)
    );
  };
  const renderRelease = (release: Release, links: Links | undefined, palette: Palette): string => {
    const notes = markdown.shownNotes(release, style);
    const date = release.time === undefined ? "" : ` - ${palette.date(isoDate(release.time))}`;
    const heading = `${palette.release(`## [${markdown.releaseLabel(release)}]`)}${date}${notes.yanked === undefined ? "" : " [YANKED]"}`;
    const title = notes.title ? `\n**${markdown.inline(notes.title, links)}**\n` : "";
    const groups = [...groupBy(release.changes, titleOf)]
      .sort(([a], [b]) => rank(a) - rank(b) || compareText(a, b))
      .map(([name, changes]) => markdown.group(palette.heading(`### ${name}`), items(changes, style, links)));
    const body = title + markdown.notesBlock(notes) + groups.join("");
    const thanks = release.contributors?.length ? `\n${markdown.thanks(release.contributors)}\n` : "";
    return `\n${heading}\n${body || "\nNo notable changes.\n"}${thanks}`;
  };
  return {
    needs: { annotations: true, origin: true, contributors: style.showContributors },
    render({ releases, origin }, palette) {
      const links = linksOf(origin);
      const shown = releases.filter(markdown.isWorthShowing);
      const sections = shown.map((release) => ({ release, text: renderRelease(release, links, palette) }));
      return { header: HEADER, sections, footer: markdown.linkDefinitions(shown, links) };
    },
    sectionsOf: (change) => [titleOf(change)],
  };
}

/** Entries of one scope stand together, after those with none. Commits that say the same share a line. */
function items(changes: readonly Change[], style: Style, links: Links | undefined): string[] {
  const lines = new Map<string, { references: string; details: readonly string[] }>();
  const scopeOf = ({ message }: Change): string => message.scope?.toLowerCase() ?? "";
  for (const change of changes.toSorted((a, b) => compareText(scopeOf(a), scopeOf(b)))) {
    const { text, references } = markdown.entryOf(change, style, links);
    const details = style.short ? NONE : detailsOf(change);
    const same = lines.get(text);
    if (!same) lines.set(text, { references, details });
    else {
      same.references += same.references && references ? `; ${references}` : references;
      same.details = [...same.details, ...details.filter((detail) => !same.details.includes(detail))];
    }
  }
  return Array.from(lines, ([text, { references, details }]) => markdown.listItem({ text, references }, details));
}

/** Whoever upgrades needs all that was written about a breaking change. */
function detailsOf({ message }: Change): readonly string[] {
  if (!message.breaking) return NONE;
  const notes = breakingNotes(message);
  return notes.length > 0 || message.body === undefined ? notes : [message.body];
}
