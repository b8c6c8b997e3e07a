import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folder, history, run } from "../helpers/repository";
import { status, tagsAtHead } from "../release/helpers";
import { planOf, releasedByHand } from "./helpers";

const numbers = (version) => version.split(/\D+/).slice(0, 3).map(Number);
const short = (version) => numbers(version).slice(0, 2).join(".");
const DAYS = { 0: "2024-01-15", 1: "2024-02-15", 2: "2024-03-15", 3: "2024-06-01" };
const NAMED_DAYS = { 0: "January 15, 2024", 1: "February 15, 2024", 2: "March 15, 2024", 3: "June 1, 2024" };

/** By file, its text in each release. */
const FOLLOWING = {
  "README.md": (v) =>
    `Get shop-${v}-linux.tar.gz from /v${v}/, or say shop = "${short(v)}".\nNeeds tool 1.3 and 1.3.1.\n`,
  "about.go": (v) => `package about\n\nconst Build = "${v}"\n`,
  "info.py": (v) => `INFO = (${numbers(v).join(", ")})\nRETRIES = (1, 3, 1)\n`,
  "app.rc": (v) => `FILEVERSION ${numbers(v).join(",")},0\r\nVALUE "FileVersion", "${v}.0"\r\n`,
  "parts.h": (v) =>
    numbers(v)
      .map((number, at) => `/* ABI 7 */\n\n#define ${["MAJOR", "MINOR", "PATCH"][at]} ${number}\n`)
      .join(""),
  "list.cpp": (v) => `Version v(\n  ${numbers(v).join(",\n  ")},\n  "");\n`,
  "packed.h": (v) =>
    `#define NUM 0x${numbers(v)
      .map((number) => `0${number}`)
      .join("")}\n#define DEC ${numbers(v).join("0")}\n`,
  "CITATION.cff": (v, index) => `version: ${v}\ndate-released: ${DAYS[index]}\nfounded: 2024-01-15\n`,
  "shop.1": (v, index) => `.TH shop 1 "${NAMED_DAYS[index]}" "shop ${v}"\n`,
  "app.gradle": (v, index) => `versionName "${v}"\nversionCode ${40 + index}\nminSdk 21\n`,
  "app/pubspec.yaml": (v, index) => `version: ${v}+${7 + index}\n`,
  "pubspec.yaml": (v, index) => `name: shop\nversion: ${v}+${7 + index}\n`,
  "shop.rockspec": (v) => `version = "${v}-1"\n`,
  "wide.txt": (v) => Buffer.from(`\ufeffVersion ${v}\r\n`, "utf16le"),
  "legacy.txt": (v) => Buffer.from(`Caf\xe9 ${v}\n`, "latin1"),
};

const STAYING = {
  "list.txt": (_v, index) =>
    ["1.2.0", "1.3.0", "1.3.1"]
      .slice(0, index + 1)
      .reverse()
      .map((v) => `- ${v}\n`)
      .join(""),
  "api.js": (v, index) => `/** @since ${index < 2 ? "1.3.0" : v} */\nfunction a() {}\n`,
  "given-up.txt": (v, index) => `Shop ${index === 0 ? v : "1.2.0"}\n`,
  "stamp.txt": (_v, index) => `Generated: ${DAYS[index]} 12:0${index}:00\n`,
  "deps.lock": (v, index) => `"other": {\n  "version": "${index === 0 ? "1.3.0" : v}"\n}\n`,
  "image.bin": (v) => Buffer.from(`\x89\x01\x02\x03\0\0${v}\0`, "latin1"),
};

const filesAt = (table) => (version, index) =>
  Object.fromEntries(Object.entries(table).map(([file, text]) => [file, text(version, index)]));

test("every line that went from release to release follows, in its own spelling, and nothing else", async () => {
  const repo = releasedByHand(["1.2.0", "1.3.0", "1.3.1"], filesAt({ ...FOLLOWING, ...STAYING }));
  const { edits, warnings } = await planOf(repo, { version: "2.0.0" });
  const bytes = (text) => Buffer.from(text).toString("latin1");
  assert.equal(
    Object.fromEntries(edits.map(({ file, after }) => [file, bytes(after)])),
    Object.fromEntries(Object.entries(filesAt(FOLLOWING)("2.0.0", 3)).map(([file, text]) => [file, bytes(text)])),
  );
  assert.equal(warnings, []);
  assert.is(edits.find(({ file }) => file === "about.go").reason, "as in v1.3.1");
});

