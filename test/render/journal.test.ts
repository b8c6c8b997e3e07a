import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused, entriesOf } from "../helpers/output";
import { history } from "../helpers/repository";

const shop = () =>
  history()
    .commit(
      "SHOP-1 Fixed totals :billing:\n\nRounded once :billing:\n\n- Added a test :internal:\n  - with data\n\nFixes: #2\nFixes: #10",
    )
    .tag("v1")
    .commits("Added a cart", "Changed a name :internal:");

test("bodies, tickets and footers are shown as the configuration says", () => {
  const repo = shop().write({
    ".gitjournal.toml": 'show_prefix = true\nenable_footers = true\nsort_by = "name"\ncategory_delimiters = ["<", ">"]',
  });
  assert.is(
    repo.journal(),
    "\n# Unreleased (2024-06-01):\n- <Added> a cart\n- <Changed> a name\n\n# v1 (2024-01-01):\n- SHOP-1 <Fixed> totals\n" +
      "    Rounded once\n    - <Added> a test\n        - with data\n\nFixes:\n#10, #2\n\n",
  );
  assert.is(repo.journal("-su"), "\n# v1 (2024-01-01):\n- SHOP-1 <Fixed> totals\n\n");
});

test("-i drops the whole commit, and excluded_commit_tags only the part", () => {
  assert.is(shop().journal("-i", "x,internal"), "\n# Unreleased (2024-06-01):\n- [Added] a cart\n\n");
  const output = shop().write({ ".gitjournal.toml": 'excluded_commit_tags = ["internal"]' }).journal();
  assert.equal(entriesOf(output, "Unreleased"), ["[Added] a cart"]);
  assert.match(output, "- [Fixed] totals\n    Rounded once\n    - with data\n");
});

test("a template sorts each part into its section, to any depth", () => {
  const template = `[header]\ntext = "Top"\nonce = true\n[footer]\ntext = "End"
[[area]]\ntag = "billing"\nname = "Billing"\nfooters = ["Fixes"]\n[[area.a]]\n[[area.a.b]]\ntag = "internal"\n[[rest]]\ntag = "default"\nname = "Rest"`;
  assert.is(
    shop().write({ "t.toml": template }).journal("-ut", "t.toml"),
    "\nTop\n\n# v1 (2024-01-01):\n## Billing\n- [Fixed] totals\n- Rounded once\n\nFixes:\n#10, #2\n\n#### internal\n- [Added] a test\n\n## Rest\n- with data\n\nEnd\n\n",
  );
});

test("-g writes a template that loses no entry, and never replaces another", () => {
  const repo = shop();
  assert.is(repo.journal("-g"), "");
  assert.equal(repo.journal("-t", "template.toml").match(/^## .*/gm), [
    "## default",
    "## internal",
    "## default",
    "## billing",
    "## internal",
  ]);
  assertRefused(repo.write({ "template.toml": "mine" }).run("-g"), "already exists");
  assert.is(repo.read("template.toml"), "mine");
});

test("a broken or missing template is refused, but a missing default one only warns", () => {
  assertRefused(
    shop().write({ "t.toml": '[[a]]\ntag = "x"\n[[a]]\ntag = 1' }).run("-t", "t.toml"),
    "t.toml:4",
    '"tag" must be a string',
  );
  assertRefused(shop().run("-t", "none.toml"), "none.toml: the template does not exist");
  const { status, stderr } = shop().write({ ".gitjournal.toml": 'default_template = "none.toml"' }).run();
  assert.is(status, 0);
  assert.match(stderr, /WARN.*none\.toml/);
});

test.run();
