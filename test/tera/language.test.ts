import { test } from "uvu";
import { table } from "./render";

const branch = (condition) => `{% if ${condition} %}y{% else %}n{% endif %}`;

// Values and arithmetic
table([
  ["{{ nothing }}|{{ True }}|{{ [1, 'a', none] }}|{{ map }}", "|true|[1, a, []]|[object]"],
  ["{{ 1 + 2 * 3 }} {{ (1 + 2) * 3 }} {{ 7 / 2 }} {{ 6 / 2 }} {{ -7 % 4 }} {{ 1 -1 }}", "7 9 3.5 3 -3 0"],
  ["{{ 1 / 0 }} {{ 0 / 0 + 1 }} {{ 1 / 100000000 }}", "NaN NaN 0.00000001"],
  ["{{ 100000000000.0 * 100000000000.0 }}", "10000000000000000000000"],
  [
    "{% set x = half | round %}{{ x }} {{ x ~ '%' }} {{ 2.0 ~ '%' }} {{ 3 in [x] }} {{ x == 3 }}",
    "3 3.0% 2% false true",
  ],
  ["{{ 1 - 4 | abs }} {{ numbers | length * 2 + 1 }} {{ word ~ 1 | upper }}", "3 12 TERA1"],
  ["{{ 1 + numbers | length }}", /expected a number, found an array/],
  ["{{ 1 % 0 }}", /division by zero/],
  ["{{ 9000000000000000000 * 2 }}", /too large/],
  ["{{ word ~ nothing }}", /joins strings and numbers, not null/],
  ["{{ 'a' < 'b' }}", /expected a number/],
  ["{{ 1 / 0 > 1 }}", /NaN/],
]);

// Paths
table([
  ["{{ commits.0.id }}{{ commits[1]['author'].name }}{{ map['a.b'] }}{{ map.10 }}", "1Al5true"],
  ["{% set key = 'a' %}{{ map[key] }}{{ numbers[commits.1.id] }}", "x2"],
  ["{% set map = 1 %}{{ map }}{{ map.a }}", "1x"],
  ["{{ numbers[-1] }}", /"numbers\[-1\]" is not defined/],
  ["{{ gone | default(value=1) }}{{ nothing | default(value=2) }}{{ empty | default(value=3) }}", "12"],
  ["{{ nothing | as_str | default(value=1) }}", ""],
  ["{{ gone | upper | default(value=1) }}", /"gone" is not defined/],
]);

// Conditions
table([
  [branch("zero or empty or none or nothing or gone or gone.deeper or 0.0"), "n"],
  [branch("map and word and half and not gone"), "y"],
  [branch("yes or no and no") + branch("(yes or no) and no"), "yn"],
  [branch("'a' in map and 'er' in word and 4 not in numbers and 'A' in ['a' | upper]"), "y"],
  [branch("not three == 3") + branch("not numbers | length > 9"), "ny"],
  [branch("three != 'a'") + branch("three == 'a'") + branch("word != nothing"), "nny"],
  [branch("three | upper") + branch("not three | upper") + branch("not gone | upper"), "nny"],
  [branch("'a' | replace(from='a', to='')"), "y"],
  [branch("(not yes)"), "y"],
  ["{{ not three == 3 }} {{ not word }} {{ word and three }}", "true false true"],
  ["{% if no %}a{% elif zero %}b{% elif yes %}c{% else %}d{% endif %}", "c"],
  ["{% if no %}{{ 1 | unheard_of }}{% endif %}", ""],
  [branch("gone == 1"), /"gone" is not defined/],
  [branch("range(end=1)"), /must give a boolean/],
  [branch("1 in word"), /cannot look for a number in a string/],
]);

