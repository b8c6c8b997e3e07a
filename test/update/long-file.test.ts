import { test } from "uvu";
import * as assert from "uvu/assert";
import * as library from "../../src";
import { openChangelogFile } from "../../src/changelog/file/open";
import { repositoryPackage } from "../../src/project/repository-package";
import { open } from "../release/helpers";
import { FILE, project } from "./helpers";

const NUMBERS = Array.from({ length: 90 }, (_, index) => index + 1);
const FILLER = "- filler";
const ENTRIES = "- an old entry — with a dash\n  that goes on\n".repeat(700);

/** The file that is long enough to be abridged must end up as this short one does. */
function shortFile({ isOldestFirst = false, extra = {} } = {}) {
  const sections = NUMBERS.map((n) => `## [0.${n}.0] - 2023-01-01\n\n### Fixed\n\n${FILLER}\n${extra[n] ?? ""}\n`);
  const links = NUMBERS.map((n) => `[0.${n}.0]: https://example.com/a/b/compare/v0.${n - 1}.0...v0.${n}.0\n`);
  return `# Changelog\n\n${(isOldestFirst ? sections : sections.reverse()).join("")}${links.reverse().join("")}`;
}

const lengthened = (text: string) =>
  text.replace(/^- filler(\r?\n)/gm, (_, lineEnd) => ENTRIES.replaceAll("\n", lineEnd));

const TAGS = ["v0.5.0", "v0.90.0", "v0.91.0"];

function repository(text: string, [first, second, third] = TAGS) {
  const repo = project();
  repo.git("tag", "-d", "v1.0.0");
  repo.tag(first!).commit("docs: log", { [FILE]: text });
  return repo.tag(second!).commit("fix: third").tag(third!).commit("feat: fourth");
}

function assertAsShort(text: string, args: string[], tags = TAGS) {
  const [short, long] = [repository(text, tags), repository(lengthened(text), tags)];
  assert.is(long.journal(...args), short.journal(...args));
  assert.is.not(short.read(FILE), text);
  assert.ok(long.read(FILE) === lengthened(short.read(FILE)), "the long file has other bytes");
  return short.read(FILE);
}

async function isAbridged(content: string | Buffer, tag = "v0.90.0") {
  const opened = await open(project().write({ [FILE]: content }));
  const tags = [{ name: tag, target: "", object: undefined }];
  const file = await openChangelogFile(opened, await repositoryPackage(opened), { tags, abridges: true });
  return file.stored.text.length < content.length * 0.8;
}

test("only a long file in UTF-8 that is done with its old releases is abridged", async () => {
  assert.is(await isAbridged(lengthened(shortFile())), true);
  assert.is(await isAbridged(lengthened(shortFile({ isOldestFirst: true }))), true);
  assert.is(await isAbridged(shortFile()), false);
  assert.is(await isAbridged(lengthened(shortFile()), "v0.10.0"), false);
  assert.is(await isAbridged(Buffer.from(lengthened(shortFile()).replaceAll("—", "é"), "latin1")), false);
  assert.is(await isAbridged(lengthened(shortFile({ extra: { 20: "\n## Unreleased\n" } }))), false);
});

const FILES = {
  "with the newest first": shortFile(),
  "with the oldest first": shortFile({ isOldestFirst: true }),
  "with a byte-order mark and CRLF": `\ufeff${shortFile().replaceAll("\n", "\r\n")}`,
  "whose comments and code end in indented lines": shortFile({
    extra: { 10: "\n<!--\n## [0.91.0]\n- end -->\n", 20: "\n```\n## [0.91.0]\n  ```\n" },
  }),
};

for (const [name, text] of Object.entries(FILES)) {
  test(`update keeps every byte of a long file ${name}`, () => {
    assert.match(assertAsShort(text, ["update"]), /^## \[0\.91\.0\] - [^]*third/m);
  });
}

test("so does a release, which tells the same notes", () => {
  assert.match(assertAsShort(shortFile(), ["release", "auto", "--json"]), "## [0.92.0]");
});

test("old entries are read where the new commits may be among them", () => {
  // The newest tag is on the last commit of another branch.
  const [short, long] = [(text: string) => text, lengthened].map((fill) => {
    const repo = repository(fill(shortFile({ extra: { 20: "- fourth\n" } })), ["v0.5.0", "v0.10.0", "v0.11.0"]);
    repo.branch("other", "fix: elsewhere").git("tag", "v0.90.0", "other");
    repo.journal("update");
    return repo.read(FILE);
  });
  assert.is(short!.split("- fourth").length, 2);
  assert.ok(long === lengthened(short!), "the long file has other bytes");
});

test("a release that belongs among the old ones gets its place there", () => {
  assert.match(
    assertAsShort(shortFile(), ["update"], TAGS.with(2, "v0.20.1")),
    /\[0\.21\.0\][^]*## \[0\.20\.1\][^]*## \[0\.20\.0\]/,
  );
});

test("a diff has the lines of the whole file, and the library gives its whole text", async () => {
  const repo = repository(lengthened(shortFile()));
  const line =
    repo
      .read(FILE)
      .split("\n")
      .findIndex((text) => text.startsWith("[0.90.0]:")) + 1;
  for (const args of [
    ["update", "--check"],
    ["release", "auto", "--dry-run"],
  ]) {
    assert.match(repo.run(...args).stdout, `@@ -${line - 3},6 `);
  }
  const [update] = await library.updateChangelogs(await open(repo));
  assert.ok(update!.text === repo.read(FILE) && update!.text.length > ENTRIES.length * NUMBERS.length);
});

test.run();
