import type { Settings } from "../config/settings";
import type { Change, Release } from "../history/model";
import type { ReleaseNotes } from "../history/release-notes";
import { breakingNotes } from "../message/parse";
import { changesIn, foldDependencyUpdates, withBotsLast } from "./dependency-updates";
import { withoutCommentMarks } from "./escape";
import { groupingOf, type GroupTable } from "./groups";
import { type Links, linksOf } from "./links";
import * as markdown from "./markdown";
import type { Palette } from "./palette";
import type { RenderedEntry, RenderedSection, Renderer } from "./renderer";
import { USUAL_HEADERS } from "./type-headers";

const INTRODUCTION = `# Changelog

What each release of this project changed and who made it, newest first. Versions follow
[Semantic Versioning](https://semver.org/), and the entries come from the commit messages.
`;

const GROUPS: GroupTable["groups"] = {
  ...Object.fromEntries([...USUAL_HEADERS].map(([type, title]) => [title, [type]])),
  Reverts: ["revert"],
  "Build System": ["build"],
  "Continuous Integration": ["ci"],
};

/** For the guessed types that make no heading as they are. */
const GUESSED = {
  change: "Changes",
  deprecate: "Deprecations",
  remove: "Removals",
  deps: "Dependencies",
  release: USUAL_HEADERS.get("chore")!,
  wip: USUAL_HEADERS.get("chore")!,
};

export function detailedRenderer({ style, output, commits }: Settings): Renderer {
  const table = {
    breaking: "Breaking Changes",
    groups: GROUPS,
    other: "Other",
    isOwnHeading: () => true,
    guessed: GUESSED,
  };
  const { titleOf, arrange } = groupingOf(table, style);
  const guard = output.trailer === undefined ? (text: string): string => text : withoutCommentMarks;
  const item = (change: Change, links: Links | undefined): RenderedEntry => {
    const { body } = change.message;
    const details = style.short ? [] : [...(body === undefined ? [] : [body]), ...breakingNotes(change.message)];
    return {
      changes: changesIn(change),
      text: guard(markdown.listItem(markdown.entryOf(change, style, links), details)),
    };
  };
  const renderRelease = (release: Release, links: Links | undefined, palette: Palette): RenderedSection => {
    const notes = markdown.shownNotes(release, style);
    const entries = withBotsLast(foldDependencyUpdates(release.changes, commits.oldestFirst));
    const groups = arrange(entries, (change) => change).map(([title, changes]) => ({
      title,
      entries: changes.map((change) => item(change, links)),
    }));
    if (release.contributors?.length)
      groups.push({
        title: "Contributors",
        entries: [{ changes: [], text: `${markdown.thanks(release.contributors)}\n` }],
      });
    const heading = markdown.linkedHeading(headingOf(release, notes), release, style, links);
    const section = markdown.section(heading, notes, groups, links, palette);
    return { ...section, release, text: guard(section.text) };
  };
  const contentsLine = (release: Release): string => {
    const notes = markdown.shownNotes(release, style);
    const { title } = notes;
    const link = `[${markdown.releaseLabel(release)}](#${anchorOf(headingOf(release, notes))})`;
    return guard(`- ${link}${title ? `: ${markdown.inline(title, undefined)}` : ""}\n`);
  };
  return {
    needs: { annotations: true, origin: true, contributors: style.showContributors },
    render({ releases, origin }, palette) {
      const links = linksOf(origin);
      const shown = releases.filter(markdown.isWorthShowing);
      return {
        header: INTRODUCTION + (shown.length > 0 ? `\n## Contents\n\n${shown.map(contentsLine).join("")}` : ""),
        sections: shown.map((release) => renderRelease(release, markdown.releaseLinks(release, links), palette)),
        footer: markdown.linkDefinitions(shown, style, links),
      };
    },
    sectionsOf: (change) => [titleOf(change)],
  };
}

function headingOf(release: Release, notes: ReleaseNotes): string {
  return markdown.headingText(release, release.annotation?.tagger?.time ?? release.time, notes);
}

/** The anchor that GitHub gives a heading: punctuation dropped, spaces as hyphens. */
function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\w \x80-\uffff-]/g, "")
    .replaceAll(" ", "-");
}
