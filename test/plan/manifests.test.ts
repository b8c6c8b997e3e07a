import { test } from "uvu";
import * as assert from "uvu/assert";
import { outcomeOf, packageJson } from "./snapshot";

const FILE = "package.json";
const shop = (version, more = {}) => ({ [FILE]: packageJson("shop", version, more) });

/** `past` has the manifest's version at each tag. */
function planOf(now, past, { request = {}, more = {}, ...given } = {}) {
  const then = Object.fromEntries(Object.entries(past).map(([tag, version]) => [tag, shop(version, more)]));
  const packages = { "": { tags: Object.keys(past).join(" "), commits: ["fix: totals"], ...given } };
  return outcomeOf({ packages, files: shop(now, more), then }, request);
}

const BY_HAND = { "v1.0.0": "1.0.0", "v1.1.0": "1.0.0" };

for (const [what, now, past, options, expected] of [
  ["is in step", "1.0.0", { "v1.0.0": "1.0.0" }, {}, "1.0.1"],
  ["missed a tag that was made by hand", "1.0.0", BY_HAND, {}, "1.1.1"],
  ["missed two", "1.0.0", { ...BY_HAND, "v1.2.0": "1.0.0" }, {}, "1.2.1"],
  ["was set back by a revert", "1.0.0", { "v1.0.0": "1.0.0", "v1.1.0": "1.1.0" }, {}, "1.1.1"],
  ["has a version in between", "1.0.1", { "v1.0.0": "1.0.0" }, { commits: ["feat: lists"] }, "1.1.0"],
  ["has the development version of this release", "1.0.1-dev", { "v1.0.0": "1.0.0" }, {}, "1.0.1"],
  [
    "has a prepared version that is overtaken",
    "1.0.1",
    { "v1.0.0": "0.0.0" },
    { commits: ["fix: a", "feat: b"], prepared: { version: "1.0.1", after: 1 } },
    "1.1.0",
  ],
  ["is below a first version that is given", "0.1.0", {}, { request: { version: "1.0.0" } }, "1.0.0"],
]) {
  test(`a manifest that ${what} gets the new version`, async () => {
    const { files, warnings } = await planOf(now, past, options);
    assert.equal([files, warnings], [shop(expected), ""]);
  });
}

for (const [what, now, past, options, words] of [
  ["is a placeholder", "0.0.0-development", { "v1.0.0": "1.0.0" }, {}, "not that of the last release"],
  ["a script sets after each tag", "1.1.0", BY_HAND, {}, "set after each release"],
  ["three releases passed over", "1.0.0", { ...BY_HAND, "v1.2.0": "1.0.0", "v1.3.0": "1.0.0" }, {}, "not that of"],
  ["never had a released version", "5.0.0", { "v1.0.0": "5.0.0" }, {}, "not that of the last release"],
  ["opens a later version as an alpha", "1.1.0-alpha.0", { "v1.0.0": "1.0.0" }, {}, "development version"],
  ["is at a later development version", "1.2.0.dev", { "v1.0.0": "1.0.0" }, {}, "development version"],
  [
    "is private, and above the first",
    "1.0.0",
    {},
    { request: { version: "0.1.0" }, more: { private: true } },
    "no release",
  ],
]) {
  test(`a manifest that ${what} stays, with a warning`, async () => {
    const { files, warnings } = await planOf(now, past, options);
    assert.equal(files, {});
    assert.match(warnings, words);
  });
}

for (const [now, past, request] of [
  ["1.1.0", { "v1.0.0": "1.0.0" }, {}],
  ["1.1.0-beta.0", { "v1.0.0": "1.0.0" }, {}],
  ["1.1.0", {}, { version: "1.0.1" }],
]) {
  test(`a manifest at ${now} refuses 1.0.1, with the way out`, async () => {
    const { refusal, hint, at } = await planOf(now, past, { request });
    assert.is(refusal, `the version here is ${now}, which is higher than the new one, 1.0.1`);
    assert.equal([at, hint.includes(`release ${now}`)], [{ file: FILE, line: 1 }, true]);
  });
}

const members = (root, a, b) => ({
  [FILE]: JSON.stringify({ private: true, version: root }),
  "a/package.json": packageJson("a", a),
  "b/package.json": packageJson("b", b, { dependencies: { a } }),
});

for (const [what, now, expected] of [
  ["all that a tag passed over catch up, with their ranges", ["1.0.0", "1.0.0", "1.0.0"], ["1.1.1", "1.1.1", "1.1.1"]],
  ["also under a root with no version", [undefined, "1.0.0", "1.0.0"], [undefined, "1.1.1", "1.1.1"]],
  ["one that the last release left behind stays", ["1.1.0", "1.1.0", "1.0.0"], ["1.1.1", "1.1.1", "1.0.0"]],
]) {
  test(`of members under one tag, ${what}`, async () => {
    const packages = { "": { tags: "v1.0.0 v1.1.0", commits: ["fix: totals"] } };
    const then = { "v1.0.0": members(now[0] && "1.0.0", "1.0.0", "1.0.0") };
    const { files } = await outcomeOf({ packages, files: members(...now), then });
    assert.equal({ ...members(...now), ...files }, members(...expected));
  });
}

test.run();
