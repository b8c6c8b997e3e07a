/** A place in a file that the user wrote. Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** The text of that line, shown with a pointer under the column. */
  readonly excerpt?: string;
}

export interface ProblemDetails {
  readonly at?: Location;
  /** What the user can do about it. */
  readonly hint?: string;
}

/** Something worth telling the user that does not stop the run. */
export interface Notice extends ProblemDetails {
  readonly message: string;
}

/** A failure that the user can mend. It is shown without a stack trace. */
export class UserError extends Error implements Notice {
  override readonly name = "UserError";
  readonly at: Location | undefined;
  readonly hint: string | undefined;

  constructor(message: string, details: ProblemDetails = {}) {
    super(message);
    this.at = details.at;
    this.hint = details.hint;
  }
}

/** For `catch`, where the run can do without what the user's file would have told. */
export function unlessUserError(error: unknown): undefined {
  if (error instanceof UserError) return undefined;
  throw error;
}

export function locate(file: string, text: string, offset: number): Location {
  const before = text.slice(0, offset);
  const lineStart = before.lastIndexOf("\n") + 1;
  const lineEnd = text.indexOf("\n", offset);
  return {
    file,
    line: before.split("\n").length,
    column: offset - lineStart + 1,
    excerpt: text.slice(lineStart, lineEnd < 0 ? undefined : lineEnd),
  };
}

export function formatLocation({ file, line, column }: Location): string {
  return [file, line, line && column].filter(Boolean).join(":");
}

/** The `ENOENT`-style code of a system error. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The fix for whatever a shallow clone lacks. */
export const DEEPEN_HINT = 'run "git fetch --unshallow"; with actions/checkout, set "fetch-depth: 0"';
