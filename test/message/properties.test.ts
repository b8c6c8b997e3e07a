import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { pullRequestNamedBy } from "../../src/forge/message";
import { parseBody } from "../../src/message/body";
import { storedLines } from "../../src/message/cleanup";
import { diagnose } from "../../src/message/diagnose";
import { closingFooters } from "../../src/message/footers";
import { withoutLookAlikes } from "../../src/message/look-alikes";
import { DEFAULT_GRAMMAR } from "../../src/message/model";
import { parseMessage } from "../../src/message/parse";
import { splitSquash } from "../../src/message/squash";
import { history } from "../helpers/repository";

const PLAIN = { ...DEFAULT_GRAMMAR, listsPlain: true, guessesCategories: true };
const RULES = {
  grammar: DEFAULT_GRAMMAR,
  types: ["feat", "fix"],
  allowsOtherTypes: false,
  requireScope: false,
  requireTicket: false,
};
const one = fc.constantFrom;

test("a message means the same with any line end, space or width of its marks", () => {
  const typing = fc.record({
    start: one("", "\ufeff", "\u200b"),
    brackets: one("()", "（）", "(）"),
    bang: one("", "!", "！"),
    colon: one(": ", "：", "： ", ":\u00a0", "\u202f: ", "：\u3000"),
    space: one(" ", "\u00a0", "\u202f", "\u3000"),
    end: one("\n", "\r\n", "\r", "\r\r\n"),
  });
  const write = ({ start, brackets, bang, colon, space, end }) =>
    `${start}feat${brackets[0]}购物车${brackets[1]}${bang}${colon}lists：new${end}${end}Note：as\u00a0typed${end}${end}BREAKING${space}CHANGE${colon}gone`;
  const clean = { start: "", brackets: "()", bang: "", colon: ": ", space: " ", end: "\n" };
  assert.is(withoutLookAlikes(write(clean)), write(clean));
  assert.is(parseMessage(write(clean))!.footers[0].value, "gone");
  const property = fc.property(typing, one(DEFAULT_GRAMMAR, PLAIN), (typed, grammar) => {
    assert.equal(parseMessage(write(typed), grammar), parseMessage(write(clean), grammar));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("verify names a character that only looks right", () => {
  const faultsOf = (text) =>
    diagnose(storedLines(text), RULES).map(({ line, column, message }) => `${line}:${column} ${message.split(" ")[2]}`);
  assert.equal(faultsOf("feat：lists"), ["1:5 U+FF1A"]);
  assert.equal(faultsOf("feat: lists\n\nBREAKING\u00a0CHANGE: gone"), ["3:9 U+00A0"]);
  assert.equal(faultsOf("feat: lists\r\rBREAKING CHANGE: gone"), ["1:12 U+000D"]);
  assert.equal(faultsOf("feat: lists：new\n\n- Note：as\u00a0typed"), []);
});

test("such a message has its level, its footers and its commits in a history", () => {
  const repo = history().commit("feat: start").tag("v1.0.0").commit("fix: hidden\r\rChangelog：skip");
  assert.is(repo.commit("Lists (#2)\n\n* feat：lists").journal("--bumped-version").trim(), "v1.1.0");
  assert.is(repo.commit("fix: carts\r\rBREAKING\u00a0CHANGE: gone").journal("--bumped-version").trim(), "v2.0.0");
  assert.not.match(repo.journal(), /hidden|cartsBREAKING/);
});

const PIECES = [
  ...["Fix", "Added", "feat", "Revert", "Merge pull request #1 from a/b", "BREAKING CHANGE", "Signed-off-by", "SHOP-1"],
  ...[
    " ",
    " ",
    "\n",
    "\n\n",
    "\r",
    ":",
    ": ",
    "：",
    "(",
    ")",
    "[",
    "]",
    "!",
    '"',
    "`",
    "```",
    "* ",
    "- ",
    "(#1)",
    "---------",
  ],
  ...["🐛", ":bug:", "\u00a0", "\ud800", "\0", "<details>", "</details>", "__proto__", "constructor", "1.2.3", "word"],
];

test("any text is read without a crash, and only a blank one has no plain reading", () => {
  const texts = fc.array(one(...PIECES), { maxLength: 14 }).map((pieces) => pieces.join(""));
  const property = fc.property(texts, (text) => {
    const message = parseMessage(text, PLAIN);
    assert.is(message === undefined, text.trim() === "");
    if (message) assert.type(message.kind, "string");
    if (message) assert.is.not(message.description, "");
    if (message) Array.from(parseBody(message, PLAIN));
    const { title, commits } = splitSquash(text, pullRequestNamedBy(text) !== undefined, PLAIN);
    assert.is([title, ...commits].join("\n").split("word").length, text.split("word").length);
    for (const { token } of closingFooters(text)) assert.ok(text.includes(token));
    for (const { column } of diagnose(storedLines(text), RULES)) assert.ok(column >= 1);
  });
  fc.assert(property, { seed: 2, numRuns: 3000 });
});

test.run();
