import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseRemoteUrl } from "../../src/forge/origin";
import { parseReference, REFERENCE, referenceText } from "../../src/history/references";
import { cargoRanges } from "../../src/manifest/cargo";
import { lockedPackages } from "../../src/manifest/formats/toml-lock";
import { npmRanges } from "../../src/manifest/npm/ranges";
import { pythonRanges } from "../../src/manifest/python/ranges";
import { raiseRange } from "../../src/manifest/ranges";
import { compileGlob } from "../../src/regex/glob";
import { decodeStored, encodeStored } from "../../src/support/encoding";
import { UserError } from "../../src/support/errors";
import { compareVersions, parseVersion, versionText } from "../../src/version/version";

const madeOf = (pieces, maxLength = 8) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((all) => all.join(""));
const holds = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 2000 });

/** Gives nothing for a plain refusal. Any other error fails the test. */
function unlessRefused(read) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
}

test("a tag's parts add up to the tag, and any two versions have one order", () => {
  const suffix = madeOf(["-", ".", "+", "0", "01", "7", "rc", "b", "dev", "post", "Final", "_", "9".repeat(20)], 4);
  const tags = fc.tuple(
    madeOf(["v", "a", "@", "/", "-", "1"], 3),
    fc.constantFrom("1", "1.0", "1.0.0", "01.0.0.2"),
    suffix,
  );
  const versions = tags.map((parts) => parts.join("")).filter(parseVersion);
  holds(versions, versions, (tag, other) => {
    const [a, b] = [parseVersion(tag), parseVersion(other)];
    assert.is(a.prefix + versionText(a), tag);
    assert.is(Math.sign(compareVersions(a, b)) + Math.sign(compareVersions(b, a)), 0);
  });
});

test("any range is judged, and one that is raised admits its version and needs no second raise", () => {
  const ranges = madeOf(
    [
      "^",
      "~",
      "~=",
      ">=",
      ">",
      "<",
      "==",
      "!=",
      " ",
      ",",
      "||",
      " - ",
      "1",
      "1.2",
      "1.2.3",
      ".*",
      ".x",
      "-rc.1",
      "workspace:",
    ],
    6,
  );
  holds(fc.constantFrom(npmRanges, cargoRanges, pythonRanges), ranges, (syntax, range) => {
    assert.type(syntax.isRange(range), "boolean");
    const raised = raiseRange(syntax, range, "2.1.0");
    if (raised !== undefined) assert.ok(syntax.admits(raiseRange(syntax, raised, "2.1.0"), "2.1.0"));
  });
});

test("a remote's page has no password, and nothing that ends a link", () => {
  const starts = fc.constantFrom("https://", "https://a:secret@", "ssh://git@", "git@", "");
  const hosts = fc.constantFrom("github.com", "gitlab.example:8443", "dev.azure.com", "bitbucket.org", "a b.example");
  const paths = madeOf(["/", "/", ":", "a", "b.git", "_git", "scm", "..", " ", ")", "<", '"', "`", "é", "%", "\\"]);
  holds(starts, hosts, paths, (start, host, path) => {
    assert.not.match(parseRemoteUrl(`${start}${host}/${path}`)?.url ?? "", /secret|[\s()<>"`\\]/);
  });
});

test("a reference is written as it was found", () => {
  holds(madeOf(["#", "!", "a/b", "/", "1", "0", "234", " ", ".", "-"]), (text) => {
    for (const [found] of text.matchAll(new RegExp(REFERENCE, "g")))
      assert.is(referenceText(parseReference(found)), found);
  });
});

test("a lock file's versions are where they are said to be", () => {
  const lines = [
    "[[package]]\n",
    'name = "a"\n',
    'version = "1.0"\n',
    'version = "é"\r\n',
    "[other]\n",
    "\n",
    '"',
    "<<<<<<< a\n",
  ];
  holds(madeOf(lines, 10), (text) => {
    const packages = [...(unlessRefused(() => lockedPackages({ file: "lock", text }))?.values() ?? [])].flat();
    for (const { start, value } of packages.flatMap(({ version }) => version))
      assert.ok(text.startsWith(`"${value}"`, start - 1));
  });
});

test("a path pattern is refused, or matches itself if it has no wildcard", () => {
  holds(madeOf([..."a/*?[]!-^\\.{}(|$", "**", "😀"]), (pattern) => {
    const matches = unlessRefused(() => compileGlob(pattern))?.(pattern);
    if (!/[*?[]|^\.\//.test(pattern)) assert.is(matches, true);
  });
});

test("a file is refused, or written back with the very same bytes", () => {
  const bytes = fc.array(fc.constantFrom(0, 10, 13, 65, 65, 0x80, 0xa9, 0xbb, 0xbf, 0xc3, 0xd8, 0xef, 0xfe, 0xff), {
    maxLength: 8,
  });
  holds(fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]), bytes, (mark, rest) => {
    const file = Buffer.from([...mark, ...rest]);
    const stored = unlessRefused(() => decodeStored(file, "file"));
    if (stored) assert.is(encodeStored(stored).toString("hex"), file.toString("hex"));
  });
});

test.run();
