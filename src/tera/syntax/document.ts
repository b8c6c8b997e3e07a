import { didYouMean } from "../../support/nearest";
import { fail } from "../fault";
import { MAX_SOURCE_LENGTH } from "../limits";
import { trimEnd, trimStart } from "../text";
import type { Branch, Document, Macro, Statement } from "./ast";
import { parseCall, parseCondition, parseContainer, parseLiteral, parseValue } from "./expression";
import { Scanner } from "./scanner";

const TAG_START = /\{[{%#]/g;
const END_RAW = /\{%(-?)[ \t\r\n]*endraw[ \t\r\n]*(-?)%\}/g;
const DASH = /-/y;
const CLOSERS = ["elif", "else", "endif", "endfor", "endfilter", "endblock", "endmacro", "endraw"];
const OPENERS = ["if", "for", "set", "set_global", "filter", "block", "macro", "raw", "break", "continue", "include"];

export const NO_OTHER_TEMPLATES = "a template stands alone: it cannot include, import or extend another";

interface Tag {
  readonly at: number;
  readonly name: string;
  /** Whether it begins with `{%-`. */
  readonly trimsBefore: boolean;
}

/** What the surrounding tags allow. */
interface Place {
  readonly inLoop: boolean;
  /** Tera leaves the `else` part of a loop untrimmed, whatever its tags say. */
  readonly trims: boolean;
}

interface Section {
  readonly body: Statement[];
  /** The text before the closing tag, which the caller may still trim. */
  readonly tail: string;
  /** Read up to its name. Absent at the end of the source. */
  readonly closer?: Tag;
}

export function parseDocument(source: string): Document {
  if (source.length > MAX_SOURCE_LENGTH) fail(`the template is longer than ${MAX_SOURCE_LENGTH} characters`);
  return new DocumentParser(new Scanner(source)).document();
}

class DocumentParser {
  private readonly macros = new Map<string, Macro>();
  private readonly blocks = new Set<string>();
  /** Whether the last tag ended with a dash. */
  private trimsNext = false;

  constructor(private readonly scanner: Scanner) {}

  document(): Document {
    const { body, tail, closer } = this.section({ inLoop: false, trims: true });
    if (closer) fail(`"${closer.name}" has no opening tag`, closer.at);
    body.push({ kind: "text", text: tail });
    return { body, macros: this.macros, names: this.scanner.names, paths: this.scanner.paths };
  }

  private section(place: Place): Section {
    const { scanner } = this;
    const { source } = scanner;
    const body: Statement[] = [];
    for (;;) {
      TAG_START.lastIndex = scanner.offset;
      const at = TAG_START.exec(source)?.index;
      const text = this.textUpTo(at, place);
      if (at === undefined) return { body, tail: text };
      scanner.offset = at + 2;
      scanner.operators = 0;
      const trimsBefore = scanner.adjacent(DASH) !== undefined && place.trims;
      const tag = source[at + 1] === "%" ? { at, name: scanner.word("the name of a tag"), trimsBefore } : undefined;
      if (tag && CLOSERS.includes(tag.name)) return { body, tail: text, closer: tag };
      body.push({ kind: "text", text: trimsBefore ? trimEnd(text) : text });
      const statement = tag ? this.statement(tag, place) : source[at + 1] === "{" ? this.print() : this.comment(at);
      if (statement) body.push(statement);
    }
  }

  private textUpTo(end: number | undefined, place: Place): string {
    const text = this.scanner.source.slice(this.scanner.offset, end);
    return this.trimsNext && place.trims ? trimStart(text) : text;
  }

  /** Ends the current tag and reads on to one of `closers`, the last of which ends the whole statement. */
  private enclosed(opener: Tag, place: Place, ...closers: string[]): Required<Section> {
    this.endTag();
    const { body, tail, closer } = this.scanner.nested(() => this.section(place));
    const ending = `{% ${closers.at(-1)} %}`;
    if (!closer) fail(`this "${opener.name}" is never closed`, opener.at, `end it with ${ending}`);
    if (!closers.includes(closer.name)) fail(`expected ${ending}, found "${closer.name}"`, closer.at);
    return { body, tail, closer };
  }

  private endTag(ending = "%}"): void {
    this.trimsNext = this.scanner.take(`-${ending}`);
    if (!this.trimsNext) this.scanner.expect(ending);
  }

  private print(): Statement {
    const value = parseValue(this.scanner);
    this.endTag("}}");
    return { kind: "print", value };
  }

  private comment(at: number): undefined {
    const { source, offset } = this.scanner;
    const end = source.indexOf("#}", offset);
    if (end < 0) fail("this comment is never closed", at, "end it with #}");
    this.trimsNext = end > offset && source[end - 1] === "-";
    this.scanner.offset = end + 2;
  }

  private statement(tag: Tag, place: Place): Statement | undefined {
    switch (tag.name) {
      case "if":
        return this.conditional(tag, place);
      case "for":
        return this.loop(tag, place);
      case "set":
      case "set_global":
        return this.assignment(tag.name === "set_global");
      case "break":
      case "continue":
        if (!place.inLoop) fail(`"${tag.name}" is outside a loop`, tag.at);
        this.endTag();
        return { kind: tag.name };
      case "filter": {
        const filter = parseCall(this.scanner, "the name of a filter");
        return { kind: "filter", filter, body: this.wholeBody(tag, place) };
      }
      case "block":
        return this.block(tag, place);
      case "macro":
        return this.macro(tag, place);
      case "raw":
        return this.raw(tag, place);
      case "include":
        return this.include(tag);
      case "extends":
      case "import":
        return fail(NO_OTHER_TEMPLATES, tag.at);
      default:
        return fail(`unknown tag "${tag.name}"`, tag.at, didYouMean(tag.name, [...OPENERS, ...CLOSERS]));
    }
  }

  /** The body of a filter, block or macro, with its end tag. */
  private wholeBody(tag: Tag, place: Place): Statement[] {
    const section = this.enclosed(tag, { ...place, inLoop: false }, `end${tag.name}`);
    if (tag.name !== "filter") this.scanner.optionalWord();
    this.endTag();
    return finish(section);
  }

  private assignment(global: boolean): Statement {
    const name = this.scanner.word("the name of a variable");
    this.scanner.expect("=");
    const value = parseValue(this.scanner);
    this.endTag();
    return { kind: "set", name, value, global };
  }

  private conditional(tag: Tag, place: Place): Statement {
    const branches: Branch[] = [];
    for (let name = tag.name; name !== "endif";) {
      const condition = name === "else" ? undefined : parseCondition(this.scanner);
      const section = this.enclosed(tag, place, ...(condition ? ["elif", "else"] : []), "endif");
      branches.push({ condition, body: finish(section) });
      name = section.closer.name;
    }
    this.endTag();
    return { kind: "if", branches };
  }

  private loop(tag: Tag, place: Place): Statement {
    const { scanner } = this;
    const first = scanner.word("the name of a variable");
    const second = scanner.take(",") ? scanner.word("the name of a variable") : undefined;
    if (!scanner.match(/in\b/y)) scanner.expected('"in"');
    const container = parseContainer(scanner);
    const main = this.enclosed(tag, { ...place, inLoop: true }, "else", "endfor");
    const rest = main.closer.name === "else" ? this.enclosed(tag, { ...place, trims: false }, "endfor") : undefined;
    this.endTag();
    // The dash of `{%- endfor` trims the main body, even across an `else` part.
    const trimsBody = place.trims && scanner.source[(rest ?? main).closer.at + 2] === "-";
    const body = finish(main, trimsBody);
    const otherwise = rest ? finish(rest) : [];
    return { kind: "for", keyName: second && first, valueName: second ?? first, container, body, otherwise };
  }

  private block(tag: Tag, place: Place): Statement {
    const name = this.scanner.word("the name of a block");
    if (this.blocks.has(name)) fail(`the block "${name}" is defined twice`, tag.at);
    this.blocks.add(name);
    return { kind: "block", body: this.wholeBody(tag, place) };
  }

  private macro(tag: Tag, place: Place): undefined {
    const { scanner } = this;
    const name = scanner.word("the name of a macro");
    scanner.expect("(");
    const parameters = scanner.list(")", () => {
      return [scanner.word("the name of a parameter"), scanner.take("=") ? parseLiteral(scanner) : undefined] as const;
    });
    const body = this.wholeBody(tag, place);
    if (this.macros.has(name)) fail(`the macro "${name}" is defined twice`, tag.at);
    this.macros.set(name, { parameters: new Map(parameters), body });
  }

  private raw(tag: Tag, place: Place): Statement {
    this.endTag();
    END_RAW.lastIndex = this.scanner.offset;
    const end = END_RAW.exec(this.scanner.source);
    if (!end) fail('this "raw" is never closed', tag.at, "end it with {% endraw %}");
    const text = this.textUpTo(end.index, place);
    this.scanner.offset = END_RAW.lastIndex;
    this.trimsNext = end[2] === "-";
    return { kind: "text", text: end[1] && place.trims ? trimEnd(text) : text };
  }

  private include({ at }: Tag): Statement | undefined {
    parseValue(this.scanner);
    const isOptional = this.scanner.match(/ignore\s*missing/y);
    this.endTag();
    return isOptional ? undefined : { kind: "include", at };
  }
}

function finish({ body, tail, closer }: Required<Section>, trims = closer.trimsBefore): Statement[] {
  body.push({ kind: "text", text: trims ? trimEnd(tail) : tail });
  return body;
}
