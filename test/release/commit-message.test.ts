import { test } from "uvu";
import * as assert from "uvu/assert";
import { verifyMessage } from "../../src";
import { messageRules } from "../../src/hooks/rules";
import { usualGrammar } from "../../src/project/detect-convention";
import { firstAccepted, namingsOf } from "../../src/release/plan/commit-message";
import { ENV, history } from "../helpers/repository";
import { project } from "../update/helpers";
import { open } from "./helpers";

const FEW = ["core@2.0.0", "ui@1.0.1"];
const MANY = Array.from({ length: 9 }, (_, index) => `@scope/package-${index}@1.0.0`);
const STRICT = '[verify]\ntypes = ["task"]\nscopes = ["core"]\nrequire_scope = true\nmax_summary_length = 24';

async function messageIn(repo, tags) {
  const { settings, history } = await open(repo);
  const wording = { rules: await messageRules(settings), usualGrammar: await usualGrammar(history), branch: "main" };
  return firstAccepted(undefined, namingsOf(tags), settings, wording);
}

for (const [summary, tags, settings] of [
  ["chore(release): core@2.0.0, ui@1.0.1", FEW, ""],
  ["chore(release): 9 packages", MANY, ""],
  ["Changed the changelog for 9 packages", MANY, 'convention = "journal"'],
  ["Changed 2 packages", FEW, 'convention = "journal"\n[verify]\nmax_summary_length = 20'],
  ["chore(release): core@2.0.0, ui@1.0.1", FEW, '[verify]\ntypes = ["feat", "fix"]'],
  ["task(core): 2 packages", FEW, STRICT],
] as const) {
  test(`"${summary}" passes the rules, and the message names every tag`, async () => {
    const repo = project(settings);
    const message = await messageIn(repo, tags);
    assert.is(message.split("\n")[0], summary);
    for (const tag of tags) assert.match(message, tag);
    assert.equal(await verifyMessage(message, { cwd: repo.path, env: ENV }), []);
  });
}

test("a configuration with only [bump] leaves the grammar of the message to the history", async () => {
  const repo = project().write({ ".gitjournal.toml": "[bump]\nbreaking_always_bump_major = false" });
  const message = await messageIn(repo, ["v1.0.1"]);
  assert.is(message.split("\n")[0], "chore(release): v1.0.1");
  assert.equal(await verifyMessage(message, { cwd: repo.path, env: ENV }), []);
});

test("a history with no convention gets a plain sentence", async () => {
  const repo = history().commits("Add the cart", "Fix totals");
  assert.match(await messageIn(repo, ["v1.2.0"]), /^Release v1.2.0\n/);
});

test.run();
