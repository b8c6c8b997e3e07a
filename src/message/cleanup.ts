/** A line of a message, with its number in the file that it came from. */
export interface Line {
  readonly number: number;
  readonly text: string;
}

export interface Cleanup {
  /** What opens a comment line. */
  readonly comment: string;
  readonly stripsComments: boolean;
}

export type GitConfig = ReadonlyMap<string, string>;

const SCISSORS = " ------------------------ >8 ------------------------";
const AUTOMATIC_COMMENT = /^[#;@!$%^&|:](?=\s|$)/;

/** Git's rules for this text. By default, git drops comments only from a message that went through an editor. */
export function cleanupOf(text: string, config: GitConfig, isEdited: boolean): Cleanup {
  const mode = config.get("commit.cleanup") ?? "default";
  return { comment: commentOf(text, config), stripsComments: mode === "strip" || (mode === "default" && isEdited) };
}

function commentOf(text: string, config: GitConfig): string {
  const lines = text.trimEnd().split(/\r?\n/);
  // Git before 2.45 ignores core.commentString, and the comments that it wrote show whether it did.
  const longer = config.get("core.commentstring");
  const isUsed = longer && (longer === "auto" || lines.some((line) => line.startsWith(longer)));
  const comment = isUsed ? longer : config.get("core.commentchar") || "#";
  if (comment.toLowerCase() !== "auto") return comment;
  // Git's own comments end the file, or stand at the scissors.
  const written = lines.find((line) => line.slice(1) === SCISSORS) ?? lines.at(-1)!;
  return AUTOMATIC_COMMENT.exec(written)?.[0] ?? "#";
}

export function hasScissors(text: string, { comment }: Cleanup): boolean {
  return text.split(/\r?\n/).includes(comment + SCISSORS);
}

/** The lines that git stores, with no blank ones at either end. With no `cleanup`, the text is already stored. */
export function storedLines(text: string, cleanup?: Cleanup): Line[] {
  const lines: Line[] = [];
  for (const [index, raw] of text.split("\n").entries()) {
    const line = raw.trimEnd();
    if (cleanup && line === cleanup.comment + SCISSORS) break;
    const isComment = cleanup?.stripsComments && raw.startsWith(cleanup.comment);
    if (!isComment && (line !== "" || lines.length > 0)) lines.push({ number: index + 1, text: line });
  }
  while (lines.at(-1)?.text === "") lines.pop();
  return lines;
}
