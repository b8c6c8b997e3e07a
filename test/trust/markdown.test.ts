import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openProject, readChangelog, renderChangelog, updateChangelogs } from "../../src";
import { escapeMarkdown } from "../../src/render/escape";
import { inline } from "../../src/render/inline";
import { proseWithoutMentions, withoutMentions } from "../../src/render/mentions";
import { proseLines } from "../../src/render/prose";
import { ENV, history } from "../helpers/repository";

const parser = new MarkdownIt({ html: true, linkify: true });

/** What a text makes of the page around it. */
function structureOf(markdown: string) {
  const found = { references: {} };
  const tokens = parser.parse(markdown, found);
  const spans = tokens.flatMap(({ children }) => children ?? []);
  return {
    headings: tokens.flatMap(({ type }, index) => (type === "heading_open" ? tokens[index + 1].content : [])),
    definitions: Object.entries(found.references).map(([label, { href }]) => `${label} ${href}`),
    html: [...tokens, ...spans].filter(({ type }) => type.startsWith("html")).map(({ content }) => content),
    text: spans.map(({ type, content }) => (type === "text" ? content : " ")).join(""),
  };
}

const MARKS = ["", "", "", "> ", ">", "- ", "* ", "+\t", "1. ", "2) ", " ", "  ", "    ", "\t"];
const CONTENTS = [
  ...["", "", "evil", "# evil", "## [evil] - 2024-01-01", "#", "---", "===", "-", "=", "* * *"],
  ...["[evil]: http://evil.example", "[evil]:", "http://evil.example", "[evil", "evil]: /evil", "[", "]: /evil"],
  ...["[evil\\]]: /evil", "[evil\\", "[1.0.0]: /evil", "[evil] [evil", "\\", "\r# evil", "\x1b[0m# evil"],
  ...["```", "````", "~~~", "```evil", "`", "`evil", "<h1>evil</h1>", "`<h1>`", "<!--", "<div", "\u2028# evil"],
  ...[
    "@evil",
    "`@evil",
    "`a`@evil",
    "\\@evil",
    "_@evil_",
    "@evil/evil@evil",
    "feat!: evil",
    "fix(# evil): [evil]: /evil",
  ],
];
const line = fc.tuple(fc.array(fc.constantFrom(...MARKS), { maxLength: 3 }), fc.constantFrom(...CONTENTS));
const bodies = fc
  .array(line, { minLength: 1, maxLength: 6 })
  .map((lines) => lines.map(([marks, content]) => marks.join("") + content).join("\n"));

