import { test } from "uvu";
import * as assert from "uvu/assert";
import { history, type Repository } from "../helpers/repository";
import { edit, FILE, project, refusal, section } from "./helpers";
import { tries, updated } from "./team";

const UNRELEASED = "## [Unreleased]";

async function keep(repo: Repository, options = {}) {
  return repo.commit("chore: log", { [FILE]: await updated(repo, options) });
}

/** A branch with a fix and a note, and main, which is checked out. */
async function parted(attributes = "") {
  const repo = await keep(project().commit("chore: set up", { ".gitattributes": attributes }));
  repo.git("checkout", "-qb", "side");
  repo.commit("chore: log", {
    [FILE]: (await updated(repo.commit("fix: taxes"))).replace("- second", "- second\n- A note"),
  });
  repo.git("checkout", "-q", "main");
  return repo;
}

for (const attributes of ["", `${FILE} merge=union\n`]) {
  for (const [into, command] of [
    ["main", "merge --no-commit side"],
    ["side", "merge --no-edit main"],
    ["side", "rebase main"],
  ] as const) {
    test(`"git ${command}" across a release, ${attributes ? "as a union" : "with a conflict"}`, async () => {
      const repo = (await keep(await parted(attributes), { tag: "v1.0.1" })).tag("v1.0.1");
      repo.git("checkout", "-q", into);
      assert.is(tries(repo, ...command.split(" ")), attributes !== "");
      const text = await updated(repo);
      assert.equal(text.match(/^## \S+/gm), [UNRELEASED, "## [1.0.1]", "## [1.0.0]"]);
      assert.equal(section(text, UNRELEASED).split("\n").sort(), ["", "### Fixed", "- A note", "- taxes"]);
      assert.is(section(text, "## [1.0.1]"), "### Fixed\n\n- second");
      assert.fixture(await updated(repo), text);
    });
  }
}

test("a conflict is resolved with what has been written since, and --check does not pass over it", async () => {
  const repo = await keep((await parted()).commit("fix: prices"));
  assert.not.ok(tries(repo, "-c", "merge.conflictStyle=diff3", "merge", "side"));
  edit(repo, "- first", "- first\n- Since then");
  assert.is(repo.run("update", "--check").status, 1);
  assert.match(repo.run("update").stderr, /Resolved the merge conflict in CHANGELOG\.md.*git add/);
  const text = repo.read(FILE);
  assert.is(section(text, UNRELEASED), "### Fixed\n\n- prices\n- taxes\n- second\n- A note");
  assert.match(text, "- Since then");
  assert.fixture(await updated(repo.commit("Merge branch 'side'", { [FILE]: text })), text);
});

test("a conflict among generated lines is resolved even once it is committed", async () => {
  const repo = await keep(project());
  repo.git("checkout", "-qb", "side");
  (await keep(repo.commit("fix: taxes"))).git("checkout", "-q", "main");
  assert.not.ok(tries(await keep(repo.commit("fix: prices")), "merge", "side"));
  repo.commit("Merge branch 'side'", { [FILE]: repo.read(FILE) });
  assert.is(section(await updated(repo), UNRELEASED), "### Fixed\n\n- prices\n- taxes\n- second");
});

for (const [name, [settings, header]] of Object.entries({
  "the journal layout": [{ ".gitjournal.toml": 'preset = "journal"\n' }, ""],
  "CRLF in the work tree only": [{ ".gitattributes": "*.md text eol=crlf\n" }, "# Log\r\n"],
  "a byte-order mark": [{}, "\ufeff# Änderungen\n"],
  "jilu's comment": [{}, '<!--\nConfig(\n  accept_types: ["feat", "fix"],\n)\n-->\n'],
})) {
  test(`a conflict with ${name} gives the file that one run gives`, async () => {
    const start = () =>
      history()
        .commit("feat: first", { ...(settings as object), [FILE]: header as string })
        .tag("v1.0.0");
    const repo = await keep(start().commit("fix: second"));
    repo.git("checkout", "-qb", "side");
    (await keep(repo.commit("fix: taxes"))).git("checkout", "-q", "main");
    assert.not.ok(tries(await keep(repo.commit("fix: prices")), "merge", "side"));
    const text = await updated(repo);
    assert.fixture(text, await updated(repo.write({ [FILE]: header as string })));
  });
}

test("it stops where both sides have reworded one entry", async () => {
  const repo = await keep(project());
  const text = repo.read(FILE);
  repo.git("checkout", "-qb", "side");
  repo.commit("chore: log", { [FILE]: text.replace("- second", "- Theirs") }).git("checkout", "-q", "main");
  assert.not.ok(tries(repo.commit("chore: log", { [FILE]: text.replace("- second", "- Mine") }), "merge", "side"));
  const conflicted = repo.read(FILE);
  assert.match(
    refusal(repo, "update"),
    /CHANGELOG\.md:\d+:1: the file has a merge conflict: both sides changed "- second"/,
  );
  assert.fixture(repo.read(FILE), conflicted);
});

const HAND_WRITTEN = "## Unreleased\n\n- One\n- Two\n\n## 1.0.0\n\n- First\n";

for (const command of ["merge --no-edit side", "rebase main side"]) {
  test(`an item that "git ${command}" puts into a release is unreleased again`, async () => {
    const repo = project().commit("chore: log", { [FILE]: HAND_WRITTEN });
    repo.git("checkout", "-qb", "side");
    repo.commit("fix: taxes", { a: "", [FILE]: HAND_WRITTEN.replace("- Two\n", "- Two\n- Three\n") });
    repo.git("checkout", "-q", "main");
    const released = HAND_WRITTEN.replace("\n\n", "\n\n## 1.1.0\n\n");
    assert.ok(tries(repo.commit("chore: log", { [FILE]: released }).tag("v1.1.0"), ...command.split(" ")));
    assert.fixture(await updated(repo), released.replace("\n\n", "\n\n- Three\n\n"));
  });
}

test("an entry that a person moves into a version with no tag stays there", async () => {
  const repo = await keep((await keep(project(), { tag: "v1.0.1" })).commit("fix: third"));
  edit(edit(repo, "- third\n", ""), "- second\n", "- second\n- third\n");
  const text = await updated(repo);
  assert.equal([section(text, "## [1.0.1]"), text.includes(UNRELEASED)], ["### Fixed\n\n- second\n- third", false]);
});

test("an item that a person adds to a release stays there", async () => {
  const repo = project().commit("chore: log", { [FILE]: HAND_WRITTEN });
  repo.commit("fix: taxes", { a: "", [FILE]: `${HAND_WRITTEN}- Forgotten\n` });
  assert.is(section(await updated(repo), "## 1.0.0"), "- First\n- Forgotten");
});

test("conflict markers may be longer than seven signs", async () => {
  const repo = await keep((await parted(`${FILE} conflict-marker-size=12\n`)).commit("fix: prices"));
  assert.not.ok(tries(repo, "merge", "side"));
  assert.is(section(await updated(repo), UNRELEASED), "### Fixed\n\n- prices\n- taxes\n- second\n- A note");
});

test("the two unreleased sections of a union in diff3 style become one", async () => {
  const repo = await keep(
    project()
      .tag("v1.0.1")
      .commit("chore: set up", { ".gitattributes": `${FILE} merge=union\n` }),
  );
  repo.git("config", "merge.conflictStyle", "diff3");
  repo.git("checkout", "-qb", "side");
  (await keep(repo.commit("fix: taxes"))).git("checkout", "-q", "main");
  assert.ok(tries(await keep(repo.commit("fix: prices")), "merge", "--no-edit", "side"));
  assert.is(section(await updated(repo), UNRELEASED), "### Fixed\n\n- prices\n- taxes");
});

test("a union does not bring back the line that one side reworded", async () => {
  const repo = await parted(`${FILE} merge=union\n`);
  repo.commit("chore: reword", { [FILE]: repo.read(FILE).replace("- second", "- Other words") });
  assert.ok(tries(repo, "merge", "--no-edit", "side"));
  const lines = section(await updated(repo), UNRELEASED)
    .split("\n")
    .slice(2);
  assert.equal(lines.sort(), ["- A note", "- Other words", "- taxes"]);
});

test.run();
