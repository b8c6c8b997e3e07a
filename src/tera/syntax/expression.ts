import { fail } from "../fault";
import { float } from "../value";
import type { Call, Comparison, Expression, MathOperator, Path, Term } from "./ast";
import type { Scanner } from "./scanner";

// The levels below are those of Tera 1's grammar, odd as they are: templates in the wild depend on them.

const OR = /or\b/y;
const AND = /and\b/y;
const NOT = /not(?=[ \t\r\n])/y;
const IS = /is\b/y;
const IN = /(?:not[ \t\r\n]+)?in\b/y;
const COMPARISON = /[<>]=?|[=!]=/y;
// "-" and "%" also begin the end of a tag.
const SUM = /\+|-(?![%}]\})/y;
const PRODUCT = /[*/]|%(?!\})/y;
const PIPE = /\|/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?/y;
const BOOLEAN = /(?:[Tt]rue|[Ff]alse)\b/y;
const ATTRIBUTE = /\.\w+/y;
const BRACKET = /\[/y;

const PARENTHESES_HINT = "parentheses hold arithmetic or a whole condition; give anything else a name with `set` first";

function plain(at: number, term: Term): Expression {
  return { at, term, filters: [], negated: false };
}

/** Whatever may be printed, assigned or passed as an argument. */
export function parseValue(scanner: Scanner): Expression {
  return scanner.sees("[") ? parseArray(scanner) : parseCondition(scanner);
}

export function parseCondition(scanner: Scanner): Expression {
  const chain = (operator: "and" | "or", pattern: RegExp, operand: () => Expression): Expression => {
    let left = operand();
    while (scanner.operator(pattern)) left = plain(left.at, { kind: "logic", operator, left, right: operand() });
    return left;
  };
  return chain("or", OR, () => chain("and", AND, () => parseNegatable(scanner)));
}

/** What a `for` loop runs over. */
export function parseContainer(scanner: Scanner): Expression {
  if (scanner.sees("[")) return parseArray(scanner);
  const at = scanner.next();
  const container = parseFilteredMath(scanner);
  const { kind } = container.term;
  return kind === "variable" || kind === "function"
    ? container
    : fail("a loop runs over a variable, an array or a function call", at);
}

function parseNegatable(scanner: Scanner): Expression {
  const negated = scanner.match(NOT) !== undefined;
  if (negated || !scanner.take("(")) return { ...parseRelation(scanner), negated };
  const inner = scanner.nested(() => parseCondition(scanner));
  scanner.expect(")");
  // Tera forgets a `not` that stands alone in parentheses.
  return isArithmetic(inner) ? parseRelation(scanner, inner) : { ...inner, negated: false };
}

function isArithmetic(expression: Expression): boolean {
  const { term, filters, negated } = expression;
  if (negated || filters.length > 0 || isText(expression)) return false;
  if (term.kind === "math") return isArithmetic(term.left) && isArithmetic(term.right);
  return term.kind !== "comparison" && term.kind !== "logic" && term.kind !== "membership";
}

function isText({ term }: Expression): boolean {
  return term.kind === "concat" || (term.kind === "literal" && typeof term.value === "string");
}

/** `first` is an operand that the caller has read already. */
function parseRelation(scanner: Scanner, first?: Expression): Expression {
  const left = parseSide(scanner, first);
  const membership = scanner.operator(IN);
  if (membership) {
    const operator = membership === "in" ? "in" : "not in";
    return plain(left.at, { kind: "membership", operator, left, right: parseHaystack(scanner) });
  }
  const operator = scanner.operator(COMPARISON) as Comparison | undefined;
  return operator ? plain(left.at, { kind: "comparison", operator, left, right: parseSide(scanner) }) : left;
}

function parseHaystack(scanner: Scanner): Expression {
  if (scanner.sees("[")) return parseArray(scanner);
  const haystack = parseTextOrOperand(scanner);
  if (isText(haystack)) return withFilters(scanner, haystack);
  if (haystack.term.kind === "variable" && !scanner.sees("|")) return haystack;
  fail("`in` takes a string, an array or a variable without filters", haystack.at, "give it a name with `set` first");
}

function parseSide(scanner: Scanner, first = parseTextOrOperand(scanner)): Expression {
  if (isText(first)) return withFilters(scanner, first);
  return parseMath(scanner, parseFilteredMath(scanner, first), parseFilteredMath);
}

/** A filter takes all the arithmetic before it: `a + b | abs` is the absolute sum. */
function parseFilteredMath(scanner: Scanner, first = parseOperand(scanner)): Expression {
  return withFilters(scanner, parseMath(scanner, first, parseOperand));
}

function parseMath(scanner: Scanner, first: Expression, operand: (scanner: Scanner) => Expression): Expression {
  const chain = (left: Expression, pattern: RegExp, next: () => Expression): Expression => {
    for (let found = scanner.operator(pattern); found; found = scanner.operator(pattern)) {
      left = plain(left.at, { kind: "math", operator: found as MathOperator, left, right: next() });
    }
    return left;
  };
  const product = (left: Expression): Expression => chain(left, PRODUCT, () => operand(scanner));
  return chain(product(first), SUM, () => product(operand(scanner)));
}

function parseTextOrOperand(scanner: Scanner): Expression {
  const part = (): Expression => parseString(scanner) ?? parseOperand(scanner);
  const first = part();
  if (!scanner.sees("~")) return first;
  const parts = [first];
  while (scanner.take("~")) parts.push(part());
  const strings: string[] = [];
  for (const { term, at } of parts) {
    if (term.kind === "literal" && typeof term.value === "string") strings.push(term.value);
    else if (
      term.kind === "literal" ? typeof term.value === "boolean" : !["variable", "function"].includes(term.kind)
    ) {
      fail("`~` joins strings, numbers, variables and function calls", at, "give this a name with `set` first");
    }
  }
  const isConstant = strings.length === parts.length;
  return plain(first.at, isConstant ? { kind: "literal", value: strings.join("") } : { kind: "concat", parts });
}

function parseString(scanner: Scanner): Expression | undefined {
  const at = scanner.next();
  const value = scanner.string();
  return value === undefined ? undefined : plain(at, { kind: "literal", value });
}

function parseScalar(scanner: Scanner): Expression | undefined {
  const at = scanner.next();
  const boolean = scanner.match(BOOLEAN);
  if (boolean) return plain(at, { kind: "literal", value: boolean.toLowerCase() === "true" });
  const digits = scanner.match(NUMBER);
  if (!digits) return undefined;
  const number = Number(digits);
  const hasPoint = digits.includes(".");
  if (Math.abs(number) > (hasPoint ? Number.MAX_VALUE : 2 ** 63)) fail("this number is too large", at);
  return plain(at, { kind: "literal", value: hasPoint ? float(number) : number });
}

export function parseLiteral(scanner: Scanner): Expression {
  return parseString(scanner) ?? parseScalar(scanner) ?? scanner.expected("a string, a number or a boolean");
}

function parseOperand(scanner: Scanner): Expression {
  const at = scanner.next();
  if (scanner.take("(")) {
    const inner = scanner.nested(() => parseMath(scanner, parseOperand(scanner), parseOperand));
    scanner.expect(")", PARENTHESES_HINT);
    return inner;
  }
  return parseScalar(scanner) ?? plain(at, parseNamed(scanner, at));
}

function parseNamed(scanner: Scanner, at: number): Term {
  const path = parsePath(scanner, "a value");
  if (path.keys.length === 0 && scanner.take("::")) {
    return { kind: "macro", namespace: path.name, call: parseCall(scanner, "the name of a macro") };
  }
  if (path.keys.length === 0 && scanner.take("(")) {
    return { kind: "function", call: { at, name: path.name, args: parseArguments(scanner) } };
  }
  scanner.paths.add(path.text);
  if (!scanner.match(IS)) return { kind: "variable", path };
  const inverted = scanner.match(NOT) !== undefined;
  const name = scanner.word("the name of a test");
  const args = scanner.take("(") ? scanner.list(")", () => parseValue(scanner)) : [];
  return { kind: "test", subject: path, name, args, inverted };
}

function parsePath(scanner: Scanner, what: string): Path {
  const at = scanner.next();
  const name = scanner.word(what);
  const keys: (string | Path)[] = [];
  for (;;) {
    const attribute = scanner.adjacent(ATTRIBUTE)?.slice(1);
    if (attribute) {
      scanner.names.add(attribute);
      keys.push(attribute);
    } else if (scanner.adjacent(BRACKET)) {
      const key = scanner.string() ?? scanner.match(NUMBER) ?? scanner.nested(() => parsePath(scanner, "an index"));
      if (typeof key !== "string") scanner.paths.add(key.text);
      keys.push(key);
      scanner.expect("]", "an index is a string, a number or a variable");
    } else {
      return { at, text: scanner.source.slice(at, scanner.offset), name, keys };
    }
  }
}

function parseArray(scanner: Scanner): Expression {
  const at = scanner.next();
  scanner.expect("[");
  const elements = scanner.list("]", () => parseNegatable(scanner));
  return withFilters(scanner, plain(at, { kind: "array", elements }));
}

function withFilters(scanner: Scanner, expression: Expression): Expression {
  const filters: Call[] = [];
  while (scanner.operator(PIPE)) filters.push(parseCall(scanner, "the name of a filter"));
  return { ...expression, filters };
}

export function parseCall(scanner: Scanner, what: string): Call {
  const at = scanner.next();
  const name = scanner.word(what);
  return { at, name, args: scanner.take("(") ? parseArguments(scanner) : new Map() };
}

function parseArguments(scanner: Scanner): Map<string, Expression> {
  return new Map(
    scanner.list(")", () => {
      const name = scanner.word("the name of an argument");
      scanner.expect("=", "arguments have names, as in truncate(length=7)");
      return [name, parseValue(scanner)] as const;
    }),
  );
}