test("what went to our version outside the release's commit, or may be a dependency, is named and left", async () => {
  const files = (v) => ({ "about.txt": `Shop ${v}\n`, "requirements.txt": `other==${v}\n` });
  const repo = history().commit("Start", {
    ...files("1.0.0"),
    Makefile: "OTHER_VERSION = 1.0.0\n",
    "a.txt": "x 1.0.0\n",
  });
  repo.tag("v1.0.0").commit("Upgrade other to 1.1.0", { Makefile: "OTHER_VERSION = 1.1.0\n" });
  repo.commit("Release 1.1.0", files("1.1.0")).tag("v1.1.0").commit("fix: totals");
  const plan = await planOf(repo);
  assert.equal(plan.files, { "about.txt": "Shop 1.1.1\n" });
  assert.equal(plan.warnings.sort(), [
    "Makefile: 1.1.0 stays, because it had the version of v1.1.0, but that release's commit did not set it",
    "requirements.txt: 1.1.0 stays, because it may be a dependency's version, though it was ours in v1.1.0",
  ]);
});

test("so is a dependency deep in its block or section, and an address with a checksum", async () => {
  const others = (write) => ["a", "b", "c", "d"].map(write).join("");
  const repo = releasedByHand(["1.0.0", "1.1.0"], (v, index) => ({
    "a.json": `{\n  "devDependencies": {\n${others((name) => `    "${name}": "7.0.0",\n`)}    "other": "${v}"\n  },\n  "at": "${v}"\n}\n`,
    "a.toml": `[dependencies]\n${others((name) => `${name} = "7"\n`)}other = "${v}"\n[about]\nat = "${v}"\n`,
    Dockerfile: `FROM tool:${v}\n`,
    "formula.rb": `url "https://example.com/v${v}.tar.gz"\nsha256 "${String(index).padEnd(64, "f")}"\n`,
  }));
  const { files, warnings } = await planOf(repo);
  assert.equal(
    Object.values(files).flatMap((text) => text.match(/.*1\.1\.1.*/g)),
    ['  "at": "1.1.1"', 'at = "1.1.1"'],
  );
  assert.equal([warnings.length, warnings.at(-1)], [4, "formula.rb: 1.1.0 stays, because a checksum goes with it"]);
});

test("a tag on an ordinary commit makes only a plain declaration ours", async () => {
  const files = (v) => ({
    "ci.yml": `go-version: '${short(v)}'\n`,
    Makefile: `LINT_VERSION = ${v}\n`,
    "a.js": `const timeout = ${numbers(v)[1]}00;\n`,
    "about.go": `const Build = "${v}"\n`,
  });
  const plan = await planOf(
    releasedByHand(["0.1.0", "0.2.0"], files, () => "feat: much"),
    { version: "0.3.0" },
  );
  assert.equal([plan.files, plan.warnings.length], [{ "about.go": 'const Build = "0.3.0"\n' }, 3]);
});

test("what other commits raised stays: in a merged branch, a bundled library, or a dependency named like us", async () => {
  const own = (v) => ({ "a.txt": `at ${v}\n`, "package.json": `{ "name": "shop" }` });
  const others = (v) => ({
    "build.gradle": `okioVersion = '${v}'\n`,
    "lib/zed/zed.h": `#define VERSION "${v}"\n`,
    "web/package.json": `{\n  "dependencies": {\n    "shop-icons": "^${v}"\n  }\n}\n`,
  });
  const repo = history()
    .commit("Start", { ...own("1.0.0"), ...others("1.0.0") })
    .tag("v1.0.0");
  repo.git("checkout", "-q", "-b", "develop");
  repo.commit("Update the others", others("1.1.0")).commit("Release 1.1.0", own("1.1.0")).git("checkout", "-q", "main");
  const plan = await planOf(repo.merge("develop").tag("v1.1.0").commit("fix: totals"));
  assert.equal([plan.files, plan.warnings.length], [{ "a.txt": "at 1.1.1\n" }, 3]);
});

