import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseDocument, printDocument } from "../../src/changelog/document";
import { bodyText, parseBody } from "../../src/changelog/document/body";
import { mergeChangelog } from "../../src/changelog/merge";
import type { Release } from "../../src/history/model";
import { UserError } from "../../src/support/errors";
import { count } from "./helpers";

const RUNS = Number(process.env.FUZZ_RUNS ?? 300);
const COMMON = ["", "", "", "- a", "* WORD", "  WORD", "    - WORD", "WORD", "Fixes:", "----", "\t", "é"];
const LINES = {
  "a.md": [
    "# Log",
    "## Unreleased",
    "## 1.0.0",
    "## [0.9.0] - 2024-01-01",
    "### WORD",
    "```",
    "<!-- WORD -->",
    "[0.9.0]: https://x.test/WORD",
    '<a name="x"></a>',
    "---\ntitle: WORD\n---",
  ],
  "a.rst": [
    "Log\n===",
    "Unreleased\n----------",
    "1.0.0\n-----",
    "=====\n0.9.0\n=====",
    "WORD\n~~~~",
    ".. WORD",
    ".. note:: WORD",
    ".. _x:",
    ".. _y: https://x.test/WORD",
  ],
  "a.adoc": [
    "= Log",
    "== Unreleased",
    "== 1.0.0",
    "== 0.9.0",
    "=== WORD",
    "// WORD",
    "////",
    "[[x]]",
    "'''",
    "** WORD",
  ],
  "a.rdoc": ["= Log", "== Unreleased", "== 1.0.0", "== 0.9.0", "=== WORD"],
  NEWS: ["Unreleased", "Version 1.0.0", "Version 0.9.0 (2024-01-01)", "0.8.0\n=====", "• WORD"],
};

for (const [name, own] of Object.entries(LINES)) {
  const files = fc
    .tuple(
      fc.array(fc.constantFrom(...COMMON, ...own), { maxLength: 30, size: "medium" }),
      fc.constantFrom("\n", "\r\n"),
    )
    .map(([lines, lineEnd]) => lines.join("\n").replaceAll("\n", lineEnd));

  test(`${name}: printing a document, or the entries of a section, gives its bytes`, () => {
    const property = fc.property(files, (text) => {
      const document = parseDocument(name, text);
      assert.is(printDocument(document), text);
      for (const { body } of document.sections.filter((section) => section.body.endsWith("\n"))) {
        const { markup } = document;
        // An underlined heading gets the blank line that it needs above it.
        const lines = (part: string) => part.split(/\r?\n/).filter((line) => line.trim() !== "");
        assert.equal(lines(bodyText(parseBody(body, markup), markup.lineEnd)), lines(body));
      }
    });
    fc.assert(property, { seed: 22, numRuns: RUNS });
  });

  test(`${name}: a release loses no word that a person wrote`, () => {
    const property = fc.property(files, fc.boolean(), fc.boolean(), (text, completes, dropsHeading) => {
      const document = parseDocument(name, text);
      const { heading, lineEnd } = document.markup;
      const release = { version: "v1.1.0", commits: [], changes: [] } as unknown as Release;
      const title = heading(name === "NEWS" ? "Version 1.1.0" : "1.1.0", document.sections[0]?.title.level || 2);
      const rendered = { header: "", sections: [{ release, text: `${title}\n\n- new\n` }], footer: "" };
      const fit = (addition: string) => addition.replaceAll("\n", lineEnd);
      const coming = { tag: "v1.1.0", completes, dropsHeading };
      try {
        const merged = mergeChangelog(document, { releases: [release], rendered, releaseTags: [], fit, coming });
        assert.is(count(merged.text, "WORD"), count(text, "WORD"));
        assert.match(merged.text, "1.1.0");
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
      }
    });
    fc.assert(property, { seed: 22, numRuns: RUNS });
  });
}

test("the titles that a file's sections have", () => {
  const namesIn = (text: string) => parseDocument("a.md", text).sections.map(({ name }) => name ?? "open");
  assert.equal(namesIn("---\ntitle: Log\nversion: 1.0.0\n---\n\n## 1.0.0\n"), ["1.0.0"]);
  assert.equal(namesIn("## (Next)\n\n## [1.1.0/0.6.0]\n\n## ~~1.0.0~~\n"), ["open", "1.1.0", "1.0.0"]);
  assert.equal(namesIn("## 2024.05.17, Version 1.2.0\n\n## 2024.05.01\n"), ["1.2.0", "2024.05.01"]);
  for (const title of ["未发布", "[Unveröffentlicht]", "Non publié"]) {
    assert.equal(namesIn(`## ${title}\n\n## 1.0.0\n`), ["open", "1.0.0"]);
  }
});

test.run();
