import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { knownStyle, learnStyle } from "../../src/changes/changesets/citations";
import { parseChangesetsConfig, parsePreState } from "../../src/changes/changesets/config";
import { parseChangeset } from "../../src/changes/changesets/file";
import { printChangeset } from "../../src/changes/changesets/print";
import { printChangesetSection } from "../../src/changes/changesets/section";
import { UserError } from "../../src/support/errors";

const parse = (text) => parseChangeset({ file: "a.md", text });
const plain = ({ packages, text }) => ({ packages: packages.map(({ name, level }) => ({ name, level })), text });

function refusal(read) {
  try {
    read();
  } catch (error) {
    assert.instance(error, UserError);
    return `${error.at.line}: ${error.message} (${error.hint})`;
  }
  return assert.unreachable("it was accepted");
}

test("a change file names packages with levels, in any of YAML's quotes", () => {
  assert.equal(plain(parse(`\n---\n"@a/core": minor\n'ui': patch # why\ncli: "none"\n--- \n\nOne.\n\n---\n\nTwo.\n`)), {
    packages: [
      { name: "@a/core", level: "minor" },
      { name: "ui", level: "patch" },
      { name: "cli", level: undefined },
    ],
    text: "One.\n\n---\n\nTwo.",
  });
  assert.equal(parse("---\n---"), { packages: [], text: "" });
});

for (const [text, expected] of [
  ["", /^1: the change file has no front matter/],
  ["\nWish lists\n", /^2: the change file has no front matter/],
  ["---\na: patch\n\nWish lists\n", /^1: the front matter has no closing/],
  ["---\na: patch\nb: minro\n---\n", /^3: "minro" is no level \(did you mean "minor"\?\)/],
  ["---\na:\n---\n", /^2: "a" has no level/],
  ["---\n- a\n---\n", /^2: the front matter is no list of packages/],
  ["---\na: patch\n@b/c: patch\n---\n", /^3: invalid YAML/],
  ["---\na: patch\na: major\n---\n", /^3: invalid YAML/],
]) {
  test(`${JSON.stringify(text)} is refused with its line`, () =>
    assert.match(
      refusal(() => parse(text)),
      expected,
    ));
}

test("a change file that is printed reads the same", () => {
  const name = fc.stringMatching(/^(@[a-z]{1,5}\/)?[a-z][a-z0-9._"#: -]{0,8}$/);
  const named = fc.record({ name, level: fc.constantFrom("major", "minor", "patch", undefined) });
  const text = fc
    .array(fc.constantFrom("---", "a: b", "", "  x", "Größe", "# c"))
    .map((lines) => lines.join("\n").trim());
  const changeset = fc.record({ packages: fc.uniqueArray(named, { selector: (pkg) => pkg.name }), text });
  const holds = (written) => assert.equal(plain(parse(printChangeset(written))), plain(written));
  fc.assert(fc.property(changeset, holds), { seed: 24 });
});

test("any text is read or refused with a place", () => {
  const piece = fc.constantFrom("---", "\n", "\n---\n", "a", ": ", "patch", '"', "[", "&x", "*x", "\t", "? ", "!!");
  const holds = (pieces) => {
    try {
      parse(`---\n${pieces.join("")}`);
    } catch (error) {
      assert.is(error.at?.file, "a.md", error.stack);
    }
  };
  fc.assert(fc.property(fc.array(piece), holds), { seed: 24, numRuns: 500 });
});

test("a fault in the configuration or in pre.json is named with its line", () => {
  const config = (text) => refusal(() => parseChangesetsConfig({ file: "config.json", text }));
  assert.match(config('{\n"fixed": ["a", "b"]\n}'), /^2: "fixed" must be a list of lists/);
  assert.match(config('{\n\n"updateInternalDependencies": "major" }'), /^3: .* must be one of "patch", "minor"/);
  const text = '{ "mode": "pre",\n"tag": "my tag" }';
  assert.match(
    refusal(() => parsePreState({ file: "pre.json", text })),
    /^2: "my tag" cannot be a part of a version/,
  );
});

const COMMIT = "1a2b3c4d".repeat(5);
const SITE = "https://github.com";
const commitLink = `[\`1a2b3c4\`](${SITE}/a/b/commit/${COMMIT})`;
const github = knownStyle({ module: "@changesets/changelog-github", repository: "a/b" });
const sectionOf = (style, ...entries) =>
  printChangesetSection(
    {
      title: "1.1.0",
      entries: entries.map((entry) => ({ level: "patch", commit: COMMIT, pullRequest: 7, users: ["ann"], ...entry })),
      dependencies: ["core@2.0.0"],
      dependencyChanges: [{ commit: COMMIT }],
    },
    style,
  ).replace("## 1.1.0\n\n### Patch Changes\n\n", "");

test("GitHub's module cites what is known, and takes corrections from the file", () => {
  assert.fixture(
    sectionOf(
      github,
      { text: "One", pullRequest: undefined, users: [] },
      { text: "pr: #9\nauthor: @bo\nuser: cy\nTwo" },
    ),
    `- ${commitLink} - One

- [#9](${SITE}/a/b/pull/9) ${commitLink} Thanks [@bo](${SITE}/bo), [@cy](${SITE}/cy)! - Two

- Updated dependencies [${commitLink}]:
  - core@2.0.0
`,
  );
});

const OLD_PULL = `[#1](${SITE}/a/b/pull/1)`;
const OLD_COMMIT = `[\`0f0f0f0\`](${SITE}/a/b/commit/${"0f".repeat(20)})`;
const PULL = `[#7](${SITE}/a/b/pull/7)`;

for (const [older, expected] of [
  ["Fix #3 for @shop/core", "New"],
  ["0f0f0f0: Old", "1a2b3c4: New"],
  [`Old (${OLD_PULL})`, `New (${PULL})`],
  [`Old - by [@x](${SITE}/x) in ${OLD_PULL}`, `New - by [@ann](${SITE}/ann) in ${PULL}`],
  [`${OLD_PULL} ${OLD_COMMIT} - Old`, `${PULL} ${commitLink} - New`],
  [`${OLD_PULL} Thanks @x! - Old`, `${PULL} Thanks @ann! - New`],
]) {
  test(`a changelog with "${older}" is followed`, () => {
    const style = learnStyle([`# a\n\n## 1.0.0\n\n### Patch Changes\n\n- ${older}\n`]);
    assert.is(sectionOf(style, { text: "New" }).split("\n")[0], `- ${expected}`);
  });
}

test("a learned citation keeps its brackets where a part is not known", () => {
  const style = learnStyle([`- Old (${OLD_COMMIT}, ${OLD_PULL})\n\n- Updated dependencies:\n  - a@1.0.0\n`]);
  const expected = `- New (${commitLink})\n\n- Updated dependencies:\n  - core@2.0.0\n`;
  assert.fixture(sectionOf(style, { text: "New", pullRequest: undefined }), expected);
});

test.run();