test("notes, rows and links of one release are named and left, and a number that rose with majors alone stays", async () => {
  const before = ["0.9.0", "1.0.0", "2.0.0"];
  const repo = releasedByHand(["1.0.0", "2.0.0", "3.0.0"], (v, index) => ({
    "link.md": `compare/v${before[index]}...v${v}\n`,
    "rows.md": `| ${short(v)}.x | yes |\n| ${short(before[index])}.x | no |\n`,
    "up.md": index === 0 ? "" : `## Upgrading to ${v}\n`,
    "lib.txt": `at ${v}\nsoname ${index + 3}\n`,
    [`notes/${v}.txt`]: `version: ${v}\n`,
  }));
  assert.equal((await planOf(repo, { version: "3.1.0" })).files, { "lib.txt": "at 3.1.0\nsoname 5\n" });
});

test("a declaration that the last release added follows, and a line that was rewritten is named", async () => {
  const repo = releasedByHand(["1.0.0", "1.1.0"], (v, index) => ({
    "a.txt": `Install ${v}\n`,
    ...(index > 0 && { "a.rb": `VERSION = "${v}"\n` }),
  }));
  const plan = await planOf(repo.write({ "a.txt": "Run the tool to get 1.1.0\n" }));
  assert.equal(
    [plan.files, plan.warnings],
    [
      { "a.rb": 'VERSION = "1.1.1"\n' },
      ["a.txt: 1.1.0 stays, because the line that v1.1.0 changed has been rewritten"],
    ],
  );
});

test("a stage that is written apart is named in a pre-release, and where it is one", async () => {
  const repo = releasedByHand(["1.0.0", "1.1.0-beta.1"], (v) => ({
    "a.props": `<Prefix>${numbers(v).join(".")}</Prefix>\n<Suffix>${v.slice(6)}</Suffix>\n`,
  }));
  for (const version of ["1.1.0-beta.2", "1.1.0"])
    assert.match((await planOf(repo, { version })).warnings.join(), "changed the stage");
});

test("a line that each release switches on is named", async () => {
  const header = (minor, suffix) => ({
    "v.h": `#define MAJOR 1\n#define MINOR ${minor}\n#define PATCH 0\n#define SUFFIX "${suffix}"\n`,
  });
  const repo = history().commit("Start", header(0, "")).tag("v1.0.0").commit("Go on", header(0, "dev"));
  repo.commit("Release 1.1.0", header(1, "")).tag("v1.1.0").commit("feat: go on", header(1, "dev"));
  const plan = await planOf(repo);
  assert.equal(
    [plan.files, plan.warnings],
    [header(2, "dev"), ["v.h: earlier releases changed the stage that this line names, and it stays as it is"]],
  );
});

test("a pre-release whose name could not be found again is not written", async () => {
  const plan = await planOf(
    releasedByHand(["1.0.0", "1.1.0"], (v) => ({ "a.txt": `${v}\n` })),
    { version: "1.2.0-zebra" },
  );
  assert.equal([plan.files, plan.warnings.length], [{}, 1]);
});

test("a tag on the commit that raised a dependency does not make that line ours", async () => {
  const repo = history().commit("Start", { "tools.env": "OTHER=1.0.0\n" }).tag("v1.0.0");
  repo.commit("Upgrade other", { "tools.env": "OTHER=1.1.0\n" }).tag("v1.1.0").commit("fix: totals");
  assert.equal((await planOf(repo)).files, {});
});

test("a line that the last release passed over is named once", async () => {
  const repo = releasedByHand(["1.0.0", "1.1.0", "1.2.0"], (v, index) => ({
    "a.txt": `Shop ${index < 2 ? v : "1.1.0"}\n`,
    "b.txt": `${v}\n`,
  }));
  const plan = await planOf(repo);
  assert.equal(
    [plan.files, plan.warnings],
    [{ "b.txt": "1.2.1\n" }, ["a.txt: 1.1.0 stays, because v1.2.0 passed it over"]],
  );
  repo.commit("Release 1.2.1", { "b.txt": "1.2.1\n" }).tag("v1.2.1").commit("fix: more");
  assert.equal((await planOf(repo)).warnings, []);
});

