import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseTowncrierConfig } from "../../src/changes/towncrier/config";
import { levelOfType, parseFragmentName } from "../../src/changes/towncrier/fragments";
import { defaultLayout } from "../../src/changes/towncrier/layout";
import { learnLayout } from "../../src/changes/towncrier/learn-layout";
import { printTowncrierSection } from "../../src/changes/towncrier/section";

const configOf = (keys = "") => parseTowncrierConfig({ file: "towncrier.toml", text: `[tool.towncrier]\n${keys}` }, "");

test("fragments lie in the directory, or else in the package's newsfragments", () => {
  const folders = (keys) => configOf(keys).sections.map(({ folder }) => folder);
  assert.equal(folders('package = "shop"\npackage_dir = "src"'), ["src/shop/newsfragments"]);
  assert.equal(folders('directory = "news/"\nsection = [{ path = "" }, { name = "Web", path = "web" }]'), [
    "news",
    "news/web",
  ]);
});

test("a fragment's name gives its issue and type", () => {
  const issue = fc.stringMatching(/^[1-9a-z][0-9a-z.-]{0,8}$/);
  const type = fc.constantFrom("feature", "bugfix", "doc");
  const ending = fc.constantFrom("", ".rst", ".2", ".2.md");
  const holds = (issue, type, ending) => {
    assert.equal(parseFragmentName(`${issue}.${type}${ending}`, configOf(), ""), { type, issue });
    assert.equal(parseFragmentName(`+${issue}.${type}${ending}`, configOf(), ""), { type, issue: undefined });
    assert.is(parseFragmentName(`${type}${ending}`, configOf(), ""), undefined);
  };
  fc.assert(fc.property(issue, type, ending, holds), { seed: 24 });
  assert.is(parseFragmentName("007.doc", configOf(), "").issue, "7");
  assert.throws(() => parseFragmentName("x.doc", configOf(`issue_pattern = '\\d+'`), ""), /does not match/);
});

test("the name of a type gives its level", () => {
  assert.equal(configOf().types.map(levelOfType), ["minor", "patch", "patch", "major", "patch"]);
});

const FRAGMENTS = [
  { section: "", type: "feature", issue: "12", text: "Lists.\nThey are long." },
  { section: "", type: "feature", issue: "3", text: "Carts." },
  { section: "", type: "feature", issue: "4", text: "Carts." },
  { section: "", type: "bugfix", issue: undefined, text: "Cents." },
];

for (const [name, keys, section] of [
  [
    "issues that lead",
    'title_format = "shop {version} ({project_date})"\nissue_format = "`#{issue} <https://example.com/{issue}>`_"',
    `shop 1.1.0 (2024-06-01)
=======================

Features
--------

- \`#3 <https://example.com/3>\`_, \`#4 <https://example.com/4>\`_: Carts.

- \`#12 <https://example.com/12>\`_: Lists.
  They are long.


Bugfixes
--------

- Cents.
`,
  ],
  [
    "a title from the template, and issues on a line of their own",
    'filename = "CHANGELOG.md"\ntitle_format = false\nissue_format = "[#{issue}](https://example.com/{issue})"',
    `## [1.1.0](https://example.com/tree/v1.1.0) - 2024-06-01

### Features

* Carts.
  [#3](https://example.com/3),
  [#4](https://example.com/4)
* Lists.
  They are long.
  [#12](https://example.com/12)

### Bugfixes

* Cents.
`,
  ],
  [
    "a date below the title, issues under a label, and a closing rule",
    'title_format = "v{version}"\nissue_format = "{issue}"',
    `v1.1.0
======

*(2024-06-01)*


Features
--------

- Carts.

  *Related:*
  :issue:\`3\`, :issue:\`4\`.

- Lists.
  They are long.

  *Related:*
  :issue:\`12\`.


Bugfixes
--------

- Cents.


----
`,
  ],
  [
    "overlines and bold headings",
    "title_format = false",
    `*******************
v1.1.0 - 2024-06-01
*******************

**Features**
- Carts. [#3 #4]
- Lists.
  They are long. [#12]

**Bugfixes**
- Cents.
`,
  ],
]) {
  test(`with a template of its own, a changelog's style is followed: ${name}`, () => {
    const config = configOf(`template = "news/layout.j2"\n${keys}`);
    const older = section.replaceAll("1.1.0", "1.0.0").replace("2024-06-01", "2023-01-02");
    const layout = learnLayout(
      config,
      defaultLayout(config, false),
      `Intro 0.1\n\n${config.startString}\n${older}\n\n${older}`,
    );
    const values = { name: "", version: "1.1.0", project_date: "2024-06-01" };
    assert.fixture(printTowncrierSection(FRAGMENTS, config, layout, values), section);
  });
}

test.run();
