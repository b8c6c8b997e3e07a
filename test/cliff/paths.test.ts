import { test } from "uvu";
import * as assert from "uvu/assert";
import { history } from "../helpers/repository";
import { both } from "./oracle";

const CONFIG = { "cliff.toml": '[changelog]\nbody = "{{ version }}:{{ commits | length }};"' };

test("path globs hide the tags of other packages, as in git-cliff", () => {
  const repo = history().commit("feat: root", { "c/x": "1" }).tag("c-1.0.0").write(CONFIG);
  repo.commit("feat: a one", { "a/x": "1" }).commit("feat: b one", { "b/x": "1" }).tag("b-1.0.0");
  repo.commit("fix: a two", { "a/x": "2" }).tag("a-1.0.0");
  repo.commit("fix: a three", { "a/x": "3" }).commit("fix: b two", { "b/x": "2" }).tag("b-1.0.1");
  assert.is(repo.journal("--include-path", "a/**"), ":1;a-1.0.0:2;");
  for (const filter of ["--include-path", "--exclude-path"]) {
    const { theirs, ours } = both(repo.path, [filter, "a/**"]);
    assert.is(ours, theirs, filter);
  }
});

test("a release of the only tag series stays, although its own commit is filtered out", () => {
  const repo = history().commit("feat: one", { "a/x": "1" }).tag("v1.0.0").write(CONFIG);
  repo.commit("fix: two", { "a/x": "2" }).commit("chore: version", { version: "2" }).tag("v1.0.1");
  assert.is(repo.journal("--include-path", "a/**"), "v1.0.1:1;v1.0.0:1;");
});

test.run();
