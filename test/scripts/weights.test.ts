import { test } from "uvu";
import * as assert from "uvu/assert";
import { readExamples } from "../../scripts/weights/examples";
import { fit } from "../../scripts/weights/fit";
import { history } from "../helpers/repository";

test("a signal weighs for the class that it comes with, and one that tells nothing weighs nothing", () => {
  const rows = [0, 1, 2].map((answer) => ({ signals: [answer, 3], answer, importance: 200 }));
  const signs = fit(rows, 4, 3).map((weights) => weights.map((weight) => Math.sign(Math.round(weight)) + 0));
  assert.equal(signs, [
    [-1, 1, 0, 0],
    [-1, 0, 1, 0],
  ]);
});

test("the answers come from a changelog or from types, and never show among the signals", () => {
  const repo = history()
    .commit("fix: keep totals (#1)", { "a.js": "1", "CHANGES.md": "### Added\n\n- Totals (#1)\n" })
    .commit("refactor: move totals (#2)", { "a.js": "2" });
  const read = (changelog) => readExamples({ repo: "a/b", commit: "HEAD", changelog }, repo.path);
  const answers = (examples) => examples.map(({ isNews, group }) => `${isNews} ${group}`);
  assert.equal(answers(read("CHANGES.md")), ["false undefined", "true feat"]);
  assert.equal(answers(read(undefined)), ["false undefined", "true fix"]);
  assert.not.match(
    read(undefined)
      .flatMap(({ signals }) => signals)
      .join(),
    /fix|refacto|chore/,
  );
});

test.run();
