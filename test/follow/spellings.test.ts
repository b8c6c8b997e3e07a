import { test } from "uvu";
import * as assert from "uvu/assert";
import { carriedOver, tokensOf } from "../../src/release/lines";
import { pack, PACKINGS, unpack } from "../../src/release/packing";
import { chooseReleases } from "../../src/release/read/habits/lessons";
import { isDevelopment, nextDevelopment, stepBetween } from "../../src/version/development";
import { versionTags } from "../../src/version/series";
import { spell, spellingOf } from "../../src/version/spellings";
import { parseVersion } from "../../src/version/version";

test("a line's spelling of one version is its spelling of the next", () => {
  for (const [written, tag, file, next, expected] of [
    ["1.4.0", "1.4.0", "a", "1.5.0-rc.1", "1.5.0-rc.1"],
    ["1.4", "1.4.2", "a", "2.0.1", "2.0"],
    ["1.4.0.0", "1.4.0", "a", "1.5.1-rc.1", "1.5.1.0"],
    ["0.29.0", "0.29", "a", "0.30", "0.30.0"],
    ["0.29", "0.29", "a", "0.29.1", "0.29.1"],
    ["1.1.0b0", "1.1.0-beta.0", "a", "1.1.0-rc.2", "1.1.0rc2"],
    ["1.1.0.beta.0", "1.1.0-beta.0", "a", "1.1.0-rc.2", "1.1.0.rc.2"],
    ["1.1.0-b0", "1.1.0b0", "a", "1.1.0rc2", "1.1.0-rc2"],
    ["1.1.0", "1.1.0-beta.0", "a", "1.2.0-beta.0", "1.2.0"],
    ["1.0.0", "1.0.0", "a.py", "1.1.0-beta.0", "1.1.0b0"],
    ["1.0.0", "1.0.0", "a.rb", "1.1.0-beta.0", "1.1.0.beta.0"],
    ["1.0.0", "1.0.0", "CMakeLists.txt", "1.1.0-beta.0", "1.1.0"],
    ["2.24", "2.24.RELEASE", "a", "2.25.RELEASE", "2.25"],
    ["2024.06", "2024.06", "a", "2024.07", "2024.07"],
    ["1.4.1", "1.4.0", "a", "1.5.0", undefined],
    ["1.4.0.1", "1.4.0", "a", "1.5.0", undefined],
    ["1.4.0-rc.1", "1.4.0", "a", "1.5.0", undefined],
    ["1.4.0-rc.1", "1.4.0-rc.2", "a", "1.5.0", undefined],
  ]) {
    const spelling = spellingOf(written, parseVersion(tag), file);
    assert.is(spelling && spell(parseVersion(next), spelling), expected, `${written} for ${tag}`);
  }
});

test("a version ends where the text around it begins", () => {
  for (const [line, ...tokens] of [
    ["shop-1.0.0-linux.tar.gz", "1.0.0"],
    ["shop-1.0.0-rc.1-arm64.zip", "1.0.0-rc.1"],
    ["v1.0.0-preview.jar and 1.0.0-prebuilt", "1.0.0-preview", "1.0.0"],
    ["2.0.1-INTERNAL-SNAPSHOT, 0.36b0.dev", "2.0.1-INTERNAL-SNAPSHOT", "0.36b0.dev"],
    ["1.0.0-1.2.0", "1.0.0", "1.2.0"],
    ["version: 1.0.0+42", "1.0.0+42"],
    ["(1, 4u, 0x0A) py3", "1", "4", "0x0A"],
    ["1.0.0 on 2024-06-01 or June 1, 2024", "1.0.0", "2024-06-01", "June 1, 2024"],
  ]) {
    assert.equal(
      tokensOf(line).map(({ text }) => text),
      tokens,
    );
  }
});

