export const CONVENTIONS = ["journal", "conventional", "both"] as const;
export type Convention = (typeof CONVENTIONS)[number];

export interface Grammar {
  readonly convention: Convention;
  readonly categories: readonly string[];
  readonly delimiters: readonly [open: string, close: string];
  /**
   * How Conventional Commits are read. `forgiving` takes a message as its author meant it. `literal` is the reading of
   * the git-conventional crate, on which other tools' templates rely: see `conventional.ts`.
   */
  readonly reading: "forgiving" | "literal";
  /** Whether a message that fits no convention is read too, with a guess at its type. */
  readonly listsPlain?: boolean;
  /** With `listsPlain`: whether a category without its delimiters is only the verb of a plain message. */
  readonly guessesCategories?: boolean;
  /** With `listsPlain`: whether a word in lower case is one of the project's own types, and so no area. */
  readonly isOwnType?: (word: string) => boolean;
}

export const DEFAULT_GRAMMAR: Grammar = {
  convention: "both",
  categories: ["Added", "Changed", "Fixed", "Improved", "Removed"],
  delimiters: ["[", "]"],
  reading: "forgiving",
};

export interface Footer {
  readonly token: string;
  readonly separator: ":" | " #";
  readonly value: string;
  readonly breaking: boolean;
}

/** A commit message in any grammar. */
export interface Message {
  /** `plain` is a message that fits no convention, where the settings keep those. */
  readonly grammar: "journal" | "conventional" | "plain";
  /** The category (`Added`) or the type (`feat`), as written. A plain message has a guessed type, or none. */
  readonly kind: string;
  readonly scope: string | undefined;
  /** A prefix such as `JIRA-1234`. */
  readonly ticket: string | undefined;
  readonly description: string;
  /** The `:tags:` of the summary. A scope is one too. */
  readonly tags: readonly string[];
  readonly breaking: boolean;
  /** The text between the summary and the footers. */
  readonly body: string | undefined;
  readonly footers: readonly Footer[];
  /** What the type of a plain message was guessed from. */
  readonly guess?: string;
  /** Whether the summary leaves so little doubt that the changed files are not read. */
  readonly isFirmGuess?: boolean;
  /** A plain commit to the manual alone, or a regular update of dependencies. Maintainers seldom list those. */
  readonly isRoutine?: boolean;
}

export const NONE: readonly never[] = [];

export function footer(token: string, separator: string, value: string): Footer {
  const breaking = token === "BREAKING CHANGE" || token === "BREAKING-CHANGE";
  return { token, separator: separator === " #" ? " #" : ":", value, breaking };
}

/** What a footer says, with the `#` that belongs to its separator: `Fixes #12` gives `#12`. */
export function footerText({ separator, value }: Footer): string {
  return separator === " #" ? `#${value}` : value;
}
