import { test } from "uvu";
import * as assert from "uvu/assert";
import { render, table } from "./render";

/** Rows of one expression each. */
const expressions = (rows: [string, string | RegExp][]) =>
  table(rows.map(([expression, expected]) => [`{{ ${expression} }}`, expected]));

// Strings
expressions([
  ["'ßa' | upper", "SSA"],
  ["'ÉA' | lower", "éa"],
  ["'éA B' | capitalize", "Éa b"],
  [`"'tis o'NEIL x_y 3RD" | title`, "'Tis O'neil X_y 3rd"],
  ["' a ' | trim_start", "a "],
  ["' a ' | trim_end", " a"],
  ["'vv1v' | trim_start_matches(pat='v')", "1v"],
  ["'.a..' | trim_end_matches(pat='.')", ".a"],
  ["'abc' | truncate(length=3)", "abc"],
  ["'abcd' | truncate(length=3)", "abc…"],
  ["'e\u0301🇩🇪x' | truncate(length=2, end='')", "e\u0301🇩🇪"],
  ["' a  b c' | wordcount", "3"],
  ["'a-b' | replace(from='-', to='$&')", "a$&b"],
  ["'a😀' | replace(from='', to='-')", "-a-😀-"],
  ["'a\nb' | split(pat='\\n')", "[a, b]"],
  ["'a\r\n\nb\n' | indent", "a\n\n    b"],
  ["'a\n\nb' | indent(prefix='>', first=true, blank=true)", ">a\n>\n>b"],
  ["'a<!-- b > c -->d<e<f>g<' | striptags", "adg<"],
  ["'<!-- a >\n--> b' | striptags", "\n--> b"],
  ["'<a> \n <b> c' | spaceless", "<a><b> c"],
  ["'a\r\nb\n' | linebreaksbr", "a<br>b<br>"],
  ["`'\"\\` | addslashes", "\\'\\\"\\\\"],
  ["`<'/&` | escape", "&lt;&#x27;&#x2F;&amp;"],
  ["`<'/&` | escape_xml", "&lt;&apos;/&amp;"],
  ["'a %/é~' | urlencode", "a%20%/%C3%A9~"],
  ["'a_/😀' | urlencode_strict", "a%5F%2F%F0%9F%98%80"],
  ["'🚀 Größe, 日本語 & Новая 📝' | slugify", "rocket-grosse-ri-ben-yu-novaia-memo"],
  ["three | upper", /filter "upper": the value must be a string, not 3/],
  ["word | replace(from='a')", /the argument "to" is missing/],
]);

// Arrays and objects
expressions([
  ["[numbers | first, numbers | last, numbers | nth(n=2), numbers | nth(n=9), none | last]", "[3, 1, 2, , ]"],
  ["[numbers | length, map | length, '🎟x' | length]", "[4, 5, 2]"],
  ["[numbers | reverse, 'a😀' | reverse]", "[[1, 2, 1, 3], 😀a]"],
  ["numbers | join(sep='\\t')", "3\t1\t2\t1"],
  ["[10, 9, 1.5] | sort", "[1.5, 9, 10]"],
  ["['😀', 'ｚ', 'a', 'Z'] | sort", "[Z, a, ｚ, 😀]"],
  ["commits | sort(attribute='author.name') | map(attribute='id')", "[2, 3, 1]"],
  ["commits | sort(attribute='scope')", /no attribute "scope"/],
  ["[1, 'a'] | sort", /cannot compare a number with a string/],
  ["[words | unique, words | unique(case_sensitive=true)]", "[[b, A, é, Z], [b, A, a, é, Z]]"],
  ["commits | unique(attribute='group') | map(attribute='id')", "[1, 2]"],
  ["commits | filter(attribute='scope') | map(attribute='id')", "[1]"],
  ["commits | filter(attribute='group', value='fix') | map(attribute='id')", "[1, 3]"],
  ["commits | map(attribute='scope')", "[ui]"],
  ["[10, 9, 10] | group_by(attribute='') | json_encode", '{"10":[10,10],"9":[9]}'],
  ["commits | group_by(attribute='scope') | length", "1"],
  ["[numbers | slice(start=1, end=-1), numbers | slice(start=-9, end=1)]", "[[1, 2], [3]]"],
  ["[1] | concat(with=[2]) | concat(with=3)", "[1, 2, 3]"],
  ["[map | get(key='a'), map | get(key='z', default=1), map | get(key='9', default=1)]", "[x, 1, ]"],
  ["map | get(key='z')", /no key "z"/],
  ["[1.0, 1 / 100000000, 'a', none] | json_encode(pretty=true)", '[\n  1.0,\n  1e-8,\n  "a",\n  []\n]'],
  ["three | as_str | length", "1"],
]);