test("the next development version takes the step that the last one took", () => {
  for (const [last, begun, replaced, released, expected] of [
    ["1.0.0", "1.0.1-SNAPSHOT", "1.0.1-SNAPSHOT", "1.1.0", "1.1.1-SNAPSHOT"],
    ["1.0.3", "1.1.0.dev0", "1.1.0.dev4", "1.1.0", "1.2.0.dev0"],
    ["1.0.3", "1.1.0.dev0", "1.1.0-dev.0", "1.1.0", "1.2.0-dev.0"],
    ["1.0.0", "1.0.1-SNAPSHOT", "1.0.1-CI-SNAPSHOT", "1.0.1", "1.0.2-SNAPSHOT"],
    ["1.4.0", "1.5-SNAPSHOT", "1.5-SNAPSHOT", "1.5.0", "1.6-SNAPSHOT"],
    ["2.24", "2.24.1-dev", "2.24.1-dev", "2.25", "2.25.1-dev"],
    ["1.0.0", "2.0.0-dev", "2.0.0-dev", "2.0.0", "3.0.0-dev"],
    ["1.5.0", "1.5.0.9000", "1.5.0.9003", "1.5.1", "1.5.1.9000"],
    ["1.0.0", "1.1.0-SNAPSHOT", "1.1.0-SNAPSHOT", "1.1.0-M1", "1.1.0-SNAPSHOT"],
    ["1.1.0-RC1", "1.1.0-SNAPSHOT", "1.1.0-SNAPSHOT", "1.1.0", "1.1.1-SNAPSHOT"],
    ["4.0.0-beta-1", "4.0.0-beta-2-SNAPSHOT", "4.0.0-beta-2-SNAPSHOT", "4.0.0-beta-2", "4.0.0-beta-3-SNAPSHOT"],
    ["0.35b0", "0.36b0.dev", "0.36b0.dev", "0.36b0", "0.37b0.dev"],
  ]) {
    assert.is(nextDevelopment(parseVersion(released), replaced, stepBetween(parseVersion(last), begun)), expected);
  }
  assert.is(stepBetween(parseVersion("1.1.0"), "1.0.1-SNAPSHOT"), undefined);
  assert.equal(["0.0.0-dev", "0.0.0-development", "1.0.9000", "1.0.0-rc.1", "dev"].filter(isDevelopment), []);
});

test("a version in one number keeps its digits", () => {
  const [decimal, wide, hex] = PACKINGS;
  assert.equal(
    [unpack("10402", decimal), unpack("1004002", wide), unpack("0x01040a", hex)],
    ["1.4.2", "1.4.2", "1.4.10"],
  );
  assert.equal([pack([2, 0, 11], decimal, "10402"), pack([1, 11, 0], hex, "0x01040A")], ["20011", "0x010B00"]);
  assert.is(pack([1, 100, 0], decimal, "19900"), undefined);
});

test("the releases to learn from are the last two, and the last of each kind", () => {
  const chosen = (names) =>
    chooseReleases(versionTags(names.split(" ").map((name) => ({ name, target: name }))))
      .map(({ tag }) => tag.name)
      .join(" ");
  assert.is(chosen("1.0.0 1.0.1 1.1.0 1.1.1 1.1.2 1.1.3"), "1.1.3 1.1.2 1.1.0");
  assert.is(chosen("1.0.0 1.1.0 1.1.1 2.0.0-a1 2.0.0-a2 2.0.0-a3 2.0.0-a4"), "2.0.0-a4 2.0.0-a3 2.0.0-a1 1.1.1 1.1.0");
  assert.is(chosen("v1.0.0 1.0.0"), "v1.0.0");
});

test("an edit is carried over to a file that has other lines and indents", () => {
  const onto = "// new\n    a = '1.0.0'\nb = 1.0.0\n";
  assert.equal(carriedOver('a = "1.0.0"\nb = 1.0.0\n', 'a = "1.0.1-dev"\nb = 1.0.0\n', onto), [
    { start: 16, end: 21, value: "1.0.1-dev" },
  ]);
});

test.run();
