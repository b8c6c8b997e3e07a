import { test } from "uvu";
import * as assert from "uvu/assert";
import { guessWithPaths, needsPaths } from "../../src/message/guess";
import { isUpkeep } from "../../src/message/guess/kinds";
import { impactOf } from "../../src/message/impact";
import { DEFAULT_GRAMMAR } from "../../src/message/model";
import { parseMessage } from "../../src/message/parse";

const PLAIN = { ...DEFAULT_GRAMMAR, listsPlain: true, guessesCategories: true };
const read = (text: string) => parseMessage(text, PLAIN)!;
const impact = (text: string) =>
  impactOf(read(text), text, { majorCategories: ["Removed"], minorCategories: ["Added"] });

const SUMMARIES = {
  feat: [
    "Add lists",
    "adds lists",
    "ADDED lists",
    "Adding lists",
    "Also support lists",
    "Make the limit configurable",
    "[New] lists",
    "✨ Lists",
    ":sparkles: Lists",
    "Feature/wish lists",
    "Add a test runner option",
    "Add search and docs",
    "⬆️ Add support for Python 3.14",
    "Support 3.12.1",
    "(SHOP-8) Add lists",
    "SHOP-1, SHOP-2: Add lists",
    "[#13] Add lists",
    "Optionally skip the cache",
    "Initial support for lists",
    "Let guests pay",
    "Feature/add lists",
  ],
  fix: [
    "Fix totals",
    "fixes totals",
    "Don’t round twice",
    "Work around a crash",
    "Add missing export",
    "Limit the depth to prevent a crash",
    "Fixed #12 -- totals",
    "#12: fix totals",
    "[Fix] whitespace",
    "🚑️ Totals",
    "Fix formatting of negative numbers",
    "Fix tests and fix the parser",
    "Fix the changelog parser",
    "cart: Total should skip empty lines",
    'Resolve "Totals are wrong"',
    "Gracefully handle an empty file",
    "Search no longer hangs",
    "fix(cart) round once",
    "Bump lib to 1.2 to fix a leak",
  ],
  perf: [
    "Speed up search",
    "Sped up search",
    "Optimised search",
    "Avoid allocations in the lexer",
    "♻️ Speed up search",
  ],
  security: [
    "Fix XSS in the listing",
    "Bump lib to 1.2.1 for CVE-2024-12345",
    "Limit the depth\n\nThis is CVE-2024-12345.",
  ],
  deprecate: ["Deprecate the cart", "Mark `cart` as deprecated"],
  remove: ["Drop Node 18", "Dropped Node 18", "Removed the cart", "Get rid of the cart", "🔥 The old cart"],
  revert: ['Revert "Add lists"', "Roll back the new cart"],
  docs: [
    "Document the cart",
    "Clarified the limits",
    "Update the cart documentation",
    "[readme] a badge",
    "📝 A guide",
    "Slightly improve `Cart` docs",
    "slight improvement to the cart docs",
    "touch-up godoc",
  ],
  deps: [
    "Bump lib from 1.0.0 to 1.1.0",
    "Update dependencies",
    "Upgrade to lib 2.0",
    "Bump acme/lib from 3 to 4",
    "Update rack requirement from ~> 1.0 to ~> 2.0",
    "⬆ Bump the tools group with 3 updates",
  ],
  change: [
    "Totals now follow the locale",
    "Remove an unused helper",
    "Clarify the error message",
    "Format dates by locale",
    "Merge headers before sending",
    "Release the lock early",
    "🔥 Remove unused code",
    "Update the default timeout from 10 to 30",
    "fixture.js is read once",
  ],
  release: [
    "1.2.3",
    "v2.0.0-rc.1",
    "Release 1.2.3 (#9)",
    "Bump version to 1.0.1",
    "shop-0.4.3",
    "shop 1.3 release",
    "Bump version: 1.0.0 → 1.0.1",
    "Update version.py",
    "Prepare for the next development iteration",
    "🔖 Ship it",
    "Prepare to release v2.0.0",
    "Begin the next development cycle",
  ],
  chore: [
    "Update CHANGELOG.md",
    "Update CHANGES",
    "Update dev dependencies",
    "Upgrade mypy to version 1.20.2",
    "Bump versions of pre-commit hooks",
    "Add changelog entry for #3",
    "📝 Update release notes",
    "[Dev Deps] update `tape`",
    "Bump jest from 1 to 2\n\n  dependency-type: direct:development",
  ],
  wip: ["WIP", "wip lists", "fixup! Fix totals", "Address review comments", "Merge stable into main (#3)"],
  style: [
    "Fix formatting",
    "cargo fmt",
    "Run prettier",
    "Run 'cargo fmt'",
    "Format with rustfmt 0.4.1",
    "Misc. typos",
    "Fix typos",
    "Fix clippy warnings",
    "🎨 Tidy",
    "Keep the linter happy",
    "Fix the grammar of a comment",
    "Silence unused import warnings",
  ],
  test: [
    "[Tests] more cases",
    "Add tests for the cart",
    "Fix flaky cart test",
    "Simplify CSV tests",
    "Unflake TestCart",
    "Fix a data race in cart tests",
    "Increase coverage of the parser",
    'Revert "Add tests"',
  ],
  ci: ["[CI] cache", "Fix CI", "👷 Cache the build"],
};

