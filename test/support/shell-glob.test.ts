import fc from "fast-check";
import picomatch from "picomatch";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compileShellGlob, splitShellGlob } from "../../src/regex/shell-glob";

const joined = (parts, separator, maxLength) =>
  fc.array(parts, { minLength: 1, maxLength }).map((all) => all.join(separator));

test("a glob matches what picomatch's does", () => {
  const name = fc.constantFrom(
    ..."a b .a * ** a* *b *a* a*b ? a? [ab] [^a]* {a,b} {a,b/*} a{1..3} @(a|b) +(a|b) a?(b) a*(b)".split(" "),
  );
  const paths = joined(fc.constantFrom("a", "b", "ab", "abb", "ba", ".a", "a2"), "/", 4);
  const property = fc.property(joined(name, "/", 3), fc.array(paths, { minLength: 20, maxLength: 20 }), (glob, all) => {
    // It takes a folder for one of its own contents only after some kinds of name.
    fc.pre(!/\*\}?\/\*\*/.test(glob));
    assert.equal(
      all.filter(compileShellGlob(glob)),
      all.filter((path) => picomatch(glob)(path)),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("exclusions, and brackets that open nothing", () => {
  const names = ["p/a", "p/ab", "p/b", "p/.c", "p/{a}", "p/[a", "p/(a)"];
  assert.equal(names.filter(compileShellGlob("p/!(a|b)")), ["p/ab", "p/{a}", "p/[a", "p/(a)"]);
  for (const name of names) assert.equal(names.filter(compileShellGlob(name.replace("p", "?"))), [name]);
  assert.equal(splitShellGlob("apps/@shop/*/lib"), { base: "apps/@shop", glob: "*/lib" });
  assert.equal(splitShellGlob("apps/web"), { base: "apps/web", glob: "" });
});

test("no glob backtracks", () => {
  const globs = [
    "*a".repeat(40),
    "+(a|aa)".repeat(5),
    "{a,a}".repeat(50),
    `${"+(".repeat(20)}a${")".repeat(20)}`,
    "**/a/".repeat(30),
  ];
  for (const glob of globs) {
    for (const path of ["a".repeat(80), "a/".repeat(60)]) assert.is(compileShellGlob(`${glob}b`)(path), false);
  }
  assert.throws(() => compileShellGlob("{a,".repeat(5000)), /more than 1000 characters/);
});

test("any pattern gives an answer", () => {
  const patterns = joined(fc.constantFrom(..."a/*?[]{}(),|!^@+-.\\1", "**", "..", "😀"), "", 10);
  fc.assert(
    fc.property(patterns, patterns, (glob, path) => typeof compileShellGlob(glob)(path) === "boolean"),
    { seed: 2, numRuns: 2000 },
  );
});

test.run();
