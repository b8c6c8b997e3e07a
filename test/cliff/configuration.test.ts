import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folder, history, Repository, run } from "../helpers/repository";

const shop = () => history().commit("feat: one").tag("v1.0.0").commits("fix(ui): two (#2)", "chore: three");
const says = (word: string) => `[changelog]\nbody = "${word}"\n`;

test("configurations are found in order, and --verbose names the one in use", () => {
  const repo = history().commit("feat: one");
  const home = new Repository(folder());
  const places: [Repository, string, string][] = [
    [home, "git-cliff/cliff.toml", says("e")],
    [repo, "pyproject.toml", '[tool.git-cliff.changelog]\nbody = "c"'],
    [repo, "Cargo.toml", '[package]\nname = "x"\n[package.metadata.git-cliff.changelog]\nbody = "d"'],
    [repo, "cliff.yaml", "changelog:\n  body: f\n"],
    [repo, ".config/cliff.toml", says("g")],
    [repo, ".cliff.toml", says("h")],
    [repo, "cliff.toml", says("i")],
    [repo, ".release-plz.toml", `${says("a")}header = ""`],
    [repo, "release-plz.toml", `${says("b")}header = ""`],
    [repo, ".gitjournal.toml", says("j")],
  ];
  places.forEach(([where, name, text], index) => {
    where.write({ [name]: text });
    const { stdout, stderr } = run(["--verbose"], { cwd: repo.path, env: { XDG_CONFIG_HOME: home.path } });
    assert.is(stdout.trim(), "ecdfghiabj"[index]);
    assert.match(stderr, name);
    assert.not.match(stderr, "WARN");
  });
});

test("--config tells the dialect of a file with any name", () => {
  const repo = shop().write({
    "a.toml": "[git]\nfilter_unconventional = false",
    "b.toml": '[workspace]\npr_draft = true\n[changelog]\nheader = ""\nbody = "{{ version }};"',
    "c.toml": 'preset = "keepachangelog"\n[git]\ncommit_parsers = [{ message = "two", skip = true }]',
  });
  assert.match(repo.journal("-c", "a.toml"), "### 🐛 Bug Fixes");
  assert.is(repo.journal("-c", "b.toml"), "\n1.0.1;1.0.0;");
  assert.match(repo.journal("-c", "c.toml"), "### Added");
  assert.not.match(repo.journal("-c", "c.toml"), /two/i);
});

test("GIT_CLIFF__ variables win over the file, and errors name them", () => {
  const { path: cwd } = shop().write({ "cliff.toml": says("{{ commits | length }}") });
  assert.is(
    run([], { cwd, env: { GIT_CLIFF__GIT__LIMIT_COMMITS: "1", GIT_CLIFF__CHANGELOG__FOOTER: "!" } }).stdout,
    "1!\n",
  );
  assert.match(
    run([], { cwd, env: { GIT_CLIFF__GIT__LIMIT_COMMITS: "few" } }).stderr,
    "GIT_CLIFF__GIT__LIMIT_COMMITS:",
  );
});

test("an unknown key warns", () => {
  assert.match(
    shop().write({ "cliff.toml": "[git]\nsplit_comits = true" }).run().stderr,
    /cliff.toml:2:1.*split_comits[^]*split_commits/,
  );
});

test("a template error names its line in the file, past joined lines and escapes", () => {
  const body =
    '[changelog]\nbody = """\n{% if version %}\\\n    \\"\\u00e9\\"\\n\\\n{% endif %}\\\n    - {{ nothing }}\n"""\n';
  const { status, stderr } = shop().write({ "cliff.toml": body }).run();
  assert.is(status, 1);
  assert.match(stderr, /cliff.toml:6:10: .*nothing.*\n +- \{\{ nothing \}\}/);
});

test("explain names the rule that left a commit out", () => {
  const rules =
    '[git]\nskip_tags = "v1"\ncommit_parsers = [\n  { message = "^fix", group = "<!-- 1 -->Mended" },\n  { message = "^chore", skip = true },\n]';
  const repo = shop().write({ "cliff.toml": rules });
  assert.match(repo.journal("explain", "HEAD"), /Left out: .*commit_parsers.*\nRule: +cliff.toml:5/);
  assert.match(repo.journal("explain", "HEAD~1"), "Section:  Mended");
  assert.match(repo.journal("explain", "v1.0.0"), /skip_tags drops its release, v1.0.0\nRule: +cliff.toml:2/);
});