test("the summary gives the type", () => {
  const expected = Object.entries(SUMMARIES).flatMap(([kind, texts]) => texts.map((text) => [text, kind]));
  assert.equal(
    expected.map(([text]) => [text, read(text!).kind]),
    expected,
  );
});

test("marks come off the summary, and the sentence stays whole", () => {
  const cases = [
    ["Fix the crash", undefined, undefined, "Fix the crash"],
    ["Fixed the crash :billing:", undefined, undefined, "Fixed the crash"],
    ["parser: fix tabs", "parser", undefined, "fix tabs"],
    ["net/http: add retries", "net/http", undefined, "add retries"],
    ["[shell][zsh] Fix keys [skip ci]", "shell/zsh", undefined, "Fix keys"],
    ["[Fix] `jsx-key`: see fragments", "`jsx-key`", undefined, "see fragments"],
    ["[SHOP-7] Add coupons", undefined, "SHOP-7", "Add coupons"],
    ["SHOP-7: cart: add coupons", "cart", "SHOP-7", "add coupons"],
    ["version settings: allow a default", "version settings", undefined, "allow a default"],
    ["UTF-8 names are kept", undefined, undefined, "UTF-8 names are kept"],
    ["Shop::Cart keeps items", undefined, undefined, "Shop::Cart keeps items"],
    ["[guide](https://example.com) moved", undefined, undefined, "[guide](https://example.com) moved"],
    ["🐛", undefined, undefined, "🐛"],
    [
      `${"Fix the totals of a cart ".repeat(2)}that holds\nnothing at all\n\nWhy.`,
      undefined,
      undefined,
      `${"Fix the totals of a cart ".repeat(2)}that holds nothing at all`,
    ],
  ];
  const parts = cases.map(([text]) => [text, read(text!).scope, read(text!).ticket, read(text!).description]);
  assert.equal(parts, cases);
});

test("a guess raises the minor number, and only a mark breaks", () => {
  assert.equal(impact("Add lists"), { breaking: false, kind: "feature", word: "feat", guess: 'the verb "add"' });
  for (const text of [
    "Removed the cart",
    "Drop Node 18",
    "Break the API",
    "Fix breaking change",
    "fix: read [Breaking] marks",
  ])
    assert.not(impact(text).breaking, text);
  for (const text of [
    "[Breaking] drop Node",
    "💥 Drop Node",
    ":boom: Drop Node",
    "cart!: drop it",
    "Breaking change: drop Node",
    "Drop Node [BREAKING] (#3)",
    "💥 feat: drop Node",
    "fix(cart): :boom: drop Node",
    "Drop it\n\nBREAKING CHANGE: gone",
    "[Removed] the cart",
  ])
    assert.ok(impact(text).breaking, text);
  assert.equal(impact("feature: lists"), { breaking: false, kind: "feature", word: "feature" });
});

test("nothing is guessed unless it is asked for", () => {
  assert.is(parseMessage("Fix the crash"), undefined);
  assert.is(parseMessage("parser: fix tabs")!.kind, "parser");
  assert.is(parseMessage("infra: add a queue", { ...PLAIN, isOwnType: (type) => type === "infra" })!.kind, "infra");
  assert.is(parseMessage("Removed the cart", { ...PLAIN, guessesCategories: false })!.grammar, "journal");
  assert.is(parseMessage(" \n", PLAIN), undefined);
});

