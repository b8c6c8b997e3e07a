import { fail } from "../fault";
import { MAX_NESTING, MAX_OPERATORS } from "../limits";

const WORD = /[A-Za-z_]\w*/y;
const NEXT_PIECE = /\w{1,30}|-?[%}]\}|[^]/uy;

/** A position in the source that only moves forward, which keeps parsing linear. */
export class Scanner {
  offset = 0;
  /** Operators and filters in the current tag. */
  operators = 0;
  readonly names = new Set<string>();
  readonly paths = new Set<string>();
  private depth = 0;

  constructor(readonly source: string) {}

  /** Skips white space and returns the offset of what follows. */
  next(): number {
    for (;;) {
      const code = this.source.charCodeAt(this.offset);
      if (code !== 32 && code !== 10 && code !== 9 && code !== 13) return this.offset;
      this.offset++;
    }
  }

  sees(text: string): boolean {
    return this.source.startsWith(text, this.next());
  }

  take(text: string): boolean {
    const found = this.sees(text);
    if (found) this.offset += text.length;
    return found;
  }

  /** Takes what a sticky pattern matches right here, with no white space before it. */
  adjacent(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.source)?.[0];
    this.offset += found?.length ?? 0;
    return found;
  }

  match(pattern: RegExp): string | undefined {
    this.next();
    return this.adjacent(pattern);
  }

  operator(pattern: RegExp): string | undefined {
    const found = this.match(pattern);
    if (found && ++this.operators > MAX_OPERATORS) {
      fail(`a tag has more than ${MAX_OPERATORS} operators and filters`, this.offset, "split it with `set`");
    }
    return found;
  }

  optionalWord(): string | undefined {
    const word = this.match(WORD);
    if (word) this.names.add(word);
    return word;
  }

  word(what: string): string {
    return this.optionalWord() ?? this.expected(what);
  }

  /** Strings have no escapes: they end at the next quote of their kind. */
  string(): string | undefined {
    const start = this.next();
    const quote = this.source[start];
    if (quote !== '"' && quote !== "'" && quote !== "`") return undefined;
    const end = this.source.indexOf(quote, start + 1);
    if (end < 0) fail("this string is never closed", start, `end it with ${quote}`);
    this.offset = end + 1;
    const text = this.source.slice(start + 1, end);
    for (const word of text.match(/\w+/g) ?? []) this.names.add(word);
    return text;
  }

  /** Reads items separated by commas, up to and including `closer`. */
  list<T>(closer: string, item: () => T): T[] {
    return this.nested(() => {
      const items: T[] = [];
      while (!this.take(closer)) {
        items.push(item());
        if (!this.take(",") && !this.sees(closer)) this.expected(`"," or "${closer}"`);
      }
      return items;
    });
  }

  nested<T>(parse: () => T): T {
    if (++this.depth > MAX_NESTING) fail(`the template nests deeper than ${MAX_NESTING} levels`, this.offset);
    const result = parse();
    this.depth--;
    return result;
  }

  expect(text: string, hint?: string): void {
    if (!this.take(text)) this.expected(`"${text}"`, hint);
  }

  expected(what: string, hint?: string): never {
    const at = this.next();
    const found = this.adjacent(NEXT_PIECE);
    fail(`expected ${what}, found ${found === undefined ? "the end of the template" : `"${found}"`}`, at, hint);
  }
}
