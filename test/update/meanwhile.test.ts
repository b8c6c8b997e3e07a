import { test } from "uvu";
import * as assert from "uvu/assert";
import { history } from "../helpers/repository";
import { FILE, refusal } from "./helpers";

/** A preprocessor runs after `update` has read the file and before it writes, so it can play the other program. */
function projectWhere(meanwhile: string) {
  const config = `[git]\ncommit_preprocessors = [{ pattern = "second", replace_command = "${meanwhile}; cat" }]\n`;
  return history()
    .commit("feat: first", { "cliff.toml": config, [FILE]: "# Changelog\n\n## [1.0.0]\n\n- First\n" })
    .tag("v1.0.0")
    .commit("fix: second");
}

test("a line that is saved while update runs stays, beside the new entries", () => {
  const repo = projectWhere(`grep -q Typed ${FILE} || echo '- Typed meanwhile' >> ${FILE}`);
  repo.journal("update");
  assert.match(repo.read(FILE), /- Second\n[^]*- First\n- Typed meanwhile\n/);
});

test("so does an edit that leaves the file's size as it was", () => {
  const repo = projectWhere(`sed -i s/First/Typed/ ${FILE}`);
  repo.journal("update");
  assert.match(repo.read(FILE), /- Second\n[^]*- Typed\n/);
});

test("a file that keeps changing is left to the other program", () => {
  const repo = projectWhere(`echo '- Typed' >> ${FILE}`);
  assert.match(refusal(repo, "update"), "another program is changing the file");
  assert.match(repo.read(FILE), /^# Changelog\n\n## \[1\.0\.0\]\n\n- First\n(- Typed\n)+$/);
});

test.run();