test("a pre-release leaves the lines that pre-releases passed over, and the stable release takes them along", async () => {
  const repo = releasedByHand(["1.0.0", "1.1.0", "2.0.0-beta.1"], (v, index) => ({
    "README.md": `Install shop ${index < 2 ? v : "1.1.0"}\n`,
    "about.txt": `build: ${v.replace("-beta.", "b")}\n`,
  }));
  assert.equal((await planOf(repo, { version: "2.0.0-beta.2" })).files, { "about.txt": "build: 2.0.0b2\n" });
  assert.equal((await planOf(repo, { version: "2.0.0" })).files, {
    "README.md": "Install shop 2.0.0\n",
    "about.txt": "build: 2.0.0\n",
  });
});

test("a sentence about one version stays with it", async () => {
  const repo = releasedByHand(["2.0.0-rc.1", "2.0.0"], (v) => ({
    "upgrade.md": `Shop ${v} drops the old cart and all of its options.\n`,
  }));
  const plan = await planOf(repo);
  assert.equal([plan.files, plan.warnings], [{}, ["upgrade.md: 2.0.0 stays, because it may speak of v2.0.0 alone"]]);
});

test("the version may have been set before the tag, or in a merged pull request", async () => {
  const repo = history().commit("Start", { "a.txt": "at 1.0.0\n" }).tag("v1.0.0");
  repo.commit("Bump the version", { "a.txt": "at 1.1.0\n" }).commit("Mend the docs", { "b.md": "b\n" }).tag("v1.1.0");
  assert.equal((await planOf(repo.commit("fix: totals"))).files, { "a.txt": "at 1.1.1\n" });

  const merged = history().commit("Start", { "a.txt": "at 1.0.0\n" }).tag("v1.0.0");
  merged.git("checkout", "-q", "-b", "next");
  merged.commit("Prepare 1.1.0", { "a.txt": "at 1.1.0\n" }).git("checkout", "-q", "main");
  merged.merge("next").tag("v1.1.0").commit("fix: totals");
  assert.equal((await planOf(merged)).files, { "a.txt": "at 1.1.1\n" });
});

test("a line is found again after it has moved, been reworded, or been copied to a new module", async () => {
  const line = (v) => `__version__ = "${v}"\n`;
  const repo = releasedByHand(["1.0.0", "1.1.0"], (v) => ({
    "old.go": `const Build = "${v}"\n`,
    "about.rb": `RELEASE = "${v}"\n`,
    "a/v.py": line(v),
    "b/v.py": line(v),
  }));
  repo.git("rm", "-q", "old.go");
  repo.commit("fix: move", {
    "info/new.go": 'package info\n\tconst Build = "1.1.0"\n',
    "about.rb": 'RELEASE = "1.1.0".freeze\n',
    "c/v.py": line("1.1.0"),
  });
  assert.equal((await planOf(repo)).files, {
    "info/new.go": 'package info\n\tconst Build = "1.1.1"\n',
    "about.rb": 'RELEASE = "1.1.1".freeze\n',
    "a/v.py": line("1.1.1"),
    "b/v.py": line("1.1.1"),
    "c/v.py": line("1.1.1"),
  });
});

test("of lines that look alike, the one with the same neighbours follows", async () => {
  const entry = (name, v) => `name: ${name}\nnumber: ${v}\n\n`;
  const repo = releasedByHand(["1.0.0", "1.1.0"], (v) => ({ "list.yml": entry("cart", v) + entry("other", "1.1.0") }));
  repo.commit("fix: more", { "list.yml": entry("new", "1.1.0") + entry("other", "1.1.0") + entry("cart", "1.1.0") });
  assert.equal((await planOf(repo)).files, {
    "list.yml": entry("new", "1.1.0") + entry("other", "1.1.0") + entry("cart", "1.1.1"),
  });
});

test("thousands of like lines are told apart by their order", async () => {
  const repo = releasedByHand(["1.0.0", "1.1.0"], (v) => ({ "list.txt": `at ${v}\nat 1.1.0\n`.repeat(3000) }));
  assert.ok((await planOf(repo)).files["list.txt"] === "at 1.1.1\nat 1.1.0\n".repeat(3000));
});

