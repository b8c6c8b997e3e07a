import { test } from "uvu";
import * as assert from "uvu/assert";
import { history, run } from "../helpers/repository";
import { count, FILE, refusal, section, unmarked, update } from "./helpers";

const ENTRIES = "{% for commit in commits %}- {{ commit.message }}\n{% endfor %}\n";
const NAME = "{% if version %}{{ version }}{% else %}Unreleased{% endif %}";

function cliff(body: string, more = "") {
  const config = `[changelog]\nheader = "# Log\\n"\nfooter = "The end."\ntrim = false\nbody = '''\n${body}'''\n${more}`;
  return history().commit("feat: first", { "cliff.toml": config }).tag("v1.0.0").commit("fix: second");
}

for (const [name, body] of Object.entries({
  "a heading": `## ${NAME}\n\n${ENTRIES}`,
  "a rule above the title": `---\n## ${NAME}\n\n${ENTRIES}`,
  "a rule below the entries": `## ${NAME}\n\n${ENTRIES}***\n\n`,
  "a title that is no heading": `Changes up to ${NAME}, by us\n\n${ENTRIES}`,
  "no title for the unreleased changes": `{% if version %}## {{ version }}\n\n{% endif %}${ENTRIES}`,
  "the version late in the heading": `## What changed{% if version %} in {{ version }}{% endif %}\n\n${ENTRIES}`,
  "a link definition in each section": `## [${NAME}]\n\n${ENTRIES}[${NAME}]: https://x.test/${NAME}\n\n`,
  "the newest commit's id": `## ${NAME}\n\nAt {{ commit_id }}.\n\n${ENTRIES}`,
})) {
  test(`a template with ${name}`, () => {
    const repo = cliff(body);
    const lines = (text: string) =>
      unmarked(text)
        .split("\n")
        .filter((line) => line && (line !== "## Unreleased" || body.includes("Unreleased")));
    update(repo);
    assert.equal(lines(update(repo.commit("fix: third"))), lines(repo.journal()));
    const text = update(repo.tag("v1.0.1").commit("feat: fourth"));
    assert.equal(lines(text), lines(repo.journal()));
    assert.is(repo.commit("docs: log", { [FILE]: text }).run("update", "--check").status, 0);
  });
}

test("commit text that a template passes through imitates nothing", () => {
  const repo = cliff(`## ${NAME}\n\n${ENTRIES}`, "[git]\nconventional_commits = false\n");
  repo.commit("Trick\n\n## v2.0.0\n\n<!-- git-journal:9 -->\n\n```\nopen").tag("v1.1.0");
  update(repo);
  assert.is(section(update(repo.commit("Real").tag("v2.0.0")), "## v2.0.0"), "- Real");
});

test("a template whose releases cannot be found again is refused", () => {
  assert.match(refusal(cliff(ENTRIES), "update"), "does not name the release v1.0.0");
  const repo = cliff("").write({ [FILE]: "Mine.\n" });
  const header = "{% for release in releases %}- release {{ release.version }}\\n{% endfor %}";
  assert.match(
    refusal(repo.write({ "cliff.toml": `[changelog]\nheader = "${header}"\nbody = ""\n` }), "update"),
    "--regenerate",
  );
  repo.journal("update", "--regenerate");
  assert.match(repo.read(FILE), "- release v1.0.0");
});

test("release-plz's header keeps its one unreleased heading", () => {
  const files = { "Cargo.toml": '[package]\nname = "x"\nversion = "1.0.0"\n', "release-plz.toml": "[changelog]\n" };
  const repo = history().commit("feat: first", files).tag("v1.0.0").commit("fix: second");
  assert.is(section(update(repo), "## [Unreleased]"), "### Fixed\n\n- second");
  repo.journal("release", "auto");
  assert.equal(update(repo).match(/^## \[.*?\]/gm), ["## [Unreleased]", "## [1.0.1]", "## [1.0.0]"]);
  assert.is(count(repo.read(FILE), "second"), 1);
});

test("--tag never opens a released section again", () => {
  const repo = cliff(`## ${NAME}\n\n${ENTRIES}`);
  const before = update(repo);
  assert.match(refusal(repo, "update", "--tag", "v1.0.0"), "already exists");
  assert.is(repo.read(FILE), before);
  assert.is(count(update(repo.tag("v1.0.1"), "--tag", "v1.0.1"), "v1.0.1"), 1);
});

const LATER = { SOURCE_DATE_EPOCH: String(Date.parse("2025-11-09T08:07:06Z") / 1000) };
const NOW = '{{ now() | date(format="%A, %e %B %Y %H:%M") }}';
const JILU = `<!--\nTemplate(\nAs of ${NOW}\n{% for c in unreleased.changes %}- {{ c.description }}\n{% endfor %}\n)\n-->\n`;

for (const [name, make] of Object.entries({
  "a line": () => cliff(`## ${NAME}\n\nAs of ${NOW}\n\n${ENTRIES}`),
  "each entry": () => cliff(`## ${NAME}\n\n${ENTRIES.replace("}}", `}} (${NOW})`)}`),
  "jilu's template": () =>
    history()
      .commit("fix: second")
      .write({ [FILE]: JILU }),
})) {
  test(`today's date in ${name} moves on only with another change`, () => {
    const repo = make();
    const later = (...args: string[]) => run(["update", ...args], { cwd: repo.path, env: LATER }).status;
    const text = update(repo);
    assert.match(text, "June 2024");
    assert.equal([later("--check"), later(), repo.read(FILE)], [0, 0, text]);
    repo.git("commit", "--amend", "--allow-empty", "-qm", "fix: other");
    assert.equal([later("--check"), later()], [1, 0]);
    assert.match(repo.read(FILE), /November 2025/);
    assert.not.match(repo.read(FILE), "second");
  });
}

test("nor do the days since the last release, or the time as it comes, make the file stale", () => {
  const repo = cliff(
    `## ${NAME}\n\n{{ statistics.days_passed_since_last_release | default(value=0) }} days, {{ now() }}\n\n${ENTRIES}`,
  );
  assert.match(update(repo), /^152 days, 2024-06-01T/m);
  assert.is(run(["update", "--check"], { cwd: repo.path, env: LATER }).status, 0);
});

test("a version that waits for its tag keeps its one date", () => {
  const repo = cliff(`## ${NAME}\n\n{% if version %}_{{ timestamp | date }}_{% endif %}\n\n${ENTRIES}`);
  update(repo, "--tag", "v1.0.1");
  run(["update", "--tag", "v1.0.1"], { cwd: repo.commit("fix: third").path, env: LATER });
  assert.is(section(repo.read(FILE), "## v1.0.1"), "_2024-06-01_\n\n- second\n- third");
});

test.run();
