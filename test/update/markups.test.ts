import { test } from "uvu";
import * as assert from "uvu/assert";
import { nextSection } from "../style/next-section";
import { count } from "./helpers";
import { MARKUPS, released } from "./markups";

for (const [name, [top, added, rest]] of Object.entries(MARKUPS)) {
  test(`a release writes ${name} in its own markup and style`, () => {
    const repo = released(name, top + rest);
    repo.journal("release", "auto", "--offline");
    assert.fixture(repo.read(name), top + added + rest);
    assert.is(repo.git("ls-files"), name);
    assert.match(repo.journal("show"), "codes");
  });

  test(`update keeps an unreleased section in ${name}, which a release completes`, () => {
    const repo = released(name, (top + rest).replaceAll("\n", "\r\n"));
    repo.journal("update");
    assert.match(repo.read(name), "Unreleased");
    assert.is(repo.run("update", "--check").status, 0);
    repo.commit("fix: taxes").journal("release", "auto", "--offline");
    const text = repo.read(name);
    assert.equal(
      ["codes", "totals", "Taxes", "git-journal"].map((word) => count(text, word)),
      [1, 1, 1, 0],
    );
    assert.not.match(text, /[^\r]\n/);
  });
}

test("with no marker, the file's past tells our entries", () => {
  const repo = released("NEWS", "Version 1.0.0\n\n  * Cart\n");
  const keep = (text: string) => repo.commit("chore: log", { NEWS: text });
  repo.journal("update");
  keep(repo.read("NEWS"));
  keep(
    repo
      .read("NEWS")
      .replace(/round.*/i, "Sums are right")
      .replace(/take.*/i, "Vouchers"),
  );
  assert.is(repo.run("update", "--check").status, 0);
  repo.commit("fix: taxes").journal("release", "auto", "--offline", "--notes", "Version 2.0 is near\n\nUnreleased");
  const text =
    "Version 1.1.0\n\n  Version 2.0 is near\n\n  Unreleased\n\n  * Vouchers\n  * Sums are right\n  * taxes\n\nVersion 1.0.0";
  assert.match(repo.read("NEWS").toLowerCase(), text.toLowerCase());
});

test("our comment makes a file Markdown", () => {
  const repo = released("CHANGES", "Unreleased\n---\n\n<!-- git-journal:1 ^69c6a54708 -->\n\n1.0.0\n---\n\n* Cart\n");
  repo.journal("release", "auto", "--offline");
  assert.match(repo.read("CHANGES"), /^1\.1\.0\n[^<]*\\\*all/m);
});

test("a CHANGELOG.md that is there is continued", () => {
  const repo = released("CHANGES.rst", "1.0.0\n=====\n").commit("docs: log", {
    "CHANGELOG.md": "## 1.0.0\n\n- Cart\n",
  });
  repo.journal("release", "auto", "--offline");
  assert.equal([repo.read("CHANGES.rst"), count(repo.read("CHANGELOG.md"), "## 1.1.0")], ["1.0.0\n=====\n", 1]);
});

test("Markdown in a file with no telling name stays Markdown", () => {
  const repo = released("NEWS", "## 1.0.0\n\n- Cart\n");
  repo.journal("release", "auto", "--offline");
  assert.match(repo.read("NEWS"), /^## 1\.1\.0\n[^]*\\\*all/);
});

test("a file with no release yet gets its first section in its markup", () => {
  const repo = released("CHANGES.rst", "Changelog\n=========\n");
  repo.journal("release", "auto", "--offline");
  assert.match(
    repo.read("CHANGES.rst"),
    "=\n\n1.1.0 - 2024-06-01\n------------------\n\nAdded\n~~~~~\n\n- take ``coupon``",
  );
});

test("an underline is as wide as its title, whatever the last one was", () => {
  const file = "1.9.0 更新\n--------------------\n\n- a (:issue:`1`)\n\n1.8.0 更新\n--------------------\n";
  const section = nextSection(file, ["fix: b (#2)"], { name: "CHANGES.rst", tag: "v1.10.0" });
  assert.is(section, "1.10.0 更新\n-----------\n\n- b (:issue:`2`)\n");
});

test("a title that links through a target gets a link of its own", () => {
  const file = "`1.0.0`_\n--------\n\n- a\n\n`0.9.0`_\n--------\n\n.. _1.0.0: ~/compare/v0.9.0...v1.0.0\n";
  assert.match(
    nextSection(file, ["fix: b"], { name: "CHANGES.rst" }),
    /^`1\.1\.0 <~\/compare\/v1\.0\.0\.\.\.v1\.1\.0>`__\n-{60,}\n/,
  );
});

test.run();