test("a line that a script has set stays and is committed, one that is ahead is named, and other edits stay out", () => {
  const files = (v, index) => ({
    "set.txt": `at ${v}\nbuild ${index}\n`,
    "ahead.txt": `at ${v}\n`,
    "edited.txt": `at ${v}\n`,
  });
  const repo = releasedByHand(["1.0.0", "1.1.0"], files);
  repo.write({ "set.txt": "at 1.1.1\nbuild 2\n", "ahead.txt": "at 3.0.0\n", "edited.txt": "Draft\nat 1.1.0\n" });
  assert.match(
    repo.run("release", "auto").stderr,
    /ahead\.txt:1: 3\.0\.0 stays, because it is higher than the new version/,
  );
  assert.is(repo.git("show", "v1.1.1:set.txt"), "at 1.1.1\nbuild 2");
  assert.is(repo.git("show", "v1.1.1:edited.txt"), "at 1.1.1");
  assert.is(repo.read("edited.txt"), "Draft\nat 1.1.1\n");
  assert.is(repo.git("diff", "--name-only"), "ahead.txt\nedited.txt");
});

test("a package follows only its own files", async () => {
  const files = (v) => ({ "p/a/about.txt": `at ${v}\n`, "p/b/about.txt": `at ${v}\n` });
  const repo = history().commit("Start", files("1.0.0")).tag("a-v1.0.0").tag("b-v1.0.0");
  repo.commit("Release 1.1.0", files("1.1.0")).tag("a-v1.1.0").tag("b-v1.1.0").commit("fix: totals", { "p/a/x": "x" });
  const plan = await planOf(repo, { names: ["p/a"] });
  assert.equal([plan.tags, plan.files], [["a-v1.1.1"], { "p/a/about.txt": "at 1.1.1\n" }]);
});

test("a line of another folder follows if it names the package", async () => {
  const files = (v) => ({ "p/a/about.txt": `at ${v}\n`, "p/b/needs.txt": `a = "${v}"\na-extra = "${v}"\n` });
  const repo = history().commit("Start", files("1.0.0")).tag("a-v1.0.0");
  repo.commit("Release 1.1.0", files("1.1.0")).tag("a-v1.1.0").commit("fix: totals", { "p/a/x": "x" });
  assert.is((await planOf(repo, { names: ["p/a"] })).files["p/b/needs.txt"], 'a = "1.1.1"\na-extra = "1.1.0"\n');
});

test("a dependency that was released in step stays once it has another development version than ours", async () => {
  const files = (own, other = own) => ({
    "gradle.properties": `version=${own}\n`,
    "libs.versions.toml": `other = "${other}"\n`,
  });
  const repo = releasedByHand(["1.0.0", "1.1.0", "1.2.0"], (v) => files(v));
  assert.equal((await planOf(repo)).files, files("1.2.1"));
  const plan = await planOf(repo.commit("Go on", files("1.3.0-SNAPSHOT", "1.2.1-SNAPSHOT")), { version: "1.3.0" });
  assert.equal([plan.files, plan.warnings.length], [{ "gradle.properties": "version=1.3.0\n" }, 1]);
});

test("a manifest that the last pre-release passed over stays in the next one", async () => {
  const repo = releasedByHand(["1.0.0", "1.1.0-beta.1"], () => ({ VERSION: "1.0.0\n" }));
  assert.equal((await planOf(repo, { version: "1.1.0-beta.2" })).files, {});
  assert.equal((await planOf(repo, { version: "1.1.0" })).files, { VERSION: "1.1.0\n" });
});

test("a manifest that was set just after its last tag, and in time before, gets the new version", async () => {
  const repo = releasedByHand(["1.0.0", "1.1.0", "1.2.0"], (v, index) => ({ VERSION: index < 2 ? v : "1.1.0" }));
  assert.equal((await planOf(repo.commit("Set the version", { VERSION: "1.2.0" }))).files, { VERSION: "1.2.1" });
});

