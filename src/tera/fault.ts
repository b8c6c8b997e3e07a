/**
 * A failure inside a template; `index.ts` turns it into a `UserError`. It is no `Error`, because conditions swallow
 * failures, and a stack trace for each commit would cost more than the render.
 */
export class Fault {
  /** Reaching a limit ends the render, even inside a condition. */
  fatal = false;

  constructor(
    public message: string,
    /** Offset in the source. Code that does not know it leaves it to a caller. */
    public at?: number,
    readonly hint?: string,
  ) {}
}

export function fail(message: string, at?: number, hint?: string): never {
  throw new Fault(message, at, hint);
}

/** Gives a fault that has no place yet this one. */
export function placed(error: unknown, at: number): unknown {
  if (error instanceof Fault) error.at ??= at;
  return error;
}
