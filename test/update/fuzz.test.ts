import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseDocument } from "../../src/changelog/document";
import { mergeChangelog } from "../../src/changelog/merge";
import type { Release } from "../../src/history/model";
import { UserError } from "../../src/support/errors";
import { count } from "./helpers";

const RUNS = Number(process.env.FUZZ_RUNS ?? 400);

/** Merges bodies, given from the oldest release to the unreleased changes, as a template that escapes nothing would. */
function merge(text: string, bodies: string[]) {
  const tags = bodies.slice(1).map((_, index) => ({ name: `v1.${index}.0`, target: `${index}`, object: undefined }));
  const document = parseDocument("file.md", text, { tags });
  const sections = bodies
    .map((body, index) => {
      const previous = index > 0 ? { version: tags[index - 1]!.name } : undefined;
      const release = {
        version: tags[index]?.name,
        tag: tags[index],
        previous,
        commits: [{ message: body }],
        changes: [],
      };
      return {
        release: release as unknown as Release,
        text: `\n## [${tags[index]?.name ?? "Unreleased"}]\n\n${body}\n`,
      };
    })
    .filter(({ release: { tag } }) => !tag || !document.find(tag.name))
    .reverse();
  const rendered = { header: "# Log\n", sections, footer: "" };
  const releases = sections.map(({ release }) => release);
  return mergeChangelog(document, { releases, rendered, releaseTags: tags, fit: (addition) => addition }).text;
}

const PLAIN = [
  "",
  "",
  "- a",
  "- b",
  "* a",
  "- c (abc1234)",
  "  - nested",
  "text",
  "### Added",
  "### Fixed",
  "#### Deep",
];
const HOSTILE = [
  ...["## [Unreleased]", "## v1.0.0", "## 1.1.0", "# 1.2.0 (2024-01-01):", "1.3.0", "**v1.1.0**", "## Other", "# Top"],
  ...["---", "===", "```", "```js", "~~~", "<!--", "-->", "<!-- note -->", "<!-- git-journal:1 0123456789 -->"],
  ...["[Unreleased]: https://x.test/compare/v0.1.0...HEAD", '<a name="x"></a>', "<<<<<<< HEAD", "\r", "\t"],
];
const linesOf = (lines: string[]) => fc.array(fc.constantFrom(...lines), { maxLength: 8 }).map((all) => all.join("\n"));
const bodiesOf = (lines: string[]) => fc.array(linesOf(lines), { minLength: 1, maxLength: 4 });

test("any file is merged with no word lost, or refused", () => {
  const file = fc.array(
    fc.oneof(fc.constantFrom(...PLAIN, ...HOSTILE), fc.constantFrom("- WORD", "WORD", "### WORD")),
    { size: "medium", maxLength: 25 },
  );
  const property = fc.property(file, bodiesOf(PLAIN), (lines, bodies) => {
    const text = lines.join("\n");
    try {
      assert.ok(count(merge(text, bodies), "WORD") >= count(text, "WORD"));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  });
  fc.assert(property, { seed: 6, numRuns: RUNS });
});

test("commit text imitates neither a release nor the marker", () => {
  const property = fc.property(bodiesOf([...PLAIN, ...HOSTILE]), (bodies) => {
    let text = "";
    for (let length = 1; length <= bodies.length; length++) {
      text = merge(text, bodies.slice(0, length));
      assert.is(merge(text, bodies.slice(0, length)), text);
      const { releases, markers } = parseDocument("file.md", text);
      assert.equal(
        releases.map(({ name }) => name),
        bodies.slice(1, length).map((_, index) => `v1.${index}.0`),
      );
      assert.ok(markers.length <= 1);
    }
  });
  fc.assert(property, { seed: 6, numRuns: RUNS });
});

test("whatever a person does to the unreleased section, a second merge changes nothing", () => {
  const change = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom(...PLAIN, "- WORD", "WORD", "  WORD", "### WORD"));
  const step = fc.tuple(fc.array(change, { maxLength: 3 }), linesOf(PLAIN), fc.boolean());
  const property = fc.property(fc.array(step, { maxLength: 5 }), (steps) => {
    const bodies = ["- first", "- a"];
    let text = merge("", bodies);
    for (const [changes, body, isTagged] of steps) {
      const lines = text.split("\n");
      const start = lines.findIndex((line) => line.startsWith("<!--")) + 1;
      for (const [place, removed, line] of start > 0 ? changes : []) {
        const length = lines.findIndex((own) => own.startsWith("## [v")) - start;
        lines.splice(start + (place % length), removed, line);
      }
      bodies.splice(bodies.length - Number(!isTagged), 1, body);
      text = merge(lines.join("\n"), bodies);
      assert.ok(count(text, "WORD") >= count(lines.join("\n"), "WORD"));
      assert.is(merge(text, bodies), text);
    }
  });
  fc.assert(property, { seed: 6, numRuns: RUNS });
});

test.run();
