import { test } from "uvu";
import * as assert from "uvu/assert";
import { history, type Repository } from "../helpers/repository";
import { edit, FILE, project, refusal, section, update } from "./helpers";

const OLD = "## 1.0.0 - 2024-01-02\n\n- First\n";
const released = (files: Record<string, string> = { [FILE]: `# Log\n\n${OLD}` }) =>
  history().commit("feat: first", files).tag("v1.0.0");
const changed = (repo = released()) => repo.commits("fix: round totals (#7)", "feat: take coupons (#8)");
const writtenAhead = (top: string, repo = changed()) =>
  repo.commit("chore: notes", { [FILE]: `# Log\n\n${top}\n\n${OLD}` });

/** What it says on standard error. */
function release(repo: Repository, ...args: string[]) {
  const { status, stderr } = repo.run("release", "auto", ...args);
  assert.is(status, 0, stderr);
  return stderr;
}

for (const [title, result] of Object.entries({
  Unreleased: "Unreleased\n\n## 1.1.0 - 2024-06-01",
  "1.1.0": "1.1.0 - 2024-06-01",
  "1.0.1 (unreleased)": "1.1.0 - 2024-06-01",
  "1.1.0 (Next)": "1.1.0 - 2024-06-01",
  "1.1.0-SNAPSHOT": "1.1.0 - 2024-06-01",
  "Next (TBD)": "Next (TBD)\n\n## 1.1.0 - 2024-06-01",
  "1.1.0 - TBD": "1.1.0 - 2024-06-01",
  "1.1.0 Coupons (unreleased)": "1.1.0 Coupons - 2024-06-01",
  "1.1.0 - 2024-05-30": "1.1.0 - 2024-05-30",
})) {
  test(`a section that people wrote under "${title}" only gets its title`, () => {
    const repo = writtenAhead(`## ${title}\n\nThanks, all.\n\n- Invoices add up, see #7`);
    const said = release(repo);
    assert.fixture(repo.read(FILE), `# Log\n\n## ${result}\n\nThanks, all.\n\n- Invoices add up, see #7\n\n${OLD}`);
    assert.match(said, /not to cover 1 commit: \w{7} "feat: take coupons \(#8\)"\n/);
  });
}

test("what people left unreleased beside their section stays there", () => {
  const repo = writtenAhead("## Unreleased\n\n- Later\n\n## 1.1.0 - 2024-05-30\n\n- Sums");
  const head = repo.id();
  release(repo);
  assert.is(repo.id("v1.1.0^{}"), head);
});

test("lines from before a release that the file lacks go to that release", () => {
  const repo = writtenAhead("## Unreleased\n\n- Sums").tag("v1.1.0").commit("fix: taxes");
  release(repo);
  assert.equal(
    ["## 1.1.0", "## 1.1.1"].map((title) => section(repo.read(FILE), title).includes("Sums")),
    [true, false],
  );
});

