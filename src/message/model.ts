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

/** A commit message in either grammar. */
export interface Message {
  /** `plain` is a message that fits neither, where the settings keep those. Its `kind` is empty. */
  readonly grammar: "journal" | "conventional" | "plain";
  /** The category (`Added`) or the type (`feat`), as written. */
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
