import { test } from "uvu";
import * as assert from "uvu/assert";
import { TEMPLATE_FILTERS } from "../../src/render/template-filters";
import { UserError } from "../../src/support/errors";
import { compileTemplate } from "../../src/tera";

export const DATA = {
  nothing: null,
  yes: true,
  no: false,
  zero: 0,
  three: 3,
  half: 2.5,
  empty: "",
  word: "tera",
  text: " Hello <b>wORLD</b>'s\r\n\n  énd/🎟 ",
  when: 1600518400,
  none: [],
  numbers: [3, 1, 2, 1],
  words: ["b", "A", "a", "é", "Z"],
  map: { b: 1, a: "x", 10: true, 9: null, "a.b": 5 },
  commits: [
    { id: 1, group: "fix", scope: "ui", author: { name: "Bo" } },
    { id: 2, group: "feat", scope: null, author: { name: "Al" } },
    { id: 3, group: "fix", author: { name: "Al" } },
  ],
};

export function render(source, context: object = DATA, options = {}) {
  const template = compileTemplate(source, { origin: { file: "t.tera" }, filters: TEMPLATE_FILTERS, ...options });
  return template.render(context as never);
}

/** The output, or the `UserError`. Any other error fails the test. */
export function outcome(source, context: object = DATA, options = {}) {
  try {
    return render(source, context, options);
  } catch (error) {
    if (error instanceof UserError) return error;
    throw new Error(`${JSON.stringify(source)} crashed`, { cause: error });
  }
}

/** One test a row: a template with its output, or with a pattern for its error. */
export function table(rows: [string, string | RegExp][]) {
  for (const [source, expected] of rows) {
    test(JSON.stringify(source.slice(0, 150)), () => {
      if (typeof expected === "string") return assert.is(render(source), expected);
      const error = outcome(source);
      assert.instance(error, UserError);
      assert.match((error as UserError).message, expected);
    });
  }
}