test("the changed files overrule the verb", () => {
  const cases = [
    ["Add a cache", [".github/workflows/ci.yml"], "ci"],
    ["Add cases", ["test/a.js", "lib/cart_test.go", "src/test/java/A.java"], "test"],
    ["Add cases", ["Tests/Cart.swift", "Shop.Tests/Cart.cs", "t/cart.t"], "test"],
    ["Add a guide", ["docs/guide.html", "_examples/a.go", "README.md", "CHANGELOG.md"], "docs"],
    ["Fix typos", ["README.md"], "docs"],
    ["Add an entry", ["CHANGES.rst"], "chore"],
    ["Bump sphinx from 1 to 2", ["docs/requirements.txt"], "chore"],
    ["Add eslint", ["package.json", ".eslintrc.json"], "chore"],
    ["Add support for Python 3.13", ["pyproject.toml", ".github/workflows/ci.yml"], "feat"],
    ["Add lists", ["src/lists.js", "test/lists.js", "README.md"], "feat"],
    ["Add lists", ["src/latest.js"], "feat"],
    ["Add lists", [], "feat"],
    ["Add an entry", ["changelog/12.bugfix.rst"], "chore"],
    ["Drop support for PyPy", [".github/workflows/ci.yml"], "ci"],
    ["Drop support for PyPy", ["changelog/3.removal.rst", ".github/workflows/ci.yml"], "remove"],
    ["Drop support for PyPy", ["docs/index.rst", ".github/workflows/ci.yml"], "remove"],
  ] as const;
  assert.equal(
    cases.map(([text, paths]) => [text, paths, guessWithPaths(read(text), paths, false).kind]),
    cases,
  );
});

const guess = (text, ...paths) => guessWithPaths(read(text), paths, false);

test("tidying is upkeep, unless its words or its files show an effect", () => {
  const tidying = [
    "Refactor the lexer",
    "Minor cleanup",
    "Extract a rounding function",
    "Drop unused variables",
    "Remove debug prints",
  ];
  for (const text of tidying) assert.is(guess(text, "src/a.js").kind, "chore", text);
  const real = [
    ["Refactor the lexer to support tabs", "src/a.js"],
    ["Refactor the lexer", "src/a.js", "CHANGELOG.md"],
    ["Refactor the lexer", "src/a.js", "test/a.js"],
    ["Clean up sockets on exit", "src/a.js"],
    ["Extract archives in parallel", "src/a.js"],
    ["Remove the debug option", "src/a.js"],
    ["Fix a race in the test runner", "src/a.js"],
    ["Fix comments in strings", "src/a.js"],
  ];
  for (const [text, ...paths] of real) assert.not(isUpkeep(guess(text, ...paths).kind), text);
});

test("the manual alone and rounds of updates are routine", () => {
  const cases = [
    ["Explain the limits", ["docs/limits.md"], false, true],
    ["Document `Cart`", ["src/cart.rs"], false, false],
    ["Deprecate the cart", ["docs/deprecated.md"], false, false],
    ["Bump lib from 1.0 to 1.1", ["package.json"], true, true],
    ["Bump lib from 1.0 to 1.1", ["package.json"], false, false],
    ["Bump lib from 1.0 to 1.1", ["package-lock.json"], false, true],
    ["Update dependencies", ["package.json"], false, true],
    ["Bump lib to 1.1 for CVE-2024-12345", ["package.json"], true, false],
  ];
  const isRoutine = (text, paths, isByBot) => !!guessWithPaths(read(text), paths, isByBot).isRoutine;
  assert.equal(
    cases.map(([text, paths, isByBot]) => [text, paths, isByBot, isRoutine(text, paths, isByBot)]),
    cases,
  );
});

test("the weights settle what the rules leave open, and say how", () => {
  const fix = guess("Close the socket when a read times out\n\nFixes #7", "src/a.js", "test/a.js");
  assert.equal([fix.kind, /closes an issue|changes tests/.test(fix.guess)], ["fix", true]);
  const tooling = ["Simplify the release script", "package.json", "scripts/release.js", ".github/workflows/ci.yml"];
  assert.is(guess(...tooling).kind, "chore");
  assert.match(guess(...tooling).guess, /above all "(?:simplify|release|script)" and /);
  assert.is(guess(...tooling, "CHANGELOG.md").kind, "change");
  assert.is(guess(tooling[0]).kind, "change");
  assert.is(guess("Drop Node 16", "package.json", ".github/workflows/ci.yml").kind, "remove");
  assert.is(guess("Fix the exports", "package.json").kind, "fix");
  assert.is(guess("Rename the cart", "src/a.js").kind, "change");
});

test("files are read only where the message does not name its type", () => {
  const texts = ["Add lists", "⬆️ Bump lib", "fix: totals", "[Fix] totals", "✨ Lists", "1.2.3", "💥 Drop it"];
  assert.equal(
    texts.filter((text) => needsPaths(read(text))),
    ["Add lists", "⬆️ Bump lib"],
  );
});

test.run();
