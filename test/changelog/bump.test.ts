import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused, releasesOf } from "../helpers/output";
import { history } from "../helpers/repository";

const CAUTIOUS = "[bump]\nfeatures_always_bump_minor = false\nbreaking_always_bump_major = false";

for (const [tag, message, expected, config = ""] of [
  ["v1.2.3", "fix: a", "v1.2.4"],
  ["v1.2.3", "feat: a", "v1.3.0"],
  ["1.2.3", "fix!: a", "2.0.0"],
  ["v1.2.3", "chore: a", "v1.2.4"],
  ["v1.2.3", "no grammar", "v1.2.4"],
  ["pkg/v1.2.3", "Added a", "pkg/v1.3.0"],
  ["pkg@1.2.3", "Removed a", "pkg@2.0.0"],
  ["v1.2.3", "Changed a", "v2.0.0", '[bump]\nmajor_categories = ["Changed"]'],
  ["v2.0.0-beta.9", "feat: a", "v2.0.0-beta.10"],
  ["v0.2.3", "feat!: a", "v1.0.0"],
  ["v0.2.3", "feat: a", "v0.2.4", CAUTIOUS],
  ["v0.2.3", "feat!: a", "v0.3.0", CAUTIOUS],
  ["v0.0.3", "feat!: a", "v0.0.4", CAUTIOUS],
]) {
  test(`"${message}" after ${tag} gives ${expected}`, () => {
    const repo = history().commit("feat: base").tag(tag).commit(message);
    repo.write({ ".gitjournal.toml": `preset = "keepachangelog"\n${config}` });
    assert.is(repo.journal("--bumped-version"), `${expected}\n`);
  });
}

test("with nothing new the version stands, and with no tag it is the first", () => {
  const repo = history().commit("feat: base");
  assert.is(repo.journal("--bumped-version"), "0.1.0\n");
  assert.is(repo.tag("v3.0.0").journal("--bumped-version"), "v3.0.0\n");
});

test("--bump and --tag name the unreleased changes", () => {
  const repo = history().commit("feat: base").tag("v1.0.0").commit("fix: a");
  assert.equal(releasesOf(repo.journal("--bump", "major")), ["2.0.0", "1.0.0"]);
  assert.equal(releasesOf(repo.journal("--bump", "HEAD", "--unreleased")), ["1.0.1"]);
  assert.match(repo.journal("--tag", "1.10"), "## [1.10] - 2024-06-01");
});

test("a tag that is no version cannot be raised", () => {
  assertRefused(
    history().commit("feat: a").tag("nightly").commit("fix: b").run("--bumped-version"),
    '"nightly" is no semantic version',
  );
});

test.run();