test("replace_command gets the text and the id of selected commits only, unless --no-exec is given", () => {
  const command = `'echo $COMMIT_SHA >> seen; sed s/two/2/'`;
  const repo = shop().commit("fix: $(touch bad)");
  repo.write({ "cliff.toml": `[git]\ncommit_preprocessors = [{ pattern = "^f", replace_command = ${command} }]` });
  assert.match(repo.journal("--no-exec"), "Two");
  assert.match(repo.journal("--skip-tags", "v1"), "2 (#2)");
  assert.is(repo.read("seen"), `${repo.id("HEAD~2")}\n${repo.id()}\n`);
  assert.not.match(repo.git("status", "--short"), "bad");
});

test("a command that cannot be started fails the run and leaves the output file", () => {
  const rule = '[git]\ncommit_preprocessors = [{ pattern = ".", replace_command = "no-such-program" }]';
  const repo = shop().write({ "cliff.toml": rule, "CHANGELOG.md": "old" });
  assert.match(repo.run("--output").stderr, /ERROR.*cliff.toml:2.*no-such-program[^]*--no-exec/);
  assert.is(repo.read("CHANGELOG.md"), "old");
});

test("a run in a subfolder finds the file above and keeps to that folder, with each commit in its own release", () => {
  const repo = history().commit("feat: in a", { "a/x": "1" }).commit("feat: in b", { "b/x": "1" }).tag("v1.0.0");
  repo.write({ "cliff.toml": says("{{ version }}={{ commits | map(attribute='message') }}") });
  assert.is(run([], { cwd: join(repo.path, "a") }).stdout, "v1.0.0=[in a]");
});

test("remotes come from the file, the options or the origin, and tokens stay out", () => {
  const repo = shop().write({ "cliff.toml": '[remote.gitlab]\ntoken = "secret-one"\napi_url = "http://127.0.0.1:1"' });
  repo.git("remote", "add", "origin", "git@github.com:acme/shop.git");
  const remote = (...args: string[]) => repo.journal("--latest", "--body", "{{ remote | json_encode() }}", ...args);
  assert.is(JSON.parse(remote()).github.owner, "acme");
  const text = remote("--gitlab-repo", "group/sub/app", "--github-token", "secret-two", "--http-timeout", "5");
  assert.not.match(text, "secret");
  const { owner, repo: name, api_url, http_timeout } = JSON.parse(text).gitlab;
  assert.equal([owner, name, api_url, http_timeout], ["group/sub", "app", "http://127.0.0.1:1", "5s"]);
  assert.match(repo.run("--github-repo", "shop").stderr, "OWNER/REPO");
});

test("release-plz's defaults", () => {
  const repo = shop().commit("Tidy up\n\nAt length").write({ "release-plz.toml": "[workspace]\nsemver_check = false" });
  repo.git("remote", "add", "origin", "https://github.com/acme/shop");
  const text = repo.journal("--offline");
  const url = "https://github.com/acme/shop";
  assert.fixture(
    text.slice(text.indexOf("## ")),
    `## [Unreleased]\n\n## [1.0.1](${url}/compare/v1.0.0...v1.0.1) - 2024-06-01\n\n### Fixed\n\n- *(ui)* two ([#2](${url}/pull/2))\n\n` +
      `### Other\n\n- Tidy up\n- three\n\n## [1.0.0](${url}/releases/tag/v1.0.0) - 2024-01-01\n\n### Added\n\n- one\n`,
  );
});

test("release-plz's packages have their own tags, commits and versions", () => {
  const crate = (name: string) => ({ [`${name}/Cargo.toml`]: `[package]\nname = "${name}"` });
  const repo = history().commit("feat: a", crate("a")).commit("feat: b", crate("b")).tag("a/0.1.0").tag("b/0.3.0");
  repo.commit("feat: more b", { "b/x": "" }).write({
    "Cargo.toml": '[workspace]\nmembers = ["a", "b"]',
    "release-plz.toml": `[workspace]\ngit_tag_name = "{{ package }}/{{ version }}"
[[package]]\nname = "a"\nchangelog_include = ["b"]\nfeatures_always_increment_minor = true\npublish = false
[changelog]\nheader = ""\nbody = "{{ package }} {{ version }} {{ previous.version }} {{ commits | length }}"`,
  });
  assert.is(repo.journal("--workspaces", "--bumped-version"), "a a/0.2.0\nb b/0.3.1\n");
  assert.is(repo.journal("--package", "a", "--unreleased"), "\na 0.2.0 0.1.0 1");
});

test("a tag's message is read for any template that can reach it", () => {
  const repo = history().commit("feat: one").tag("v1.0.0", "The first").commit("fix: two").tag("v1.0.1", "The second");
  const templates = [
    'body = "{{ message }}"',
    'body = "{{ previous.message }}"',
    'body = ""\nfooter = "{% for each in releases %}{{ each.message }}{% endfor %}"',
  ];
  for (const template of templates) {
    assert.match(repo.write({ "cliff.toml": `[changelog]\n${template}\n` }).journal(), "The first", template);
  }
});

test.run();
