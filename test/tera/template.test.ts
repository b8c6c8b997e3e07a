import { test } from "uvu";
import * as assert from "uvu/assert";
import type { UserError } from "../../src/support/errors";
import { compileTemplate, groupByFirstSeen } from "../../src/tera";
import { DATA, outcome, render, table } from "./render";

const origin = { file: "cliff.toml", line: 10 };

test("an error has the file's line, the column, the text and a hint", () => {
  const error = outcome("a\n{% for c in commits %}{{ c.grup }}{% endfor %}", DATA, { origin }) as UserError;
  const excerpt = "{% for c in commits %}{{ c.grup }}{% endfor %}";
  assert.equal(error.at, { file: "cliff.toml", line: 11, column: 26, excerpt });
  assert.is(error.hint, 'did you mean "group"?');
});

test("a filter's error points at the filter", () => {
  const error = outcome("{{ word | trim | uper }}") as UserError;
  assert.equal([error.at?.column, error.hint], [18, 'did you mean "upper"?']);
});

test("names and paths tell what a template mentions", () => {
  const { names, paths } = compileTemplate("text {{ a.b[c] | map(attribute='d.e') }}{% if f is odd %}{% endif %}", {
    origin,
  });
  for (const name of ["a", "b", "c", "d", "e", "f"]) assert.ok(names.has(name), name);
  assert.not(names.has("text"));
  assert.equal([...paths].sort(), ["a.b[c]", "c", "f"]);
});

test("one render leaves nothing behind for the next", () => {
  const template = compileTemplate("{{ x | default(value=0) }}{% set_global x = n %}{{ x }}", { origin });
  assert.equal([template.render({ n: 1 }), template.render({ n: 2 })], ["01", "02"]);
});

test("a Map keeps its order, and a filter can be replaced", () => {
  const source = "{% for key, _ in commits | group_by(attribute='group') %}{{ key }} {% endfor %}";
  assert.is(render(source), "feat fix ");
  assert.is(render(source, DATA, { filters: { group_by: groupByFirstSeen } }), "fix feat ");
});

test("a getter runs only when its field is read", () => {
  let reads = 0;
  const commits = [Object.defineProperty({ id: 1 }, "costly", { enumerable: true, get: () => ++reads })];
  assert.is(
    render("{% for c in commits | sort(attribute='id') %}{% if c %}{{ c.id }}{% endif %}{% endfor %}", { commits }),
    "1",
  );
  assert.is(reads, 0);
  assert.is(render("{{ commits.0.costly }}", { commits }), "1");
});

test("nothing of JavaScript is within reach", () => {
  const context = { ...DATA, ordered: new Map(), callback: () => 1 };
  const keys = ["constructor", "__proto__", "length", "toString", "size", "number", "callback"];
  for (const key of keys) {
    const paths = [key, ...["map", "numbers", "word", "ordered", "whole"].map((name) => `${name}.${key}`)];
    for (const path of paths)
      assert.is(render(`{% set whole = 1.0 %}{{ ${path} is defined }}`, context), "false", path);
    assert.is(render(`{{ commits | map(attribute='${key}') }}{{ '${key}' in map }}`), "[]false");
    assert.is(render(`{{ get_env(name='${key}', default=1) }}{{ word | trim(${key}=map) }}`), "1tera");
    assert.is(render(`{% for k, v in ['${key}'] | group_by(attribute='') %}{{ k }}{% endfor %}`), key);
  }
  assert.match((outcome("{{ word | constructor }}") as UserError).message, "unknown filter");
});

test("a release of 300,000 commits is within the limits", () => {
  const commits = Array.from({ length: 300_000 }, (_, index) => ({ group: `g${index % 10}`, message: "fix it" }));
  const source = `{% for _, all in commits | group_by(attribute='group') %}{% for c in all -%}
    {{ c.message | upper_first }} {{ commits | length }}\n{% endfor %}{% endfor %}`;
  assert.is(render(source, { commits }).length, 300_000 * "Fix it 300000\n".length);
});

const grown = (start, step) =>
  `{% set x = ${start} %}{% for _ in range(end=99) %}{% set_global x = ${step} %}{% endfor %}`;

table([
  ["{% macro m() %}{{ self::m() }}{% endmacro %}{{ self::m() }}", /deeper than the limit/],
  [
    "{% macro m() %}{% if word | trim_end_matches(pat=self::m()) %}{% endif %}{% endmacro %}{{ self::m() }}",
    /deeper than/,
  ],
  ["{{ range(end=1000000000000) }}", /array has more elements/],
  ["{{ range(end=1, step_by=0) }}", /step_by/],
  [grown("'a'", "x ~ x"), /string has more characters/],
  [grown("'a'", `x | replace_regex(from='a', to='${"a".repeat(200)}')`), /matches more often/],
  [grown("[1]", "x | concat(with=x)"), /array has more elements/],
  ["{% set x = range(end=99999) %}{% for _ in x %}{% set y = x | reverse %}{% endfor %}", /more steps/],
  [`{% for _ in range(end=9999) %}${"x".repeat(99_999)}{% endfor %}`, /output has more characters/],
  [`{{ ${"(".repeat(9999)} }}`, /nests deeper/],
  ["{% if yes %}".repeat(9999), /nests deeper/],
  [`{{ 1${" + 1".repeat(9999)} }}`, /operators and filters/],
  ["{% set x = 1 %}{% for _ in range(end=99999) %}{% set_global x = [x] %}{% endfor %}{{ x }}", /nests too deeply/],
]);

test.run();
