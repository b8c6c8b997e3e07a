import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseDocument } from "../../src/changelog/document";
import { mergeChangelog } from "../../src/changelog/merge";
import { entriesOf, parseBody } from "../../src/changelog/document/body";
import { indexChanges } from "../../src/changelog/match/changes";
import { unformatted } from "../../src/changelog/document/formatting";
import { markupOf } from "../../src/changelog/formats";
import type { Change } from "../../src/history/model";
import { history } from "../helpers/repository";
import { count, edit, FILE, project, section, update } from "./helpers";
import { tries, updated } from "./team";

const UNRELEASED = "## [Unreleased]";
const withIds = () =>
  history()
    .commit("feat: first", { ".gitjournal.toml": 'preset = "keepachangelog"\n' })
    .tag("v1.0.0")
    .commit("fix: totals");
const handWritten = (lines: string) => `# Log\n\n${UNRELEASED}\n\n${lines}## 1.0.0\n\n- First\n`;

test("the ways to name a pull request", () => {
  const change = { text: "a (#12)", message: { description: "a (#12)" } } as Change;
  const names = (text: string) => indexChanges([change]).byNumber(text).length > 0;
  const own = [
    "see #12 (@x)",
    "PR [#12](https://x.test/issues/12)",
    "[it](https://x.test/o/r/pull/12)",
    "GH-12",
    "PR 12",
  ];
  const others = ["#123", "12 items", "!12", "o/r#12", "[o/r#12](https://x.test/o/r/pull/12)", "&#12;"];
  assert.equal([...own, ...others].filter(names), own);
});

test("an item with pull requests' numbers stands for them, also in place of our line", async () => {
  const repo = project().commits("feat: a (#11)", "feat: b (#12)");
  repo.write({ [FILE]: handWritten("- Both, see #11\n  and #12\n\n") }).commit("fix: c (#13)");
  assert.is(section(await updated(repo), UNRELEASED), "- Both, see #11\n  and #12\n\n### Fixed\n\n- c (#13)\n- second");
  edit(repo, "and #12\n", "and #12\n- Third (#13)\n");
  assert.is(
    section(await updated(repo), UNRELEASED),
    "- Both, see #11\n  and #12\n- Third (#13)\n\n### Fixed\n\n- second",
  );
});

test("an item that names the pull requests of two releases goes to one, and the other keeps its line", async () => {
  const repo = project().commit("feat: a (#11)").tag("v1.1.0").commits("feat: b (#12)", "feat: c (#13)").tag("v1.2.0");
  const text = await updated(repo.write({ [FILE]: handWritten("- Both, see #11 and #12\n- Third (#13)\n\n") }));
  assert.equal(
    [section(text, "## [1.2.0]"), section(text, "## [1.1.0]")],
    ["- Third (#13)\n\n### Added\n\n- b (#12)", "- Both, see #11 and #12\n\n### Fixed\n\n- second"],
  );
});

test("a person's items keep their order and their blank lines", async () => {
  const items = "### Fixed\n\n- Old (#11)\n\n- Newest (#13)\n\n- Newer (#12)";
  const repo = project().commits("fix: a (#11)", "fix: b (#12)", "fix: c (#13)");
  assert.is(
    section(await updated(repo.write({ [FILE]: handWritten(`${items}\n\n`) })), UNRELEASED),
    `${items}\n- second`,
  );
});

test("an item stands for the commit that added it, is corrected, and follows it into its release", async () => {
  const repo = project()
    .commit("chore: log", { [FILE]: handWritten("") })
    .tag("v1.0.1");
  repo.commit("fix: round once", { a: "", [FILE]: handWritten("- Invoices add up nwo\n\n") });
  const text = await updated(edit(repo, "nwo", "now"));
  assert.is(section(text, UNRELEASED), "- Invoices add up now");
  assert.not.match(text, "round once");
});

test("a commit that only corrects another's item keeps its own entry", async () => {
  const repo = project().commit("chore: log", { [FILE]: handWritten("- Invoices add up nwo\n\n") });
  repo.commit("fix: other", { a: "", [FILE]: handWritten("- Invoices add up now\n\n") });
  assert.match(await updated(repo), "- other");
});

