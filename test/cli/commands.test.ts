import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseArguments } from "../../src/cli/arguments";
import { commandHint } from "../../src/cli/command-or-revision";
import { helpText } from "../../src/cli/help";
import { COMMANDS, type CommandSpec, optionsOf } from "../../src/cli/options";
import { overruledOptions } from "../../src/cli/options/overruled";
import { assertRefused } from "../helpers/output";
import { history, run } from "../helpers/repository";

test("help describes a command, also outside a repository", () => {
  assert.is(run(["help", "update"]).stdout, run(["update", "--help"]).stdout);
  const [brief, whole] = [run(["help", "release"]).stdout, run(["release", "--help"]).stdout];
  assert.match(brief, /--publish +Push[^]*--workspaces +Work[^]*"git journal release --help"/);
  assert.equal(
    [brief, whole].map((text) => text.includes("--tag-pattern REGEX")),
    [false, true],
  );
  assert.match(run(["help", "v"]).stdout, "Usage: git journal verify");
  assert.match(run(["help"]).stdout, "--tag-pattern REGEX");
  assertRefused(run(["help", "relase"]), 'did you mean "git journal release"?');
});

test("a command's help leaves out the options that it only tolerates", () => {
  for (const command of COMMANDS as readonly CommandSpec[]) {
    for (const name of command.ignores ?? []) {
      const [, spec] = optionsOf(command).find(([known]) => known === name)!;
      assert.not.match(helpText(command, true), new RegExp(`^ +(-\\w, )?--${name}\\s`, "m"));
      const words = [command.name, "-h", `--${name}`, ...(spec.value ? [spec.choices?.[0] ?? "x"] : [])];
      assert.ok(name in parseArguments(words, {}).flags);
    }
  }
  assert.not.match(run(["completions", "-h"]).stdout, "--config");
});

test("a mistyped or guessed command gets the right one", () => {
  for (const [word, meant] of Object.entries({
    relase: "release",
    init: "setup",
    bump: "release auto",
    lint: "verify",
  }))
    assert.is(commandHint(word), `did you mean "git journal ${meant}"?`);
  const repo = history().commit("feat: a");
  assertRefused(repo.run("relase", "auto", "--dry-run"), 'did you mean "git journal release"?');
  assertRefused(repo.run("lint", "--from", "HEAD~1"), 'did you mean "git journal verify"?');
  assertRefused(run(["-p", history().path, "init"]), 'did you mean "git journal setup"?');
  assertRefused(repo.run("release-2"), 'unknown revision "release-2"');
  assertRefused(repo.run("init", "--"), 'unknown revision "init"');
});

test("a revision stays a range, though it looks like a command or has a newer command's name", () => {
  const repo = history().commit("feat: a").branch("help", "feat: on the branch");
  repo.git("tag", "init", "help");
  assert.match(repo.journal("init"), "on the branch");
  assertRefused(repo.run("init", "nope"), 'unknown revision "nope"');
  const { stdout, stderr } = repo.run("-a", "help", "^main");
  assert.match(stdout, "on the branch");
  assert.match(stderr, "git journal --command help");
  assert.not.match(repo.run("help", "--").stderr, "WARN");
  assert.match(repo.journal("--command", "help"), "Commands:");
  assert.match(repo.journal("help", "update"), "--check");
});

test("an option that another overrules is named, and the run goes on", () => {
  const warnings = (...argv) => overruledOptions(parseArguments(argv, {}).flags).map(({ message }) => message);
  assert.equal(warnings("-a", "-l", "-n2"), [
    "--all has no effect beside --latest",
    "--tags-count has no effect beside --latest",
  ]);
  assert.equal(warnings("--bumped-version", "-g", "-o"), ["--generate has no effect beside --bumped-version"]);
  assert.equal(warnings("-a", "--tag", "v1", "-s"), []);
  const repo = history().commit("feat: a").tag("v1.0.0").commit("feat: b").tag("v1.1.0");
  const { status, stdout, stderr } = repo.run("-a", "-n1");
  assert.equal([status, stdout], [0, repo.journal("-a")]);
  assert.match(stderr, "--tags-count has no effect beside --all");
});

test.run();
