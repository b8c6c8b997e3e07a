import fc from "fast-check";
import semver from "semver";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { BASE_SETTINGS } from "../../src/config/settings";
import { compileRegex } from "../../src/regex";
import { nextVersion, type Advance } from "../../src/version/next-version";
import { refuseMistyped, tagFor } from "../../src/version/tag-name";
import { compareVersions, parseVersion, versionText } from "../../src/version/version";

const JUNE = Date.parse("2024-06-01") / 1000;

function next(base: string, step: Advance, { taken = [] as string[], now = JUNE, ...rules } = {}) {
  const series = { rules: { ...BASE_SETTINGS.bump, ...rules }, taken: [base, ...taken].map(parseVersion), now };
  const version = nextVersion(parseVersion(base), step, series);
  return version && version.prefix + versionText(version);
}

const [major, minor, patch] = ["major", "minor", "patch"].map((level) => ({ level }));
const asked = (step) => ({ ...step, isAsked: true });

for (const [base, step, expected, options] of [
  ["v1.2.3+build.5", patch, "v1.2.4"],
  ["v1.2.3", {}, undefined],
  ["v1.2.3", { pre: "beta" }, undefined],
  ["v1.2.3", { ...minor, pre: "beta" }, "v1.3.0-beta.0"],
  ["v1.2.3", { ...minor, pre: "beta" }, "v1.3.0-beta.5", { taken: ["v1.3.0-beta.4", "v1.3.0-rc.9", "v1.4.0-beta.7"] }],
  ["v1.3.0-beta.0", patch, "v1.3.0-beta.1"],
  ["v1.3.0-beta.0", { ...minor, pre: "beta" }, "v1.3.0-beta.1"],
  ["v1.3.0-beta.3", major, "v2.0.0-beta.0"],
  ["v1.3.1-beta.3", minor, "v1.4.0-beta.0"],
  ["v1.3.0-beta.3", { pre: "rc" }, "v1.3.0-rc.0"],
  ["v1.3.0-beta.3", { promotes: true }, "v1.3.0"],
  ["v1.3.0-beta.3", { ...major, promotes: true }, "v2.0.0"],
  ["v2.0.0-beta.1", asked(major), "v2.0.0"],
  ["v2.0.0-beta.1", { ...asked(major), pre: "beta" }, "v2.0.0-beta.2"],
  ["v2.0.0-beta", patch, "v2.0.0-beta.1"],
  ["v2.0.0-0", patch, "v2.0.0-1"],
  ["v2.1.0-3", major, "v3.0.0-0"],
  ["v2.0.0-beta09", patch, "v2.0.0-beta10"],
  ["v2.0.0-beta09", { pre: "rc" }, "v2.0.0-rc01"],
  ["tool-4.0.0-beta-1", patch, "tool-4.0.0-beta-2"],
  ["2.0.0b1", { ...patch, pre: "beta" }, "2.0.0b2"],
  ["2.0.0b1", { pre: "rc" }, "2.0.0rc0"],
  ["2.0.0.dev1", patch, "2.0.0.dev2"],
  ["2.0.0.dev1", { pre: "alpha" }, "2.0.0a0"],
  ["2.0.0", { ...minor, pre: "beta" }, "2.1.0b0", { taken: ["2.0.0rc1"] }],
  ["2.0.0.post1", { ...patch, isMinorUpkeep: true }, "2.0.0.post2"],
  ["2.0.0.post1", patch, "2.0.1"],
  ["5.3.1.RELEASE", patch, "5.3.2.RELEASE"],
  ["v1.9", patch, "v1.10"],
  ["v1.9", patch, "v1.9.1", { taken: ["v1.8.1"] }],
  ["v1.9", asked(patch), "v1.9.1"],
  ["v1.9", major, "v2.0"],
  ["1.2.3.4", patch, "1.2.3.5"],
  ["1.2.3.4", minor, "1.2.4.0"],
  ["v255", patch, "v256"],
  ["v2.0.0-beta.1", asked(major), "v3.0.0", { raisesLatestTag: true }],
  ["v1.1.0-beta.1+b", major, "v1.1.0-beta.2+b", { raisesLatestTag: true }],
  ["2024.01.3", major, "2024.06.0", { calver: "YYYY.0M.MICRO" }],
  ["2024.06.3", major, "2024.06.4", { calver: "YYYY.0M.MICRO" }],
  ["v1.9.3", patch, "v24.6.0", { calver: "YY.MM.MICRO" }],
  ["2024.2.3", minor, "2024.3.0", { calver: "YYYY.MINOR.MICRO" }],
  ["2023.2.3", patch, "2024.0.0", { calver: "YYYY.MINOR.MICRO" }],
  ["3.2023.7", patch, "3.2024.0", { calver: "MAJOR.YYYY.MICRO" }],
  ["3.2023.7", major, "4.2024.0", { calver: "MAJOR.YYYY.MICRO" }],
  ["24.52.1", patch, "25.01.0", { calver: "0Y.0W.MICRO", now: Date.parse("2024-12-30") / 1000 }],
  ["2024.05.31", patch, "2024.06.01", { calver: "YYYY.0M.0D" }],
  ["2024.06.0-rc.0", patch, "2024.06.0-rc.1", { calver: "YYYY.0M.MICRO" }],
  ["2024.06.0-rc.0", { promotes: true }, "2024.06.0", { calver: "YYYY.0M.MICRO" }],
]) {
  test(`${base} with ${JSON.stringify({ ...step, ...options })} gives ${expected}`, () => {
    assert.is(next(base, step, options), expected);
  });
}

