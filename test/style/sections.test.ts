import { test } from "uvu";
import * as assert from "uvu/assert";
import { nextSection, styleOf } from "./next-section";

const MESSAGES = [
  "fix(tax): round once (#7)\n\nCloses #5, #6",
  "feat!: drop IE\n\nBREAKING CHANGE: use another browser",
  "perf: cache prices",
  "chore: tidy",
];
const link = (number: number) => `([aaaaaa${number}](~/commit/aaaaaa${number}…))`;
const OLD = "([bbbbbb1](~/commit/bbbbbb1…))";
const headingsOf = (text: string) => text.match(/^#{3,} .*/gm);

const FILES: Record<string, [file: string, next: string]> = {
  "release-please, after a first release": [
    `## 1.0.0 (2024-01-02)\n\n\n### Bug Fixes\n\n* old ${OLD}\n`,
    `## [1.1.0](~/compare/v1.0.0...v1.1.0) (2024-06-01)


### ⚠ BREAKING CHANGES

* use another browser

### Features

* drop IE ${link(2)}


### Bug Fixes

* **tax:** round once ([#7](~/issues/7)) ${link(1)}, closes [#5](~/issues/5) [#6](~/issues/6)


### Performance Improvements

* cache prices ${link(3)}
`,
  ],
  changelogen: [
    "## v1.0.0\n\n[compare changes](~/compare/v0.9.0...v1.0.0)\n\n### 🩹 Fixes\n\n- Old ([bbbbbb1](~/commit/bbbbbb1))\n\n### ❤️ Contributors\n\n- Author ([@author](https://x.test/author))\n",
    `## v1.1.0

[compare changes](~/compare/v1.0.0...v1.1.0)

### 🚀 Enhancements

- ⚠️  Drop IE ([aaaaaa2](~/commit/aaaaaa2))

### 🔥 Performance

- Cache prices ([aaaaaa3](~/commit/aaaaaa3))

### 🩹 Fixes

- **tax:** Round once ([#7](~/pull/7))

### 🏡 Chore

- Tidy ([aaaaaa4](~/commit/aaaaaa4))

#### ⚠️ Breaking Changes

- ⚠️  Drop IE ([aaaaaa2](~/commit/aaaaaa2))

  use another browser

### ❤️ Contributors

- Author ([@author](https://x.test/author))
`,
  ],
  commitizen: [
    "## v1.0.0 (2024-01-02)\n\n### Fix\n\n- old\n",
    "## v1.1.0 (2024-06-01)\n\n### BREAKING CHANGE\n\n- use another browser\n\n### Feat\n\n- drop IE\n\n### Fix\n\n- **tax**: round once (#7)\n\n### Perf\n\n- cache prices\n",
  ],
  changesets: [
    "## 1.0.0\n\n### Patch Changes\n\n- [#3](~/pull/3) bbbbbb1 Thanks [@a](https://x.test/a)! - Old\n\n- bbbbbb2: Older\n",
    "## 1.1.0\n\n### Major Changes\n\n- aaaaaa2: Drop IE\n\n  use another browser\n\n### Patch Changes\n\n- [#7](~/pull/7) aaaaaa1 - tax: Round once\n\n- aaaaaa3: Cache prices\n",
  ],
  "git-cliff": [
    "## [1.0.0] - 2024-01-02\n\n### 🐛 Bug Fixes\n\n- Old\n- *(cart)* Older\n",
    "## [1.1.0] - 2024-06-01\n\n### 🚀 Features\n\n- [**breaking**] Drop IE\n\n  use another browser\n\n### 🐛 Bug Fixes\n\n- *(tax)* Round once (#7)\n\n### ⚡ Performance\n\n- Cache prices\n\n### ⚙️ Miscellaneous Tasks\n\n- Tidy\n",
  ],
  "bold groups with no blank lines, fixes first": [
    "1.0.0\n-----\n**Bugfixes**\n- old\n\n**Features**\n- older\n\n**Improvements**\n- oldest\n",
    "1.1.0\n-----\n**Bugfixes**\n- tax: round once (#7)\n\n**Features**\n- **Breaking:** drop IE\n\n  use another browser\n\n**Performance**\n- cache prices\n",
  ],
  "a group for breaking changes": [
    "## 1.0.0\n\n### Breaking\n\n- old\n\n### Added\n\n- older\n",
    "## 1.1.0\n\n### Breaking\n\n- drop IE\n\n  use another browser\n\n### Changed\n\n- cache prices\n\n### Fixed\n\n- tax: round once (#7)\n",
  ],
};

for (const [name, [file, next]] of Object.entries(FILES)) {
  test(name, () => assert.fixture(nextSection(file, MESSAGES), next));

  test(`${name}: a section of ours teaches nothing else`, () => {
    const options = { tag: "v1.2.0", previous: "v1.1.0" };
    assert.fixture(nextSection(`${next}\n${file}`, MESSAGES, options), nextSection(file, MESSAGES, options));
  });

  test(`${name}: line ends make no difference`, () => {
    assert.equal(styleOf(file.replaceAll("\n", "\r\n")), styleOf(file));
  });
}

const linked = (version: string, ...groups: string[]) =>
  `## [${version}](~/compare/a...b) (2024-01-02)\n\n${groups.map((name) => `### ${name}\n\n* old ${OLD}\n\n`).join("")}`;

test("a type is listed if the file lists it, and not for one breaking change", () => {
  const messages = ["docs: a", "refactor: b", "build: c"];
  const file = linked("1.0.0", "Documentation") + linked("0.9.0", "BREAKING CHANGES", "Code Refactoring");
  assert.equal(headingsOf(nextSection(file, messages)), ["### Documentation"]);
});

test("upkeep that only old sections list is left out", () => {
  const newer = [9, 8, 7, 6, 5, 4].map((minor) => linked(`0.${minor}.0`, "Features")).join("");
  assert.equal(headingsOf(nextSection(linked("0.1.0", "Chores"), ["chore: a"])), ["### Chores"]);
  assert.is(headingsOf(nextSection(newer + linked("0.1.0", "Chores"), ["chore: a"])), null);
});

test("after a change of tools, the older sections count for nothing", () => {
  const older = "## [0.9.0] - 2024-01-01\n\n### Added\n\n- One\n\n## [0.8.0] - 2023-01-01\n\n### Added\n\n- Two\n";
  assert.match(nextSection(linked("1.0.0", "Bug Fixes") + older, ["feat: a"]), `### Features\n\n* a ${link(1)}\n`);
});

test("one section that was edited by hand does not end the links", () => {
  const edited = linked("1.0.0", "Features").replace(` ${OLD}`, "");
  assert.match(nextSection(edited + linked("0.9.0", "Features") + linked("0.8.0", "Features"), ["feat: a"]), link(1));
});

test("breaking notes stay below the groups where the file has them there", () => {
  const file = linked("1.0.0", "Bug Fixes", "Features", "BREAKING CHANGES");
  assert.equal(headingsOf(nextSection(file, MESSAGES.slice(0, 3))), [
    "### Bug Fixes",
    "### Features",
    "### Performance Improvements",
    "### BREAKING CHANGES",
  ]);
});

test("a first title at the top level tells semantic-release's names, order and levels", () => {
  const file = `# 1.0.0 (2024-01-02)\n\n### Features\n\n* old ${OLD}\n`;
  assert.equal(headingsOf(nextSection(file, MESSAGES.slice(0, 2))), [
    "### Bug Fixes",
    "### Features",
    "### BREAKING CHANGES",
  ]);
  assert.match(nextSection(file, [], { tag: "v1.0.1" }), /^## \[1\.0\.1\]\(/);
});

test("a paragraph that is a change of its own gets an entry, and a bullet does not", () => {
  const file = linked("1.0.0", "Bug Fixes");
  assert.match(nextSection(file, ["fix: a\n\nfix: b"]), `* a ${link(1)}\n* b ${link(1)}\n`);
  assert.not.match(nextSection(file, ["fix: a\n\n* fix: b"]), "* b");
});

test("issues that the body only names follow, but not in release-please's spacing", () => {
  const [file, message] = [linked("1.0.0", "Bug Fixes"), "fix: a\n\nAs in #4.\n\nCloses #5"];
  assert.match(nextSection(file, [message]), ", closes [#5](~/issues/5), references [#4](~/issues/4)\n");
  assert.match(nextSection(file.replace("\n\n", "\n\n\n"), [message]), ", closes [#5](~/issues/5)\n");
});

test("the file's entries outrank its spacing on issues that are only named", () => {
  const [file, message] = [linked("1.0.0", "Bug Fixes"), "fix: a\n\nAs in #4."];
  const showing = file.replace("\n\n", "\n\n\n").replace(OLD, `${OLD}, references [#2](~/issues/2)`);
  assert.match(nextSection(showing, [message]), ", references [#4](~/issues/4)\n");
  assert.not.match(nextSection(file.replaceAll("\n* ", "\n- "), [message]), "#4");
});

test("the newest section decides on groups, unless it is a short list that needed none", () => {
  const grouped = (version: string) => `## ${version}\n### Fixed\n- x\n`;
  const flat = (version: string, items = "- x\n") => `## ${version}\n${items}`;
  const hasGroups = (file: string) => nextSection(file, ["fix: a"]).includes("### Fixed");
  const older = grouped("0.9.0") + grouped("0.8.0");
  assert.ok(hasGroups(grouped("1.0.0") + flat("0.9.0") + flat("0.8.0")));
  assert.ok(hasGroups(flat("1.0.0") + older));
  assert.not(hasGroups(flat("1.0.0", "* x\n") + older));
  assert.not(hasGroups(flat("1.0.0", "- x\n- y\n- z\n") + older));
});

test("commits are linked from the first section that links them", () => {
  const file = `## 1.0.0\n- x ${OLD}\n## 0.9.0\n- y\n## 0.8.0\n- z\n`;
  assert.is(nextSection(file, ["fix: a"]), `## 1.1.0\n- a ${link(1)}\n`);
});

test("scopes stay sorted, before the entries that have none", () => {
  const file = `## 1.0.0\n${[..."abcde"].map((scope) => `- ${scope}: x\n`).join("")}`;
  assert.is(nextSection(file, ["fix: c", "fix(z): a", "fix(y): b"]), "## 1.1.0\n- y: b\n- z: a\n- c\n");
});

test("entries that were added by hand to old sections do not end the links either", () => {
  const byHand = (version: string) => `${linked(version, "Features").replace("old", "old (#3)")}* by hand\n\n`;
  assert.match(nextSection(byHand("1.0.0") + byHand("0.9.0"), ["feat: a"]), `* a ${link(1)}`);
});

test("the numbers tell whether the newest entry comes first", () => {
  const order = (...numbers: number[]) =>
    nextSection(`## 1.0.0\n${numbers.map((number) => `- x (#${number})\n`).join("")}`, ["fix: a", "fix: b"]);
  assert.equal([order(1, 2, 3), order(3, 2, 1)], ["## 1.1.0\n- a\n- b\n", "## 1.1.0\n- b\n- a\n"]);
});

test("the file's addresses serve without a remote", () => {
  assert.match(
    nextSection(linked("1.0.0", "Bug Fixes"), ["fix: a (#7)"], { hasOrigin: false }),
    `* a ([#7](~/issues/7)) ${link(1)}`,
  );
});

test("groups in another language are known, and a new one is named in it", () => {
  const section = nextSection("## 1.0.0\n\n### Hinzugefügt\n\n- a\n\n### Behoben\n\n- b\n", [
    "feat: c",
    "fix: d",
    "refactor: e",
  ]);
  assert.is(section, "## 1.1.0\n\n### Hinzugefügt\n\n- c\n\n### Behoben\n\n- d\n\n### Geändert\n\n- e\n");
});

test("where each entry is one link, so are the new ones that have a pull request", () => {
  const section = nextSection("## 1.0.0\n\n- [add a cart](~/pull/3)\n", ["fix: a] b (#7)", "fix: c"]);
  assert.is(section, "## 1.1.0\n\n- [a\\] b](~/pull/7)\n- c\n");
});

test.run();