test("a version that is given below an old, higher tag follows the latest release", async () => {
  const repo = releasedByHand(["2.0.0-alpha.1", "0.0.1", "0.0.2"], (v, index) =>
    index > 0 ? { "a.txt": `at ${v}\n` } : {},
  );
  const plan = await planOf(repo, { version: "0.0.3" });
  assert.equal([plan.files, plan.warnings], [{ "a.txt": "at 0.0.3\n" }, []]);
});

test("two numbers stay two, although the tag that set them had no more", async () => {
  const repo = releasedByHand(["0.16", "0.17", "0.17.1"], (v) => ({ "a.txt": `shop = "${short(v)}"\n` }));
  assert.equal((await planOf(repo)).files, {});
  assert.equal((await planOf(repo, { version: "0.18.0" })).files, { "a.txt": 'shop = "0.18"\n' });
});

test("a tag keeps its ending, and a file that left that out does so again", async () => {
  const files = (v) => ({ VERSION: `${v.replace(".RELEASE", "")}\n`, "gradle.properties": `version=${v}\n` });
  const plan = await planOf(releasedByHand(["2.24.RELEASE"], files), { version: "2.25" });
  assert.equal([plan.tags, plan.files], [["v2.25.RELEASE"], files("2.25.RELEASE")]);
});

test("a v with a separator names no package", async () => {
  const repo = history().commit("Start").tag("v1.0.0").commit("Release 1.6.2", { VERSION: "1.6.2" }).tag("v_1.6.2");
  const plan = await planOf(repo.commit("fix: totals"));
  assert.equal([plan.tags, plan.files], [["v_1.6.3"], { VERSION: "1.6.3" }]);
});

test("a release is tagged twice if the last two were", () => {
  const repo = releasedByHand(["1.0.0", "1.1.0"], (v) => ({ VERSION: v }));
  for (const [name, twin] of [
    ["1.0.0", "v1.0.0"],
    ["1.1.0", "v1.1.0"],
    ["v1_1_0", "v1.1.0"],
  ])
    repo.git("tag", name, twin);
  repo.journal("release", "auto");
  assert.is(tagsAtHead(repo), "1.1.1 v1.1.1");
});

const simple = () =>
  releasedByHand(["1.0.0", "1.1.0"], (v) => ({ "docs/about.txt": `This is ${v}\n`, VERSION: `${v}\n` }));

test("--dry-run says why, --no-manifests leaves every file, and follow = false the learned ones", async () => {
  const repo = simple();
  assert.match(
    repo.run("release", "auto", "--dry-run").stderr,
    /Would set the version as in v1\.1\.0: .*docs\/about\.txt/,
  );
  assert.equal((await planOf(repo, { noManifests: true })).files, {});
  repo.write({ ".gitjournal.toml": 'convention = "conventional"\n[release]\nfollow = false\n' });
  assert.equal((await planOf(repo)).files, { VERSION: "1.1.1\n" });
});

test("a sparse checkout that hides a version line is refused", () => {
  const repo = simple();
  repo.git("sparse-checkout", "set", "src");
  const { status: code, stderr } = repo.run("release", "auto");
  assert.is(code, 1);
  assert.match(stderr, "docs/about.txt has the version, as in v1.1.0, but the sparse checkout leaves it out");
  assert.is(repo.git("tag", "-l", "v1.1.1") + status(repo), "");
});

test("a blobless clone fetches what it learns from, or says what to fetch", () => {
  const pages = (v) => Object.fromEntries([..."abcdefgh"].map((name) => [`${name}.txt`, `${name} is ${v}\n`]));
  const origin = releasedByHand(["1.0.0", "1.1.0"], pages);
  origin.git("config", "uploadpack.allowFilter", "true");
  const cwd = folder();
  origin.git("clone", "-q", "--filter=blob:none", `file://${origin.path}`, cwd);
  const offline = run(["release", "auto", "--dry-run", "--offline"], { cwd });
  assert.is(offline.status, 1);
  assert.match(offline.stderr, "git fetch");
  assert.match(run(["release", "auto", "--dry-run"], { cwd }).stdout, "+h is 1.1.1");
  const packs = readdirSync(join(cwd, ".git/objects/pack")).filter((name) => name.endsWith(".pack"));
  assert.is(packs.length, 3, "the clone's two packs, and one for all eight files");
});

test.run();
