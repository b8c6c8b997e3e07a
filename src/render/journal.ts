import type { Section, SectionTemplate, Settings, TemplateText } from "../config/settings";
import type { Change, Release } from "../history/model";
import { releaseNotes } from "../history/release-notes";
import { footerText } from "../message/model";
import { categoryOf } from "../message/parse";
import { groupBy } from "../support/collections";
import { compareText, isoDate } from "../support/text";
import { escapeName } from "./escape";
import { hashNote, type Piece, piecesOf } from "./journal-entry";
import { thanks } from "./markdown";
import { NO_COLORS, type Palette } from "./palette";
import { proseLines } from "./prose";
import type { RenderedEntry, RenderedSection, Renderer } from "./renderer";

/** The section for whatever carries no tag. */
export const DEFAULT_TAG = "default";
const FOOTER_WIDTH = 100;

interface View {
  readonly settings: Settings;
  readonly palette: Palette;
  readonly changes: readonly Change[];
  /** Told of each item as it is written. */
  readonly entries: RenderedEntry[];
}

/** The layout of the Rust git-journal, plain or in the sections of a template. */
export function journalRenderer(settings: Settings, template: SectionTemplate | undefined, now: number): Renderer {
  const { style } = settings;
  const framed = (frame: TemplateText | undefined, once: boolean): string =>
    frame?.text && frame.once === once ? `\n${frame.text}\n` : "";
  const renderRelease = (release: Release, palette: Palette): RenderedSection => {
    const byCategory = (a: Change, b: Change): number => compareText(categoryOf(a.message), categoryOf(b.message));
    const view: View = {
      entries: [],
      settings,
      palette,
      changes: style.sortByCategory ? release.changes.toSorted(byCategory) : release.changes,
    };
    const entries = template ? inSections(template.sections, view) : asList(view);
    const notes = notesOf(release);
    // A release that is being made needs its heading even if no commit has an entry.
    if (entries === "" && notes === "" && (release.tag || release.version === undefined)) return { release, text: "" };
    const name = release.version ?? "Unreleased";
    const heading = `\n${palette.release(`# ${escapeName(name)}`)} ${palette.date(`(${isoDate(release.time ?? now)}):`)}`;
    const gratitude = release.contributors?.length ? `\n${thanks(release.contributors)}\n` : "";
    const body = heading + notes + (entries || (notes ? "" : "\n")) + gratitude;
    return {
      release,
      text: framed(template?.header, false) + body + framed(template?.footer, false),
      entries: view.entries,
    };
  };
  return {
    needs: { annotations: style.showReleaseNotes, contributors: style.showContributors },
    render({ releases }, palette) {
      const sections = releases.map((release) => renderRelease(release, palette)).filter(({ text }) => text);
      const frame = sections.length > 0 ? template : undefined;
      return { header: framed(frame?.header, true), sections, footer: `${framed(frame?.footer, true)}\n` };
    },
    sectionsOf(change) {
      if (!template) return [categoryOf(change.message)];
      const tags = new Set([...piecesOf(change, settings, NO_COLORS)].flatMap(tagsOf));
      return sectionNames(template.sections, tags);
    },
  };
}

function notesOf(release: Release): string {
  if (!release.annotation) return "";
  const { title, notes, yanked } = releaseNotes(release);
  const text = [title, yanked === undefined ? undefined : `YANKED: ${yanked}`, notes].filter(Boolean).join("\n\n");
  return text && `\n${proseLines(text).join("\n")}\n`;
}

function asList(view: View): string {
  const { settings, palette, changes } = view;
  if (changes.length === 0) return "";
  const lines = changes.map((change) =>
    listed(view, change, Array.from(piecesOf(change, settings, palette), ({ nested }) => nested).join("\n")),
  );
  const withFooters = settings.style.showFooters && !settings.style.short;
  return `\n${lines.join("\n")}\n${withFooters ? footerLists(view, () => true) : ""}`;
}

function listed({ entries }: View, change: Change, text: string): string {
  entries.push({ changes: [change], text });
  return text;
}

function tagsOf({ tags }: Piece): readonly string[] {
  return tags.length > 0 ? tags : [DEFAULT_TAG];
}

function inSections(topSections: readonly Section[], view: View): string {
  const { settings, palette, changes } = view;
  const pieces = changes.flatMap((change) =>
    Array.from(piecesOf(change, settings, palette), (piece) => ({ piece, change })),
  );
  const tagged = pieces.flatMap((own) => [...new Set(tagsOf(own.piece))].map((tag) => ({ tag, ...own })));
  const byTag = groupBy(tagged, ({ tag }) => tag);
  const render = (sections: readonly Section[], level: number): string =>
    sections
      .map(({ tag, name = tag, footers, sections: nested }) => {
        const own = (tag === undefined ? undefined : byTag.get(tag))
          ?.map(({ piece, change }) => `\n${listed(view, change, piece.alone())}`)
          .join("");
        const below = render(nested, level + 1);
        if (tag === undefined || (!own && !below)) return below;
        const heading = palette.heading(`${"#".repeat(Math.min(level, 6))} ${name}`);
        return `\n${heading}${own ?? ""}\n${footerLists(view, (token) => footers.includes(token))}${below}`;
      })
      .join("");
  return render(topSections, 2);
}

function sectionNames(sections: readonly Section[], tags: ReadonlySet<string>): string[] {
  return sections.flatMap(({ tag, name, sections: nested }) => [
    ...(tag !== undefined && tags.has(tag) ? [name ?? tag] : []),
    ...sectionNames(nested, tags),
  ]);
}

/** The values of each footer, gathered from the whole release. */
function footerLists({ changes, settings, palette }: View, isListed: (token: string) => boolean): string {
  const footers = changes.flatMap((change) =>
    change.message.footers.filter(({ token }) => isListed(token)).map((footer) => ({ footer, change })),
  );
  const groups = [...groupBy(footers, ({ footer }) => footer.token)].sort(([a], [b]) => compareText(a, b));
  return groups
    .map(([token, group]) => {
      const values = group.map(
        ({ footer, change }) => footerText(footer).replace(/\s+/g, " ") + hashNote(change, settings),
      );
      return `\n${palette.heading(`${token}:`)}\n${proseLines(wrap(values.sort().join(", "))).join("\n")}\n`;
    })
    .join("");
}

/** Breaks at the first space past the width. */
function wrap(text: string): string {
  const lines: string[] = [];
  let start = 0;
  for (let end; (end = text.indexOf(" ", start + FOOTER_WIDTH + 1)) >= 0; start = end + 1)
    lines.push(text.slice(start, end));
  return [...lines, text.slice(start)].join("\n");
}
