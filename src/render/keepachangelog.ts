import type { Settings, Style } from "../config/settings";
import type { Change, Release } from "../history/model";
import { grammarOf } from "../message/grammars";
import { NONE } from "../message/model";
import { breakingNotes } from "../message/parse";
import { groupBy } from "../support/collections";
import { compareText } from "../support/text";
import { changesIn, foldDependencyUpdates, withBotsLast } from "./dependency-updates";
import { groupingOf, type GroupTable } from "./groups";
import { type Links, linksOf } from "./links";
import * as markdown from "./markdown";
import type { Palette } from "./palette";
import type { RenderedEntry, RenderedSection, Renderer } from "./renderer";

const HEADER = `# Changelog

The notable changes of each release, newest first, in the style of [Keep a Changelog](https://keepachangelog.com/).
`;

const GROUPS: GroupTable["groups"] = {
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

export function keepAChangelogRenderer({ style, commits }: Settings): Renderer {
  const isOwnHeading = ({ message }: Change): boolean => grammarOf(message).hasCategories;
  const { titleOf, arrange } = groupingOf(
    { breaking: "Breaking changes", groups: GROUPS, other: "Other", isOwnHeading },
    style,
  );
  const renderRelease = (release: Release, links: Links | undefined, palette: Palette): RenderedSection => {
    const notes = markdown.shownNotes(release, style);
    const groups = arrange(foldDependencyUpdates(release.changes, commits.oldestFirst), (change) => change).map(
      ([title, changes]) => ({ title, entries: items(changes, style, links) }),
    );
    const thanks = release.contributors?.length ? `\n${markdown.thanks(release.contributors)}\n` : "";
    const heading = markdown.linkedHeading(markdown.headingText(release, release.time, notes), release, style, links);
    const { text, entries } = markdown.section(heading, notes, groups, links, palette);
    return { release, text: text + thanks, entries };
  };
  return {
    needs: { annotations: true, origin: true, contributors: style.showContributors },
    render({ releases, origin }, palette) {
      const links = linksOf(origin);
      const shown = releases.filter(markdown.isWorthShowing);
      const sections = shown.map((release) => renderRelease(release, markdown.releaseLinks(release, links), palette));
      return { header: HEADER, sections, footer: markdown.linkDefinitions(shown, style, links) };
    },
    sectionsOf: (change) => [titleOf(change)],
  };
}

/** Entries of one scope stand together, after those with none and before bots' updates. Commits that say the same share a line. */
function items(changes: readonly Change[], style: Style, links: Links | undefined): RenderedEntry[] {
  const scopeOf = ({ message }: Change): string => message.scope?.toLowerCase() ?? "";
  const byScope = changes.toSorted((a, b) => compareText(scopeOf(a), scopeOf(b)));
  const entries = withBotsLast(byScope).map((change) => ({ change, entry: markdown.entryOf(change, style, links) }));
  return Array.from(
    groupBy(entries, ({ entry }) => entry.text),
    ([text, same]) => {
      // The commits of one squash have the same references.
      const references = [...new Set(same.map(({ entry }) => entry.references))].reduce(markdown.joinReferences);
      const details = style.short ? NONE : withoutRepeats(same.map(({ change }) => detailsOf(change)));
      return {
        changes: same.flatMap(({ change }) => changesIn(change)),
        text: markdown.listItem({ text, references }, details),
      };
    },
  );
}

/** What each commit of a line wrote, without what an earlier one has. */
function withoutRepeats(lists: readonly (readonly string[])[]): readonly string[] {
  if (lists.length === 1) return lists[0]!;
  const said = new Set<string>();
  return lists.flatMap((details) => {
    const fresh = details.filter((detail) => !said.has(detail));
    for (const detail of fresh) said.add(detail);
    return fresh;
  });
}

/** Whoever upgrades needs all that was written about a breaking change. */
function detailsOf({ message }: Change): readonly string[] {
  if (!message.breaking) return NONE;
  const notes = breakingNotes(message);
  return notes.length > 0 || message.body === undefined ? notes : [message.body];
}
