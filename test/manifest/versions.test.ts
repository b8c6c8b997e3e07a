import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cargoRanges } from "../../src/manifest/cargo";
import { npmRanges } from "../../src/manifest/npm/ranges";
import { poetryRanges, pythonRanges } from "../../src/manifest/python/ranges";
import { raiseRange } from "../../src/manifest/ranges";
import { isSameVersion, pythonSpelling, semverSpelling } from "../../src/manifest/spelling";

test("each ecosystem spells a version its own way, or not at all", () => {
  for (const [version, semver, python] of [
    ["1.2.3", "1.2.3", "1.2.3"],
    ["1.1.0-beta.0", "1.1.0-beta.0", "1.1.0b0"],
    ["1.1.0-alpha01", "1.1.0-alpha01", "1.1.0a1"],
    ["1.1.0-rc.2", "1.1.0-rc.2", "1.1.0rc2"],
    ["1.1.0-0", "1.1.0-0", "1.1.0.dev0"],
    ["2.0.0b1", "2.0.0-b1", "2.0.0b1"],
    ["2.0.0.dev3", "2.0.0-dev3", "2.0.0.dev3"],
    ["2.0.0.post1", undefined, "2.0.0.post1"],
    ["1.0.0-canary.1", "1.0.0-canary.1", undefined],
    ["2024.06", "2024.6.0", "2024.6"],
    ["1.2.3.4", undefined, "1.2.3.4"],
    ["bookworm", undefined, undefined],
  ]) {
    assert.equal([semverSpelling(version), pythonSpelling(version)], [semver, python], version);
  }
});

test("spellings of one version are the same, and placeholders are not", () => {
  assert.ok(isSameVersion("v1.1-beta.0", "1.1.0b0"));
  assert.ok(isSameVersion("1.0.0+zstd.1", "1.0.0"));
  assert.not(isSameVersion("1.10.0", "1.1.0"));
  assert.not(isSameVersion("1.0.0-development", "1.0.0"));
  assert.not(isSameVersion("2.2.0.dev0", "2.2.0"));
});

test("a range admits what its ecosystem says", () => {
  for (const [syntax, range, admitted, refused] of [
    [npmRanges, "1.2.0", "1.2.0", "1.2.1"],
    [npmRanges, "^0.6.0", "0.6.9", "0.7.0"],
    [npmRanges, "^1.0.0", "1.1.0", "1.1.0-beta.0"],
    [cargoRanges, "1.2.0", "1.9.0", "2.0.0"],
    [cargoRanges, "0", "0.11.0", "1.0.0"],
    [cargoRanges, "1.2.*", "1.2.7", "1.3.0"],
    [cargoRanges, ">= 1.2, < 1.5", "1.4.0", "1.5.0"],
    [pythonRanges, "==1.2", "1.2.0", "1.2.1"],
    [pythonRanges, "==1.2.*", "1.2.1", "1.3.0"],
    [pythonRanges, "~=1.2", "1.9.0", "2.0.0"],
    [pythonRanges, "~=1.2.0", "1.2.9", "1.3.0"],
    [pythonRanges, ">=1, <2", "1.1.0b0", "2.0.0b0"],
    [pythonRanges, ">=1.0.0b2", "1.0.0b10", "1.0.0.dev4"],
    [pythonRanges, "!=1.3.0", "1.3.1", "1.3"],
  ]) {
    assert.equal([syntax.admits(range, admitted), syntax.admits(range, refused)], [true, false], range);
  }
  for (const text of ["*", "^", "file:../a1", "github:a/b#v1", "catalog:", "latest"]) {
    assert.ok(npmRanges.admits(text, "2.0.0-beta.0"), text);
  }
});

test("a raised range keeps its operators and its shape", () => {
  for (const [syntax, range, version, raised] of [
    [npmRanges, "^1.0.0", "2.0.0", "^2.0.0"],
    [npmRanges, "~1.0.0", "1.1.0", "~1.1.0"],
    [npmRanges, "1.0.0", "1.0.1", "1.0.1"],
    [npmRanges, "1.x", "2.0.0", "2.x"],
    [npmRanges, "^1", "1.1.0-beta.0", "^1.1.0-beta.0"],
    [npmRanges, ">=1.0.0 <2.0.0", "2.0.0", ">=2.0.0 <3.0.0"],
    [npmRanges, "^1.0.0 || ^2.0.0", "3.0.0", "^1.0.0 || ^2.0.0 || ^3.0.0"],
    [npmRanges, "<2", "1.1.0-beta.0", undefined],
    [cargoRanges, "0.10", "0.11.0", "0.11"],
    [cargoRanges, "=1.0.0", "1.0.1", "=1.0.1"],
    [cargoRanges, ">=0.5, <0.6", "0.6.0", ">=0.6, <0.7"],
    [pythonRanges, ">=1.0.0,<2", "2.0.0", ">=2.0.0,<3"],
    [pythonRanges, "== 1.0", "1.0.1", "== 1.0.1"],
    [pythonRanges, "~=1.2", "2.0.0", "~=2.0"],
    [pythonRanges, "==1.*", "2.0.0", "==2.*"],
    [pythonRanges, "==1.0.0", "1.1.0b0", "==1.1.0b0"],
  ]) {
    assert.is(raiseRange(syntax, range, version), raised, range);
  }
});

test("any usual range can be raised to any higher version", () => {
  const numbers = fc.array(fc.nat(12), { minLength: 3, maxLength: 3 });
  const operators = fc.constantFrom(
    ...["", "^", "~", "="].flatMap((operator) => [npmRanges, cargoRanges].map((syntax) => [syntax, operator])),
    ...["==", "~="].map((operator) => [pythonRanges, operator]),
  );
  const property = fc.property(
    operators,
    numbers,
    numbers,
    fc.integer({ min: 2, max: 3 }),
    ([syntax, operator], old, [major, ...rest], length) => {
      const version = [old[0] + major + 1, ...rest].join(".");
      const raised = raiseRange(syntax, operator + old.slice(0, length).join("."), version);
      return (
        raised.replace(/\d.*/, "") === operator &&
        syntax.admits(raised, version) &&
        !syntax.admits(raised, old.join("."))
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("Poetry's ranges have carets, tildes and alternatives", () => {
  const admitted = (range) =>
    ["0.9.0", "1.2.0", "1.2.5", "1.3.0b1", "1.9.0", "2.0.0"]
      .filter((version) => poetryRanges.admits(range, version))
      .join(" ");
  assert.is(admitted("^1.2"), "1.2.0 1.2.5 1.3.0b1 1.9.0");
  assert.is(admitted("~1.2.0"), "1.2.0 1.2.5");
  assert.is(admitted("1.2.0"), "1.2.0");
  assert.is(admitted(">= 1.2.5 < 1.3 || 2.*"), "1.2.5 2.0.0");
  assert.is(raiseRange(poetryRanges, "^1.2.0", "2.0.0rc1"), "^2.0.0rc1");
});

test.run();
