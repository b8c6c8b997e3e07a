import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseDocument } from "../../src/changelog/document";
import { sectionText } from "../../src/changelog/section";
import { history, run } from "../helpers/repository";
import { edit, FILE, project, refusal, update } from "../update/helpers";
import { workspace } from "./helpers";

function notesOf(text: string, version: string) {
  const document = parseDocument(FILE, text);
  return sectionText(document, document.find(version)!);
}

for (const [written, shown] of Object.entries({
  "- See [#7], [the Guide][guide] and [GUIDE][]":
    "- See [#7](https://x.test/7), [the Guide](./g.md) and [GUIDE](./g.md)",
  "- [`Cart`] and ![logo][guide]": '- [`Cart`](<https://x.test/c> "Cart") and ![logo](./g.md)',
  "- `a[#7]`, \\[#7], [none], [x] and [#7](own)": "- `a[#7]`, \\[#7], [none], [x] and [#7](own)",
  "- [#7]: fixed": "- [#7](https://x.test/7): fixed",
  "```\n[#7]\n```\n[#7]": "```\n[#7]\n```\n[#7](https://x.test/7)",
  "- a [b]\n\n[b]: ./b.md\n\nMore": "- a [b](./b.md)\n\n\nMore",
})) {
  test(`links in ${JSON.stringify(written)}`, () => {
    const definitions = '[#7]: https://x.test/7\n[guide]: ./g.md\n[`Cart`]: <https://x.test/c> "Cart"\n';
    const text = `# Log\n\n## [1.1.0] - 2024-01-02\n\n${written}\n\n## [1.0.0] - 2024-01-01\n\n- old\n\n${definitions}`;
    assert.is(notesOf(text, "1.1.0"), shown);
    assert.is(notesOf(text.replaceAll("\n", "\r\n"), "1.1.0"), shown);
    assert.is(notesOf(text, "1.0.0"), "- old");
  });
}

test("it prints a version, a tag, the unreleased changes or the newest release", () => {
  const repo = project();
  update(repo);
  edit(repo, "- second\n", "- second\n\nMigrate first.\n");
  const second = "### Fixed\n\n- second\n\nMigrate first.\n";
  assert.is(repo.journal("show", "unreleased"), second);
  assert.is(repo.journal("show"), "### Added\n\n- first\n");
  repo.journal("release", "auto");
  for (const args of [[], ["1.0.1"], ["v1.0.1"]]) assert.is(repo.journal("show", ...args), second);
  assert.match(refusal(repo, "show", "2.0.0"), /no section for 2\.0\.0\n.*releases are 1\.0\.1, 1\.0\.0/);
});

test("a package is picked by its tag, by --package or by the folder", () => {
  const repo = workspace("a", "b").commit("fix: in a", { "p/a/x": "" }).commit("fix: in b", { "p/b/x": "" });
  repo.journal("release", "auto", "--workspaces");
  const inA = (...args) => run(["show", ...args], { cwd: join(repo.path, "p/a") }).stdout;
  for (const notes of [repo.journal("show", "b@1.0.1"), repo.journal("show", "--package", "b"), inA("b@1.0.1")])
    assert.match(notes, /^### Fixed\n\n- in b \S+\n$/);
  assert.match(inA(), "in a");
  assert.match(refusal(repo, "show"), "--package");
});

test("a file in UTF-16, oldest first, gives the same notes", () => {
  const text = "\ufeff## 1.0.0\r\n\r\n- old\r\n\r\n## 1.1.0\r\n\r\n- née\r\n";
  assert.is(
    history()
      .commit("feat: a", { [FILE]: Buffer.from(text, "utf16le") })
      .journal("show"),
    "- née\n",
  );
});

test.run();
