import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { STARTER_NAMES } from "../../src/config/dialects/cliff/starters";
import { history } from "../helpers/repository";
import { configuration, message, options, repositoryOf, steps } from "./generate";
import { both } from "./oracle";

const seed = Number(process.env.SEED ?? 5);
const numRuns = Number(process.env.RUNS ?? 30);

/** One line for each commit and release, so that a failure shows a short difference. */
const spread = (json: string) => json.replaceAll('{"id"', '\n{"id"').replaceAll(',"commit_id"', '\n,"commit_id"');

function agree(cwd: string, args: string[], note = "") {
  const { theirs, ours, errors } = both(cwd, args);
  assert.fixture(spread(ours), spread(theirs), `${args.join(" ")}\n${note}\n${errors}`);
  return ours;
}

test("random histories, configurations and options give git-cliff's text and context", () => {
  let rendered = 0;
  for (const [plan, major, text, args] of fc.sample(fc.tuple(steps, fc.nat(1), configuration, options), {
    seed,
    numRuns,
  })) {
    const { path } = repositoryOf(plan, major).write({ "cliff.toml": text });
    agree(path, [...args, "--context"], text);
    if (!["", "FAILS"].includes(agree(path, args, text))) rendered++;
  }
  assert.ok(rendered > numRuns / 2, "most cases render something");
});

test("messages are read as git-conventional reads them", () => {
  const messages = fc.sample(message, { seed, numRuns: numRuns * 50 });
  const plan = messages.map((text) => ({
    message: text,
    folder: "a" as const,
    tag: undefined,
    annotated: false,
    side: undefined,
  }));
  const { path } = repositoryOf(plan, 1).write({ "cliff.toml": "[git]\nfilter_unconventional = false\n" });
  assert.match(agree(path, ["--context"]), '"token":"BREAKING CHANGE"');
});

test("every starter means the same to git-cliff", () => {
  const repo = history()
    .commits("feat(ui): one", "Add two")
    .tag("v1.0.0")
    .commits("fix!: three\n\nCloses #3", "perf(db): four");
  repo.tag("v2.0.0").commit("docs: five");
  for (const name of STARTER_NAMES) {
    repo.journal("--init", name, "--config", `my-${name}.toml`);
    const text = agree(repo.path, ["--config", `my-${name}.toml`]);
    assert.match(text, /three/i, name);
    assert.is(repo.journal("--offline", "--config", name), text);
  }
});

test("format = true writes Markdown as git-cliff does", () => {
  const body = [
    "Title\n=====\n## [unreleased] and [1.0] ##\n<!-- note -->\n### <!-- 1 -->Fixes",
    "* *(a)* [**breaking**] _em_ __strong__ snake_case a * b #12 <T> a < b &amp; `x` ~~gone~~ \\* 2*3",
    '* #12 [link](http://a "t") <http://x.y> http://z.z ![i](u) [text][1.0]\n  more  \n  hard\n    * nested',
    "+ other\n\n+ loose\n\n  paragraph\n\n3. x\n4. y\n\n> quote\n>\n> more\n\n```js\ncode\n```\n\n    indented\n\n---",
    "| a | bb |\n|:--|--:|\n| ccc | d |\n\n- [ ] open\n- [x] done\n\n[1.0]: http://one\n[unused]: http://two\n<!-- end -->\n",
  ].join("\n");
  const repo = history().commit("feat: one").tag("v1.0.0").commit("fix(ui)!: two_words [x]");
  repo.write({ "cliff.toml": `[changelog]\nformat = true\nheader = "# Log"\nfooter = "_end_"\n`, "body.md": body });
  assert.match(agree(repo.path, []), "## \\[1.0.0\\]");
  assert.match(both(repo.path, ["--latest", "--body-file", "body.md"]).ours, "# Title");
  repo.write({ "cliff.toml": "[changelog]\nformat = true\ntrim = false\n" });
  agree(repo.path, ["--latest", "--body-file", "body.md"]);
});

