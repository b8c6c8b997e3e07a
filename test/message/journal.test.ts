import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseBody } from "../../src/message/body";
import { DEFAULT_GRAMMAR } from "../../src/message/model";
import { parseMessage } from "../../src/message/parse";

const grammar = { ...DEFAULT_GRAMMAR, convention: "journal" } as const;
const parse = (text) => parseMessage(text, grammar);
const parts = (text) =>
  [...parseBody(parse(text), grammar)].map(({ kind, text, tags, depth }) => [kind, text, [...tags], depth]);

for (const [summary, ticket, kind, description, tags] of [
  ["Added a cart", undefined, "Added", "a cart", []],
  ["[Fixed] totals.", undefined, "Fixed", "totals", []],
  ["Added: a cart", undefined, "Added", "a cart", []],
  ["SHOP-12 Changed tax", "SHOP-12", "Changed", "tax", []],
  ["S3-1: [Removed] tax...", "S3-1", "Removed", "tax...", []],
  [":bug: 👩‍💻 Fixed it :api, Big Feature:", undefined, "Fixed", "it", ["bug", "api", "Big Feature"]],
  ["Added :a: in the :b: middle :c:.", undefined, "Added", "in the middle", ["a", "b", "c"]],
  ["Added a wrapped\nsummary\n:api:", undefined, "Added", "a wrapped summary", ["api"]],
  [
    "Fixed a::b at 10:30:00 on http://h:80/ :v1.2: ` :x: `",
    undefined,
    "Fixed",
    "a::b at 10:30:00 on http://h:80/ :v1.2: ` :x: `",
    [],
  ],
  ["Fixed x ? a : b : c", undefined, "Fixed", "x ? a : b : c", []],
] as const) {
  test(`summary: ${JSON.stringify(summary)}`, () => {
    const message = parse(summary);
    assert.equal([message.ticket, message.kind, message.description, message.tags], [ticket, kind, description, tags]);
  });
}

test("a category must open the summary, as a whole word, with text after it", () => {
  for (const text of ["", "Added", "Added :api:", "We Added it", "Addedness rules", "added it", "{Added} it"]) {
    assert.is(parse(text), undefined, text);
  }
});

test("categories and delimiters are plain text, and the longest category wins", () => {
  const custom = { ...grammar, categories: ["C", "C++", "C API"], delimiters: ["(", ")"] } as const;
  assert.equal(
    ["C++ port", "(C API) grew", "C only"].map((text) => parseMessage(text, custom).kind),
    ["C++", "C API", "C"],
  );
});

test("lists nest and wrap, and each part has its own tags", () => {
  assert.equal(parts("Added a\n\nWhy :doc:\n- one\n  more :x:\n    * Fixed two\n- three"), [
    ["paragraph", "Why", ["doc"], undefined],
    ["item", "one more", ["x"], 0],
    ["item", "two", [], 1],
    ["item", "three", [], 0],
  ]);
});

test("code and quotes are kept as they are", () => {
  assert.equal(parts("Added a\n\n```\nkey: value :x:\n\n- no item\n```\n\n    call :y: now.\n\n> said :z:"), [
    ["code", "```\nkey: value :x:\n\n- no item\n```", [], undefined],
    ["verbatim", "    call :y: now.", [], undefined],
    ["verbatim", "> said :z:", [], undefined],
  ]);
});

test("footers leave the body, but prose with a colon does not", () => {
  const message = parse("Added a\n\nIt works.\nNote: mostly\nFixes: #3\n\nSee: the docs\n  and more\nAcked-by: B\n");
  assert.is(message.body, "It works.\nNote: mostly");
  assert.equal(
    message.footers.map(({ token, value }) => [token, value]),
    [
      ["Fixes", "#3"],
      ["See", "the docs and more"],
      ["Acked-by", "B"],
    ],
  );
});

test.run();