test("prose defines no link and no heading, and leaves what follows it alone", () => {
  const property = fc.property(bodies, fc.constantFrom("", "  "), (body, indent) => {
    const lines = proseLines(body).map((text) => indent + text);
    const { headings, definitions, html } = structureOf(`- entry\n\n${lines.join("\n")}\n\n## Next\n`);
    assert.equal({ headings, definitions, html }, { headings: ["Next"], definitions: [], html: [] });
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

const PIECES = [
  "https://a.example/",
  "www.a.example/",
  "`",
  "`",
  "<img src=x>",
  "<img src=x>",
  "\\",
  " ",
  "a",
  "[a](",
  '"',
  ")",
  "|",
  "\n",
  "\n-|-\n",
];

test("no address, link or table opens a code span to the HTML in it", () => {
  const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 9 }).map((pieces) => pieces.join(""));
  const examples = [
    "https://a.example/`<img src=x>`",
    "https://a.example/<img src=x>",
    "[a](b`)<img src=x>`",
    "`a|<img src=x>`\n-|-",
  ];
  const property = fc.property(texts, (text) => {
    const line = text.replaceAll("\n", " ");
    for (const markdown of [proseLines(text).join("\n"), escapeMarkdown(line), inline(line, undefined)]) {
      assert.equal(structureOf(markdown).html, []);
      // GitHub's links run further than this parser's.
      if (!/`.*(?:https|www)/s.test(text)) assert.not.match(markdown, /(?:https:|www\.)[^\s]*<img/);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 4000, examples: examples.map((text) => [text]) });
  assert.is(
    escapeMarkdown("`https://a.example/` and https://a.example/a_b"),
    "`https://a.example/` and https://a.example/a_b",
  );
  assert.is(proseLines('[a](/a_(b) "c") of `Vec<T>`')[0], '[a](/a_(b) "c") of `Vec<T>`');
});

test("ordinary Markdown in a body is kept", () => {
  const body =
    "> [a link](/a), and\n\n- [another over\n  two lines](/b)\n- [x] done\n1. #12\n\n```sh\n# a comment\n```";
  assert.is(proseLines(body).join("\n"), body);
});

const SUMMARIES = [
  "feat!: a\n\nBREAKING CHANGE: b\n",
  "fix!: a\n\n",
  "Squash (#1)\n\n* feat!: ",
  "Added a\n\n",
  "fix: ",
  "Fix ",
];
const repo = history().commit("feat: start").tag("v1.0.0");
const stream = fc.sample(bodies, { seed: 2, numRuns: 1200 }).map((body, index) => {
  const message = SUMMARIES[index % SUMMARIES.length].replace(" a\n", ` a${index}\n`) + body;
  const who = `committer A <a@example.com> ${1_710_000_000 + index} +0000`;
  const parent = index === 0 ? "from v1.0.0^0\n" : "";
  return `commit refs/heads/main\n${who}\ndata ${Buffer.byteLength(message)}\n${message}\n${parent}`;
});
repo.gitWith({ input: stream.join("") }, "fast-import", "--quiet");
repo.git("remote", "add", "origin", "https://github.com/acme/shop");

/** Gives the page's text. */
function assertUnshaped(markdown: string, ownTitle: RegExp, titles: number) {
  const { headings, definitions, html, text } = structureOf(markdown);
  assert.ok(text.split("evil").length > 100);
  const isForged = (words: string) => /evil|^$/i.test(words);
  assert.equal([...headings.filter(isForged), ...definitions.filter(isForged), ...html], []);
  assert.is(headings.filter((title) => ownTitle.test(title)).length, titles);
  return text;
}

for (const preset of ["keepachangelog", "detailed", "github", "journal"] as const) {
  test(`${preset}: no message shapes the page`, async () => {
    const project = await openProject({ cwd: repo.path, env: ENV, preset });
    const markdown = await renderChangelog(project, await readChangelog(project, { releases: "all" }));
    const text = assertUnshaped(markdown, /Unreleased|1\.0\.0/, 2);
    if (preset === "github") assert.equal(text.match(/.{0,20}(?<![a-z\d])@evil.{0,20}/g), null);
  });
}

const COMMIT = "([abcdef0](https://github.com/acme/shop/commit/abcdef0))";
for (const [habit, file] of Object.entries({
  "a flat list": "# Changes\n\n1.0.0\n-----\n\n* start\n* more\n",
  "groups and notes": `## [1.0.0](https://github.com/acme/shop/compare/v0.9.0...v1.0.0) (2024-01-01)\n\n\n### Features\n\n* start ${COMMIT}\n`,
  "link definitions":
    "## [1.0.0] - 2024-01-01\n\n### Added\n\n- Start\n\n[1.0.0]: https://github.com/acme/shop/releases/tag/v1.0.0\n",
})) {
  test(`in a file with ${habit}, no message shapes the page`, async () => {
    const project = await openProject({ cwd: repo.write({ "CHANGELOG.md": file }).path, env: ENV });
    const [{ text }] = await updateChangelogs(project, { tag: "v2.0.0", check: true });
    assertUnshaped(text, /[12]\.0\.0/, 2);
  });
}

for (const [given, expected] of [
  ["load @types/node later.", "load `@types/node` later."],
  ["pin @types/node@20.1", "pin `@types/node@20.1`"],
  ["thanks @ann-lee, (@bob).", "thanks `@ann-lee`, (`@bob`)."],
  ["the @no\\_op\\_ mark", "the `@no_op_` mark"],
  ["`@kept` and `a`@b", "`@kept` and `a` `@b`"],
  ["ann@example.com, vite@5, @ 3", "ann@example.com, vite@5, @ 3"],
  ["https://example.com/@ann [a](/@ann)", "https://example.com/@ann [a](/@ann)"],
]) {
  test(`mentions in: ${given}`, () => assert.is(withoutMentions(given), expected));
}

test("a note's code blocks keep their decorators", () => {
  const code = "\n\n    @Old()\n    @Other\n\n```ts\n@New()\n```";
  assert.is(proseWithoutMentions(`Use @New.${code}`), `Use \`@New\`.${code}`);
});

test("a tag's name shows as it is in every title", () => {
  const name = "_a_&amp;<b>`c`]-1.0.0";
  const tagged = history().commit("feat: start").tag(name);
  for (const preset of ["keepachangelog", "detailed", "github", "journal"]) {
    const { text, html } = structureOf(tagged.journal("--preset", preset));
    assert.ok(text.includes(name), `${preset}: ${text}`);
    assert.equal(html, []);
  }
  tagged.journal("update");
  assert.is(tagged.run("update", "--check").status, 0);
});

test.run();
