import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseDocument } from "../../src/changelog/document";
import { Clash, mapVersions } from "../../src/changelog/repair/lists";
import { mergeVersions } from "../../src/changelog/repair/three-way";

/** In these texts a line ends with "|". */
function merged(base: string, ours: string, theirs: string, lineEnd = "\n") {
  const parse = (text: string) => parseDocument("file.md", text.replaceAll("|", lineEnd));
  return mergeVersions(mapVersions({ base, ours, theirs }, parse)).replaceAll(lineEnd, "|");
}

const [TOP, OPEN, OLD] = ["# Log||", "## Unreleased||", "## 1.0.0||- old|"];
const file = (lines: string, releases = "") => `${TOP}${OPEN}${lines}${lines && "|"}${releases}${OLD}`;

const CASES: Record<string, [base: string, ours: string, theirs: string, result: string]> = {
  "both add an item": [file("- a|"), file("- a|- b|"), file("- a|- c|"), file("- a|- b|- c|")],
  "both add the same item": [file("- a|"), file("- b|- a|"), file("- a|- b|"), file("- b|- a|")],
  "both add a sub-heading": [
    file(""),
    file("### Added||- a||### Fixed||- b|"),
    file("### Fixed||- c||### Security||- d|"),
    file("### Added||- a||### Fixed||- b|- c||### Security||- d|"),
  ],
  "each changes another line": [file("- a 1|- b 1|"), file("- a 2|- b 1|"), file("- a 1|- b 2|"), file("- a 2|- b 2|")],
  "one deletes, one adds": [file("- a|- b|"), file("- b|"), file("- a|- c|- b|"), file("- c|- b|")],
  "both write under one item": [file("- a|"), file("- a|  - b|"), file("- a|  - c|"), file("- a|  - b|  - c|")],
  "both replace a placeholder": [file("Nothing yet.|"), file("A.|"), file("B.|"), file("A.||B.|")],
  "one releases, one adds": [
    file("- a|"),
    file("", "## 1.1.0||- a||"),
    file("- a|- b|"),
    file("- b|", "## 1.1.0||- a||"),
  ],
  "one releases what the other corrects": [
    file("- a tpyo|"),
    `${TOP}## 1.1.0||- a tpyo||${OLD}`,
    file("- a typo|"),
    `${TOP}## 1.1.0||- a typo||${OLD}`,
  ],
  "both release": [
    file(""),
    file("", "## 1.0.1||- a||"),
    file("", "## 1.1.0||- b||"),
    file("", "## 1.1.0||- b||## 1.0.1||- a||"),
  ],
  "both begin the file": ["", `${TOP}${OPEN}- a|`, `${TOP}${OPEN}- b|`, `${TOP}${OPEN}- a|- b|`],
  "the file runs from the oldest": [
    `${OLD}|## 1.0.1||${OPEN}- a|`,
    `${OLD}|## 1.0.1||## 1.1.0||- a|`,
    `${OLD}|## 1.0.1||${OPEN}- a|- b|`,
    `${OLD}|## 1.0.1||## 1.1.0||- a||${OPEN}- b|`,
  ],
  "both add links and move the unreleased one": [
    `${file("")}|[Unreleased]: https://x.test/0|`,
    `${file("")}|[Unreleased]: https://x.test/1|[a]: https://x.test/a|`,
    `${file("")}|[Unreleased]: https://x.test/2|[b]: https://x.test/b|`,
    `${file("")}|[Unreleased]: https://x.test/1|[a]: https://x.test/a|[b]: https://x.test/b|`,
  ],
};

for (const [name, [base, ours, theirs, result]] of Object.entries(CASES)) {
  test(name, () => {
    assert.is(merged(base, ours, theirs), result);
    assert.is(merged(base, ours, theirs, "\r\n"), result);
  });
}

for (const [name, [base, ours, theirs]] of Object.entries({
  "both change one line": [file("- a 1|"), file("- a 2|"), file("- a 3|")],
  "one changes what the other deletes": [file("- a 1|- b|"), file("- b|"), file("- a 3|- b|")],
  "both change the introduction": [`Hi.||${OLD}`, `Hello.||${OLD}`, `Hey.||${OLD}`],
  "one changes a release that the other removes": [file("", "## 1.1.0||- a||"), file(""), file("", "## 1.1.0||- b||")],
})) {
  test(`it stops where ${name}`, () => {
    assert.throws(
      () => merged(base!, ours!, theirs!),
      (error: unknown) => error instanceof Clash,
    );
  });
}

test("whatever two people write, the merge has each new word, or stops", () => {
  const structure = [
    "",
    "",
    "## Unreleased",
    "## 1.1.0",
    "## 1.2.0",
    "### Added",
    "Fixes:",
    "---",
    "- a",
    "- b",
    "```",
  ];
  const line = fc.constantFrom(
    ...structure,
    "- WORD",
    "- WORD",
    "WORD",
    "  WORD",
    "### WORD",
    "[WORD]: https://x.test",
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(1), line), { maxLength: 4 });
  const base = file("### Added||- a|- b||Note.|").split("|");
  const property = fc.property(edits, edits, (...sides) => {
    let serial = 0;
    const [ours, theirs] = sides.map((own) => {
      const lines = [...base];
      for (const [at, removed, text] of own)
        lines.splice(at % lines.length, removed, text.replace("WORD", `w${serial++}x`));
      return lines.join("|");
    });
    try {
      const result = merged(base.join("|"), ours!, theirs!);
      for (const word of `${ours} ${theirs}`.match(/w\d+x/g) ?? []) assert.match(result, word);
    } catch (error) {
      if (!(error instanceof Clash)) throw error;
    }
  });
  fc.assert(property, { seed: 6, numRuns: Number(process.env.FUZZ_RUNS ?? 300) });
});

test.run();