// Loops and assignments
table([
  [
    "{% for n in [7, 8] %}{{ loop.index }}{{ loop.index0 }}{{ loop.first }}{{ loop.last }} {% endfor %}",
    "10truefalse 21falsetrue ",
  ],
  ["{% for key, value in map %}{{ key }}={{ value }} {% endfor %}", "10=true 9= a=x a.b=5 b=1 "],
  ["{% set s = 'a😀🇩🇪' %}{% for c in s %}{{ c }},{% endfor %}", "a,😀,🇩🇪,"],
  ["{% for n in none %}a{% else %}b{% endfor %}", "b"],
  [
    "{% for n in numbers %}<{% if n == 1 %}{% continue %}{% elif n == 2 %}{% break %}{% endif %}{{ n }}>{% endfor %}",
    "<3><<",
  ],
  ["{% for a in [1, 2] %}{% for b in numbers %}{% break %}{% endfor %}{{ loop.index }}{% endfor %}", "12"],
  ["{% for a in [1, 2] %}{% for b in none %}{% else %}{% break %}{% endfor %}{{ a }}{% endfor %}", ""],
  ["{% set x = 0 %}{% for n in [1, 2] %}{{ x }}{% set x = n %}{{ x }}{% endfor %}{{ x }}", "01020"],
  ["{% for n in [1, 2] %}{{ x | default(value='-') }}{% set_global x = n %}{% endfor %}{{ x }}", "-12"],
  ["{% if yes %}{% set x = 1 %}{% endif %}{{ x }}", "1"],
  ["{% for n in map %}{% endfor %}", /needs two names/],
  ["{% for k, v in numbers %}{% endfor %}", /takes one name/],
  ["{% for n in nothing %}{% endfor %}", /cannot loop over null/],
]);

// Macros and sections
table([
  ["{{ self::m(a=1) }}{{ self::m(a=2, b='x') | upper }}{% macro m(a, b='-') %}{{ a }}{{ b }}{% endmacro m %}", "1-2X"],
  [
    "{% macro m() %}{{ word }}{{ x | default(value='-') }}{% set_global x = 2 %}{% endmacro %}{% set x = 1 %}{{ self::m() }}{{ x }}",
    "tera-1",
  ],
  [
    "{% macro m(n) %}{{ n }}{% if n %}{{ self::m(n=n - 1) }}{% endif %}{{ n }}{% endmacro %}{{ self::m(n=2) }}",
    "210012",
  ],
  [
    "{% macro m(a) %}{% for b in [2] %}{{ __tera_context }}{% endfor %}{% endmacro %}{{ self::m(a=1) }}",
    '{\n  "a": 1,\n  "b": 2\n}',
  ],
  ["{% macro m(a) %}{% endmacro %}{{ self::m() }}", /needs the argument "a"/],
  ["{% filter upper %}a {{ word }}{% endfilter %}{% block b %}c{% endblock b %}", "A TERAc"],
  ["{% raw %}{{ a }}{% if %}{% endraw %}{# {{ b }} #}", "{{ a }}{% if %}"],
  ["{% include 'x' ignore missing %}a", "a"],
  ["{% include 'x' %}", /stands alone/],
]);

// White space
table([
  ["a \n{{- 1 -}}\n b {#- c -#} d {%- if yes -%} e {%- else -%} f {%- endif -%} g", "a1bdeg"],
  ["a {# c #}{{- 1 }} {{ 2 -}}{# c #} b", "a 1 2 b"],
  ["{% raw -%} a {%- endraw -%} b", "ab"],
  ["\u0085\u00a0{{- 1 -}}\ufeff", "1\ufeff"],
  ["{% for n in [] -%} a {%- else -%} b {{- 1 }} {%- endfor -%} c", " b 1 c"],
  ["{% for n in [1] -%} a {% else %} b {%- endfor %}", "a"],
]);

// Syntax errors
table([
  ["{% if yes %}", /"if" is never closed/],
  ["{% for n in none %}{% endif %}", /expected {% endfor %}, found "endif"/],
  ["{% endfor %}", /no opening tag/],
  ["{% break %}", /outside a loop/],
  ["{{ 'a }}", /string is never closed/],
  ["{# a", /comment is never closed/],
  ["{{ a b }}", /expected "}}", found "b"/],
  ["{{ a | truncate(7) }}", /name of an argument/],
  ["{% macro m() %}{% endmacro %}{% macro m() %}{% endmacro %}", /defined twice/],
]);

test.run();