for (const [name, message] of Object.entries({
  "a rebase": undefined,
  "a new summary": "fix: sums",
  "a squash": "fix: totals (#9)",
  "a squash under another title": "fix: the cart (#9)\n\n* fix: totals\n\n* wip",
})) {
  test(`a reworded entry keeps its commit through ${name}`, async () => {
    const repo = withIds();
    await updated(repo);
    const text = edit(repo, /- totals.*/, "- Invoices add up").read(FILE);
    if (!message) assert.ok(tries(repo, "rebase", "-f", "v1.0.0"));
    else if (!message.includes("#")) repo.git("commit", "--amend", "--allow-empty", "-qm", message);
    else {
      repo.git("reset", "-q", "--soft", "v1.0.0");
      repo.commit(message);
    }
    assert.is.not(await updated(repo), text);
    assert.is(section(await updated(repo), UNRELEASED), "### Fixed\n\n- Invoices add up");
  });
}

test("a note that is amended into a commit does not take the place of its outdated line", async () => {
  const repo = withIds();
  await updated(repo);
  edit(repo, /- totals.*\n/, "$&- Check old invoices\n")
    .write({ a: "" })
    .git("add", FILE, "a");
  repo.git("commit", "--amend", "-q", "--no-edit");
  const items = section(await updated(repo), UNRELEASED).match(/^- .*/gm)!;
  assert.equal(items.sort(), ["- Check old invoices", `- totals (${repo.id().slice(0, 7)})`]);
});

test("two commits with one summary are both listed, wherever the first is", async () => {
  const repo = withIds();
  const first = repo.id().slice(0, 7);
  await updated(repo, { tag: "v1.1.0" });
  const second = repo.commit("fix: totals").id().slice(0, 7);
  assert.is(section(await updated(repo), UNRELEASED), `### Fixed\n\n- totals (${second})`);
  const text = await updated(repo, { tag: "v1.1.0" });
  assert.equal([count(text, first), count(text, second), count(text, "Unreleased")], [1, 1, 0]);
});

test("a second commit with the summary of a reworded one gets its own line", async () => {
  const repo = withIds();
  await updated(repo);
  const second = edit(repo, /- totals.*/, "- Invoices add up")
    .commit("fix: totals")
    .id()
    .slice(0, 7);
  const text = await updated(repo);
  assert.is(section(text, UNRELEASED), `### Fixed\n\n- totals (${second})\n- Invoices add up`);
  assert.fixture(await updated(repo), text);
});

test("an entry that is reworded while its version waits for a tag is not listed again", async () => {
  const repo = project();
  repo.commit("chore: log", { [FILE]: (await updated(repo, { tag: "v1.0.1" })).replace("- second", "- Other words") });
  assert.fixture(await updated(repo, { tag: "v1.0.1" }), repo.git("show", `HEAD:${FILE}`) + "\n");
  assert.is(section(await updated(repo.commit("fix: third")), UNRELEASED), "### Fixed\n\n- third");
});

for (const [name, [ours, formatted]] of Object.entries({
  "an address in brackets": ["- see https://x.test/a.\n", "- see <https://x.test/a>.\n"],
  "an address without them": ["- see <https://x.test/a>\n", "* see https://x.test/a\n"],
  "code that is indented into its item": ["- a\n```\nx\n```\n- b\n", "- a\n  ```\n  x\n  ```\n- b\n"],
  "code that is taken out of its item": ["1. a\n\n  ```\n  x\n  ```\n", "1. a\n\n```\nx\n```\n"],
})) {
  test(`${name} is no edit`, () => {
    const hashesOf = (text: string, known = new Set<string>()) =>
      entriesOf(unformatted(parseBody(text, markupOf("file.md", "")), known, known)).map(({ hash }) => hash);
    const known = new Set(hashesOf(ours!));
    assert.equal(hashesOf(formatted!, known), [...known]);
    assert.not.equal(hashesOf(formatted!.replace("x", "y"), known), [...known]);
  });
}

