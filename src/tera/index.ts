import { locate, type Location, UserError } from "../support/errors";
import type { Filter } from "./builtins/arguments";
import { COLLECTION_FILTERS } from "./builtins/collections";
import { date } from "./builtins/date";
import { builtinFunctions, type Surroundings } from "./builtins/functions";
import { NUMBER_FILTERS } from "./builtins/numbers";
import { STRING_FILTERS } from "./builtins/strings";
import { compileDocument } from "./compile/statement";
import { Fault } from "./fault";
import { metered } from "./limits";
import { parseDocument } from "./syntax/document";
import type { ValueRecord } from "./value";

export type { Filter } from "./builtins/arguments";
export type { Value } from "./value";

// For those who write filters.
export { asArray, asCount, asPattern, asText, optional } from "./builtins/arguments";
export { groupByFirstSeen, groupItems, sortedByKey } from "./builtins/collections";
export { date as dateFilter } from "./builtins/date";
export { fail } from "./fault";
export { exceed, spend } from "./limits";
export { upperFirst } from "./text";
export { member } from "./value";

export interface TemplateOptions extends Surroundings {
  /** `line` is the line of the file on which the source starts. */
  readonly origin: { readonly file: string; readonly line?: number };
  /** Added to the built-in filters, or in place of them. */
  readonly filters?: Readonly<Record<string, Filter>>;
}

export interface Template {
  render(context: ValueRecord): string;
  /** Every identifier, attribute name and word inside a string literal; lets callers skip costly fields. */
  readonly names: ReadonlySet<string>;
  /** Variable paths as written, such as `commit.remote.username`. */
  readonly paths: ReadonlySet<string>;
}

export function compileTemplate(source: string, options: TemplateOptions): Template {
  const reporting = <T>(work: () => T): T =>
    metered(() => {
      try {
        return work();
      } catch (error) {
        throw toUserError(error, source, options.origin);
      }
    });
  const filters = { ...STRING_FILTERS, ...COLLECTION_FILTERS, ...NUMBER_FILTERS, date, ...options.filters };
  const library = {
    filters: new Map(Object.entries(filters)),
    functions: new Map(Object.entries(builtinFunctions(options))),
  };
  const document = reporting(() => parseDocument(source));
  const run = reporting(() => compileDocument(document, library));
  return { render: (context) => reporting(() => run(context)), names: document.names, paths: document.paths };
}

function toUserError(error: unknown, source: string, { file, line = 1 }: TemplateOptions["origin"]): unknown {
  const place = (offset?: number): Location => {
    if (offset === undefined) return { file, line };
    const at = locate(file, source, offset);
    return { ...at, line: at.line! + line - 1 };
  };
  if (error instanceof Fault) return new UserError(error.message, { at: place(error.at), hint: error.hint });
  // Several limits, each nearly reached, can together exhaust the stack or the size of a string.
  if (!(error instanceof RangeError)) return error;
  return new UserError("the template nests too deeply or builds too large a value", { at: place() });
}
