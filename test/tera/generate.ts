import fc from "fast-check";

const { constantFrom: oneOf, oneof } = fc;

/** A template literal whose holes are arbitraries. */
const mix = (texts: TemplateStringsArray, ...holes: fc.Arbitrary<unknown>[]) =>
  fc.tuple(...holes).map((values) => String.raw({ raw: texts }, ...values));
const some = (item, maxLength, separator = "") => fc.array(item, { maxLength }).map((items) => items.join(separator));
const field = (...names) => oneOf(...names.map((name) => `extra.${name}`));

const textVariable = field("word", "text", "empty", "map.a", "commits[0].group", "words.3");
const numberVariable = field("zero", "three", "half", "map['b']", "numbers[extra.three]");
const oddVariable = oneof(field("nothing", "yes", "no", "none", "map", "gone", "map.9"), oneOf("x", "y", "loop.last"));
const numberLiteral = oneOf("0", "1", "2", "-3", "7", "0.5", "2.0", "-1.25");
const textLiteral = oneOf("''", "'a'", '"b a-B"', "`é\\n`", "'12'", "' 1.50 '");

const textFilter = oneOf(
  ...["upper", "lower", "title", "capitalize", "upper_first", "trim", "trim_end", "striptags", "escape", "escape_xml"],
  ...["urlencode", "urlencode_strict", "addslashes", "linebreaksbr", "reverse", "json_encode", "safe", "indent"],
  ...["truncate(length=3)", "replace(from='a', to='$0')", "trim_start_matches(pat=' ')", "indent(blank=true)"],
  ...["split(pat='\\n') | last", "default(value='d')", "length | as_str", "float | json_encode", "int | as_str"],
);
const numberFilter = oneOf("abs", "round", "round(precision=1)", "round(method='floor')", "int", "float");
const arrayFilter = oneOf("reverse", "sort", "unique", "slice(start=1)", "slice(end=-1)", "concat(with=1)");
const filters = (filter) => some(mix` | ${filter}`, 2);

const atom = oneof(numberLiteral, numberVariable);
const operator = oneOf("+", "-", "*", "/", "%");
const operand = oneof(atom, atom, mix`(${atom} ${operator} ${atom})`, mix`${atom} | ${numberFilter}`);
const number = mix`${operand}${some(mix` ${operator} ${operand}`, 2)}`;
const textPart = oneof(textLiteral, textVariable);
const text = mix`${textPart}${some(mix` ~ ${oneof(textPart, atom)}`, 1)}${filters(textFilter)}`;
const array = oneof(
  mix`${field("numbers", "words", "none")}${filters(arrayFilter)}`,
  mix`[${some(oneof(number, text), 3, ", ")}]`,
  mix`extra.commits | ${oneOf("map", "filter", "sort", "unique")}(attribute='${oneOf("group", "scope", "author.name")}')`,
  oneOf("range(end=3)"),
);
const scalar = oneof(number, text, mix`${oddVariable}${oneOf("", " | default(value=1)", " | length")}`);
const check = oneOf("defined", "string", "number", "iterable", "object", "odd", "containing('a')");
const relation = oneof(
  scalar,
  mix`${scalar} ${oneOf("==", "!=")} ${scalar}`,
  mix`${number} ${oneOf("<", "<=", ">", ">=")} ${number}`,
  mix`${oneof(text, atom)} ${oneOf("in", "not in")} ${field("numbers", "words", "map", "text")}`,
  mix`${oneof(textVariable, numberVariable, oddVariable)} is ${oneOf("", "not ")}${check}`,
);
const negatable = mix`${oneOf("", "", "not ")}${relation}`;
const junction = oneOf(" and ", " or ");
const clause = oneof(negatable, negatable, mix`(${negatable}${some(mix`${junction}${negatable}`, 1)})`);
const condition = mix`${clause}${some(mix`${junction}${clause}`, 1)}`;
const value = oneof(number, text, array, condition);

const dash = oneOf("", "", "-");
const space = oneOf("", " ", "\n ", " t ");
const tag = (inside) => mix`${space}{%${dash} ${typeof inside === "string" ? oneOf(inside) : inside} ${dash}%}${space}`;

function body(depth, inLoop) {
  const simple = [
    mix`${space}{{${dash} ${value} ${dash}}}${space}`,
    mix`{{ ${oneOf("x", "y", "loop.index")} | default(value='-') | json_encode }}`,
    tag(mix`${oneOf("set", "set_global")} ${oneOf("x", "y")} = ${value}`),
    mix`${space}{#${dash} note ${dash}#}`,
    mix`${tag("raw")}{{ raw }}${tag("endraw")}`,
    mix`{{ self::show(x=${scalar}) }}`,
    ...(inLoop ? [tag(oneOf("break", "continue"))] : []),
  ];
  if (depth === 0) return some(oneof(...simple), 2);
  const inner = body(depth - 1, inLoop);
  const otherwise = some(mix`${tag("else")}${inner}`, 1);
  const head = oneof(mix`x in ${array}`, oneOf("x, y in extra.map", "y in extra.word"));
  const compound = oneof(
    mix`${tag(mix`if ${condition}`)}${inner}${some(mix`${tag(mix`elif ${condition}`)}${inner}`, 1)}${otherwise}${tag("endif")}`,
    mix`${tag(mix`for ${head}`)}${body(depth - 1, true)}${otherwise}${tag("endfor")}`,
    mix`${tag(oneOf("filter upper", "filter trim"))}${body(depth - 1, false)}${tag("endfilter")}`,
  );
  return mix`${oneof(compound, ...simple.slice(0, 3))}${some(oneof(compound, ...simple), 1)}`;
}

/** Mostly valid templates over `{ extra: DATA }`. */
export const template = mix`${tag("macro show(x, y=2)")}{{ x }}{{ y }}${tag("endmacro")}${body(2, false)}`;