test("other names for the unreleased section", () => {
  const unreleasedIn = (text: string) => parseDocument("file.md", text).unreleased?.title.text;
  for (const title of [
    "Upcoming release",
    "Latest Changes",
    "Next",
    "Dev",
    "TBD",
    "main",
    "HEAD",
    "shop (development version)",
  ]) {
    assert.is(unreleasedIn(`# Log\n\n## ${title}\n\n## 1.1.0\n\n## 1.0.0\n`), title);
  }
  assert.is(unreleasedIn("## 1.1.0\n\n### Dev\n\n## 1.0.0\n\n### Next\n"), undefined);
  assert.is(unreleasedIn("# main\n\n## 1.1.0\n\n## Main\n\n## 1.0.0\n"), undefined);
  assert.is(unreleasedIn("### 1.0.1\n\n### Dev\n\n### 1.0.0\n"), undefined);
});

for (const [features, fixes] of [
  ["Features:\n", "Bug fixes:\n"],
  ["**Features**", "**Bugfixes**"],
]) {
  test(`an item stays under its label, such as ${fixes!.trim()}`, async () => {
    const old = `## 1.0.0\n\n${features}\n- first\n\n${fixes}\n- zero\n`;
    const repo = history().commit("feat: first").tag("v1.0.0").commits("fix: a (#11)", "feat: b", "fix: c");
    repo.write({ [FILE]: `## Unreleased\n\n${fixes}\n- mine (#11)\n\n${features}\n- note\n\n${old}` });
    const text = section(`\n${await updated(repo, { tag: "v1.1.0" })}`, "## 1.1.0");
    assert.is(text, `${fixes}\n- mine (#11)\n- c\n\n${features}\n- note\n- b`);
  });
}

test("a form to fill in stays unreleased", async () => {
  const form = "- \\[Short description of a change.\\]";
  const text = await updated(
    project()
      .tag("v1.0.1")
      .write({ [FILE]: handWritten(`${form}\n- Mine\n\n`) }),
  );
  assert.is(section(text, UNRELEASED), form);
  assert.match(section(text, "## [1.0.1]"), "- Mine");
});

test("a planned section is no release, until its version is made", async () => {
  const link = "[Unreleased]: https://x.test/compare/v1.0.0...HEAD\n";
  const repo = project().write({ [FILE]: `## 2.0.0 - TBD\n\n- Planned\n\n## [1.0.0]\n\n- First\n\n${link}` });
  const text = await updated(repo);
  assert.equal(text.match(/^## .*/gm), ["## 2.0.0 - TBD", UNRELEASED, "## [1.0.0]"]);
  assert.ok(text.endsWith(link));
  const released = await updated(repo, { tag: "v2.0.0" });
  assert.equal(released.match(/^## .*/gm), ["## [2.0.0] - 2024-06-01", "## [1.0.0]"]);
  assert.match(released, /^## \[2.*\n\n- Planned\n\n### Fixed\n\n- second\n/);
});

test("a comparison with a branch stays", () => {
  const text = "## [Unreleased]\n\n## [1.0.0]\n\n[Unreleased]: https://x.test/compare/stable...main\n";
  const rendered = { header: "", sections: [], footer: "" };
  const additions = { releases: [], rendered, releaseTags: [], fit: (own: string) => own };
  assert.fixture(mergeChangelog(parseDocument("file.md", text), additions).text, text);
});

test("a version that was never tagged and is overtaken brings one warning", () => {
  const repo = project();
  repo.journal("update", "--bump");
  const warning = () => /WARN.*/.exec(repo.run("update", "--bump").stderr)?.[0];
  assert.is(warning(), undefined);
  repo.commit("feat: lists");
  assert.match(warning()!, /CHANGELOG\.md:5.*1\.0\.1 was never tagged, and v1\.1\.0 has overtaken it/);
  assert.equal([count(repo.read(FILE), "second"), count(repo.read(FILE), "lists")], [1, 1]);
});

test("in a project that never tags, the oldest of many sections still count", () => {
  const sections = Array.from({ length: 60 }, (_, index) => `## 0.${60 - index}.0\n\n- mend part ${60 - index}\n\n`);
  const repo = history()
    .commit("fix: mend part 1", { [FILE]: `# Changelog\n\n${sections.join("")}`, "a.js": "" })
    .commits("fix: mend part 7", "fix: mend part 60", "fix: mend part 61");
  assert.equal(
    update(repo)
      .split("## 0.60.0")[0]!
      .match(/part \d+/g),
    ["part 61"],
  );
});

test.run();
