import type { TowncrierConfig } from "./config";

/** What a template decides. */
export interface Layout {
  /** With `{name}`, `{version}` and `{project_date}`. There may be none. */
  readonly title: (Heading & { readonly format: string }) | undefined;
  /** A line of its own below the title, such as one with the date, after so many blank lines. */
  readonly subtitle?: { readonly format: string; readonly gap: number };
  /** A rule that ends each release, likewise. */
  readonly closing?: { readonly text: string; readonly gap: number };
  readonly section: Heading;
  /** Of a type: outside any section, and inside one. */
  readonly type: Heading;
  readonly innerType: Heading;
  readonly bullet: string;
  /** What stands around an entry's issues. They follow its text unless they `lead`. */
  readonly issues: {
    /** How one is written, where the template, and not `issue_format`, says that. */
    readonly format?: string;
    readonly open: string;
    readonly separator: string;
    readonly close: string;
    readonly lead?: true;
  };
  /** Counts of blank lines. */
  readonly gaps: Readonly<Record<"title" | "heading" | "entry" | "type" | "release", number>>;
}

export interface Heading {
  readonly before?: string;
  readonly after?: string;
  readonly underline?: string;
  readonly hasOverline?: boolean;
}

export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);

/** For the changes that have no version yet. */
export function withTitle(layout: Layout, text: string, { isMarkdown, underlines }: TowncrierConfig): Layout {
  const { title } = layout;
  const marks = title?.before ?? /^#+ /.exec(title?.format ?? "")?.[0] ?? "## ";
  const isUnderlined = title?.underline !== undefined || !isMarkdown;
  return {
    ...layout,
    subtitle: undefined,
    title: isUnderlined ? { underline: underlines[0], ...title, format: text } : { before: marks, format: text },
  };
}

/** The layout of the templates that come with towncrier. */
export function defaultLayout({ isMarkdown, titleFormat, underlines }: TowncrierConfig, hasName: boolean): Layout {
  const format = titleFormat || `${hasName ? "{name} " : ""}{version} ({project_date})`;
  const heading = (depth: number): Heading =>
    isMarkdown ? { before: `${"#".repeat(depth + 1)} ` } : { underline: underlines[depth] };
  return {
    title: titleFormat === false ? undefined : { ...(isMarkdown && titleFormat ? {} : heading(0)), format },
    section: heading(1),
    type: heading(isMarkdown ? 2 : 1),
    innerType: heading(2),
    bullet: "- ",
    issues: { open: " (", separator: ", ", close: ")" },
    gaps: { title: 1, heading: 1, entry: 0, type: isMarkdown ? 1 : 2, release: 2 },
  };
}