test("of two versions in a title, the tagged one counts", () => {
  const repo = released({ [FILE]: "## Version 3.4.0/1.0.0\n\n- First\n" }).commit("fix: totals");
  release(repo);
  assert.equal(repo.read(FILE).match(/^## .*/gm), ["## Version 1.0.1", "## Version 3.4.0/1.0.0"]);
});

test("the unreleased heading goes if the last release took it too", () => {
  const old = `${OLD}\n## 0.9.0 - 2024-01-01\n`;
  const repo = changed(released({ [FILE]: old })).commit("chore: notes", {
    [FILE]: `## Next\n\n### Fixed\n\n- Sums\n\n### Other\n\n${old}`,
  });
  release(repo);
  assert.fixture(repo.read(FILE), `## 1.1.0 - 2024-06-01\n\n### Fixed\n\n- Sums\n\n### Other\n\n${old}`);
});

test("a word that nothing has changed goes when its section is filled", () => {
  const repo = writtenAhead("## 1.0.1 (unreleased)\n\n- Nothing changed yet.");
  release(repo);
  assert.fixture(
    repo.read(FILE),
    `# Log\n\n## 1.1.0 - 2024-06-01\n\n- round totals (#7)\n- take coupons (#8)\n\n${OLD}`,
  );
});

test("a prepared section gets no word that nothing has changed", () => {
  const repo = project().tag("v1.0.1");
  repo.journal("release", "1.0.2", "--no-tag");
  const text = edit(repo, /(## \[1\.0\.2.*\n\n).*/, "$1- By hand").read(FILE);
  repo.commit("chore: notes", { [FILE]: text }).journal("release", "1.0.2");
  assert.fixture(repo.read(FILE), text);
});

test("a date on a line of its own takes the place of the word that waits for it", () => {
  const old = "## 1.0.0\n\nReleased 2024-01-02\n\n- First\n";
  const repo = changed(released({ [FILE]: old })).commit("chore: notes", {
    [FILE]: `## 1.1.0\n\nUnreleased\n\n- Sums\n\n${old}`,
  });
  release(repo);
  assert.fixture(repo.read(FILE), `## 1.1.0\n\nReleased 2024-06-01\n\n- Sums\n\n${old}`);
});

test("complete_sections adds the entries", () => {
  const repo = writtenAhead("## Unreleased\n\n- Invoices add up, see #7");
  repo.commit("chore: set up", {
    ".gitjournal.toml": 'convention = "conventional"\n[release]\ncomplete_sections = true\n',
  });
  assert.not.match(release(repo), "cover");
  assert.is(section(repo.read(FILE), "## 1.1.0"), "- Invoices add up, see #7\n- take coupons, see #8");
});

for (const top of [
  "## Unreleased",
  "## Unreleased\n\n### Added",
  "## Unreleased\n\n- Nothing yet.",
  "## Unreleased\n\n### Added\n\n-",
  "## Unreleased\n\n[All changes](https://x.test/compare/v1.0.0...main)",
  "## 1.1.0\n\n<!-- to do -->",
]) {
  test(`${JSON.stringify(top)} is filled`, () => {
    const repo = writtenAhead(top);
    release(repo);
    assert.match(section(repo.read(FILE), "## 1.1.0"), "coupons");
  });
}

for (const args of [[], ["--bump"]]) {
  test(`a section that update ${args} began is filled, whatever people added`, () => {
    const repo = changed();
    update(repo, ...args);
    release(edit(repo, "(#7)\n", "(#7)\n- One\n- Two\n- Three\n").commit("chore: notes").commit("fix: taxes"));
    assert.match(section(repo.read(FILE), "## 1.1.0"), /(?=[^]*taxes)(?=[^]*coupons)[^]*Three/);
  });
}

test("so is one whose only line was there at the last release", () => {
  const repo = changed(released({ [FILE]: `# Log\n\n## Unreleased\n\n- Put yours on top.\n\n${OLD}` }));
  release(repo);
  assert.match(section(repo.read(FILE), "## 1.1.0"), "coupons");
});

test("and one that --no-tag began, though its entry has been reworded", () => {
  const repo = released().commit("fix: totals");
  release(repo, "--no-tag");
  release(repo.commit("chore: notes", { [FILE]: repo.read(FILE).replace(/totals/i, "Sums") }).commit("fix: taxes"));
  assert.match(section(repo.read(FILE), "## 1.0.1"), /^- Sums\n- taxes$/i);
});

for (const path of ["vendor/pad/CHANGELOG.md", "test/fixtures/CHANGELOG.md", "debian/changelog"]) {
  test(`${path} is not the project's changelog`, () => {
    const repo = changed(released({ [path]: OLD }));
    release(repo);
    assert.is(repo.git("show", "--name-only", "--format="), FILE);
  });
}

test("update goes on with the CHANGELOG.md that is there", () => {
  const repo = changed(released({ [FILE]: "## 0.5.0\n\n- Old\n", "docs/releases.md": OLD }));
  assert.match(update(repo), "coupons");
});

function passedOver(times: number, text = `# Log\n\n${OLD}`) {
  const repo = released({ [FILE]: text });
  for (let minor = 1; minor <= times; minor++) repo.commit(`feat: part ${minor}`).tag(`v1.${minor}.0`);
  return repo.commit("fix: totals");
}

for (const [why, make] of Object.entries({
  "the last 3 releases passed it over": () => passedOver(3),
  "it only points elsewhere": () => passedOver(0, "# Log\n\nSee the [releases](https://x.test/releases).\n"),
  "it says that it is no longer kept": () => passedOver(1, `This file is no longer maintained.\n\n${OLD}`),
})) {
  test(`a changelog is left alone if ${why}, unless no tag is made`, () => {
    const repo = make();
    const head = repo.id();
    assert.match(repo.journal("release", "auto", "--no-tag", "--dry-run"), "+- totals");
    const { stdout, stderr } = repo.run("release", "auto", "--json");
    assert.match(stderr, `CHANGELOG.md is left as it is, because ${why}`);
    assert.equal([repo.id(), repo.git("status", "--short")], [head, ""]);
    assert.match(repo.journal("show"), /^### Fixed\n\n- totals \(\w+\)\n$/);
    assert.is(`${JSON.parse(stdout).releases[0].notes}\n`, repo.journal("show"));
  });
}

for (const [name, make] of Object.entries({
  "two releases passed over": () => passedOver(2),
  "someone has taken up again": () =>
    passedOver(3).commit("chore: notes", { [FILE]: `## Unreleased\n\n- Totals\n\n${OLD}` }),
  "says how to add an entry": () => passedOver(0, "# Log\n\nSee [the guide](CONTRIBUTING.md) to add one.\n"),
  "links only to its conventions": () => passedOver(0, "# Log\n\nSee https://keepachangelog.com for the format.\n"),
})) {
  test(`a changelog that ${name} is written`, () => {
    const repo = make();
    release(repo);
    assert.match(repo.read(FILE), /^- totals/im);
  });
}

test("a pre-release leaves the section of its stable version alone", () => {
  const repo = writtenAhead("## 1.1.0\n\n- Coupons");
  assert.match(release(repo, "--pre", "rc"), "its newest section is for the stable version");
  assert.not.match(repo.read(FILE), "rc");
});

for (const [args, files] of [
  [["--no-changelog"], {}],
  [
    [],
    { ".gitjournal.toml": 'convention = "conventional"\npreset = "keepachangelog"\n[release]\nchangelog = false\n' },
  ],
] as const) {
  test(`${args[0] ?? "changelog = false"} tags HEAD, and the notes come from the commits`, () => {
    const repo = changed(released(files));
    const head = repo.id();
    assert.match(repo.journal("show", "unreleased"), "coupons");
    const { releases, files: written } = JSON.parse(repo.journal("release", "auto", "--json", ...args));
    assert.equal([repo.id("v1.1.0^{}"), repo.git("status", "--short"), written], [head, "", []]);
    assert.match(releases[0].notes, /^### Added\n\n- take coupons [^]*totals/);
    for (const version of [[], ["1.1.0"]]) assert.is(repo.journal("show", ...version), `${releases[0].notes}\n`);
    assert.match(repo.journal("show", "v1.0.0"), "- first");
  });
}

test("a project with no changelog gets one, and is told of the flag once", () => {
  const repo = changed(released({}));
  assert.match(release(repo), "--no-changelog");
  assert.match(repo.read(FILE), "coupons");
  assert.not.match(release(repo.commit("fix: more")), "--no-changelog");
});

for (const [path, beside] of [
  ["docs/devel/whats-new.md", {}],
  ["packages/core/CHANGELOG.md", {}],
  ["docs/changelog.md", { [FILE]: "See https://x.test/changelog\n" }],
] as const) {
  test(`the changelog is found in ${path}, where the last release wrote it`, () => {
    const repo = changed(released({ [path]: OLD, ...beside }));
    release(repo);
    assert.is(repo.git("show", "--name-only", "--format="), path);
    assert.is(repo.journal("show"), `${section(`\n${repo.read(path)}`, "## 1.1.0")}\n`);
  });
}

test("a file that was begun with an unreleased heading gets no past releases", () => {
  const repo = changed(released({})).commit("chore: log", { [FILE]: "# Log\n\n## Unreleased\n" });
  release(repo);
  assert.equal(repo.read(FILE).match(/^## .*/gm), ["## Unreleased", "## [1.1.0] - 2024-06-01"]);
});

test("a past release with nothing to list gets no section", () => {
  const repo = released().commit("chore: tidy").tag("v1.0.1").commit("fix: totals");
  assert.equal(update(repo).match(/^## .*/gm), ["## Unreleased", "## 1.0.0 - 2024-01-02"]);
});

test("a note on a shipped release stays there, though it names the fix", () => {
  const repo = released().commit("docs: warn", { [FILE]: `# Log\n\n${OLD}- Known fault, see #7\n` });
  release(changed(repo));
  assert.is(section(repo.read(FILE), "## 1.0.0"), "- First\n- Known fault, see #7");
  assert.match(section(repo.read(FILE), "## 1.1.0"), /round totals/i);
});

test("the rule between releases is kept up", () => {
  const old = `${OLD}\n---\n\n## 0.9.0 - 2024-01-01\n\n- Zero\n`;
  const repo = released({ [FILE]: old }).commit("fix: totals");
  release(repo);
  assert.fixture(repo.read(FILE), `## 1.0.1 - 2024-06-01\n\n- Totals\n\n---\n\n${old}`);
});

test("a file or a section beyond its limit is refused", () => {
  const items = (mebibytes: number) => "- a\n".repeat(mebibytes << 18);
  assert.match(
    refusal(project().write({ [FILE]: `# Log\n\n## Unreleased\n\n${items(1)}` }), "update"),
    /md:3.*longer than 8 MiB or 200,000 lines/,
  );
  assert.match(refusal(project().write({ [FILE]: items(65) }), "update"), /CHANGELOG\.md.*64 MiB/);
});

test.run();
