import type { Change, Release } from "../changelog/model";
import type { Settings } from "../config/settings";
import { breakingNotes } from "../message/parse";
import { groupBy } from "../support/collections";
import { compareText, isoDate } from "../support/text";
import { withoutCommentMarks } from "./escape";
import { type Links, linksOf } from "./links";
import * as markdown from "./markdown";
import type { Palette } from "./palette";
import type { Renderer } from "./renderer";
import { allTypeHeaders } from "./type-headers";

const INTRODUCTION = `# Changelog

What each release of this project changed and who made it, newest first. Versions follow
[Semantic Versioning](https://semver.org/), and the entries come from the commit messages.
`;

const CONTENTS_HEADING = "## Contents";
const BREAKING = "Breaking Changes";

export function detailedRenderer({ style, output }: Settings): Renderer {
  const headers = allTypeHeaders(style);
  const order = [BREAKING, ...headers.values()];
  const rank = (title: string): number => (order.includes(title) ? order.indexOf(title) : order.length);
  const titleOf = ({ message: { breaking, kind } }: Change): string =>
    breaking
      ? BREAKING
      : (headers.get(kind) ?? headers.get(kind.toLowerCase()) ?? kind[0]!.toUpperCase() + kind.slice(1));
  const guard = output.trailer === undefined ? (text: string): string => text : withoutCommentMarks;
  const item = (change: Change, links: Links | undefined): string => {
    const { body } = change.message;
    const details = style.short ? [] : [...(body === undefined ? [] : [body]), ...breakingNotes(change.message)];
    return markdown.listItem(markdown.entryOf(change, style, links), details);
  };
  const renderRelease = (release: Release, links: Links | undefined, palette: Palette): string => {
    const notes = markdown.shownNotes(release, style);
    const title = notes.title ? `\n**${markdown.inline(notes.title, links)}**\n` : "";
    const groups = [...groupBy(release.changes, titleOf)]
      .sort(([a], [b]) => rank(a) - rank(b) || compareText(a, b))
      .map(([name, changes]) =>
        markdown.group(
          palette.heading(`### ${name}`),
          changes.map((change) => item(change, links)),
        ),
      );
    const thanks = release.contributors?.length
      ? `\n### Contributors\n\n${markdown.thanks(release.contributors)}\n`
      : "";
    const body = title + markdown.notesBlock(notes) + groups.join("") + thanks;
    return guard(`\n${palette.release(`## ${headingOf(release)}`)}\n${body || "\nNo notable changes.\n"}`);
  };
  const headingOf = (release: Release): string => {
    const time = release.annotation?.tagger?.time ?? release.time;
    const mark = markdown.shownNotes(release, style).yanked === undefined ? "" : " [YANKED]";
    return `[${markdown.releaseLabel(release)}]${time === undefined ? "" : ` - ${isoDate(time)}`}${mark}`;
  };
  const contentsLine = (release: Release): string => {
    const { title } = markdown.shownNotes(release, style);
    const link = `[${markdown.releaseLabel(release)}](#${anchorOf(headingOf(release))})`;
    return guard(`- ${link}${title ? `: ${markdown.inline(title, undefined)}` : ""}\n`);
  };
  return {
    needs: { annotations: true, origin: true, contributors: style.showContributors },
    render({ releases, origin }, palette) {
      const links = linksOf(origin);
      const shown = releases.filter(markdown.isWorthShowing);
      return {
        header: INTRODUCTION + (shown.length > 0 ? markdown.group(CONTENTS_HEADING, shown.map(contentsLine)) : ""),
        sections: shown.map((release) => ({ release, text: renderRelease(release, links, palette) })),
        footer: markdown.linkDefinitions(shown, links),
      };
    },
    sectionsOf: (change) => [titleOf(change)],
  };
}

/** The anchor that GitHub gives a heading: punctuation dropped, spaces as hyphens. */
function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\w \x80-\uffff-]/g, "")
    .replaceAll(" ", "-");
}