test("a version that would not rise is refused", () => {
  assert.throws(() => next("v1.0.0-rc.1", { ...patch, pre: "beta" }), /not be higher than 1.0.0-rc.1/);
  assert.throws(() => next("2024.06.01", patch, { calver: "YYYY.0M.0D" }), /not be higher/);
  assert.throws(() => next("2024.01.3", patch), /no semantic version/);
  assert.throws(() => next("v1.0.0", { ...patch, pre: "a b" }), /cannot name a pre-release/);
});

test("a named level agrees with semver.inc, and every next version is higher by semver's own order", () => {
  const number = fc.nat(2);
  const versions = fc
    .tuple(number, number, number, fc.constantFrom("", "-0", "-alpha.9", "-beta.1", "-beta"))
    .map(([a, b, c, pre]) => `${a}.${b}.${c}${pre}`);
  const holds = (base, level, pre) => {
    assert.is(next(base, asked({ level })), semver.inc(base, level));
    assert.ok(semver.gt(next(base, { level, pre }), base));
  };
  const levels = fc.constantFrom("major", "minor", "patch");
  fc.assert(fc.property(versions, levels, fc.constantFrom(undefined, "beta", "rc"), holds), { seed: 5, numRuns: 500 });
});

test("versions are ordered in every spelling", () => {
  const ordered = "1.9 2.0.0.dev3 2.0.0a1 2.0.0-beta9 2.0.0b10 2.0.0-rc.1 2.0.0 2.0.0.post1 2.0.0.1 2.1 2.1a".split(
    " ",
  );
  assert.equal(
    ordered.toReversed().sort((a, b) => compareVersions(parseVersion(a), parseVersion(b))),
    ordered,
  );
  assert.is(parseVersion("log4j-1.2-api-2.0.1").prefix, "log4j-1.2-api-");
  for (const tag of ["nightly", "build-417", "2024-01-02", "2.1.O"]) assert.is(parseVersion(tag), undefined, tag);
});

test("a new tag is spelled so that the pattern takes it", () => {
  const tag = (pattern) => tagFor("0.1.0", { prefix: "api@", packageName: "api", pattern: compileRegex(pattern) });
  const patterns = ["^api", "^api-", String.raw`^api-\d`, "^v[0-9]", "^rel/[0-9]", "^server-v", "^x$"];
  assert.equal(patterns.map(tag), [
    "api@0.1.0",
    "api-v0.1.0",
    "api-0.1.0",
    "v0.1.0",
    "rel/0.1.0",
    "server-v0.1.0",
    undefined,
  ]);
});

test("a mistyped version is refused, and a repository's own odd names are not", () => {
  for (const typed of ["2.1.O", "2.l.0", "v2,1.0", "2.1.", "1..2", "2.1.0o", "majro"])
    assert.throws(() => refuseMistyped(typed, "v2.0.0", ["major"]), /is not a version/, typed);
  for (const [typed, previous] of [
    ["2.1", "v2.0.0"],
    ["3", "v2.0.0"],
    ["1.1.1o", "1.1.1n"],
    ["2.0_b", "2.0_a"],
    ["trixie", "bookworm"],
  ])
    assert.not.throws(() => refuseMistyped(typed, previous, ["major"]), typed);
});

test.run();
