import { test } from "uvu";
import * as assert from "uvu/assert";
import { nextSection } from "./next-section";

const titleAfter = (titles: string[], tag = "v1.1.0", previous = "v1.0.0") =>
  nextSection(titles.map((title) => `${title}\n\n- One\n\n`).join(""), [], { tag, previous }).trimEnd();

/** The file's titles from the newest, and then the next one. */
const TITLES = [
  ["## [1.0.0] - 2024-01-02", "## [1.1.0] - 2024-06-01"],
  ["# v1.0.0", "# v1.1.0"],
  ["## **1.0.0**", "## **1.1.0**"],
  ["### Version 1.0.0 (January 2, 2024)", "### Version 1.1.0 (June 1, 2024)"],
  ["## 1.0.0 (2nd January, 2024)", "## 1.1.0 (1st June, 2024)"],
  ["## 1.0.0 (20 May 2024)", "## 0.9.0 (02 Jan 2024)", "## 1.1.0 (01 Jun 2024)"],
  ["## 1.0.0 - 02/03/2024", "## 0.9.0 - 25/01/2024", "## 1.1.0 - 01/06/2024"],
  ["## 1.0.0 - 02/03/2024", "## 0.9.0 - 01/25/2024", "## 1.1.0 - 06/01/2024"],
  ["## 1.0.0 (Tue, 02 Jan 2024)", "## 1.1.0 (Sat, 01 Jun 2024)"],
  ["## 1.0.0 - Monday, January 1, 2024", "## 1.1.0 - Saturday, June 1, 2024"],
  ["## 1.0.0 (Mon 2024-01-01)", "## 1.1.0 (Sat 2024-06-01)"],
  ["## 1.0.0 (2024年1月2日)", "## 1.1.0 (2024年6月1日)"],
  ["## [1.0.0] - 2024.01.02", "## [1.1.0] - 2024.06.01"],
  ["## 2024-01-02, Version 1.0.0", "## 2024-06-01, Version 1.1.0"],
  ["1.0.0 / 2024-01-02\n=======================", "1.1.0 / 2024-06-01\n======================="],
  ["1.0.10\n------", "1.1.0\n-----"],
  ["## shop@1.0.0", "## shop@1.1.0"],
  ["## Shop 1.0.0 is out", "## Shop 0.9.0 is out", "## Shop 1.1.0 is out"],
  ['## 1.0.0 "Big Bang" (2024-01-02)', '## 0.9.0 "Dust" (2024-01-01)', "## 1.1.0 (2024-06-01)"],
  ["## [1.0.0] - 2024-01-02 [YANKED]", "## [1.1.0] - 2024-06-01"],
  ["## v1.0.0: the start", "## v1.1.0"],
  ["## 1.0.0 (unreleased)", "## 0.9.0 (2024-01-01)", "## 1.1.0 (2024-06-01)"],
  ["## [1.0.0](https://x.test/r/compare/v0.9.0..v1.0.0)", "## [1.1.0](https://x.test/r/compare/v1.0.0..v1.1.0)"],
  ["## [1.0.0](~/releases/tag/v1.0.0)", "## [1.1.0](~/compare/v1.0.0...v1.1.0)"],
  ["## [1.0.0](~/releases/tag/v1.0.0)", "## [0.9.0](~/releases/tag/v0.9.0)", "## [1.1.0](~/releases/tag/v1.1.0)"],
  ['<a name="1.0.0"></a>\n## 1.0.0', '<a name="1.1.0"></a>\n## 1.1.0'],
  ["## 1.0.0\n\n_Released 2024-01-02_", "## 1.1.0\n\n_Released 2024-06-01_"],
  ["## 1.0.0\n\nOn 2024-01-02 we moved to a new and better home.", "## 1.1.0"],
  [
    "## 1.0.0\n\n[Full Changelog](~/compare/v0.9.0...v1.0.0)",
    "## 1.1.0\n\n[Full Changelog](~/compare/v1.0.0...v1.1.0)",
  ],
  ["## shop 1.0.0 / shop-core 1.3.0", "## shop 0.9.0 / shop-core 1.2.0", "## shop 1.1.0"],
  ["## [1.0.0/0.6.0] - 2024-01-02", "## [1.1.0] - 2024-06-01"],
  ["## [1.0.0] - 2024-01-02 [YANKED]", "## [0.9.0] - 2024-01-01 [YANKED]", "## [1.1.0] - 2024-06-01"],
  ["# v1.0.0 (Tue Jan 02 2024)", "## v0.9.0 (2023-01-01)", "# v1.1.0 (Sat Jun 01 2024)"],
  [
    "# 0.2.0 (2020-01-01)",
    "## v1.0.0 - 2024-01-02",
    "## v0.9.0 - 2023-01-01",
    "# 0.1.0 (2019-01-01)",
    "## v1.1.0 - 2024-06-01",
  ],
  ["## 1.0.0 (2024-01-02, yanked) - @a", "## 1.1.0 (2024-06-01)"],
  ["## (yanked) 1.0.0", "## 1.1.0"],
  ["## ~~1.0.0 - 2024-01-02~~", "## 1.1.0 - 2024-06-01"],
  ["# v1.0.0", "## [0.9.0] - 2024-01-01", "## [0.8.0] - 2023-01-01", "# v1.1.0"],
];

for (const row of TITLES) {
  test(`after ${JSON.stringify(row.slice(0, -1))}`, () => assert.is(titleAfter(row.slice(0, -1)), row.at(-1)));
}

test("a package's tag keeps its prefix in the link alone", () => {
  assert.is(
    titleAfter(["## [1.0.0](~/compare/a-v0.9.0...a-v1.0.0)"], "a-v1.1.0", "a-v1.0.0"),
    "## [1.1.0](~/compare/a-v1.0.0...a-v1.1.0)",
  );
});

test("patch releases stay a level deeper, until the file gives that up", () => {
  const deeper = ["## 1.0.1", "# 1.0.0", "## 0.9.1"];
  assert.equal([titleAfter(deeper), titleAfter(deeper, "v1.0.2")], ["# 1.1.0", "## 1.0.2"]);
  assert.is(titleAfter(["## 1.0.0", "### 0.9.1", "## 0.9.0"], "v1.0.1"), "### 1.0.1");
  assert.is(titleAfter(["## 1.0.0", "### 0.9.1", "### 0.9.0"], "v1.0.1"), "## 1.0.1");
  assert.is(titleAfter(["## <small>1.0.1</small>", "## 1.0.0"]), "## 1.1.0");
  assert.is(titleAfter(["## 1.0.0", "## <small>0.9.1</small>"], "v1.0.1"), "## <small>1.0.1</small>");
});

test.run();
