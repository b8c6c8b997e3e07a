import { test } from "uvu";
import * as assert from "uvu/assert";
import { escapeHtml, escapeMarkdown } from "../../src/render/escape";
import { proseLines } from "../../src/render/prose";
import { entriesOf } from "../helpers/output";
import { history } from "../helpers/repository";

test("a conventional history gets Keep a Changelog, with links and without credentials", () => {
  const repo = history().commits("feat(cart): add it (#1)\n\nCloses #2", "chore: tidy").tag("v1.0.0", "v1.0.0");
  repo
    .commits("fix: see #3", "feat!: drop it\n\nBREAKING CHANGE: use the list")
    .git("remote", "add", "origin", "https://me:secret@github.com/acme/shop.git");
  const home = "https://github.com/acme/shop";
  const link = (revision) => `[${repo.id(revision).slice(0, 7)}](${home}/commit/${repo.id(revision)})`;
  const output = repo.journal();
  assert.is(
    output.slice(output.indexOf("## ")),
    `## [Unreleased]

### Breaking changes

- drop it (${link("HEAD")})

  use the list

### Fixed

- see [#3](${home}/issues/3) (${link("HEAD~1")})

## [1.0.0] - 2024-01-02

### Added

- **cart:** add it ([#1](${home}/pull/1), ${link("HEAD~3")}, closes [#2](${home}/issues/2))

[Unreleased]: ${home}/compare/v1.0.0...HEAD
[1.0.0]: ${home}/releases/tag/v1.0.0
`,
  );
});

test("the layout follows most commits, unless a flag or a configuration pins it", () => {
  const repo = history().commits("feat(api): one", "fix: two", "Added three");
  assert.match(repo.journal(), /^# Changelog/);
  assert.equal(entriesOf(repo.journal("--preset", "journal", "-i", "api"), "Unreleased"), [
    "[Added] three",
    "[Fixed] two",
  ]);
  assert.equal(entriesOf(repo.write({ ".gitjournal.toml": "" }).journal(), "Unreleased"), ["[Added] three"]);
  assert.equal(entriesOf(repo.write({ ".gitjournal.toml": 'convention = "conventional"' }).journal(), "Unreleased"), [
    "**api:** one",
    "two",
  ]);
  assert.match(history().commits("Added a", "Added b", "fix: c").journal(), /^\n# Unreleased/);
});

test("detailed shows contents, titles, notes, yanks and people, but no signature and no bot", () => {
  const bot = { GIT_AUTHOR_NAME: "dependabot[bot]", GIT_AUTHOR_EMAIL: "1+dependabot[bot]@users.noreply.github.com" };
  const repo = history()
    .commit("feat: cart\n\nOne each.\n\nCo-authored-by: typo <second@example.com>", {
      ".mailmap": "Second Author <second@example.com>\n",
    })
    .commit("chore: bump", {}, bot)
    .on("2024-03-02")
    .tag(
      "v1.0.0",
      "First cut\n\n# Why\nBecause.\nYANKED: it leaks\n-----BEGIN PGP SIGNATURE-----\nabc\n-----END PGP SIGNATURE-----\n",
    );
  const output = repo.journal("--preset", "detailed");
  assert.match(output, "## Contents\n\n- [1.0.0](#100---2024-03-01-yanked): First cut\n");
  assert.match(
    output,
    "## [1.0.0] - 2024-03-01 [YANKED]\n\n**First cut**\n\n> **Yanked:** it leaks\n\n**Why**\nBecause.\n\n### Features",
  );
  assert.match(output, /\n {2}One each\.\n[^]*\nThanks to Author and Second Author for contributing\.\n$/);
  assert.match(repo.journal(), "## [1.0.0] - 2024-01-02 [YANKED]");
});

test("a message with no type, or an odd one, has a heading in every preset", () => {
  const repo = history()
    .commits("just words", "<b>: odd")
    .write({ "cliff.toml": "[git]\nfilter_unconventional = false" });
  for (const preset of ["keepachangelog", "detailed", "github"]) {
    const output = repo.journal("--preset", preset);
    assert.match(output, /### Other[^]*- just words/);
    assert.not.match(output, /[^\\]<b>/);
  }
});

test("commit text stays text", () => {
  assert.is(
    escapeMarkdown("# *a* _b_ a_b [c](d) <e> &lt; `<f>` https://x.y/_a_"),
    "\\# \\*a\\* \\_b\\_ a_b \\[c\\](d) \\<e> \\&lt; `<f>` https://x.y/_a_",
  );
  assert.is(escapeHtml("\\\\<b> \\`<i>` ``<u>`` <a@b.c> 1 < 2"), "\\\\\\<b> \\`\\<i>\\` ``<u>`` <a@b.c> 1 < 2");
  assert.is(escapeHtml("\x1b[31mred\x1b]0;title\x07\x08\u202e!"), "red!");
});

test("prose cannot open a heading, define a link or leave a code block open", () => {
  assert.equal(proseLines("## [9.9.9]\n===\n[1.0.0]: x\n~~~js\n```\n<b>"), [
    "\\## [9.9.9]",
    "\\===",
    "\\[1.0.0]: x",
    "````js",
    "```",
    "<b>",
    "````",
  ]);
});

test.run();