test("ranges, tag lists and ignore files follow git-cliff", () => {
  const repo = history().commit("feat: one").tag("v1.0.0");
  repo.commit("fix: two", { "a/x": "1" }).tag("v1.1.0").commit("feat!: three", { "a/x": "2" }).tag("v2.0.0");
  repo.commit("fix: four", { "b/x": "1" }).commit("fix!: five", { "a/x": "3" }).commit("fix: six", { "b/x": "2" });
  repo.git("checkout", "-qb", "old", "v1.0.0");
  repo.commit("fix: backport").tag("v1.0.1").git("checkout", "-q", "main");
  repo.write({ "cliff.toml": "", ".cliffignore": `# why\n${repo.id("HEAD~1")}\n` });
  const cases = ["--latest", "--latest --topo-order", "--latest --use-branch-tags", "--unreleased", "--current"];
  for (const args of [
    ...cases,
    "--bumped-version",
    `--skip-commit ${repo.id()}`,
    "--exclude-path b/**",
    "--workdir b",
  ]) {
    agree(repo.path, args.split(" "));
  }
  repo.write({ ".git-blame-ignore-revs": `${repo.id("HEAD~2")}\n` });
  assert.not.match(agree(repo.path, []), "Four");
  repo.git("checkout", "-q", "v1.1.0");
  assert.match(agree(repo.path, ["--current"]), "## [1.1.0]");
});

test("submodules' commits are listed with the release that moved them", () => {
  const library = history().commits("feat: library one", "fix: library two");
  const repo = history().commit("feat: start");
  repo.git("-c", "protocol.file.allow=always", "submodule", "add", "-q", library.path, "lib");
  repo.commit("chore: add the library").tag("v1.0.0");
  library.commits("feat: library three", "not conventional", "fix: library four");
  repo.git("-C", "lib", "pull", "-q");
  repo.git("add", "lib");
  repo.commit("chore: move the library").write({ "cliff.toml": "[git]\nrecurse_submodules = true\n" });
  const body =
    "{% for path, list in submodule_commits %}{{ path }}: {{ list | map(attribute='message') }};{% endfor %}";
  assert.is(agree(repo.path, ["--body", body]), "lib: [library four, library three];lib: [library two, library one];");
  assert.is(agree(repo.path, ["--body", body, "--skip-tags", "v1"]), "lib: [library four, library three];");
  assert.is(agree(repo.path, ["--body", body, "--unreleased", "--exclude-path", "lib"]), "");
});

test("releases around skipped ones have git-cliff's previous", () => {
  const repo = history().write({ "cliff.toml": "" });
  for (const major of [1, 2, 3, 4, 5, 6, 7]) repo.commit(`feat: ${major}`).tag(`v${major}.0.0`);
  const body = "{{ version | truncate(length=2, end='') }}<{{ previous.version | default(value='none') }};";
  assert.match(agree(repo.path, ["--body", body, "--skip-tags", "v6"]), "v7<v5.0.0;v5<none;v4<v3.0.0");
  for (const skipped of ["v[56]", "v[46]", "v[246]", "v[137]"]) agree(repo.path, ["--context", "--skip-tags", skipped]);
});

test("under topo_order, another package's higher number is not the latest", () => {
  const repo = history().commit("feat: one").tag("create@9.0.0").commit("feat: two").tag("v1.0.0");
  repo.commit("fix: three").tag("v1.0.1").write({ "cliff.toml": "" });
  assert.is(agree(repo.path, ["--latest", "--topo-order", "--body", "{{ version }};"]), "v1.0.1;");
});

test("a date with leading zeros is no version to raise", () => {
  const repo = history().commit("feat: one").tag("2024.01.02").commit("fix: two").write({ "cliff.toml": "" });
  assert.is(agree(repo.path, ["--bumped-version"]), "FAILS");
  assert.match(repo.run("--bumped-version").stderr, '"2024.01.02" is no semantic version');
});

test("a context renders as in git-cliff, with its extras", () => {
  const repo = history().commits("feat(ui): one\n\nBody\n\nRefs: 1").tag("v1.0.0").commit("fix: two");
  const context = JSON.parse(repo.write({ "cliff.toml": "" }).journal("--context"));
  Object.assign(context[0].commits[0], { extra: { note: "mine" }, group: "Moved" });
  repo.write({ "context.json": JSON.stringify(context) });
  const body = "{{ version }}{% for c in commits %}{{ c | json_encode() }}{% endfor %}";
  assert.match(agree(repo.path, ["--from-context", "context.json", "--body", body]), '"note":"mine"');
  assert.match(agree(repo.path, ["--from-context", "context.json", "--bump"]), "## [1.0.1]");
});

test.run();
