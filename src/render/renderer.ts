import type { Change, Changelog, Needs, Release } from "../history/model";
import type { Palette } from "./palette";

/** A changelog in the pieces that `update` works with. Joined, they are the whole text. */
export interface Rendered {
  readonly header: string;
  /** One for each release that the layout shows. */
  readonly sections: readonly RenderedSection[];
  readonly footer: string;
}

export interface RenderedSection {
  readonly release: Release;
  readonly text: string;
  /** The items in that text. A template cannot tell them. */
  readonly entries?: readonly RenderedEntry[];
}

export interface RenderedEntry {
  /** Its identity: the changes that it says. A line that thanks someone has none. */
  readonly changes: readonly Change[];
  readonly text: string;
}

/** A sub-heading with its items. */
export interface RenderedGroup {
  readonly title: string;
  readonly entries: readonly RenderedEntry[];
}

export interface Renderer {
  readonly needs: Needs;
  render(changelog: Changelog, palette: Palette): Rendered;
  /** Where a file needs other pieces than a printed changelog. */
  renderForFile?(changelog: Changelog): Rendered;
  /** Whether all of its text is the header, so that a file can only be written anew. */
  readonly isOneDocument?: boolean;
  /** For a template, which can print today's date anywhere: the words in which it has done so. */
  readonly today?: ReadonlySet<string>;
  /** The headings that a change stands under. None means that the layout has no place for it. */
  sectionsOf(change: Change): string[];
  /** For a layout that lists more than the release's own changes. */
  changesOf?(release: Release, changelog: Changelog): readonly Change[];
}

export function joinRendered({ header, sections, footer }: Rendered): string {
  return header + sections.map(({ text }) => text).join("") + footer;
}
