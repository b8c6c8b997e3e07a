import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseBody } from "../../src/message/body";
import { DEFAULT_GRAMMAR } from "../../src/message/model";
import { categoryOf, parseMessage } from "../../src/message/parse";

const grammar = { ...DEFAULT_GRAMMAR, convention: "conventional" } as const;
const parse = (text) => parseMessage(text, grammar);

test("every part of the specification is read", () => {
  const text =
    "feat(cart)!: add it\r\n\r\nOne.\r\nNote: two\r\n\r\nThree.\r\n\r\nBREAKING CHANGE: moved\r\nfar\r\n\r\naway\r\nFixes #12\r\nAcked-by: B\r\n";
  assert.equal(parse(text), {
    grammar: "conventional",
    kind: "feat",
    scope: "cart",
    ticket: undefined,
    description: "add it",
    tags: ["cart"],
    breaking: true,
    body: "One.\nNote: two\n\nThree.",
    footers: [
      { token: "BREAKING CHANGE", separator: ":", value: "moved\nfar\n\naway", breaking: true },
      { token: "Fixes", separator: " #", value: "12", breaking: false },
      { token: "Acked-by", separator: ":", value: "B", breaking: false },
    ],
  });
});

test("a change breaks by its mark or by its footer, in capitals only", () => {
  const texts = [
    "fix!: a",
    "fix: a\n\nBREAKING-CHANGE: b",
    "fix: a\n\nwhy\nBREAKING CHANGE:\nb",
    "fix: a\n\nbreaking-change: b",
    "fix: a\n\n```\nBREAKING CHANGE: b\n```",
  ];
  assert.equal(
    texts.map((text) => parse(text).breaking),
    [true, true, true, false, false],
  );
});

test("a URL is no footer and no type", () => {
  assert.is(parse("fix: a\n\nhttps://example.com").body, "https://example.com");
  assert.is(parse("https://example.com"), undefined);
});

test("slips that leave the meaning clear keep the entry", () => {
  for (const text of ["fix:a", "fix(): a", "fix: a\nbody", "ABC-1 fix: a", "🐛 fix: a"])
    assert.is(parse(text).description, "a", text);
  for (const text of ["fix", "fix:", "fix (x): a", "fix(x: a", "two words: a", "ABC-1: a"])
    assert.is(parse(text), undefined, text);
});

test("types map to journal categories", () => {
  const texts = ["feat: a", "FIX: a", "perf: a", "docs: a", "Removed: a"];
  assert.equal(
    texts.map((text) => categoryOf(parseMessage(text))),
    ["Added", "Fixed", "Improved", "Changed", "Removed"],
  );
});

test("fuzz: no message crashes either grammar, and a parsed one keeps every word", () => {
  const piece = fc.constantFrom(
    "\n",
    "\n\n",
    "\r\n",
    " ",
    "    ",
    "- ",
    "* ",
    ":",
    ": ",
    " #",
    "`",
    "```",
    ">",
    "(",
    ")",
    "!",
    ".",
    "BREAKING CHANGE",
    "WORD",
    "WORD",
  );
  const opening = fc.constantFrom("Added ", "[Fixed] ", "feat: ", "fix(x)!: ", "A-1 ", "");
  const count = (text) => text.split("WORD").length - 1;
  let parsed = 0;
  const keepsWords = (start, pieces, reading) => {
    const text = start + pieces.join("");
    const message = parseMessage(text, { ...DEFAULT_GRAMMAR, reading });
    if (!message) return;
    parsed++;
    const { kind, description, tags, footers } = message;
    assert.is(
      count(JSON.stringify([kind, description, tags, footers, [...parseBody(message, DEFAULT_GRAMMAR)]])),
      count(text),
    );
  };
  const readings = fc.constantFrom("forgiving", "literal");
  fc.assert(fc.property(opening, fc.array(piece, { maxLength: 30, size: "max" }), readings, keepsWords), {
    seed: 1,
    numRuns: 5000,
  });
  assert.ok(parsed > 2000);
});

test.run();
