/** How the author of a changelog writes a section. Most fields are patterns: names in braces vary, and links are as in Markdown. */
export interface FileStyle {
  /** The tools, or the habit, whose names and manners fill in what the file does not show. */
  readonly family: string;
  readonly title: TitleStyle;
  readonly grouping: Grouping;
  readonly entry: EntryStyle;
  readonly breaking: BreakingStyle;
  readonly blankLines: BlankLines;
  /** Where sections end with a list of their authors. */
  readonly credits?: Credits;
  /** Where the file is not Markdown. */
  readonly writer?: Writer;
}

/** How another markup spells what a style says. */
export interface Writer {
  /** What stands on both sides of strong words. */
  readonly strong: string;
  /** One line of commit text, which stays text. Only its code spans keep their meaning. */
  text(line: string): string;
  link(words: string, url: string): string;
  code(lines: readonly string[]): string[];
  /** Mends a heading whose words have changed. */
  heading?(lines: string): string;
  /** Keeps the lines of a release's notes from passing for titles, where nothing can be escaped. */
  readonly noteIndent?: string;
  /** Whether an item may have no blank line in it. */
  readonly hasTightItems?: boolean;
}

/** Its patterns take `{version}`, `{tag}`, `{previous}`, `{date}` and `{releaseUrl}`. */
export interface TitleStyle {
  readonly minor: string;
  /** Some tools put patch releases a level deeper. */
  readonly patch: string;
  readonly unreleased: string;
  /** With no length, it is as long as the title. */
  readonly underline?: { readonly sign: string; readonly length?: number; readonly isAboveToo?: boolean };
  /** An anchor on the line above. */
  readonly above?: string;
  /** A line such as `[compare changes](…)`, with the blank lines above it. */
  readonly below?: string;
  /** Such as `{Month} {D}, {YYYY}`. */
  readonly date: string;
}

export interface Grouping {
  /** Whether groups have headings, show as a label on each entry, or do not show. */
  readonly form: "heading" | "label" | "flat";
  /** The heading or label, around `{name}`. A label may hold `{scope}` too. */
  readonly pattern: string;
  /** In the order of the page. */
  readonly groups: readonly GroupStyle[];
}

export interface GroupStyle {
  readonly name: string;
  /** Types, as `kindOf` gives them, or `type(scope)`. `other` takes the rest, and `breaking` the breaking changes. */
  readonly kinds: readonly string[];
  /** If not, it appears only for a change that must be told, such as a breaking one. */
  readonly isListed: boolean;
}

export interface EntryStyle {
  /** With the indent before it and the spaces after it. */
  readonly bullet: string;
  /** Around `{scope}`. */
  readonly scope: string;
  /** Names of the file's own package, which its entries do not repeat. */
  readonly impliedScopes?: readonly string[];
  readonly capitals: "upper" | "lower" | "as written";
  /** Where `{text}`, `{pull}` and `{commit}` stand. */
  readonly withPullRequest: string;
  readonly withoutPullRequest: string;
  /** These take `{number}`, `{pullUrl}` and `{issueUrl}`. */
  readonly pull: string;
  readonly issue: string;
  /** What a `pull` such as `[#12]` needs below the entries. */
  readonly definition?: string;
  /** Takes `{short}`, `{id}` and `{commitUrl}`. */
  readonly commit: string;
  readonly shortLength: number;
  /** What stands before the closed issues, and between them. A bracket that it opens is closed after them. */
  readonly closes?: { readonly opening: string; readonly separator: string };
  /** What stands before the other issues that the body names. Without it, they are left out. */
  readonly mentions?: string;
  /** Whether `#12` and `@name` inside the text are links. */
  readonly linksMentions?: boolean;
  /** Whether a paragraph of the body such as `fix: …` is an entry of its own. */
  readonly listsParagraphs?: boolean;
  readonly order: "newest" | "oldest" | "scope" | "text";
}

export interface BreakingStyle {
  /** What the `breaking` group holds: the notes, the entries once more, or the entries alone. Or there is none. */
  readonly group: "notes" | "copies" | "entries" | "none";
  /** What stands before the description of a breaking change. */
  readonly mark: string;
  /** Whether that group's heading is a level below the others. */
  readonly isDeeper?: boolean;
}

export interface BlankLines {
  readonly belowTitle: number;
  readonly belowHeading: number;
  readonly betweenGroups: number;
  readonly betweenEntries: number;
  /** The lines themselves, which may include a rule. */
  readonly betweenSections: string;
}

export interface Credits {
  readonly name: string;
  /** How the file has credited each person, by name. */
  readonly known: ReadonlyMap<string, string>;
  readonly showsEmail: boolean;
}