// Numbers
expressions([
  ["['12' | int, '1.9' | int, 'x' | int(default=7), '0x1F' | int(base=16), -2.7 | int]", "[12, 1, 7, 31, -2]"],
  ["['1e3' | float, 'x' | float(default=1.5), 3 | float] | json_encode", "[1000.0,1.5,3.0]"],
  ["[-2.5 | round, 2.51 | round(method='ceil', precision=1), 2.9 | round(method='floor')]", "[-3, 2.6, 2]"],
  ["[1 | pluralize, 0 | pluralize, -1 | pluralize(singular='y', plural='ies')]", "[, s, y]"],
  ["[1000 | filesizeformat, 1024 | filesizeformat, 1152 | filesizeformat]", "[1000 B, 1 kB, 1.12 kB]"],
  ["123456789 | filesizeformat(binary=true)", "117.74 MiB"],
]);

// Dates
expressions([
  ["when | date", "2020-09-19"],
  [
    "when | date(format='%c|%v|%r|%D|%s|%_m|%-j|%q|%%')",
    "Sat Sep 19 12:26:40 2020|19-Sep-2020|12:26:40 PM|09/19/20|1600518400| 9|263|3|%",
  ],
  ["'2021-01-03' | date(format='%A %U %W %G-%V %u %w %l%P')", "Sunday 01 00 2020-53 7 0 12am"],
  ["when | date(format='%+ %Z', timezone='Asia/Kolkata')", "2020-09-19T17:56:40+05:30 IST"],
  ["when | date(format='%R %z %Z', timezone='America/Sao_Paulo')", "09:26 -0300 -03"],
  ["when | date(format='%Z', timezone='Europe/Berlin')", "CEST"],
  ["'2020-01-02T03:04:05.12+02:00' | date(format='%+ %6f %f')", "2020-01-02T03:04:05.120+02:00 120000 120000000"],
  ["'2020-01-02T23:00:00Z' | date(timezone='Asia/Tokyo')", "2020-01-03"],
  ["when | date(format='%B', locale='fr_FR')", "September"],
  ["when | date(format='%Q')", /"%Q" is no date format/],
  ["when | date(timezone='Narnia')", /unknown time zone/],
  ["'2021-02-30' | date", /is no date/],
  ["nothing | date", /not null/],
]);

// Tests and functions
expressions([
  ["[nothing is defined, gone is undefined, gone is not defined]", "[true, true, true]"],
  [
    "[word is string, half is number, map is object, map is iterable, word is iterable]",
    "[true, true, true, true, false]",
  ],
  ["[three is odd, three is even, three is divisibleby(3), three is divisibleby(0)]", "[true, false, true, false]"],
  ["[word is starting_with('t'), word is ending_with('t'), word is matching('(?i)^TE')]", "[true, false, true]"],
  ["[word is containing('er'), numbers is containing(4), map is containing('a')]", "[true, false, true]"],
  ["gone is string", /not defined/],
  ["word is matching('(')", /test "matching"/],
  ["range(start=1, end=6, step_by=2)", "[1, 3, 5]"],
  ["range(start=2, end=1)", /start lies after the end/],
  ["get_random(start=4, end=5)", "4"],
  ["throw(message='stop')", /stop/],
  ["get_env(name='PATH')", /"PATH" is not set/],
]);

// The filters that come from git-cliff
expressions([
  ["'éA' | upper_first", "ÉA"],
  ["'a1b22' | replace_regex(from='(\\d+)', to='<$1>')", "a<1>b<22>"],
  ["['a1b22' | find_regex(pat='\\d+'), 'a1b22' | split_regex(pat='\\d+')]", "[[1, 22], [a, b, ]]"],
  ["commits | commit_groups | map(attribute='group')", "[fix, feat]"],
  ["commits | commit_groups(groups=['feat']) | map(attribute='commits.0.id')", "[2, 1]"],
  ["'*a*' | escape_markdown", "\\*a\\*"],
  ["none | group_by_scope(scope='x')", /"major", "minor" or "patch"/],
]);

test("group_by_scope groups exact versions and leaves the others alone", () => {
  const releases = ["v1.2.3", null, "v1.2.0-rc.1", "1.3.0", "v0.10.1"].map((version) => ({ version }));
  const source =
    "{% for name, all in releases | group_by_scope(prefix='v') %}{{ name }}:{{ all | length }} {% endfor %}";
  assert.is(render(source, { releases }), ":1 1.3.0:1 v0.10:1 v1.2:2 ");
});

test("the clock and the environment come from the options", () => {
  const source =
    "{{ now(utc=true) }} {{ now(timestamp=true) }} {{ get_env(name='A') }}{{ get_env(name='B', default=2) }}";
  assert.is(render(source, {}, { now: () => 1500, env: { A: "a" } }), "1970-01-01T00:00:01.500+00:00 1 a2");
});

test.run();
