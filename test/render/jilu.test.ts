import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused, entriesOf, releasesOf } from "../helpers/output";
import { history } from "../helpers/repository";

const comment = (config, template?) =>
  `<!--\nConfig(\n${config}\n)\n${template ? `\nTemplate(\n${template}\n)\n` : ""}-->`;
const withComment = (repo, text) => repo.write({ "CHANGELOG.md": `# Old\n\n${text}\n` });

const shop = () =>
  history()
    .commits("fix: one", "feat(ui): two (#12)\n\nA\n\nB\n\nCo-authored-by: Another <another@example.com>", "fix: three")
    .tag("v1.0.0", "Title\n\nNotes.")
    .commit("chore: tidy")
    .tag("1.0.1-rc.1")
    .branch("side", "feat: merged")
    .commit("feat: four")
    .tag("nightly")
    .merge("side");

test("a template sees jilu's view, and the comment is written back", () => {
  const template = `{{ config.github.repo }} {{ unreleased.changes | map(attribute="description") | join(sep=",") }}
{% for r in releases -%}
{{ r.version }}|{{ r.subject }}|{{ r.notes }}|{{ r.date | date }}|{{ r.changeset.contributors | map(attribute="name") | join(sep=",") }}
{% for type, changes in r.changeset.changes | group_by(attribute="type") -%}
{{ type | typeheader }}:{% for c in changes %} {{ c.description }}{% if c.scope %} {{ c.scope | scopeheader }} {{ c.merge_commit_description.pr_number }}
{{ c.body | indent(n=2) }}{% endif %}{% endfor %}
{% endfor %}{% endfor %}`;
  const text = comment(
    'github: (repo: "acme/shop"), accept_types: ["feat", "fix"], scope_headers: {"ui": "Screens"}',
    template,
  );
  assert.is(
    withComment(shop(), text).journal(),
    `acme/shop four\n1.0.1-rc.1|||2024-01-04|\n1.0.0|Title|Notes.|2024-01-03|Another,Author\nBug Fixes: three one\nFeatures: two (#12) Screens 12\n  A\n\n  B\n\n${text}\n`,
  );
});

test("with no template the detailed preset is used, from root_commit and without ignore_commits", () => {
  const repo = shop();
  const output = withComment(
    repo,
    comment(`root_commit: "${repo.id("v1.0.0~1")}", ignore_commits: ["${repo.id("v1.0.0").slice(0, 8)}"]`),
  ).journal();
  assert.equal(releasesOf(output), ["Unreleased", "1.0.1-rc.1", "1.0.0"]);
  assert.equal(
    entriesOf(output, "1.0.0").map((entry) => entry.split(" (")[0]),
    ["**ui:** two"],
  );
});

test("commit text can neither open nor close the comment", () => {
  for (const template of [
    undefined,
    "{% for c in unreleased.changes %}{{ c.description }}\n{{ c.body }}{% endfor %}",
  ]) {
    const repo = history().commit("feat: a --> `<!--`\n\n```\n<!--\nConfig(\n)\n-->\n```");
    assert.equal(
      withComment(repo, comment("", template))
        .journal()
        .match(/<!--|-->/g),
      ["<!--", "-->"],
    );
  }
});

test("faults in the comment are shown with their line in the changelog", () => {
  assertRefused(withComment(shop(), comment("accept_types: 3")).run(), "CHANGELOG.md:5", "list of strings");
  assertRefused(withComment(shop(), comment("", "ok\n{{ nothing }}")).run(), "CHANGELOG.md:10");
});

test("another configuration comes first, and another comment is none", () => {
  assert.match(
    withComment(shop(), comment("", "jilu")).write({ ".gitjournal.toml": 'preset = "journal"' }).journal(),
    /^\n# Unreleased/,
  );
  assert.match(withComment(shop(), "<!-- generated -->").run("--verbose").stderr, "No configuration found");
});

test.run();
