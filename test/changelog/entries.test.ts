import { test } from "uvu";
import * as assert from "uvu/assert";
import { history, type Repository } from "../helpers/repository";

const BOT = { GIT_AUTHOR_NAME: "dependabot[bot]" };
const released = (first = "Start the shop") => history().commit(first).tag("v1.0.0");
const next = (repository: Repository) => repository.journal("--bumped-version").trim();

/** The groups and entries of the unreleased changes, without commit ids. */
const entries = (repository: Repository, ...args: string[]) =>
  repository
    .journal("--unreleased", ...args)
    .replace(/ \([0-9a-f]{7}(?:; [0-9a-f]{7})*\)|, [0-9a-f]{7}/g, "")
    .match(/^(?:###|-) .*/gm) ?? [];

function merged(repository: Repository, merge: string, ...messages: string[]) {
  repository.git("checkout", "-qB", "side", "main");
  for (const message of messages) repository.commit(message);
  repository.git("checkout", "-q", "main");
  return repository.merge("side", "-m", merge);
}

test("a history with no convention gets a changelog, a version and an explanation", () => {
  const repository = released()
    .commit("Removed the old cart", { "src/a": "1" })
    .commit("cart: add wish lists", { "src/a": "2" })
    .commit("Add a guide", { "docs/a.md": "" })
    .commit("Add a cache", { ".github/workflows/ci.yml": "" });
  assert.equal(entries(repository), [
    "### Added",
    "- **cart:** add wish lists",
    "### Removed",
    "- Removed the old cart",
  ]);
  assert.match(repository.journal("explain", "HEAD~1"), /only documentation, and this preset does not list routine/);
  assert.match(repository.journal("--preset", "detailed"), "Add a guide");
  assert.is(next(repository), "v1.1.0");
  assert.match(repository.journal("explain", "HEAD~2"), 'is guessed from the verb "add"');
  assert.match(repository.journal("explain", "HEAD"), "guessed from its files, which are only CI files");
});

test("a release counts what it leaves out, in a file of any style", () => {
  const grouped = "# Changelog\n\n## [1.0.0] - 2024-01-01\n\n### Added\n\n- One\n\n### Fixed\n\n- Two\n";
  const files = [{}, { "CHANGELOG.md": grouped }, { "CHANGELOG.md": "# Changes\n\n## 1.0.0\n\n- First\n" }];
  for (const file of files) {
    const repository = history()
      .commit("Start the shop", file)
      .tag("v1.0.0")
      .commit("Fix totals", { "src/a.js": "1" })
      .commit("Refactor the parser", { "src/a.js": "2" })
      .commit("Explain the limits", { "docs/a.md": "" })
      .commit("Bump lib from 1.0.0 to 1.1.0", { "yarn.lock": "" }, BOT);
    assert.match(repository.run("release", "auto", "--notes", "").stderr, "Left out of the notes: 3 commits.");
    assert.equal(repository.read("CHANGELOG.md").match(/totals|parser|limits|lib\b/g), ["totals"]);
    assert.not.match(repository.commit("Fix tabs").run("release", "auto", "--notes", "").stderr, "Left out");
  }
});

test("the journal layout takes half of the messages, and there a removal is major", () => {
  const repository = released("Added a shop").commits("Tidy up", "Removed the cart", "Merge branch 'x'", "", "Polish");
  assert.equal(entries(repository), ["- [Removed] the cart"]);
  assert.is(next(repository), "v2.0.0");
  assert.is(next(repository.commit("Polish more")), "v1.0.1");
});

test("a configuration lists plain messages only with list_plain, which setup writes and verify ignores", () => {
  const repository = released("feat: start").commits("fix: totals", "Fix the crash");
  const before = entries(repository);
  repository.journal("setup");
  assert.match(repository.read(".gitjournal.toml"), /^list_plain = true$/m);
  assert.equal(entries(repository), before);
  assert.equal(before, ["### Fixed", "- Fix the crash", "- totals"]);
  repository.write({ message: "Fix the crash\n" });
  assert.is(repository.run("verify", "message").status, 1);
  repository.write({ ".gitjournal.toml": 'convention = "conventional"' });
  assert.equal(entries(repository), ["### Fixed", "- totals"]);
});

test("an empty changelog says why", () => {
  const repository = released()
    .commit("Fix the crash")
    .write({ ".gitjournal.toml": 'convention = "journal"\nenable_debug = false' });
  assert.match(
    repository.run("--unreleased").stderr,
    /no entries, because the commits fit no convention.*\n.*list_plain/,
  );
  assert.match(released().run("--unreleased").stderr, /select no commits\n.*--all/);
});

test("a pull request is one entry on each forge", () => {
  const repository = released();
  for (const merge of [
    "Merge pull request #1 from a/side\n\nAdd hub",
    "Merge pull request 'Add tea' (#2) from side into main",
    "Merged in side (pull request #3)\n\nAdd cloud\n\nApproved-by: B",
    "Pull request #4: Add center\n\nMerge in SHOP/app from side to main\n\n* commit 'abc':\n  First try",
    "Merged PR 5: Add azure",
    "Merge branch 'side' into 'main'\n\nAdd lab\n\nCloses #9\n\nSee merge request a/shop!6",
  ])
    merged(repository, merge, "First try", "Second try");
  assert.equal(entries(repository), [
    "### Added",
    "- Add lab (!6, closes #9)",
    "- Add azure (#5)",
    "- Add center (#4)",
    "- Add cloud (#3)",
    "- Add tea (#2)",
    "- Add hub (#1)",
  ]);
});

test("the rarer merge messages of the forges are read too", () => {
  const repository = released();
  const lab = "Merge branch 'side' into 'main'";
  const log = `Squashed commit of the following:\n\ncommit ${"a".repeat(40)}\nAuthor: A\n\n    feat: inner`;
  merged(
    repository,
    `${lab}\n\nAdd lab\n\nSee merge request https://x.example/a/b/-/merge_requests/1\n\nMerged-by: B`,
    "Try",
  );
  merged(repository, `${lab}\n\nResolve "Add issue"\n\nSee merge request a/b!2`, "Try");
  merged(repository, "Merge pull request 'Add tea' (!3) from side into main", "Try");
  merged(repository, "Merged in side (pull request #4)\n\nApproved-by: B", "Add cloud");
  merged(repository, "Merge pull request 5 from side into main", "Add azure");
  merged(repository, "Merge pull request #6 from a/side\n\nWIP: lists", "Add draft");
  merged(repository, "Merge branch 'side'\n\nfeat: body", "Try");
  merged(repository, "Merge branch 'side'\n\nfeat: once", "feat: once");
  repository.commit(`Pull request #7: Search\n\nMerge in SHOP/app from side to main\n\n${log}`);
  repository.commit("Merge commit from fork\n\n* Fix test_redirects\n\n* Add a helper\n\n* Prevent endless redirects");
  assert.equal(entries(repository), [
    "### Added",
    "- inner (#7)",
    "- once",
    "- body",
    "- Add draft",
    "- Add azure (#5)",
    "- Add cloud (#4)",
    "- Add tea (#3)",
    '- Resolve "Add issue" (!2)',
    "- Add lab (!1)",
    "### Security",
    "- Prevent endless redirects",
  ]);
});

test("the fix of an advisory is listed even if its message says nothing", () => {
  assert.equal(entries(released().commit("Merge commit from fork")), [
    "### Security",
    "- Fix a vulnerability that was reported in private",
  ]);
});

test("a title stands beside conventional commits only if it says more", () => {
  const repository = released();
  const merge = (number: number, title: string) => `Merge pull request #${number} from a/side\n\n${title}`;
  merged(repository, merge(1, "Fix the crash"), "fix: crash", "Second try");
  merged(repository, merge(2, "Add lists"), "First try\n\nFixes #7", "fix: a slip");
  merged(repository, merge(3, "Release 1.1"), "Fix totals");
  merged(repository, merge(4, ""), "Fix tabs");
  merged(repository, merge(5, "Add secrets\n\nChangelog: skip"), "Add secrets");
  merged(repository, merge(6, "Add a very lo…"), "Add a very long title");
  assert.equal(entries(repository), [
    "### Added",
    "- Add a very long title (#6)",
    "- Add lists (#2, closes #7)",
    "### Fixed",
    "- Fix tabs (#4)",
    "- Fix totals",
    "- a slip (#2)",
    "- crash (#1)",
  ]);
  assert.is(next(merged(repository, merge(8, "feat!: drop the cart"), "fix: cart")), "v2.0.0");
});

test("a squash yields its conventional commits, unless its title is conventional", () => {
  const repository = released().commits(
    "Search (#1)\n\n* feat: search\n\n* fix: secret\n\nChangelog: skip\n\n* chore: tidy\n\n---------\n\nCo-authored-by: B <b@example.com>",
    "Add lists (#2)\n\n* first try\n\n* chore: lint",
    `Squashed commit of the following:\n\ncommit ${"a".repeat(40)}\nAuthor: A <a@example.com>\nDate:   today\n\n    fix: totals`,
  );
  assert.equal(entries(repository), ["### Added", "- Add lists (#2)", "- search (#1)", "### Fixed", "- totals"]);
  repository.tag("v1.1.0");
  repository.commit(
    "fix: paths (#3)\n\n* fix: join\n\nBREAKING CHANGE: these go:\n\n* a\n* b\n\n* typo\n\nOops.\n\n---------\n(cherry picked from commit abcdef1)",
  );
  assert.match(repository.journal("--unreleased"), /- paths \(#3, \w+\)\n\n {2}these go:\n\n {2}\* a\n {2}\* b\n$/);
});

test("a squash that repeats a commit names it and its references once", () => {
  const commits = "* fix: typo\n\n* feat: search\n\n".repeat(2);
  const repository = released().commit(`Tidy (#1)\n\n${commits}Co-authored-by: B <b@example.com>`);
  for (const preset of ["journal", "keepachangelog", "detailed", "github"]) {
    const words = repository.journal("--unreleased", "--preset", preset).match(/typo|search/g);
    assert.equal(words?.sort(), ["search", "typo"], preset);
  }
  repository.commit("Mend (#2)\n\n* fix: link\n\nIn the menu.\n\n* fix: link\n\nIn the footer.");
  assert.match(repository.journal("--unreleased"), /^- link \(#2, \w+\)$/m);
});

for (const flags of [["-x"], []]) {
  test(`a change that "git cherry-pick ${flags.join("")}" has shipped is not listed or counted again`, () => {
    const repository = released("feat: start").commit("feat: lists", { a: "" });
    repository.git("checkout", "-qb", "1.x", "v1.0.0");
    repository.commit("fix: first").git("cherry-pick", ...flags, "main");
    repository.commit("fix: last").tag("v1.1.0").git("checkout", "-q", "main");
    repository.merge("1.x").commit("fix: new");
    assert.equal(entries(repository), ["### Fixed", "- new"]);
    assert.is(next(repository), "v1.1.1");
    assert.is(repository.journal("--all").match(/lists/g)!.length, 1);
  });
}

test("a change that was reverted and is picked again is listed again", () => {
  const repository = released("feat: start").commit("feat: lists", { a: "" }).tag("v1.1.0");
  repository.git("revert", "--no-edit", "HEAD");
  repository.commit("fix: a").tag("v1.1.1").branch("side", "chore: b").merge("side").git("cherry-pick", "-x", "v1.1.0");
  assert.equal(entries(repository), ["### Added", "- lists"]);
});

test("the updates of one dependency are one entry, and those of bots come last", () => {
  const repository = released()
    .commit("Update dependencies")
    .commit("Bump lib from 1.0.0 to 1.1.0 (#1)", {}, BOT)
    .commit("Bump lib from 0.1.0 to 0.2.0 in /web (#2)", {}, BOT)
    .commit("Bump lib from 1.1.0 to 1.2.0 (#3)", {}, BOT);
  const expected = [
    "### Dependencies",
    "- Update dependencies",
    "- Bump lib from 1.0.0 to 1.2.0 (#3; #1)",
    "- Bump lib from 0.1.0 to 0.2.0 in /web (#2)",
  ];
  assert.equal(entries(repository), expected.slice(0, 2));
  assert.equal(entries(repository, "--preset", "detailed").slice(1, -1), expected);
  assert.match(repository.journal("--preset", "github"), /from 1.0.0 to 1.2.0 by .* in #3, #1\n/);
  repository.write({ ".gitjournal.toml": 'preset = "keepachangelog"\nlist_plain = true\naccept_types = ["deps"]' });
  assert.equal(entries(repository), expected);
  assert.equal(entries(repository, "--sort", "oldest").sort(), expected.toSorted());
});

test("ranges, marked updates and name@version fold too, and undoing a change to CI is no news", () => {
  const repository = released().commits(
    "Update rack requirement from ~> 1.0 to ~> 2.0",
    "Update rack requirement from ~> 2.0 to ~> 3.0",
    "deps: update dependency lib to v1.1.0 [security]",
    "deps: update dependency lib to v1.2.0",
    "deps: qs@6.1.0",
    "deps: qs@6.2.0",
    'Revert "ci: cache the build"',
  );
  assert.equal(entries(repository), [
    "### Dependencies",
    "- qs@6.2.0",
    "- update dependency lib to v1.2.0",
    "- Update rack requirement from \\~> 1.0 to \\~> 3.0",
  ]);
});

test("the files of a package are judged from its own folder", () => {
  const repository = history()
    .commit("Start", { "package.json": '{ "workspaces": ["tests/*"] }', "tests/kit/package.json": '{ "name": "kit" }' })
    .tag("kit@1.0.0")
    .commit("Add matchers", { "tests/kit/index.js": "" })
    .commit("Add cases", { "tests/kit/test/a.js": "", "src/other.js": "" });
  assert.equal(entries(repository, "--package", "kit"), ["### Added", "- Add matchers"]);
});

test("a list in a breaking note is no list of squashed commits, whatever its words", () => {
  const note = "BREAKING CHANGE: scripts are renamed\n- test: now check\n- build: now bundle";
  const printed = history().commit(`feat: rename the scripts\n\n${note}`).journal();
  assert.match(printed, "  scripts are renamed\n  - test: now check\n  - build: now bundle\n");
});

test("a template gets a message with a plain list trimmed, and with Unix line ends", () => {
  const [{ commits }] = JSON.parse(history().commit("Add a door (#3)\r\n\r\n- a\r\n- b  \r\n").journal("--context"));
  assert.is(commits[0].raw_message, "Add a door (#3)\n\n- a\n- b");
});

test.run();
